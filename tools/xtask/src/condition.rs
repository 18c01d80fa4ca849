//! Conditions on the choice of parts.

use ansi::command::link::{END, OR, WITHOUT};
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

    /// As `ansi::command::link` reads it. It must be able to hold.
    pub fn bytes(&self) -> Vec<u8> {
        let numbers = |bits: u64, sign: u8| {
            (0..64).filter(move |number| bits >> number & 1 != 0).map(move |number| number | sign)
        };
        let words =
            |term: &Term| Vec::from_iter(numbers(term.0[0], 0).chain(numbers(term.0[1], WITHOUT)));
        let mut bytes = Vec::from_iter(self.needed_terms().iter().map(words)).join(&OR);
        bytes.push(END);
        bytes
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
