//! Simulated annealing over the places of a function's values.

use super::emit::Emitter;
use super::liveness::{Rival, Step};
use super::{Location, Problem};
use crate::scalar::Width;
use crate::ssa::{Op, Value};
use crate::x86::{Arg, Inst, Reg};
use anyhow::{Context, Result};
use fastrand::Rng;

/// Costs are in sixteenths of a byte, which leaves room for mere preferences.
const BYTE: i32 = 16;
const TRIES_PER_VALUE_AND_EFFORT: usize = 25;
const FIRST_TEMPERATURE: i32 = 3 * BYTE;

pub fn search(problem: &Problem) -> Result<Vec<Location>> {
    let mut search = Search::all_in_memory(problem).context("an instruction has no code")?;
    let tries = search.values.len() * problem.options.effort * TRIES_PER_VALUE_AND_EFFORT;
    let (mut cost, mut best) = (0, (0, search.locations.clone()));
    for left in (0..tries).rev() {
        let temperature = (FIRST_TEMPERATURE as usize * left / tries) as i32;
        // Two dice make large steps uphill rare, without floating point that could vary by host.
        let allowance = search.rng.i32(0..=temperature) * search.rng.i32(0..=8) / 5;
        match search.propose().and_then(|()| search.accept(allowance)) {
            Some(change) => cost += change,
            None => search.undo(),
        }
        if cost < best.0 {
            best = (cost, search.locations.clone());
        }
    }
    Ok(best.1)
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    values: Vec<Value>,
    locations: Vec<Location>,
    step_costs: Vec<i32>,
    /// What the proposal under way has moved, and from where.
    moved: Vec<(Value, Location)>,
    rng: Rng,
}

impl<'a> Search<'a> {
    fn all_in_memory(problem: &'a Problem) -> Option<Self> {
        let (liveness, count) = (&problem.liveness, problem.function.widths.len());
        let mut search = Self {
            problem,
            values: (0..count).filter(|&value| liveness.is_used[value]).collect(),
            locations: vec![Location::Home; count],
            step_costs: Vec::new(),
            moved: Vec::new(),
            rng: Rng::with_seed(problem.options.seed),
        };
        for value in search.values.clone() {
            search.locations[value] = search.free_slot(value)?;
        }
        let mut emitter = Emitter::new(problem, &search.locations);
        let costs = liveness.steps.iter().map(|step| step_cost(problem, &mut emitter, step));
        search.step_costs = costs.collect::<Option<_>>()?;
        Some(search)
    }

    fn width(&self, value: Value) -> Width {
        self.problem.function.widths[value]
    }

    fn clashes(&self, location: Location, rival: &Rival) -> bool {
        match (location, self.locations[rival.value]) {
            (Location::Reg(a), Location::Reg(b)) => {
                a.mask() & b.mask() != 0 && !(rival.may_nest && !a.is_high() && !b.is_high())
            }
            (a, b) => a == b && a != Location::Home,
        }
    }

    fn fits(&self, value: Value, location: Location) -> bool {
        !self.problem.liveness.rivals[value].iter().any(|rival| self.clashes(location, rival))
    }

