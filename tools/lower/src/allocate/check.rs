//! Proves an allocation right, without trusting the liveness that it was made by.
//!
//! It follows each function's code, and keeps for every byte of a register or slot the names of what
//! that holds on all ways there. Each value must be in its place wherever it is used.

use super::emitter::Emitter;
use super::liveness::Step;
use super::{Location, Placing, Problem};
use crate::routines::Place;
use crate::scalar::{Constant, Segment, Width};
use crate::ssa::{Op, Operand, Value};
use crate::x86::{ALL_REGISTERS, Arg, Inst, Mask, Reg};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, BTreeSet};

/// One byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cell {
    Register(Reg, u16),
    Frame(u16),
    /// Counted in bytes, from the first that the step has pushed.
    Pushed(u16),
}

/// What a byte holds. The last field tells the low byte from the high one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    Number(u8),
    Address(Constant, u16),
    Value(Value, u16),
    /// Of the call in hand.
    Result(usize, u16),
    /// What the caller had in the register.
    Callers(Reg, u16),
}

#[derive(Clone, Default, PartialEq)]
struct State {
    cells: BTreeSet<(Cell, Name)>,
    /// The values that are still in the variables that they were loaded from.
    at_home: BTreeSet<Value>,
}

struct Checker<'a> {
    emitter: Emitter<'a>,
    state: State,
    pushed: u16,
    /// For each function so far: the bytes of the frame that it or its callees write as slots.
    slots_written: Vec<BTreeSet<u16>>,
}

pub fn check(problem: &Problem, placing: &Placing) -> Result<()> {
    let mut checker = Checker {
        emitter: Emitter::new(problem, placing),
        state: State::default(),
        pushed: 0,
        slots_written: Vec::new(),
    };
    problem.program.functions.iter().enumerate().try_for_each(|(id, function)| {
        checker
            .function(id)
            .with_context(|| format!("the allocation of {} is wrong", function.name))
    })
}

fn cell(arg: Arg, half: u16) -> Option<Cell> {
    match arg {
        Arg::Reg(reg) => Some(Cell::Register(reg.word(), half + u16::from(reg.is_high()))),
        Arg::Mem(mem) if mem.segment == Segment::Frame && mem.base.is_none() => {
            Some(Cell::Frame(mem.at.offset.wrapping_add(half)))
        }
        _ => None,
    }
}

fn name_of_constant(constant: Constant, half: u16) -> Name {
    constant
        .as_number()
        .map_or(Name::Address(constant, half), |number| Name::Number((number >> (8 * half)) as u8))
}

/// Those of the registers in the mask.
fn register_bytes(mask: Mask) -> impl Iterator<Item = (Reg, u16)> {
    let bytes = Reg::WORDS.into_iter().flat_map(|reg| [(reg, 0), (reg, 1)]);
    bytes.filter(move |&(reg, half)| {
        reg.halves().map_or(reg, |halves| halves[usize::from(half)]).mask() & mask != 0
    })
}

