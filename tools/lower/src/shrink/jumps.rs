//! What the jumps between blocks take, in a given order.
//!
//! A conditional jump reaches 127 bytes on the 8086. One that falls short goes by way of a nearby
//! jump to the same place, or else gets a long jump of its own. Any `ret` serves as any other.

use crate::Options;
use crate::installs::{Install, Installs};
use crate::profile::{self, Heat};
use crate::scalar::Cc;
use crate::x86::{JUMP_CLOCKS, TAKEN_CLOCKS};

/// A block's index, or a number past them for a place elsewhere.
pub type Target = usize;

pub struct Node {
    pub size: i32,
    pub exit: Exit,
    pub heat: Heat,
    pub installs: Installs,
}

#[derive(Clone, Copy)]
pub enum Exit {
    None,
    Always(Target),
    Either(Cc, Target, Target),
}

impl Node {
    fn heat_to(&self, target: Target) -> i32 {
        match self.exit {
            Exit::Either(_, yes, _) if yes == target => self.heat.yes,
            Exit::Either(..) => self.heat.no(),
            _ => self.heat.all,
        }
    }

    fn asks_about_a_part(&self) -> bool {
        matches!(self.exit, Exit::Either(cc, ..) if cc.tests_a_part())
    }

    pub fn targets(&self) -> impl Iterator<Item = Target> {
        let pair = match self.exit {
            Exit::None => [None; 2],
            Exit::Always(target) => [Some(target), None],
            Exit::Either(_, yes, no) => [Some(yes), Some(no)],
        };
        pair.into_iter().flatten()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Short,
    /// A short jump to the jump with this index.
    Via(usize),
    /// A `ret` or a near jump; if conditional, with the opposite condition jumping over it.
    Long,
}

#[derive(Clone, Copy)]
pub struct Jump {
    pub from: usize,
    pub cc: Option<Cc>,
    pub target: Target,
    pub route: Route,
    may_swap: bool,
    end: i32,
}

const SHORT: i32 = 2;
const NOWHERE: i32 = i32::MAX / 2;

pub struct Jumps<'a> {
    nodes: &'a [Node],
    /// The last target stands for a return.
    pub returning: Target,
    /// In the order of their addresses.
    pub all: Vec<Jump>,
    /// Each target's address.
    pub starts: Vec<i32>,
    installs: &'a [Install],
    /// What a byte of weight 1 costs.
    unit: i32,
    /// For each block and install: where it always goes on to, if it asks about a part.
    only_ways: Vec<Vec<Option<Target>>>,
    /// For each block: its place in the order, and for each install how many blocks before it have
    /// any bytes there.
    ranks: Vec<(usize, [u16; 8])>,
}

impl<'a> Jumps<'a> {
    pub fn new(nodes: &'a [Node], returning: Target, options: Options) -> Self {
        let installs = options.installs;
        let (starts, ranks) = (vec![NOWHERE; returning + 1], vec![(0, [0; _]); returning + 1]);
        let only_way = |node: &Node, install: &Install| match node.exit {
            Exit::Either(cc, yes, no) => {
                install.answer(cc).map(|holds| if holds { yes } else { no })
            }
            _ => None,
        };
        let only_ways = nodes
            .iter()
            .map(|node| installs.iter().map(|install| only_way(node, install)).collect());
        Self {
            nodes,
            returning,
            all: Vec::new(),
            starts,
            installs,
            unit: profile::BYTE / Installs::heaviest(options),
            only_ways: only_ways.collect(),
            ranks,
        }
    }

    /// Gives their cost: their bytes in the file and in each install, and their time.
    pub fn route(&mut self, order: &[usize]) -> i32 {
        self.list(order);
        self.locate(order);
        while self.lengthen() {
            self.locate(order);
        }
        self.rank(order);
        self.all.iter().map(|jump| self.cost(jump)).sum()
    }

    /// Of a block's jumps, if all are short and `next` follows it.
    pub fn least_cost(&self, from: usize, next: Option<usize>) -> i32 {
        let node = &self.nodes[from];
        let is_needed =
            node.targets().all(|target| Some(target) != next && target != self.returning);
        let having =
            self.installs.iter().enumerate().filter(|&(index, _)| node.installs.has(index));
        let weight = 1 + having.map(|(_, install)| install.weight).sum::<i32>();
        let bytes = if is_needed && !matches!(node.exit, Exit::None) { SHORT } else { 0 };
        let taken =
            node.targets().filter(|&target| Some(target) != next && !node.asks_about_a_part());
        bytes * weight * self.unit
            + taken
                .filter(|&target| target != self.returning)
                .map(|target| node.heat_to(target) * TAKEN_CLOCKS)
                .sum::<i32>()
    }

    fn rank(&mut self, order: &[usize]) {
        let mut counts = [0; 8];
        for (place, &id) in order.iter().enumerate() {
            self.ranks[id] = (place, counts);
            for (index, count) in counts[..self.installs.len()].iter_mut().enumerate() {
                *count += u16::from(self.nodes[id].installs.has(index));
            }
        }
    }

