//! Finds for each piece of the resident program the choices of parts under which it is needed, and
//! joins neighbours that agree into the spans that `ansi::command::link` takes.

use crate::condition::Condition;
use crate::pieces::{Flow, Pieces};
use ansi::command::link::{Fixup, Kind, MOST_SPANS, Span};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;

/// All else is reached from these.
const ROOTS: [&str; 3] = ["amis_hooks", "no_handler", "BUFFER"];

pub struct Spans {
    pub spans: Vec<Span>,
    pub instance_spans: usize,
    pub conditions: Vec<u8>,
    pub fixups: Vec<Fixup>,
    /// For each piece.
    pub span_of: Vec<usize>,
}

pub fn cut(pieces: &Pieces) -> Result<Spans> {
    ensure!(pieces.symbols.get("SETTINGS") == Some(&(0, 0)), "the settings must start an instance");
    let reached = reach(pieces)?;
    let needed = without_idle_jumps(pieces, &reached);
    let mut spans = Spans {
        spans: vec![],
        instance_spans: 0,
        conditions: vec![],
        fixups: vec![],
        span_of: vec![],
    };
    let mut known = BTreeMap::new();
    for (index, piece) in pieces.all.iter().enumerate() {
        let condition = *known.entry(&needed[index]).or_insert_with(|| {
            let start = spans.conditions.len() as u16;
            spans.conditions.extend(needed[index].bytes());
            start
        });
        // A jump that is left out may still be jumped to, and then stands for what follows it.
        let starts_span = index == pieces.instance_pieces || needed[index] != reached[index];
        match spans.spans.last_mut().filter(|last| last.condition == condition && !starts_span) {
            Some(last) => last.length += piece.range.len() as u16,
            None => spans.spans.push(Span { length: piece.range.len() as u16, condition }),
        }
        spans.span_of.push(spans.spans.len() - 1);
    }
    ensure!(spans.spans.len() <= MOST_SPANS, "there are {} spans", spans.spans.len());
    spans.instance_spans = spans.span_of[pieces.instance_pieces];
    for (index, piece) in
        pieces.all.iter().enumerate().filter(|(index, _)| !needed[*index].is_never())
    {
        for reference in &piece.references {
            let target = spans.span_of[reference.target];
            let stays_right = match reference.kind {
                Kind::Distance | Kind::ShortDistance => target == spans.span_of[index],
                // Nothing before it can be left out.
                Kind::Address | Kind::ShortAddress => target == 0,
                Kind::CodeSegment | Kind::InstanceSegment => false,
            };
            if !stays_right {
                spans.fixups.push(Fixup::new(reference.site as u16, target, reference.kind));
            }
        }
    }
    Ok(spans)
}

fn reach(pieces: &Pieces) -> Result<Vec<Condition>> {
    let mut reached = vec![Condition::default(); pieces.all.len()];
    let mut pending = std::collections::BTreeSet::new();
    for root in ROOTS {
        let &(piece, _) = pieces.symbols.get(root).context(root)?;
        reached[piece] = Condition::always();
        pending.insert(piece);
    }
    while let Some(index) = pending.pop_first() {
        let (piece, here) = (&pieces.all[index], reached[index].clone());
        let (referring, going_on) = match piece.flow {
            Flow::GoesOn => (here.clone(), Some(here)),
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
