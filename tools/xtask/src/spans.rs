//! Finds for each piece of the resident program the choices of parts under which it is needed, and
//! joins neighbours that agree into the spans that `ansi::command::link` takes.

use crate::condition::Condition;
use crate::pieces::{Flow, Pieces, Reference};
use ansi::command::link::Kind;
use anyhow::{Context, Result, ensure};

/// All else is reached from these.
const ROOTS: [&str; 3] = ["amis_hooks", "no_handler", "BUFFER"];

pub struct Span {
    pub length: u16,
    pub condition: Condition,
}

/// A reference that linking must mend.
pub struct Fixup {
    pub site: u16,
    pub kind: Kind,
    pub span: usize,
    pub target: usize,
}

pub struct Spans {
    pub all: Vec<Span>,
    /// In the order of their sites.
    pub fixups: Vec<Fixup>,
    /// For each piece.
    pub span_of: Vec<usize>,
}

pub fn cut(pieces: &Pieces) -> Result<Spans> {
    ensure!(pieces.symbols.get("SETTINGS") == Some(&(0, 0)), "the settings must start an instance");
    let reached = reach(pieces)?;
    let needed = without_idle_jumps(pieces, &reached);
    let (mut all, mut span_of) = (Vec::<Span>::new(), Vec::new());
    for (index, piece) in pieces.all.iter().enumerate() {
        let (length, condition) = (piece.range.len() as u16, needed[index].clone());
        // A jump that is left out may still be jumped to, and then stands for what follows it.
        let starts_span = pieces.firsts.contains(&index) || condition != reached[index];
        match all.last_mut().filter(|last| last.condition == condition && !starts_span) {
            Some(last) => last.length += length,
            None => all.push(Span { length, condition }),
        }
        span_of.push(all.len() - 1);
    }
    let mut fixups = Vec::new();
    for (index, piece) in
        pieces.all.iter().enumerate().filter(|(index, _)| !needed[*index].is_never())
    {
        for &Reference { site, kind, target } in &piece.references {
            let (span, target) = (span_of[index], span_of[target]);
            let stays_right = match kind {
                Kind::Distance | Kind::ShortDistance => target == span,
                // Nothing before it can be left out.
                Kind::Address | Kind::ShortAddress => target == 0,
                Kind::EntrySegment | Kind::InstanceSegment => false,
            };
            if !stays_right {
                fixups.push(Fixup { site: site as u16, kind, span, target });
            }
        }
    }
    Ok(Spans { all, fixups, span_of })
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
