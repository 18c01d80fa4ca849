//! The installer's linker. Whatever the parts, the linked program must take the same steps as the
//! whole one does when its marked jumps are answered.

use crate::{FULL, Subject, TINY, decode};
use ansi::command::link::Segment;
use ansi::command::references::Kind;
use ansi::parts::{LIST, Parts};
use anyhow::{Result, ensure};
use fastrand::Rng;
use iced_x86::FlowControl;
use std::collections::BTreeMap;
use xtask::pieces::{Flow, Pieces, Reference};

const INSTANCE: u16 = 0x1000;
const ENTRY: u16 = 0x3000;
const HMA: u16 = 0xFFFF;

struct Linked<'a> {
    pieces: &'a Pieces,
    parts: Parts,
    paragraphs: [u16; 3],
    memory: Vec<u8>,
    /// The offset of each piece that has been compared, and the pairs still to compare.
    found: BTreeMap<usize, u16>,
    pending: Vec<(usize, u16)>,
}

impl<'a> Linked<'a> {
    fn new(subject: &'a Subject, parts: Parts, origin: u16) -> Self {
        let (resident, pieces) = (&subject.resident, &subject.assembled);
        let paragraphs = [INSTANCE, ENTRY, if origin == 0 { ENTRY } else { HMA }];
        let symbols = resident.symbols(&parts);
        let root = symbols.iter().find(|symbol| symbol.name == "hook_list").unwrap();
        Self {
            pieces,
            parts,
            paragraphs,
            memory: resident.link(&parts, paragraphs, origin),
            found: BTreeMap::new(),
            pending: vec![(pieces.symbols["hook_list"].0, root.offset)],
        }
    }

    fn segment_of(&self, piece: usize) -> &[u8] {
        &self.memory[16 * usize::from(self.paragraphs[self.pieces.segment(piece)])..]
    }

    /// Goes past plain jumps on both sides, since the linker may drop them.
    fn past_jumps(&self, mut piece: usize, mut offset: u16) -> (usize, u16) {
        let start = piece;
        loop {
            let here = &self.pieces.all[piece];
            piece = match here.flow {
                Flow::JumpsByPart(part, is_in) if self.parts.has_number(part) != is_in => piece + 1,
                Flow::Jumps | Flow::JumpsByPart(..) => here.references[0].target,
                _ => break,
            };
        }
        let is_jump = |inst: &iced_x86::Instruction| {
            inst.flow_control() == FlowControl::UnconditionalBranch && inst.near_branch16() != 0
        };
        // Data may look like a jump, as a hook's header does.
        let starts_alike = |offset: u16| {
            self.segment_of(piece)[usize::from(offset)]
                == self.pieces.bytes[self.pieces.all[piece].range.start]
        };
        for _ in (0..100).filter(|_| piece != start) {
            let inst = decode(self.segment_of(piece), offset.into());
            if is_jump(&inst) && !starts_alike(offset) {
                offset = inst.near_branch16();
            }
        }
        (piece, offset)
    }

    /// Gives how many pieces it has compared.
    fn compare(&mut self) -> Result<usize> {
        while let Some((piece, offset)) = self.pending.pop() {
            let (index, offset) = self.past_jumps(piece, offset);
            if let Some(known) = self.found.insert(index, offset) {
                ensure!(
                    known == offset,
                    "piece {index} is taken to be at {known:X}h and at {offset:X}h"
                );
                continue;
            }
            let piece = &self.pieces.all[index];
            let mut expected = self.pieces.bytes[piece.range.clone()].to_vec();
            let linked = self.segment_of(index)[offset.into()..][..expected.len()].to_vec();
            for reference in &piece.references {
                let at = reference.site - piece.range.start;
                let field = at..at
                    + if matches!(reference.kind, Kind::ShortAddress | Kind::ShortDistance) {
                        1
                    } else {
                        2
                    };
                self.follow(
                    reference,
                    offset + field.end as u16,
                    &expected[field.clone()],
                    &linked[field.clone()],
                )
                .map_err(|error| {
                    error.context(format!("in piece {index}, at {:X}h", piece.range.start))
                })?;
                expected[field.clone()].copy_from_slice(&linked[field]);
            }
            ensure!(linked == expected, "piece {index} is {linked:X?} instead of {expected:X?}");
            if piece.flow == Flow::GoesOn {
                self.pending.push((index + 1, offset + expected.len() as u16));
            }
        }
        self.check_room()?;
        Ok(self.found.len())
    }

