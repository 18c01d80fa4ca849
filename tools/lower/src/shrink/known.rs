//! What registers, variables and flags are known to hold, and the shorter code that this allows.

use super::flow;
use crate::scalar::{Alu, Cc, Segment, Symbol, Width};
use crate::x86::{Arg, Block, End, FLAGS, Inst, Mem, Reg};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    /// It is there both ways round.
    Same(Width, Arg, Arg),
    Holds(Cc),
    /// The flags are as this comparison would leave them.
    Compared(Alu, Width, Arg, Arg),
}

#[derive(Clone, Default, PartialEq)]
struct Known(BTreeSet<Fact>);

/// For one function, whose entry comes first.
pub fn exploit(blocks: &mut [Block]) {
    for (block, known) in at_entries(blocks).into_iter().enumerate() {
        let mut known = known.unwrap_or_default();
        for inst in std::mem::take(&mut blocks[block].insts) {
            if let Some(shortest) = known.shortest(inst) {
                blocks[block].insts.push(shortest);
                known.run(inst);
            }
        }
    }
}

/// Takes each way out of a block straight to where it must lead. `need_flags` has an entry for each
/// block. False if there is no such way.
pub fn thread(blocks: &mut [Block], need_flags: &[bool]) -> bool {
    let (index, mut has_changed) = (flow::index_of(blocks), false);
    for (id, known) in at_entries(blocks).into_iter().enumerate() {
        let Some(known) = known.map(|known| known.after(&blocks[id].insts)) else { continue };
        let beyond = |known: Known, label: Symbol| {
            let next = &blocks[index[&label]];
            let only_tests = next.insts.iter().all(|inst| inst.only_sets_flags());
            let target = known.after(&next.insts).outcome(next.end).filter(|_| only_tests);
            target
                .filter(|target| next.insts.is_empty() || !need_flags[index[target]])
                .unwrap_or(label)
        };
        let end = match blocks[id].end {
            end if let Some(target) = known.outcome(end) => End::Jump(target),
            End::Jump(target) => End::Jump(beyond(known, target)),
            End::Branch(cc, yes, no) => {
                End::Branch(cc, beyond(known.given(cc), yes), beyond(known.given(cc.negated()), no))
            }
            end => end,
        };
        has_changed |= std::mem::replace(&mut blocks[id].end, end) != end;
    }
    has_changed
}

fn at_entries(blocks: &[Block]) -> Vec<Option<Known>> {
    let index = flow::index_of(blocks);
    let mut entries: Vec<Option<Known>> = vec![None; blocks.len()];
    entries[0] = Some(Known::default());
    let mut pending = BTreeSet::from([0]);
    while let Some(id) = pending.pop_first() {
        let known = entries[id].clone().unwrap_or_default().after(&blocks[id].insts);
        let edges = match blocks[id].end {
            End::Jump(target) => vec![(target, known)],
            End::Branch(cc, yes, no) => {
                vec![(yes, known.given(cc)), (no, known.given(cc.negated()))]
            }
            _ => Vec::new(),
        };
        for (target, known) in edges {
            let entry = &mut entries[index[&target]];
            let common = entry.as_ref().map_or(known.clone(), |old| Known(&old.0 & &known.0));
            if entry.replace(common.clone()) != Some(common) {
                pending.insert(index[&target]);
            }
        }
    }
    entries
}

/// Memory that is neither a near variable nor in the frame may change unseen.
fn is_tracked(arg: Arg) -> bool {
    let Arg::Mem(mem) = arg else { return true };
    (mem.near.is_some() || mem.segment == Segment::Frame) && mem.base.is_none() && !mem.volatile
}