    fn free_slot(&self, value: Value) -> Option<Location> {
        (0..u16::MAX).map(Location::Slot).find(|&slot| self.fits(value, slot))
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
            0 => self.free_slot(value),
            1 | 2 if self.problem.liveness.homes[value].is_some() => Some(Location::Home),
            3 => Some(Location::Reg(Reg::accumulator(self.width(value)))),
            _ => self.rng.choice(Reg::all(self.width(value))).copied().map(Location::Reg),
        }
    }

    fn is_moved(&self, value: Value) -> bool {
        self.moved.iter().any(|moved| moved.0 == value)
    }

    fn set(&mut self, value: Value, location: Location) {
        self.moved.push((value, std::mem::replace(&mut self.locations[value], location)));
    }

    fn undo(&mut self) {
        for (value, location) in self.moved.drain(..).rev() {
            self.locations[value] = location;
        }
    }

    /// Moves a value, and perhaps its partners, and finds new places for those that it displaces.
    fn propose(&mut self) -> Option<()> {
        let liveness = &self.problem.liveness;
        let value = *self.rng.choice(&self.values)?;
        let location = match self.rng.choice(&liveness.partners[value]) {
            Some(&partner) if self.rng.u8(..3) == 0 => {
                self.adapt(value, self.locations[partner])?
            }
            _ => self.random_location(value)?,
        };
        let vacated = self.locations[value];
        let spread = self.rng.u8(..4);
        self.move_group(value, location, spread);
        for index in 0..self.moved.len() {
            let mover = self.moved[index].0;
            for rival in &liveness.rivals[mover] {
                if self.clashes(self.locations[mover], rival) {
                    self.displace(rival.value, vacated, spread)?;
                }
            }
        }
        self.moved.iter().all(|&(value, _)| self.fits(value, self.locations[value])).then_some(())
    }

    /// `spread` 0 moves the value alone; 1 takes along some partners; more, those in the same place.
    fn move_group(&mut self, value: Value, location: Location, spread: u8) {
        let (liveness, old) = (&self.problem.liveness, self.locations[value]);
        self.set(value, location);
        for &partner in
            liveness.partners[value].iter().filter(|&&partner| liveness.is_used[partner])
        {
            let follows = match spread {
                0 => false,
                1 => self.rng.bool(),
                _ => self.adapt(partner, old) == Some(self.locations[partner]),
            };
            let blocked = |place: Location| {
                liveness.rivals[partner]
                    .iter()
                    .any(|rival| self.is_moved(rival.value) && self.clashes(place, rival))
            };
            if follows
                && !self.is_moved(partner)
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

    /// Keeps the proposal if it costs at most `allowance` more, and gives the change in cost.
    fn accept(&mut self, allowance: i32) -> Option<i32> {
        let liveness = &self.problem.liveness;
        let mut steps: Vec<usize> =
            self.moved.iter().flat_map(|moved| &liveness.steps_of[moved.0]).copied().collect();
        steps.sort_unstable();
        steps.dedup();
        let mut change = 0;
        for (index, &(value, old)) in self.moved.iter().enumerate() {
            if self.moved[..index].iter().all(|earlier| earlier.0 != value) {
                change +=
                    self.place_cost(value, self.locations[value]) - self.place_cost(value, old);
            }
        }
        let mut emitter = Emitter::new(self.problem, &self.locations);
        let mut costs = Vec::with_capacity(steps.len());
        for &step in &steps {
            let cost = step_cost(self.problem, &mut emitter, &liveness.steps[step])?;
            change += cost - self.step_costs[step];
            costs.push(cost);
        }
        if change > allowance {
            return None;
        }
        steps.into_iter().zip(costs).for_each(|(step, cost)| self.step_costs[step] = cost);
        self.moved.clear();
        Some(change)
    }

    /// What a place costs beyond this function's code: slots take room, and callers have to
    /// load the parameters and work around the registers that are clobbered.
    fn place_cost(&self, value: Value, location: Location) -> i32 {
        let is_parameter = self.problem.function.blocks[0].parameters.contains(&value);
        let callers = if is_parameter { self.problem.call_sites as i32 } else { 0 };
        match location {
            Location::Home => 0,
            Location::Slot(slot) => BYTE + i32::from(slot) + callers * 2 * BYTE,
            Location::Reg(Reg::Al | Reg::Ax) => 0,
            Location::Reg(reg) => 1 + (reg.word() as i32 - Reg::Ax as i32) / 2 + callers * BYTE / 4,
        }
    }
}

fn step_cost(problem: &Problem, emitter: &mut Emitter, step: &Step) -> Option<i32> {
    emitter.step(step)?;
    let becomes_xor = |inst: &&Inst| matches!(inst, Inst::Mov(Width::Word, Arg::Reg(_), zero) if *zero == Arg::number(0));
    let bytes = Inst::total_size(&emitter.out) - emitter.out.iter().filter(becomes_xor).count();
    let needs_a_jump = step.alone_in_block && matches!(step.inst.op, Op::Jump(_)) && bytes > 0;
    let time = if problem.hot { emitter.out.len() } else { 0 };
    Some(BYTE * (bytes + time + usize::from(needs_a_jump)) as i32)
}
