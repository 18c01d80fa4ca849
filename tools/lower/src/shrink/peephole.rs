//! Local improvements within one function, which rest on knowing what registers are live.

use super::live::{self, Live};
use super::{compares, flow, known};
use crate::profile;
use crate::scalar::{Alu, Cc, Width};
use crate::x86::{Arg, Block, End, FLAGS, Inst, Mask, Mem, Reg, TAKEN_CLOCKS, Unary};
use std::collections::BTreeSet;

/// An endless loop could be threaded for ever.
const MOST_THREADINGS: usize = 8;

/// `live_at_return` is the function's results and what it must preserve.
pub fn polish(blocks: &mut Vec<Block>, live_at_return: Mask) {
    let entry = BTreeSet::from([blocks[0].label]);
    flow::simplify(blocks, &entry);
    known::exploit(blocks);
    flow::simplify(blocks, &entry);
    for _ in 0..MOST_THREADINGS {
        let need_flags =
            Live::new(blocks, live_at_return).at_start.into_iter().map(|live| live & FLAGS != 0);
        if !known::thread(blocks, &Vec::from_iter(need_flags)) {
            break;
        }
        flow::simplify(blocks, &entry);
        drop_dead_code(blocks, live_at_return);
        flow::simplify(blocks, &entry);
    }
    while hoist_a_common_move(blocks) || hoist_an_arm(blocks, live_at_return) {
        flow::simplify(blocks, &entry);
    }
    known::exploit(blocks);
    drop_dead_code(blocks, live_at_return);
    compares::shorten(blocks, live_at_return);
    let beyond = Live::new(blocks, live_at_return).beyond;
    for (block, live) in blocks.iter_mut().zip(beyond) {
        load_in_place(&mut block.insts, live | block.end.reads());
        use_sources(&mut block.insts, live | block.end.reads());
        work_in_place(&mut block.insts, live | block.end.reads());
        keep_registers_pushed(&mut block.insts);
        merge_pairs(&mut block.insts);
        exchange_with_memory(&mut block.insts);
        if live & FLAGS == 0 {
            reuse_flags(block);
        }
        zero_by_xor(&mut block.insts, live | block.end.reads());
    }
}

/// Shorter forms that spoil a register, where that register is dead.
pub fn use_dead_registers(insts: &mut [Inst], mut live: Mask) {
    for inst in insts.iter_mut().rev() {
        let is_spare = |reg: Reg, except: Mask| reg.word().mask() & live & !except == 0;
        match *inst {
            Inst::Mov(_, Arg::Reg(to), Arg::Reg(from))
                if (to.word() == Reg::Ax) != (from.word() == Reg::Ax)
                    && to.is_high() == from.is_high()
                    && is_spare(from, 0)
                    && is_spare(to, to.mask()) =>
            {
                *inst = Inst::MoveByXchg { to, from }
            }
            Inst::Unary(step @ (Unary::Inc | Unary::Dec), Width::Byte, Arg::Reg(reg))
                if !reg.is_high() && is_spare(reg, reg.mask()) =>
            {
                *inst = Inst::Unary(step, Width::Word, Arg::Reg(reg.word()));
            }
            _ => {}
        }
        live = live::before(*inst, live);
    }
}

fn drop_dead_code(blocks: &mut [Block], at_return: Mask) {
    let beyond = Live::new(blocks, at_return).beyond;
    for (Block { insts, end, .. }, beyond) in blocks.iter_mut().zip(beyond) {
        let mut live = beyond | end.reads();
        for at in (0..insts.len()).rev() {
            let is_pure = matches!(
                insts[at],
                Inst::Mov(..) | Inst::Alu(..) | Inst::Assert(_) | Inst::SetEs(_)
            ) && !insts[at].may_write_memory()
                && !insts[at].is_volatile();
            if is_pure && insts[at].writes() & live == 0 {
                insts.remove(at);
            } else {
                live = live::before(insts[at], live);
            }
        }
    }
}