/// Whether `arg` may hold something else after `inst`.
fn is_changed(width: Width, arg: Arg, inst: Inst) -> bool {
    let Arg::Mem(read) = arg else { return arg.reads() & inst.writes() != 0 };
    let reaches = |from: Mem, width: Width, to: Mem| {
        to.at.offset.wrapping_sub(from.at.offset) < width.bytes()
    };
    match inst.stored() {
        Some((_, written)) if written.segment != read.segment => false,
        Some((stored, written)) if written.base.is_none() => {
            written.at.symbol == read.at.symbol
                && (reaches(written, stored, read) || reaches(read, width, written))
        }
        _ => inst.may_write_memory(),
    }
}

impl Known {
    /// All that is the same as `arg`, itself included.
    fn equals(&self, width: Width, arg: Arg) -> Vec<Arg> {
        let direct = self.0.iter().filter_map(|fact| match *fact {
            Fact::Same(of, one, other) if (of, one) == (width, arg) => Some(other),
            _ => None,
        });
        let registers = Reg::all(width).iter().map(|&reg| Arg::Reg(reg));
        let by_halves = registers
            .filter(|&reg| width == Width::Word && self.same_halves(reg, arg) == [true; 2]);
        [arg].into_iter().chain(direct).chain(by_halves).collect()
    }

    fn same_halves(&self, one: Arg, other: Arg) -> [bool; 2] {
        let Some((one, other)) = one.halves().zip(other.halves()) else { return [false; 2] };
        [0, 1].map(|half| self.equals(Width::Byte, one[half]).contains(&other[half]))
    }

    /// Each width in which `to` and `from` can be seen, with what `from` equals there.
    fn views(&self, width: Width, to: Arg, from: Arg) -> Vec<(Width, Arg, Vec<Arg>)> {
        let mut views = vec![(width, to, self.equals(width, from))];
        if let (Width::Word, Some(to), Some(from)) = (width, to.halves(), from.halves()) {
            views.extend(
                [0, 1].map(|half| (Width::Byte, to[half], self.equals(Width::Byte, from[half]))),
            );
        }
        views
    }

    fn add(&mut self, width: Width, one: Arg, others: impl IntoIterator<Item = Arg>) {
        for other in others.into_iter().filter(|&other| is_tracked(one) && is_tracked(other)) {
            self.0.extend([Fact::Same(width, one, other), Fact::Same(width, other, one)]);
        }
    }

    fn run(&mut self, inst: Inst) {
        let copied = match inst {
            Inst::Mov(width, to, from) => self.views(width, to, from),
            Inst::MoveByXchg { to, from } => self.views(to.width(), Arg::Reg(to), Arg::Reg(from)),
            _ => Vec::new(),
        };
        let keeps = |width: Width, arg: Arg| !is_changed(width, arg, inst);
        let keeps_flags = inst.writes() & FLAGS == 0;
        self.0.retain(|fact| match *fact {
            Fact::Same(width, one, other) => keeps(width, one) && keeps(width, other),
            Fact::Holds(_) => keeps_flags,
            Fact::Compared(_, width, left, right) => {
                keeps_flags && keeps(width, left) && keeps(width, right)
            }
        });
        for (width, to, equals) in copied {
            self.add(width, to, equals.into_iter().filter(|&equal| keeps(width, equal)));
        }
        if let Inst::Alu(how @ (Alu::Cmp | Alu::Test), width, left, right) = inst
            && is_tracked(left)
            && is_tracked(right)
        {
            self.0.insert(Fact::Compared(how, width, left, right));
            if let Some((left, right)) = self.number(width, left).zip(self.number(width, right)) {
                let is_zero = if how == Alu::Cmp { left == right } else { left & right == 0 };
                self.0.insert(Fact::Holds(if is_zero { Cc::E } else { Cc::Ne }));
            } else if how == Alu::Cmp && self.equals(width, left).contains(&right) {
                self.0.insert(Fact::Holds(Cc::E));
            }
        }
        if let Inst::Alu(Alu::And | Alu::Or | Alu::Xor, width, result @ Arg::Reg(_), _) = inst {
            self.0.insert(Fact::Compared(Alu::Test, width, result, result));
        }
        if let Inst::Assert(cc) = inst {
            self.0.insert(Fact::Holds(cc));
        }
    }

