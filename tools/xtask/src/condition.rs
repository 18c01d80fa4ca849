//! Conditions on the choice of parts.

use ansi::parts::{LINKED, LIST, Parts};
use std::collections::BTreeSet;

/// The parts that must be in, and those that must be left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Term([u64; 2]);

impl Term {
    fn implies(self, other: Self) -> bool {
        (0..2).all(|side| other.0[side] & !self.0[side] == 0)
    }

    fn and(self, other: Self) -> Option<Self> {
        let [with, without] = [0, 1].map(|side| self.0[side] | other.0[side]);
        (with & without == 0).then_some(Self([with, without]))
    }

    fn without(self, other: Self) -> Self {
        Self([0, 1].map(|side| self.0[side] & !other.0[side]))
    }

    /// The parts that are in because those that it asks for need them.
    fn needs(self) -> u64 {
        let mut needs = 0;
        for number in (0..LINKED).filter(|number| self.0[0] >> number & 1 != 0) {
            let parts = Parts::NONE.with(&[LIST[number].part]);
            let others = (0..LINKED).filter(|&it| it != number && parts.has_number(it as u8));
            others.for_each(|other| needs |= 1 << other);
        }
        needs
    }

    /// Those of the simple conditions that it is made of.
    fn numbers(self) -> Vec<usize> {
        (0..128).filter(|number| self.0[number % 2] >> (number / 2) & 1 != 0).collect()
    }

    /// What follows from two terms that disagree about just one part.
    fn consensus(self, other: Self) -> Option<Self> {
        let [with, without] = [0, 1].map(|side| self.0[side] | other.0[side]);
        let clash = with & without;
        clash.is_power_of_two().then_some(Self([with & !clash, without & !clash]))
    }
}

/// It holds if any term does. It keeps all of the shortest terms, so equal conditions compare equal.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Condition(BTreeSet<Term>);

impl Condition {
    pub fn always() -> Self {
        Self([Term([0, 0])].into())
    }

    pub fn part(number: u8, is_in: bool) -> Self {
        let bit = 1 << number;
        Self([Term(if is_in { [bit, 0] } else { [0, bit] })].into())
    }

    pub fn is_never(&self) -> bool {
        self.0.is_empty()
    }

    /// True if that has widened it.
    pub fn add(&mut self, other: &Self) -> bool {
        let (mut pending, mut has_grown) = (Vec::from_iter(other.0.iter().copied()), false);
        while let Some(term) = pending.pop() {
            if !self.0.iter().any(|&known| term.implies(known)) {
                self.0.retain(|known| !known.implies(term));
                pending.extend(self.0.iter().filter_map(|known| known.consensus(term)));
                has_grown |= self.0.insert(term);
            }
        }
        has_grown
    }

    pub fn and(&self, other: &Self) -> Self {
        let terms = self.0.iter().flat_map(|a| other.0.iter().filter_map(|&b| a.and(b)));
        let mut both = Self::default();
        both.add(&Self(terms.collect()));
        both
    }

    /// A shorter one that means the same as long as each part has what it needs.
    pub fn given_needs(&self) -> Self {
        let possible = self.0.iter().filter(|term| term.needs() & term.0[1] == 0);
        let mut all = Self::default();
        all.add(&Self(possible.map(|term| term.without(Term([term.needs(), 0]))).collect()));
        let is_needed = |&term: &Term| {
            let with_needs = Term([term.0[0] | term.needs(), term.0[1]]);
            !all.0.iter().any(|&other| with_needs.implies(other) && !other.implies(term))
        };
        Self(all.0.iter().copied().filter(is_needed).collect())
    }

    pub fn implies(&self, other: &Self) -> bool {
        self.0.iter().all(|&term| other.0.iter().any(|&known| term.implies(known)))
    }

    /// Its alternatives, each a list of conditions that must all hold, by the numbers of
    /// `ansi::command::link`. Where that is shorter, it uses some of the `earlier` ones, which are
    /// numbered from `first`.
    pub fn alternatives(&self, earlier: &[Self], first: usize) -> Vec<Vec<usize>> {
        let (mut left, mut alternatives) = (self.needed_terms(), Vec::new());
        loop {
            let mut best = (0, Vec::new(), Vec::new());
            for (index, other) in earlier.iter().enumerate() {
                let rests = left.iter().flat_map(|&term| {
                    other
                        .0
                        .iter()
                        .filter(move |&&it| term.implies(it))
                        .map(move |&it| term.without(it))
                });
                for rest in BTreeSet::from_iter(rests) {
                    let both = Self(other.0.iter().filter_map(|term| term.and(rest)).collect());
                    let is_covered = |term: &Term| both.0.iter().any(|&known| term.implies(known));
                    let covered = Vec::from_iter(left.iter().copied().filter(is_covered));
                    let numbers = [rest.numbers(), vec![first + index]].concat();
                    let spared: usize = covered.iter().map(|term| term.numbers().len() + 1).sum();
                    let gain = spared.saturating_sub(numbers.len() + 1);
                    if gain > best.0 && both.implies(self) {
                        best = (gain, numbers, covered);
                    }
                }
            }
            let (1.., numbers, covered) = best else { break };
            left.retain(|term| !covered.contains(term));
            alternatives.push(numbers);
        }
        alternatives.extend(left.iter().map(|term| term.numbers()));
        alternatives
    }

    /// Its terms, without those that follow from the others.
    fn needed_terms(&self) -> BTreeSet<Term> {
        let mut terms = self.0.clone();
        for &term in &self.0 {
            terms.remove(&term);
            let mut others = Self::default();
            others.add(&Self(terms.clone()));
            if others.add(&Self([term].into())) {
                terms.insert(term);
            }
        }
        terms
    }
}
