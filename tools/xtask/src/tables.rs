//! Packs the spans, their conditions and their references as `ansi::command::link` reads them.

use crate::condition::Condition;
use crate::spans::{Fixup, Spans};
use ansi::command::link::{Kind, SEGMENTS, TWO_BYTES};
use anyhow::{Context, Result};
use std::collections::BTreeMap;

const HEADER_BYTES: usize = 2;

pub struct Tables {
    pub bytes: Vec<u8>,
    pub references: Vec<u8>,
    pub starts: Vec<u16>,
    /// Where each condition starts.
    pub conditions: BTreeMap<Condition, u16>,
}

fn long(number: u16) -> Result<[u8; 2]> {
    let [low, high] = number.to_le_bytes();
    Ok([high.checked_add(TWO_BYTES).context("a number is too large for the link tables")?, low])
}

fn push(bytes: &mut Vec<u8>, number: u16) -> Result<()> {
    match u8::try_from(number) {
        Ok(small @ ..TWO_BYTES) => bytes.push(small),
        _ => bytes.extend(long(number)?),
    }
    Ok(())
}

/// `firsts` is the first span of each segment.
pub fn pack(spans: &Spans, firsts: [usize; SEGMENTS]) -> Result<Tables> {
    // The commonest conditions come first, where a byte reaches them.
    let mut commonest = Vec::from_iter(spans.all.iter().map(|span| &span.condition));
    commonest.sort_by_cached_key(|&condition| {
        let uses = spans.all.iter().filter(|span| span.condition == *condition).count();
        std::cmp::Reverse(100 * uses / condition.bytes().len())
    });
    let (mut bytes, mut conditions) = (vec![0; HEADER_BYTES], BTreeMap::new());
    for condition in commonest {
        conditions.entry(condition.clone()).or_insert_with(|| {
            let start = bytes.len() as u16;
            bytes.extend(condition.bytes());
            start
        });
    }
    let spans_start = long(bytes.len() as u16)?;
    for (segment, &first) in firsts.iter().enumerate() {
        let end = firsts.get(segment + 1).copied().unwrap_or(spans.all.len());
        push(&mut bytes, (end - first) as u16)?;
        for span in &spans.all[first..end] {
            push(&mut bytes, conditions[&span.condition])?;
        }
    }
    bytes[..HEADER_BYTES].copy_from_slice(&spans_start);
    let mut starts = vec![0];
    for span in &spans.all {
        starts.push(starts[starts.len() - 1] + span.length);
    }
    let references = pack_references(spans, starts[spans.all.len()])?;
    Ok(Tables { bytes, references, starts, conditions })
}

/// A reference at the program's `end` ends the table.
fn pack_references(spans: &Spans, end: u16) -> Result<Vec<u8>> {
    const LONGEST_STEP: u16 = 1000;
    let (mut references, mut site) = (Vec::new(), 0);
    for fixup in spans.fixups.iter().chain([&Fixup { site: end, kind: Kind::Address, target: 0 }]) {
        // The first span never moves, so an address in it is a stepping stone that changes nothing.
        while fixup.site - site > LONGEST_STEP {
            push(&mut references, LONGEST_STEP * Kind::COUNT + Kind::Address as u16)?;
            push(&mut references, 0)?;
            site += LONGEST_STEP;
        }
        let kind = fixup.kind as u16;
        push(&mut references, (fixup.site - site) * Kind::COUNT + kind)?;
        if Kind::names_its_span(kind) {
            push(&mut references, fixup.target as u16)?;
        }
        site = fixup.site;
    }
    Ok(references)
}
