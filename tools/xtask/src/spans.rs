//! Finds for each piece of the resident program the choices of parts under which it is needed, and
//! joins neighbours that agree into the spans that `ansi::command::link` takes.

use crate::condition::Condition;
use crate::implied::{self, Fixup};
use crate::pieces::{Flow, Pieces, Reference};
use ansi::command::link::{self, Segment};
use ansi::command::references::Kind;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// All else is reached from these.
const ROOTS: [&str; 3] = ["hook_list", "no_handler", "BUFFER"];

const LONGEST: u16 = link::Span::LONGEST;

/// One that is a single piece of data may be longer than [`LONGEST`].
pub struct Span {
    pub length: u16,
    pub condition: Condition,
}

pub struct Spans {
    pub all: Vec<Span>,
    /// Those that must be listed, in the order of their sites.
    pub fixups: Vec<Fixup>,
    /// See `link::Tables`.
    pub text_end: u16,
}

/// Drops the pieces that no choice of parts needs, and cuts the rest. The tiny edition has too few
/// references for it to pay that they be implied.
pub fn cut(pieces: &mut Pieces, implies_references: bool) -> Result<Spans> {
    ensure!(pieces.symbols.get("SETTINGS") == Some(&(0, 0)), "the settings must start an instance");
    let mut needed = without_idle_jumps(pieces, &reach(pieces)?);
    needed.iter_mut().for_each(|condition| *condition = condition.given_needs());
    pieces.drop_where(&Vec::from_iter(needed.iter().map(Condition::is_never)));
    needed.retain(|condition| !condition.is_never());
    let (mut all, mut span_of) = (Vec::<Span>::new(), Vec::new());
    for (index, (piece, condition)) in pieces.all.iter().zip(needed).enumerate() {
        let length = piece.range.len() as u16;
        let starts_segment = pieces.firsts.contains(&index);
        match all.last_mut().filter(|last| {
            last.condition == condition && last.length + length <= LONGEST && !starts_segment
        }) {
            Some(last) => last.length += length,
            None => all.push(Span { length, condition }),
        }
        span_of.push(all.len() - 1);
    }
    let (mut fixups, mut text_end) = (Vec::<Fixup>::new(), 0);
    for (index, piece) in pieces.all.iter().enumerate() {
        let mut own = Vec::new();
        for reference @ &Reference { site, kind, target } in &piece.references {
            let (span, target_span) = (span_of[index], span_of[target]);
            // Whether these spans are all there whenever the reference is.
            let stay = |spans: RangeInclusive<usize>| {
                all[spans].iter().all(|other| all[span].condition.implies(&other.condition))
            };
            let stays_right = match kind {
                Kind::Distance | Kind::ShortDistance => {
                    pieces.segment(index) == pieces.segment(target)
                        && stay(span.min(target_span)..=span.max(target_span))
                }
                Kind::Address | Kind::ShortAddress => {
                    pieces.segment(target) == 0 && stay(0..=target_span)
                }
                _ => false,
            };
            if !stays_right {
                let (kind, target) = (packed_kind(pieces, reference)?, &pieces.all[target]);
                own.push(Fixup { site: site as u16, kind, target: target.range.start as u16 });
            }
        }
        if implies_references && piece.is_code && pieces.segment(index) == Segment::Code as usize {
            let kind_at = |site: usize| {
                let reference = piece.references.iter().find(|reference| reference.site == site)?;
                packed_kind(pieces, reference).ok()
            };
            own = implied::still_to_list(&pieces.bytes, piece.range.clone(), own, kind_at)?;
            text_end = piece.range.end as u16;
        }
        fixups.extend(own);
        // The list can't step further than 2,047 bytes, so this gives it a stepping stone.
        let (site, last) = (piece.range.start as u16, fixups.last().map_or(0, |last| last.site));
        if implies_references && piece.references.is_empty() && site > last + 1500 {
            fixups.push(Fixup { site, kind: Kind::None, target: 0 });
        }
    }
    Ok(Spans { all, fixups, text_end })
}

/// The linker tells what an address refers to by its value, unless that lies outside it.
fn packed_kind(pieces: &Pieces, &Reference { site, kind, target }: &Reference) -> Result<Kind> {
    let is_inside = |address: usize| pieces.all[target].range.contains(&address);
    let (low, high) = (usize::from(pieces.bytes[site]), pieces.bytes.get(site + 1));
    match (kind, high) {
        (Kind::Address, Some(&high)) if !is_inside(256 * usize::from(high) + low) => {
            Ok(Kind::OutlyingAddress)
        }
        (Kind::ShortAddress, _) if low >= 128 || !is_inside(low) => {
            bail!("the short address at {site:X}h lies outside what it refers to")
        }
        _ => Ok(kind),
    }
}

fn reach(pieces: &Pieces) -> Result<Vec<Condition>> {
    let mut reached = vec![Condition::default(); pieces.all.len()];
    let mut pending = BTreeSet::new();
    for root in ROOTS {
        let &(piece, _) = pieces.symbols.get(root).context(root)?;
        reached[piece] = Condition::always();
        pending.insert(piece);
    }
    while let Some(index) = pending.pop_first() {
        let (piece, here) = (&pieces.all[index], reached[index].clone());
        let (referring, going_on) = match piece.flow {
            Flow::GoesOn => (here.clone(), Some(here)),
            Flow::IsNotThere => (Condition::default(), Some(here)),
            Flow::Stops | Flow::Jumps => (here, None),
            Flow::JumpsByPart(part, is_in) => (
                here.and(&Condition::part(part, is_in)),
                Some(here.and(&Condition::part(part, !is_in))),
            ),
        };
        let targets = piece.references.iter().map(|reference| (reference.target, &referring));
        for (next, condition) in
            targets.chain(going_on.iter().map(|condition| (index + 1, condition)))
        {
            if reached[next].add(condition) {
                pending.insert(next);
            }
        }
    }
    Ok(reached)
}

/// A jump forwards is needed only while it has something to jump over.
fn without_idle_jumps(pieces: &Pieces, reached: &[Condition]) -> Vec<Condition> {
    let mut needed = reached.to_vec();
    for (index, piece) in pieces.all.iter().enumerate().rev() {
        match piece.flow {
            Flow::JumpsByPart(part, is_in) => {
                needed[index] = reached[index].and(&Condition::part(part, is_in))
            }
            Flow::IsNotThere => needed[index] = Condition::default(),
            Flow::Jumps => {}
            _ => continue,
        }
        if let Some(between) = needed.get(index + 1..piece.references[0].target) {
            let mut has_something = Condition::default();
            for condition in between {
                has_something.add(&condition.and(&needed[index]));
            }
            needed[index] = has_something;
        }
    }
    needed
}