/// A register that is loaded only to be moved to another.
fn load_in_place(insts: &mut Vec<Inst>, mut live: Mask) {
    for at in (0..insts.len()).rev() {
        if let Inst::Mov(_, Arg::Reg(to), Arg::Reg(copy)) | Inst::MoveByXchg { to, from: copy } =
            insts[at]
            && live & copy.mask() == 0
            && let both = to.mask() | copy.mask()
            && let Some(load) =
                insts[..at].iter().rposition(|it| (it.reads() | it.writes()) & both != 0)
            && let Inst::Mov(width, loaded, source) = insts[load]
            && loaded == Arg::Reg(copy)
        {
            insts[load] = Inst::Mov(width, Arg::Reg(to), source);
            insts.remove(at);
        } else {
            live = live::before(insts[at], live);
        }
    }
}

/// A copy that only the next instruction reads.
fn use_sources(insts: &mut Vec<Inst>, mut live: Mask) {
    let mut end = insts.len();
    while end > 0 {
        if let [.., first @ Inst::Mov(width, copy @ Arg::Reg(_), source), second] = insts[..end]
            && let Some(direct) =
                reading(second, width, copy, source).filter(|_| !first.is_volatile())
            && live & copy.reads() & !second.writes() == 0
            && direct.size() < first.size() + second.size()
        {
            insts.splice(end - 2..end, [direct]);
            end -= 1;
            continue;
        }
        end -= 1;
        live = live::before(insts[end], live);
    }
}

/// The same instruction, reading `source` instead of its `copy`.
fn reading(inst: Inst, width: Width, copy: Arg, source: Arg) -> Option<Inst> {
    let goes_with = |other: Arg| {
        other.reads() & copy.reads() == 0 && !(other.is_memory() && source.is_memory())
    };
    match inst {
        Inst::Mov(of, to, from) if (of, from) == (width, copy) && goes_with(to) => {
            Some(Inst::Mov(of, to, source))
        }
        Inst::Alu(Alu::Test, of, left, right)
            if (of, left, right) == (width, copy, copy) && source.is_memory() =>
        {
            Some(Inst::Alu(Alu::Cmp, of, source, Arg::number(0)))
        }
        Inst::Alu(alu, of, left, right) if (of, right) == (width, copy) && goes_with(left) => {
            Some(Inst::Alu(alu, of, left, source))
        }
        Inst::Alu(alu @ (Alu::Cmp | Alu::Test), of, left, right)
            if (of, left) == (width, copy)
                && goes_with(right)
                && !matches!(source, Arg::Imm(_)) =>
        {
            Some(Inst::Alu(alu, of, source, right))
        }
        _ => None,
    }
}

/// A copy that is changed, copied back and not needed again.
fn work_in_place(insts: &mut Vec<Inst>, mut live: Mask) {
    let mut end = insts.len();
    while end > 0 {
        if let [.., Inst::Mov(width, copy @ Arg::Reg(_), place), change, back] = insts[..end]
            && back == Inst::Mov(width, place, copy)
            && (live | place.reads()) & copy.reads() == 0
            && let Some(direct) = changing(change, copy, place)
        {
            insts.splice(end - 3..end, [direct]);
            end -= 2;
        }
        end -= 1;
        live = live::before(insts[end], live);
    }
}

/// The same change, made to `place` instead of `copy`.
fn changing(change: Inst, copy: Arg, place: Arg) -> Option<Inst> {
    match change {
        Inst::Alu(alu, width, to, by)
            if to == copy
                && by.reads() & copy.reads() == 0
                && !(place.is_memory() && by.is_memory()) =>
        {
            alu.stores_result().then_some(Inst::Alu(alu, width, place, by))
        }
        Inst::Unary(how @ (Unary::Inc | Unary::Dec), width, to) if to == copy => {
            Some(Inst::Unary(how, width, place))
        }
        _ => None,
    }
}