    fn after(mut self, insts: &[Inst]) -> Self {
        insts.iter().for_each(|&inst| self.run(inst));
        self
    }

    fn number(&self, width: Width, arg: Arg) -> Option<u16> {
        let number = self.equals(width, arg).into_iter().find_map(Arg::as_number)?;
        Some(number & width.all_ones())
    }

    /// Where a branch must go.
    fn outcome(&self, end: End) -> Option<Symbol> {
        let End::Branch(cc, yes, no) = end else { return None };
        [(cc, yes), (cc.negated(), no)].into_iter().find(|way| self.implies(way.0)).map(|way| way.1)
    }

    fn given(&self, cc: Cc) -> Self {
        let mut known = self.clone();
        known.0.insert(Fact::Holds(cc));
        for fact in self.0.iter().filter(|_| cc == Cc::E) {
            let views = match *fact {
                Fact::Compared(Alu::Cmp, width, left, right) => self.views(width, left, right),
                Fact::Compared(_, width, left, right) if left == right => {
                    self.views(width, left, Arg::number(0))
                }
                _ => Vec::new(),
            };
            views.into_iter().for_each(|(width, one, others)| known.add(width, one, others));
        }
        known
    }

    fn implies(&self, cc: Cc) -> bool {
        let holds = |cc: Cc| self.0.contains(&Fact::Holds(cc));
        let is_equal = holds(Cc::E) && self.0.iter().any(|fact| matches!(fact, Fact::Compared(..)));
        let has_no_carry = self.0.iter().any(|fact| matches!(fact, Fact::Compared(Alu::Test, ..)));
        holds(cc)
            || match cc {
                Cc::Ae => holds(Cc::A) || is_equal || has_no_carry,
                Cc::A => holds(Cc::Ne) && (holds(Cc::Ae) || has_no_carry),
                Cc::Ne => holds(Cc::A),
                Cc::Be => holds(Cc::B) || holds(Cc::E),
                _ => false,
            }
    }

    /// The shortest instruction with just the same effect here; none if it has no effect.
    fn shortest(&self, inst: Inst) -> Option<Inst> {
        let sources = |width: Width, to: Arg, from: Arg| {
            self.equals(width, from)
                .into_iter()
                .filter(move |from| !(to.is_memory() && from.is_memory()))
        };
        let mut forms = vec![inst];
        match inst {
            Inst::Assert(cc) if self.implies(cc) => return None,
            Inst::Alu(how, width, left, right)
                if self.0.contains(&Fact::Compared(how, width, left, right)) =>
            {
                return None;
            }
            Inst::Mov(width, to, from) => {
                if is_tracked(to) && self.equals(width, to).contains(&from) {
                    return None;
                }
                forms.extend(sources(width, to, from).map(|from| Inst::Mov(width, to, from)));
                if let (Width::Word, Some(halves), Some(values)) =
                    (width, to.halves(), from.halves())
                    && let Some(same) = self.same_halves(to, from).iter().position(|&same| same)
                    && is_tracked(from)
                {
                    return self.shortest(Inst::Mov(
                        Width::Byte,
                        halves[1 - same],
                        values[1 - same],
                    ));
                }
            }
            Inst::Alu(how, width, left, right) => {
                let lefts = if how.stores_result() { vec![left] } else { self.equals(width, left) };
                for left in lefts.into_iter().filter(|left| !matches!(left, Arg::Imm(_))) {
                    forms.extend(sources(width, left, right).map(|right| match (how, left) {
                        (Alu::Cmp, Arg::Reg(_)) if right == Arg::number(0) => {
                            Inst::Alu(Alu::Test, width, left, left)
                        }
                        _ => Inst::Alu(how, width, left, right),
                    }));
                }
            }
            _ => {}
        }
        forms.into_iter().min_by_key(|form| form.size())
    }
}