    /// One variable looks much like another, so a wrong address may show only as an overlap.
    fn check_room(&self) -> Result<()> {
        for ((&piece, &offset), (&next, &next_offset)) in
            self.found.iter().zip(self.found.iter().skip(1))
        {
            let is_in_next_segment =
                self.pieces.firsts.iter().any(|&first| piece < first && first <= next);
            let end = usize::from(offset) + self.pieces.all[piece].range.len();
            ensure!(
                is_in_next_segment || end <= next_offset.into(),
                "piece {piece} overlaps the next"
            );
        }
        Ok(())
    }

    /// `end` is the linked offset just after the field.
    fn follow(&mut self, reference: &Reference, end: u16, old: &[u8], new: &[u8]) -> Result<()> {
        let [old, new] = [old, new].map(|field| match *field {
            [low, high] => u16::from_le_bytes([low, high]),
            _ => field[0] as i8 as u16,
        });
        let target_start = self.pieces.all[reference.target].range.start as u16;
        match reference.kind {
            Kind::Distance | Kind::ShortDistance => {
                self.pending.push((reference.target, end.wrapping_add(new)))
            }
            Kind::Address | Kind::ShortAddress | Kind::OutlyingAddress => self
                .pending
                .push((reference.target, new.wrapping_sub(old.wrapping_sub(target_start)))),
            Kind::EntrySegment => {
                ensure!(new == self.paragraphs[Segment::Entry as usize], "a wrong segment")
            }
            Kind::InstanceSegment => ensure!(new == INSTANCE, "a wrong segment"),
            Kind::None => unreachable!("no piece has such a reference"),
        }
        Ok(())
    }
}

fn random_parts(rng: &mut Rng, is_tiny: bool) -> Parts {
    let (mut parts, share) = (Parts::NONE, rng.u8(..=8));
    LIST.iter()
        .filter(|listed| !is_tiny || listed.part.is_in_tiny())
        .for_each(|listed| parts.set(listed.part, rng.u8(..8) < share));
    parts.with(&[])
}

#[test]
fn any_choice_of_parts() {
    for seed in 0..400 {
        let (rng, is_tiny) = (&mut Rng::with_seed(seed), seed % 8 == 0);
        let (subject, parts) = (if is_tiny { &TINY } else { &FULL }, random_parts(rng, is_tiny));
        let origin = if parts.has(ansi::parts::Part::Hma) { rng.u16(0x20..0xA000) } else { 0 };
        let compared = Linked::new(subject, parts, origin).compare();
        assert!(compared.as_ref().is_ok_and(|&pieces| pieces > 500), "seed {seed}: {compared:?}");
    }
}

#[test]
fn it_finds_planted_faults() {
    let mut sound = Linked::new(&FULL, xtask::plain_parts(), 0);
    sound.compare().unwrap();
    let with_references =
        sound.found.iter().filter(|(piece, _)| !sound.pieces.all[**piece].references.is_empty());
    for (&index, &offset) in
        with_references.filter(|(piece, _)| **piece >= sound.pieces.firsts[2]).step_by(20)
    {
        let (mut spoilt, piece) =
            (Linked::new(&FULL, xtask::plain_parts(), 0), &sound.pieces.all[index]);
        let site = usize::from(offset) + piece.references[0].site - piece.range.start;
        spoilt.memory[16 * usize::from(ENTRY) + site] ^= 1;
        assert!(spoilt.compare().is_err(), "piece {index}");
    }
}