/// Does before a branch the move that both its arms begin with.
fn hoist_a_common_move(blocks: &mut [Block]) -> bool {
    let (counts, index) = (flow::references(blocks), flow::index_of(blocks));
    for at in 0..blocks.len() {
        let End::Branch(_, yes, no) = blocks[at].end else { continue };
        let arms = [index[&yes], index[&no]];
        if let [Some(&inst), Some(&other)] = arms.map(|arm| blocks[arm].insts.first())
            && inst == other
            && inst.writes() & FLAGS == 0
            && counts[&yes] + counts[&no] == 2
        {
            arms.into_iter().for_each(|arm| _ = blocks[arm].insts.remove(0));
            blocks[at].insts.push(inst);
            return true;
        }
    }
    false
}

/// Does the one move of a branch's arm before the branch, which saves the jump around it.
fn hoist_an_arm(blocks: &mut [Block], at_return: Mask) -> bool {
    let (counts, index, live) =
        (flow::references(blocks), flow::index_of(blocks), Live::new(blocks, at_return).at_start);
    for at in 0..blocks.len() {
        let End::Branch(cc, yes, no) = blocks[at].end else { continue };
        for (arm, other) in [(index[&yes], index[&no]), (index[&no], index[&yes])] {
            if let [inst @ Inst::Mov(_, Arg::Reg(to), from)] = blocks[arm].insts[..]
                && matches!(blocks[arm].end, End::Jump(_))
                && counts[&blocks[arm].label] == 1
                && !cc.tests_a_part()
                && live[other] & to.mask() == 0
                && !matches!(from, Arg::Mem(mem) if mem.base.is_some() || mem.segment.is_foreign() || mem.volatile)
                && inst.clocks() * (blocks[at].heat.all - blocks[arm].heat.all)
                    <= profile::BYTE + TAKEN_CLOCKS * blocks[arm].heat.all
            {
                blocks[arm].insts.clear();
                // Before the comparison, a zero can still become an `xor`.
                let insts = &mut blocks[at].insts;
                let passes = |last: &Inst| last.only_sets_flags() && last.reads() & to.mask() == 0;
                insts.insert(insts.len() - usize::from(insts.last().is_some_and(passes)), inst);
                return true;
            }
        }
    }
    false
}

/// Between two calls, a register that nothing touches can stay on the stack.
fn keep_registers_pushed(insts: &mut Vec<Inst>) {
    let idle_pair = |insts: &[Inst], pop: usize| {
        let Inst::Pop(reg) = insts[pop] else { return None };
        let matters = |inst: &Inst| {
            matches!(inst, Inst::Push(_) | Inst::Pop(_))
                || (inst.reads() | inst.writes()) & reg.mask() != 0
        };
        let push = pop + 1 + insts[pop + 1..].iter().position(matters)?;
        (insts[push] == Inst::Push(reg)).then_some(())?;
        let next_pop = push + insts[push..].iter().position(|inst| *inst == Inst::Pop(reg))?;
        let needed =
            insts[push + 1..next_pop].iter().rfold(0, |live, &inst| live::before(inst, live));
        (needed & reg.mask() == 0).then_some((pop, push))
    };
    while let Some((pop, push)) = (0..insts.len()).find_map(|pop| idle_pair(insts, pop)) {
        insts.remove(push);
        insts.remove(pop);
    }
}

/// The word whose halves these are.
fn word_of(low: Arg, high: Arg) -> Option<Arg> {
    let word = match (low, high) {
        (Arg::Reg(reg), _) => Arg::Reg(reg.word()),
        (Arg::Imm(_), _) => Arg::number(low.as_number()? | high.as_number()? << 8),
        _ => low,
    };
    (word.halves() == Some([low, high])).then_some(word)
}