impl Checker<'_> {
    fn function(&mut self, id: usize) -> Result<()> {
        let Problem { program, liveness, .. } = self.emitter.problem;
        self.slots_written.push(BTreeSet::new());
        let callers = register_bytes(ALL_REGISTERS)
            .map(|(reg, half)| (Cell::Register(reg, half), Name::Callers(reg, half)));
        self.state = State { cells: callers.collect(), at_home: BTreeSet::new() };
        self.define(&program.functions[id].blocks[0].parameters);
        let blocks = Vec::from_iter(
            liveness.steps[liveness.spans[id].clone()]
                .chunk_by(|one, next| one.block == next.block),
        );
        let (mut at_starts, mut pending) =
            (BTreeMap::from([(0, self.state.clone())]), BTreeSet::from([0]));
        while let Some(block) = pending.pop_first() {
            self.state = at_starts[&block].clone();
            for step in blocks[block] {
                self.step(step).with_context(|| format!("at {}", step.inst))?;
            }
            for next in program.functions[id].blocks[block].successors() {
                let common = at_starts.get(&next).map_or(self.state.clone(), |known| State {
                    cells: &known.cells & &self.state.cells,
                    at_home: &known.at_home & &self.state.at_home,
                });
                pending.extend(
                    (at_starts.insert(next, common.clone()) != Some(common)).then_some(next),
                );
            }
        }
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        let Emitter { problem, placing, .. } = self.emitter;
        let (op, operands) = (&step.inst.op, &step.inst.operands);
        for value in step.inst.uses() {
            self.expect_operand(Place::Chosen(value), Operand::Value(value))?;
        }
        self.emitter.step(step).context("it has no code")?;
        for inst in self.emitter.out.clone() {
            self.run(inst, step)?;
        }
        ensure!(self.pushed == 0, "it leaves words pushed");
        let defined = Vec::from_iter(step.defines.iter().copied().map(Place::Chosen));
        match (op, &operands[..]) {
            (Op::Jump(_) | Op::Copy, _) => self.expect_operands(&defined, operands)?,
            (Op::LowByte, &[word]) => self.expect(defined[0], |_| name_of(word, 0))?,
            (Op::HighByte, &[word]) => self.expect(defined[0], |_| name_of(word, 1))?,
            (Op::Join, bytes) => {
                self.expect(defined[0], |half| name_of(bytes[usize::from(half)], 0))?
            }
            (Op::Call(_), _) => {
                for (index, &place) in defined.iter().enumerate() {
                    self.expect(place, |half| Some(Name::Result(index, half)))?;
                }
            }
            (Op::Return(_), _) => {
                self.expect_operands(&problem.program.convention(step.function).results, operands)?;
                for (reg, half) in register_bytes(!placing.clobbers[step.function]) {
                    let is_kept = self
                        .state
                        .cells
                        .contains(&(Cell::Register(reg, half), Name::Callers(reg, half)));
                    ensure!(is_kept, "the caller's {reg:?} is lost");
                }
            }
            _ => {}
        }
        let stays = |value: &Value| {
            problem.liveness.homes[*value]
                .is_some_and(|home| !step.inst.may_change(&home, &problem.program.conventions))
        };
        self.state.at_home.retain(stays);
        self.state.cells.retain(|(_, name)| !matches!(name, Name::Result(..)));
        self.define(step.defines);
        Ok(())
    }

    /// A value in a loop is made anew, and what its name stood for is no more.
    fn define(&mut self, values: &[Value]) {
        self.state
            .cells
            .retain(|(_, name)| !matches!(name, Name::Value(value, _) if values.contains(value)));
        let mut taken = BTreeSet::new();
        for &value in values {
            let Some((width, place)) = self.emitter.destination(Place::Chosen(value)) else {
                continue;
            };
            if self.emitter.placing.locations[value] == Location::Home {
                self.state.at_home.insert(value);
                continue;
            }
            for half in 0..width.bytes() {
                // Of two that are made in one place, only the first can be there.
                let cell = cell(place, half).filter(|&cell| taken.insert(cell));
                self.state.cells.extend(cell.map(|cell| (cell, Name::Value(value, half))));
                if let (Some(Cell::Frame(offset)), Some(written)) =
                    (cell, self.slots_written.last_mut())
                {
                    written.insert(offset);
                }
            }
        }
    }

    fn in_cell(&self, cell: Cell) -> impl Iterator<Item = Name> {
        let from_here = self.state.cells.range((cell, Name::Number(0))..);
        from_here.take_while(move |entry| entry.0 == cell).map(|entry| entry.1)
    }

    fn names(&self, arg: Arg, half: u16) -> Vec<Name> {
        let mut names =
            Vec::from_iter(cell(arg, half).into_iter().flat_map(|cell| self.in_cell(cell)));
        match arg {
            Arg::Imm(constant) => names.push(name_of_constant(constant, half)),
            Arg::Reg(Reg::ZERO) => names.push(Name::Number(0)),
            Arg::Reg(_) => {}
            Arg::Mem(mem) => {
                for &value in &self.state.at_home {
                    let Some((width, Arg::Mem(home))) =
                        self.emitter.destination(Place::Chosen(value))
                    else {
                        continue;
                    };
                    let is_here = |byte: &u16| {
                        (home.segment, None, home.at.plus(*byte))
                            == (mem.segment, mem.base, mem.at.plus(half))
                    };
                    names.extend(
                        (0..width.bytes()).filter(is_here).map(|byte| Name::Value(value, byte)),
                    );
                }
            }
        }
        names
    }

    fn expect(&self, place: Place, name: impl Fn(u16) -> Option<Name>) -> Result<()> {
        let Some((width, arg)) = self.emitter.destination(place) else { return Ok(()) };
        for (half, name) in (0..width.bytes()).filter_map(|half| Some((half, name(half)?))) {
            ensure!(self.names(arg, half).contains(&name), "{name:?} is not in {arg:?}");
        }
        Ok(())
    }

    fn expect_operand(&self, place: Place, operand: Operand) -> Result<()> {
        self.expect(place, |half| name_of(operand, half))
    }

    fn expect_operands(&self, places: &[Place], operands: &[Operand]) -> Result<()> {
        places
            .iter()
            .zip(operands)
            .try_for_each(|(&place, &operand)| self.expect_operand(place, operand))
    }

    fn set(&mut self, cell: Option<Cell>, names: Vec<Name>) {
        let Some(cell) = cell else { return };
        for name in Vec::from_iter(self.in_cell(cell)) {
            self.state.cells.remove(&(cell, name));
        }
        self.state.cells.extend(names.into_iter().map(|name| (cell, name)));
    }

    /// All are read before any is written.
    fn transfer(&mut self, width: Width, moves: &[(Arg, Arg)]) {
        let bytes = moves
            .iter()
            .flat_map(|&(to, from)| (0..width.bytes()).map(move |half| (to, from, half)));
        for (to, names) in
            Vec::from_iter(bytes.map(|(to, from, half)| (cell(to, half), self.names(from, half))))
        {
            self.set(to, names);
        }
    }

    fn run(&mut self, inst: Inst, step: &Step) -> Result<()> {
        match inst {
            Inst::Mov(width, to, from) => self.transfer(width, &[(to, from)]),
            Inst::Xchg(reg, other) => {
                self.transfer(reg.width(), &[(Arg::Reg(reg), other), (other, Arg::Reg(reg))])
            }
            Inst::MoveByXchg { to, from } => {
                self.run(Inst::Xchg(to.word(), Arg::Reg(from.word())), step)?
            }
            Inst::Push(reg) => {
                for half in 0..2 {
                    self.set(Some(Cell::Pushed(self.pushed)), self.names(Arg::Reg(reg), half));
                    self.pushed += 1;
                }
            }
            Inst::Pop(reg) => {
                for half in [1, 0] {
                    self.pushed = self.pushed.checked_sub(1).context("it pops too much")?;
                    self.set(
                        cell(Arg::Reg(reg), half),
                        self.in_cell(Cell::Pushed(self.pushed)).collect(),
                    );
                    self.set(Some(Cell::Pushed(self.pushed)), Vec::new());
                }
            }
            Inst::Call { .. } => self.call(step)?,
            _ => {
                self.clobber(inst.writes());
                if let Some((width, mem)) = inst.stored() {
                    (0..width.bytes())
                        .for_each(|half| self.set(cell(Arg::Mem(mem), half), Vec::new()));
                }
            }
        }
        Ok(())
    }

    fn clobber(&mut self, mask: Mask) {
        register_bytes(mask)
            .for_each(|(reg, half)| self.set(Some(Cell::Register(reg, half)), Vec::new()));
    }

    fn call(&mut self, step: &Step) -> Result<()> {
        let Emitter { problem, placing, .. } = self.emitter;
        let Op::Call(callee) = step.inst.op else { anyhow::bail!("it should call nothing") };
        let convention = &problem.program.conventions[&callee];
        self.expect_operands(&convention.parameters, &step.inst.operands)?;
        self.clobber(convention.function.map_or(convention.clobbers, |id| placing.clobbers[id]));
        let mut slots =
            convention.function.map_or(BTreeSet::new(), |id| self.slots_written[id].clone());
        slots.iter().for_each(|&offset| self.set(Some(Cell::Frame(offset)), Vec::new()));
        for (index, &result) in convention.results.iter().enumerate() {
            let Some((width, place)) = self.emitter.destination(result) else { continue };
            for half in 0..width.bytes() {
                self.set(cell(place, half), vec![Name::Result(index, half)]);
                if let Some(Cell::Frame(offset)) = cell(place, half) {
                    slots.insert(offset);
                }
            }
        }
        self.slots_written[step.function].append(&mut slots);
        Ok(())
    }
}

/// None where any byte will do, or where it comes from memory.
fn name_of(operand: Operand, half: u16) -> Option<Name> {
    match operand {
        Operand::Value(value) => Some(Name::Value(value, half)),
        Operand::Constant(constant) => Some(name_of_constant(constant, half)),
        Operand::Memory(_) | Operand::Undefined => None,
    }
}

#[cfg(test)]
mod tests;
