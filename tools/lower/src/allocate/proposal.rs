//! Random changes to a placing that keep it legal: no two values that are live together clash.

use super::liveness::Conflict;
use super::{Location, Placing, Problem};
use crate::scalar::Width;
use crate::ssa::Value;
use crate::x86::Reg;
use fastrand::Rng;

pub struct Proposer<'a> {
    problem: &'a Problem<'a>,
    layer: usize,
    /// Those that the layer places.
    pub values: Vec<Value>,
    pub placing: &'a mut Placing,
    /// What the proposal under way has moved, and from where.
    pub moved: Vec<(Value, Location)>,
    is_moved: Vec<bool>,
    pub rng: Rng,
}

impl<'a> Proposer<'a> {
    pub fn all_in_memory(problem: &'a Problem, layer: usize, placing: &'a mut Placing) -> Self {
        let (program, rng) = (problem.program, Rng::with_seed(problem.options.seed));
        let (values, is_moved) = (Vec::new(), vec![false; program.widths.len()]);
        let proposer = Self { problem, layer, values, placing, moved: vec![], is_moved, rng };
        let mut values =
            Vec::from_iter((0..program.widths.len()).filter(|&it| proposer.places(it)));
        program.sort_by_name(&mut values);
        for &value in &values {
            // A gateway may have no register to swap two slots with, so it avoids its callers'.
            let given = || program.convention(program.owners[value]).values();
            let is_callers = |slot: Location| {
                given().any(|it| !proposer.places(it) && proposer.placing.locations[it] == slot)
            };
            let slot = proposer.free_slots(value).find(|&slot| !is_callers(slot));
            proposer.placing.locations[value] = slot.expect("the slots outnumber the values");
        }
        Self { values, ..proposer }
    }

    fn places(&self, value: Value) -> bool {
        self.problem.liveness.is_used[value] && self.problem.placed_by[value] == self.layer
    }

    fn width(&self, value: Value) -> Width {
        self.problem.program.widths[value]
    }

    fn clashes(&self, location: Location, conflict: &Conflict) -> bool {
        match (location, self.placing.locations[conflict.value]) {
            (Location::Reg(a), Location::Reg(b)) => {
                a.mask() & b.mask() != 0
                    && conflict.nest != Some(usize::from(a.is_high() || b.is_high()))
            }
            (a, b) => a == b && a != Location::Home,
        }
    }

    fn fits(&self, value: Value, location: Location) -> bool {
        !self.problem.liveness.conflicts[value]
            .iter()
            .any(|conflict| self.clashes(location, conflict))
    }

    fn free_slots(&self, value: Value) -> impl Iterator<Item = Location> {
        (0..u16::MAX).map(Location::Slot).filter(move |&slot| self.fits(value, slot))
    }

    /// The nearest thing to `location` that can hold `value`.
    fn adapt(&self, value: Value, location: Location) -> Option<Location> {
        Some(match (location, self.width(value)) {
            (Location::Reg(reg), Width::Word) => Location::Reg(reg.word()),
            (Location::Reg(reg), _) if reg.width() == Width::Word => {
                Location::Reg(reg.halves()?[0])
            }
            (Location::Home, _) => self.problem.liveness.homes[value].map(|_| location)?,
            _ => location,
        })
    }

    fn random_location(&mut self, value: Value) -> Option<Location> {
        match self.rng.u8(..12) {
            0 => self.free_slots(value).next(),
            1 | 2 if self.problem.liveness.homes[value].is_some() => Some(Location::Home),
            3 => Some(Location::Reg(Reg::accumulator(self.width(value)))),
            _ => self.rng.choice(Reg::all(self.width(value))).copied().map(Location::Reg),
        }
    }

    fn set(&mut self, value: Value, location: Location) {
        self.moved.push((value, std::mem::replace(&mut self.placing.locations[value], location)));
        self.is_moved[value] = true;
    }

    pub fn keep(&mut self) {
        self.moved.drain(..).for_each(|(value, _)| self.is_moved[value] = false);
    }

    pub fn undo(&mut self) {
        for &(value, location) in self.moved.iter().rev() {
            self.placing.locations[value] = location;
        }
        self.keep();
    }

    pub fn pick(&mut self) -> Value {
        self.values[self.rng.usize(..self.values.len())]
    }

    /// Moves a value, and perhaps its partners, and finds new places for those that it displaces.
    pub fn propose(&mut self, value: Value) -> Option<()> {
        let liveness = &self.problem.liveness;
        let location = match self.rng.choice(&liveness.partners[value]) {
            Some(&partner) if self.rng.u8(..3) == 0 => {
                self.adapt(value, self.placing.locations[partner])?
            }
            _ => self.random_location(value)?,
        };
        let vacated = self.placing.locations[value];
        let spread = self.rng.u8(..4);
        self.move_group(value, location, spread);
        for index in 0..self.moved.len() {
            let mover = self.moved[index].0;
            for conflict in &liveness.conflicts[mover] {
                if self.clashes(self.placing.locations[mover], conflict) {
                    self.displace(conflict.value, vacated, spread)?;
                }
            }
        }
        self.moved
            .iter()
            .all(|&(value, _)| self.fits(value, self.placing.locations[value]))
            .then_some(())
    }

    /// `spread` 0 moves the value alone; 1 takes along some partners; more, those in the same place.
    fn move_group(&mut self, value: Value, location: Location, spread: u8) {
        let (liveness, old) = (&self.problem.liveness, self.placing.locations[value]);
        self.set(value, location);
        for &partner in &liveness.partners[value] {
            let follows = match spread {
                0 => false,
                1 => self.rng.bool(),
                _ => self.adapt(partner, old) == Some(self.placing.locations[partner]),
            };
            let blocked = |place: Location| {
                liveness.conflicts[partner]
                    .iter()
                    .any(|conflict| self.is_moved[conflict.value] && self.clashes(place, conflict))
            };
            if follows
                && self.places(partner)
                && !self.is_moved[partner]
                && let Some(place) = self.adapt(partner, location).filter(|&place| !blocked(place))
            {
                self.move_group(partner, place, spread);
            }
        }
    }

    fn displace(&mut self, value: Value, vacated: Location, spread: u8) -> Option<()> {
        let first = self.adapt(value, vacated).filter(|_| self.rng.bool());
        let choices = [
            first,
            self.random_location(value),
            self.random_location(value),
            self.random_location(value),
        ];
        let place = choices.into_iter().flatten().find(|&place| self.fits(value, place))?;
        self.move_group(value, place, spread & 2);
        Some(())
    }
}
