//! Moves: one at a time, several at once, and into and out of fixed registers.

use super::emitter::Emitter;
use crate::scalar::Width;
use crate::x86::{Arg, Inst, Mask, Reg};

#[derive(Clone, Copy)]
pub struct Move {
    pub width: Width,
    pub to: Arg,
    pub from: Arg,
}

impl Move {
    pub fn to_register(to: Reg, from: Arg) -> Self {
        Self { width: to.width(), to: Arg::Reg(to), from }
    }

    fn destroys(&self, other: &Self) -> bool {
        self.to.writes() & other.from.reads() != 0 || self.to == other.from
    }
}

impl Emitter<'_> {
    /// A register from `choices` that holds nothing needed, until the end of this step.
    pub fn scratch(&mut self, choices: &[Reg]) -> Option<Reg> {
        let reg = *choices.iter().find(|reg| reg.mask() & self.busy == 0)?;
        self.busy |= reg.mask();
        Some(reg)
    }

    /// `arg`, loaded into a scratch register unless it is in one of `choices`.
    pub fn in_register(&mut self, arg: Arg, choices: &[Reg]) -> Option<Reg> {
        if let Arg::Reg(reg) = arg
            && choices.contains(&reg)
        {
            return Some(reg);
        }
        let reg = self.scratch(choices)?;
        self.out.push(Inst::Mov(reg.width(), Arg::Reg(reg), arg));
        Some(reg)
    }

    /// `from`, in a form that can share an instruction with `to`.
    pub fn beside(&mut self, width: Width, to: Arg, from: Arg) -> Option<Arg> {
        match from {
            _ if !to.is_memory() => Some(from),
            Arg::Mem(_) => self.in_register(from, Reg::all(width)).map(Arg::Reg),
            _ if from == Arg::number(0) && width == Width::Word => Some(Arg::Reg(Reg::ZERO)),
            _ => Some(from),
        }
    }

    pub fn mov(&mut self, width: Width, to: Arg, from: Arg) -> Option<()> {
        if to != from {
            let busy = self.busy;
            let spare = Arg::Reg(Reg::accumulator(width));
            match self.beside(width, to, from) {
                Some(from) => self.out.push(Inst::Mov(width, to, from)),
                None => self.out.extend([
                    Inst::Push(Reg::Ax),
                    Inst::Mov(width, spare, from),
                    Inst::Mov(width, to, spare),
                    Inst::Pop(Reg::Ax),
                ]),
            }
            self.busy = busy;
        }
        Some(())
    }

    pub fn parallel(&mut self, mut moves: Vec<Move>) -> Option<()> {
        moves.iter().for_each(|step| self.busy |= step.to.writes());
        let busy = self.busy;
        loop {
            moves.retain(|step| step.to != step.from);
            // What was parked to break a cycle is in use only until it has been moved on.
            self.busy = moves.iter().fold(busy, |all, step| all | step.from.reads());
            let is_safe = |index: &usize| {
                moves
                    .iter()
                    .enumerate()
                    .all(|(other, step)| other == *index || !moves[*index].destroys(step))
            };
            match (0..moves.len()).find(is_safe) {
                Some(index) => {
                    let Move { width, to, from } = moves.remove(index);
                    self.mov(width, to, from)?;
                }
                None if moves.is_empty() => return Some(()),
                None => self.break_cycle(&mut moves)?,
            }
        }
    }

    fn break_cycle(&mut self, moves: &mut [Move]) -> Option<()> {
        let blocked = |step: &Move| moves.iter().any(|other| other.destroys(step));
        let index = moves.iter().position(blocked)?;
        let Move { width, to, from } = moves[index];
        let both = to.reads() | from.reads();
        let is_whole =
            |step: &Move| step.from == to || step.from == from || step.from.reads() & both == 0;
        // An exchange overwrites its source, so that must be bound to be overwritten anyway.
        if let (Arg::Reg(reg), Arg::Reg(_)) = (to, from)
            && moves.iter().any(|step| step.to == from)
            && moves.iter().all(is_whole)
        {
            self.out.push(Inst::Xchg(reg, from));
            for step in moves.iter_mut().filter(|step| step.from == to || step.from == from) {
                step.from = if step.from == to { from } else { to };
            }
        } else {
            let parked = Arg::Reg(self.scratch(Reg::all(width))?);
            self.mov(width, parked, from)?;
            moves[index].from = parked;
        }
        Some(())
    }

    /// Runs `insts`, which work in fixed places, saving whatever lives on in those they clobber.
    pub fn fixed(&mut self, inputs: Vec<Move>, insts: &[Inst], outputs: Vec<Move>) -> Option<()> {
        let loaded =
            inputs.iter().filter(|input| input.to != input.from).map(|input| input.to.writes());
        let clobbered =
            insts.iter().map(|inst| inst.writes()).chain(loaded).fold(0, |all, mask| all | mask);
        let endangered = clobbered & self.through;
        let saved = Reg::WORDS.into_iter().filter(|reg| reg.mask() & endangered != 0);
        self.saved = saved.clone().map(Reg::mask).sum();
        let results: Mask = outputs.iter().map(|output| output.to.writes()).sum();
        if results & self.saved != 0 {
            return None;
        }
        self.out.extend(saved.clone().map(Inst::Push));
        self.parallel(inputs)?;
        self.out.extend(insts);
        self.busy = outputs.iter().fold(self.through, |busy, output| busy | output.from.reads());
        self.parallel(outputs)?;
        self.out.extend(saved.rev().map(Inst::Pop));
        Some(())
    }
}
