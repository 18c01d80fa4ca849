//! Packs the spans, their conditions and their references as `ansi::command::link` reads them.

use crate::condition::Condition;
use crate::implied::Fixup;
use crate::spans::Spans;
use ansi::command::link::{self, END, OR, SEGMENTS, SIMPLE_CONDITIONS, Span};
use ansi::command::references::{Kind, TWO_BYTES};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, BTreeSet};

pub struct Tables {
    pub conditions: Vec<u8>,
    /// With the simple ones.
    pub condition_count: usize,
    pub spans: Vec<Span>,
    pub ends: [u16; SEGMENTS],
    pub text_end: u16,
    pub references: Vec<u8>,
}

impl Tables {
    pub fn for_linker(&self) -> link::Tables<'_> {
        link::Tables {
            conditions: &self.conditions,
            spans: &self.spans,
            ends: &self.ends,
            text_end: self.text_end,
        }
    }

    pub fn milestones(&self) -> usize {
        usize::from(self.ends[SEGMENTS - 1] / link::BYTES_PER_MILESTONE) + 1
    }
}

fn push(bytes: &mut Vec<u8>, number: u16) -> Result<()> {
    match number.to_le_bytes() {
        [small @ ..TWO_BYTES, 0] => bytes.push(small),
        [low, high] => {
            let high = high.checked_add(TWO_BYTES).context("a number is too large to be packed")?;
            bytes.extend([high, low])
        }
    }
    Ok(())
}

/// `ends` is the address after each segment.
pub fn pack(spans: &Spans, ends: [u16; SEGMENTS]) -> Result<Tables> {
    let (conditions, numbers) = pack_conditions(spans);
    let condition_count = SIMPLE_CONDITIONS + conditions.iter().filter(|&&it| it == END).count();
    ensure!(condition_count <= Span::CONDITIONS.into(), "there are too many conditions");
    let mut packed = Vec::new();
    for span in &spans.all {
        for done in (0..span.length).step_by(Span::LONGEST.into()) {
            let length = (span.length - done).min(Span::LONGEST);
            packed.push(Span(length * Span::CONDITIONS + numbers[&span.condition] as u16));
        }
    }
    let references = pack_references(spans, ends[SEGMENTS - 1])?;
    Ok(Tables {
        conditions,
        condition_count,
        spans: packed,
        ends,
        text_end: spans.text_end,
        references,
    })
}

/// Gives the table, and each condition's number. The short ones come first, for the others to use.
fn pack_conditions(spans: &Spans) -> (Vec<u8>, BTreeMap<&Condition, usize>) {
    let mut all = Vec::from_iter(BTreeSet::from_iter(spans.all.iter().map(|span| &span.condition)));
    all.sort_by_cached_key(|condition| condition.alternatives(&[], 0).concat().len());
    let (mut table, mut listed, mut numbers) = (Vec::new(), Vec::new(), BTreeMap::new());
    for condition in all {
        let usable = listed.len().min(usize::from(OR) - SIMPLE_CONDITIONS);
        let alternatives = condition.alternatives(&listed[..usable], SIMPLE_CONDITIONS);
        if let [alternative] = &alternatives[..]
            && let [simple] = alternative[..]
        {
            numbers.insert(condition, simple);
            continue;
        }
        let words = |numbers: &Vec<usize>| Vec::from_iter(numbers.iter().map(|&it| it as u8));
        table.extend(Vec::from_iter(alternatives.iter().map(words)).join(&OR));
        table.push(END);
        numbers.insert(condition, SIMPLE_CONDITIONS + listed.len());
        listed.push(condition.clone());
    }
    (table, numbers)
}

/// A reference at the program's `end` ends the table.
fn pack_references(spans: &Spans, end: u16) -> Result<Vec<u8>> {
    let (mut references, mut site) = (Vec::new(), 0);
    for fixup in spans.fixups.iter().chain([&Fixup { site: end, kind: Kind::Address, target: 0 }]) {
        let step =
            (fixup.site - site).checked_mul(Kind::COUNT).context("references lie too far apart")?;
        push(&mut references, step + fixup.kind as u16)?;
        if fixup.kind == Kind::OutlyingAddress {
            references.extend(fixup.target.to_le_bytes());
        }
        site = fixup.site;
    }
    Ok(references)
}