/// The one instruction that does the work of two: a word move, or a far pointer's load.
fn merged(first: Inst, second: Inst) -> Option<Inst> {
    match (first, second) {
        _ if first.is_volatile() || second.is_volatile() => None,
        (Inst::Mov(Width::Byte, a, x), Inst::Mov(Width::Byte, b, y)) if a != y => {
            let word = |to: Option<Arg>, from: Option<Arg>| {
                let clears_memory = to?.is_memory() && from? == Arg::number(0);
                Some(Inst::Mov(
                    Width::Word,
                    to?,
                    if clears_memory { Arg::Reg(Reg::ZERO) } else { from? },
                ))
            };
            word(word_of(a, b), word_of(x, y)).or(word(word_of(b, a), word_of(y, x)))
        }
        (
            Inst::Mov(Width::Word, Arg::Reg(reg), Arg::Mem(offset)),
            Inst::SetEs(Arg::Mem(segment)),
        )
        | (
            Inst::SetEs(Arg::Mem(segment)),
            Inst::Mov(Width::Word, Arg::Reg(reg), Arg::Mem(offset)),
        ) => (segment == Mem { at: offset.at.plus(2), ..offset }).then_some(Inst::Les(reg, offset)),
        _ => None,
    }
}

/// Merges a later instruction into an earlier one, where nothing between them is in its way.
pub fn merge_pairs(insts: &mut Vec<Inst>) {
    let pair = |insts: &[Inst], first: usize, second: usize| {
        let moved = insts[second];
        let is_unrelated = |inst: &Inst| {
            !inst.may_write_memory()
                && !moved.may_write_memory()
                && inst.writes() & moved.reads() == 0
                && (inst.reads() | inst.writes()) & moved.writes() == 0
        };
        let is_free = insts[first].writes() & moved.reads() == 0
            && insts[first + 1..second].iter().all(is_unrelated);
        merged(insts[first], moved).filter(|_| is_free)
    };
    let mut first = 0;
    while first < insts.len() {
        let found =
            (first + 1..insts.len()).find_map(|second| Some((second, pair(insts, first, second)?)));
        if let Some((second, both)) = found {
            insts[first] = both;
            insts.remove(second);
        }
        first += 1;
    }
}

/// A load, and then a number stored in the same variable.
fn exchange_with_memory(insts: &mut [Inst]) {
    for at in 1..insts.len() {
        if let Inst::Mov(width, Arg::Reg(reg), from @ Arg::Mem(mem)) = insts[at - 1]
            && let Inst::Mov(stored, to, number @ Arg::Imm(_)) = insts[at]
            && (stored, to) == (width, from)
            && mem.base.is_none()
        {
            insts[at - 1] = Inst::Mov(width, Arg::Reg(reg), number);
            insts[at] = Inst::Xchg(reg, from);
        }
    }
}

/// Drops a test for zero of what the instruction before it has just computed.
fn reuse_flags(block: &mut Block) {
    let [.., computed, test] = block.insts[..] else { return };
    let tested = match test {
        Inst::Alu(Alu::Test, width, left, right) if left == right => (width, left),
        Inst::Alu(Alu::Cmp, width, left, zero) if zero == Arg::number(0) => (width, left),
        _ => return,
    };
    let sets_zero_flag = match computed {
        Inst::Alu(alu, width, to, _) => alu.stores_result() && (width, to) == tested,
        Inst::Unary(Unary::Inc | Unary::Dec | Unary::Neg, width, to) => (width, to) == tested,
        _ => false,
    };
    if sets_zero_flag && matches!(block.end, End::Branch(Cc::E | Cc::Ne, ..)) {
        block.insts.pop();
    }
}

fn zero_by_xor(insts: &mut [Inst], mut live: Mask) {
    for inst in insts.iter_mut().rev() {
        if let Inst::Mov(Width::Word, to @ Arg::Reg(_), from) = *inst
            && from == Arg::number(0)
            && live & FLAGS == 0
        {
            *inst = Inst::Alu(Alu::Xor, Width::Word, to, to);
        }
        live = live::before(*inst, live);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_register_may_be_saved_twice_over() {
        let (push, pop) = (Inst::Push(Reg::Cx), Inst::Pop(Reg::Cx));
        let mut insts = vec![push, push, pop, pop, push, pop];
        keep_registers_pushed(&mut insts);
        assert_eq!(insts, [push, push, pop, pop]);
    }
}