    /// The linker leaves out a jump that an install never takes, or that passes over nothing there.
    fn cost(&self, jump: &Jump) -> i32 {
        let (node, size) = (&self.nodes[jump.from], self.size(jump));
        // For the time, the largest install counts.
        let (mut cost, mut is_dropped) = (size, false);
        for (index, install) in self.installs.iter().enumerate() {
            if !node.installs.has(index) {
                continue;
            }
            let only_way = self.only_ways[jump.from][index];
            let ((from, before), (to, until)) = (self.ranks[jump.from], self.ranks[jump.target]);
            let is_idle = to > from
                && until[index] == before[index] + 1
                && !matches!(jump.route, Route::Via(_));
            let bytes = match only_way {
                Some(way) if way != jump.target => 0,
                Some(_) if is_idle => 0,
                Some(_) => self.landing(jump).unwrap_or(SHORT),
                None if jump.cc.is_none() && is_idle => 0,
                None => size,
            };
            cost += install.weight * bytes;
            is_dropped = is_idle && (only_way.is_some() || jump.cc.is_none());
        }
        cost * self.unit + if is_dropped || node.heat.all == 0 { 0 } else { self.time(jump) }
    }

    fn time(&self, jump: &Jump) -> i32 {
        let node = &self.nodes[jump.from];
        let heat = node.heat_to(jump.target);
        let last = if jump.target == self.returning { 0 } else { JUMP_CLOCKS };
        match (jump.cc.filter(|cc| !cc.tests_a_part()), jump.route) {
            (Some(_), Route::Short) => heat * TAKEN_CLOCKS,
            (Some(_), Route::Via(_)) => heat * (TAKEN_CLOCKS + last),
            (Some(_), Route::Long) => heat * last + (node.heat.all - heat) * TAKEN_CLOCKS,
            (None, Route::Via(_)) => heat * (JUMP_CLOCKS + last),
            (None, _) => heat * last,
        }
    }

    fn list(&mut self, order: &[usize]) {
        self.all.clear();
        for (at, &from) in order.iter().enumerate() {
            let follows = |target: Target| order.get(at + 1) == Some(&target);
            let mut add = |cc: Option<Cc>, target: Target, may_swap: bool| {
                let route = Self::first_route(cc, target == self.returning);
                self.all.push(Jump { from, cc, target, route, may_swap, end: 0 });
            };
            let (cc, yes, no) = match self.nodes[from].exit {
                Exit::None => continue,
                Exit::Always(target) if follows(target) => continue,
                Exit::Always(target) => {
                    add(None, target, false);
                    continue;
                }
                Exit::Either(cc, yes, no) if follows(yes) => (cc.negated(), no, yes),
                Exit::Either(cc, yes, no) if yes == self.returning && !follows(no) => {
                    (cc.negated(), no, yes)
                }
                Exit::Either(cc, yes, no) => (cc, yes, no),
            };
            add(Some(cc), yes, !follows(no));
            if !follows(no) {
                add(None, no, false);
            }
        }
    }

    fn first_route(cc: Option<Cc>, returns: bool) -> Route {
        if cc.is_none() && returns { Route::Long } else { Route::Short }
    }

    /// The bytes of its `ret` or `jmp`, which others can use; none if it has neither.
    fn landing(&self, jump: &Jump) -> Option<i32> {
        match jump.route {
            Route::Long => Some(if jump.target == self.returning { 1 } else { 3 }),
            Route::Short if jump.cc.is_none() => Some(SHORT),
            _ => None,
        }
    }

    fn size(&self, jump: &Jump) -> i32 {
        let condition = if jump.cc.is_some() { SHORT } else { 0 };
        self.landing(jump).map_or(SHORT, |landing| condition + landing)
    }

    fn locate(&mut self, order: &[usize]) {
        let (mut address, mut next) = (0, 0);
        for &id in order {
            self.starts[id] = address;
            address += self.nodes[id].size;
            while let Some(jump) = self.all.get(next).filter(|jump| jump.from == id) {
                address += self.size(jump);
                self.all[next].end = address;
                next += 1;
            }
        }
    }

    fn reaches(jump: &Jump, address: i32) -> bool {
        i8::try_from(address - jump.end).is_ok()
    }

    fn is_direct(&self, jump: &Jump) -> bool {
        jump.route == Route::Long || Self::reaches(jump, self.starts[jump.target])
    }

    fn stepping_stone(&self, index: usize) -> Option<usize> {
        let jump = &self.all[index];
        let is_near = |other: &usize| (self.all[*other].end - jump.end).abs() < 132;
        let before = (0..index).rev().take_while(is_near);
        before.chain((index + 1..self.all.len()).take_while(is_near)).find(|&other| {
            let stone = &self.all[other];
            stone.target == jump.target
                && self.is_direct(stone)
                && self.landing(stone).is_some_and(|size| Self::reaches(jump, stone.end - size))
        })
    }

    /// Finds each jump a route. True if addresses, or the jumps that others rely on, have changed.
    fn lengthen(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.all.len() {
            let jump = self.all[index];
            let node = &self.nodes[jump.from];
            let is_cold = JUMP_CLOCKS * node.heat_to(jump.target) < profile::BYTE;
            let may_step = is_cold || jump.cc.is_some_and(|cc| !cc.tests_a_part());
            if self.is_direct(&jump) {
                if let Route::Via(_) = jump.route {
                    self.all[index].route = Route::Short;
                }
            } else if let Some(stone) = self.stepping_stone(index).filter(|_| may_step) {
                self.all[index].route = Route::Via(stone);
            } else if jump.may_swap {
                let (cc, target) = (jump.cc.map(Cc::negated), self.all[index + 1].target);
                self.all[index] = Jump { cc, target, route: Route::Short, may_swap: false, ..jump };
                let route = Self::first_route(None, jump.target == self.returning);
                self.all[index + 1] = Jump { target: jump.target, route, ..self.all[index + 1] };
                changed = true;
            } else {
                self.all[index].route = Route::Long;
                changed = true;
            }
        }
        changed
    }
}
