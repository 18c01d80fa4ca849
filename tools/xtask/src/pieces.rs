//! Reads the resident program's object file as pieces: instructions and data, with the references
//! between them. asm/marks.asm tells what a disassembler can't.

use ansi::command::link::SEGMENTS;
use ansi::command::references::Kind;
use anyhow::{Context, Result, bail, ensure};
use iced_x86::{Decoder, DecoderOptions, FlowControl, OpKind};
use object::{Object, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget, SectionIndex};
use std::collections::BTreeMap;
use std::ops::Range;

/// The sections, by how their names start, in the order in which each segment has them. What is
/// always there comes first, since references to it then need no relocation.
const SECTIONS: [&[&str]; SEGMENTS] = [
    &[".near.SETTINGS", ".near.CONSOLE", ".near.LOCK", ".near", ".hooks", ".data", ".buffer"],
    &[".entry"],
    &[".text.first", ".text", ".const"],
];
const CODE: [&str; 4] = [".hooks", ".entry", ".text.first", ".text"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    GoesOn,
    Stops,
    Jumps,
    /// It jumps if the part is in, or if it is not; else it is not there at all.
    JumpsByPart(u8, bool),
    /// Such a jump, in an edition that never has it.
    IsNotThere,
}

pub struct Reference {
    pub site: usize,
    pub kind: Kind,
    /// A piece's index.
    pub target: usize,
}

pub struct Piece {
    pub range: Range<usize>,
    pub is_code: bool,
    pub flow: Flow,
    pub references: Vec<Reference>,
}

/// Addresses count through all the segments, from 0.
pub struct Pieces {
    pub bytes: Vec<u8>,
    pub all: Vec<Piece>,
    /// The first piece of each segment.
    pub firsts: [usize; SEGMENTS],
    /// Each symbol's piece and address.
    pub symbols: BTreeMap<String, (usize, usize)>,
}

struct Section {
    index: SectionIndex,
    range: Range<usize>,
    is_code: bool,
    segment: usize,
    pieces: Range<usize>,
}

type Marks = BTreeMap<(usize, u8), u8>;

impl Pieces {
    pub fn read(object: &[u8]) -> Result<Self> {
        let file = object::File::parse(object)?;
        let mut pieces =
            Self { bytes: vec![], all: vec![], firsts: [0; _], symbols: BTreeMap::new() };
        let mut sections = Vec::new();
        let prefixes = SECTIONS
            .iter()
            .enumerate()
            .flat_map(|(segment, names)| names.iter().map(move |name| (segment, name)));
        for (segment, prefix) in prefixes {
            for section in file
                .sections()
                .filter(|section| section.name().is_ok_and(|name| name.starts_with(prefix)))
            {
                if sections.iter().any(|known: &Section| known.index == section.index()) {
                    continue;
                }
                let start = pieces.bytes.len();
                pieces.bytes.extend(section.data()?);
                let is_code = CODE.contains(prefix);
                sections.push(Section {
                    index: section.index(),
                    range: start..pieces.bytes.len(),
                    is_code,
                    segment,
                    pieces: 0..0,
                });
            }
        }
        let marks = marks(&file, &sections)?;
        let mut distances = Vec::new();
        for section in &mut sections {
            let first = pieces.all.len();
            distances.extend(pieces.cut(section, &marks)?);
            section.pieces = first..pieces.all.len();
        }
        for section in sections.iter().rev() {
            pieces.firsts[section.segment] = section.pieces.start;
        }
        pieces.add_references(&file, &sections, &marks, distances)?;
        for symbol in file.symbols() {
            if let Some(section) =
                sections.iter().find(|section| Some(section.index) == symbol.section_index())
            {
                let address = section.range.start + symbol.address() as usize;
                pieces
                    .symbols
                    .insert(symbol.name()?.into(), (pieces.within(section, address), address));
            }
        }
        Ok(pieces)
    }

    /// The index of a piece's segment.
    pub fn segment(&self, piece: usize) -> usize {
        self.firsts.partition_point(|&first| first <= piece) - 1
    }

    /// Gives the site, kind and target of each jump and call, as if all were within the section.
    fn cut(&mut self, section: &Section, marks: &Marks) -> Result<Vec<(usize, Kind, usize)>> {
        let (mut start, mut distances) = (section.range.start, Vec::new());
        if !section.is_code {
            self.all.push(Piece {
                range: section.range.clone(),
                is_code: false,
                flow: Flow::Stops,
                references: vec![],
            });
            return Ok(distances);
        }
        while start < section.range.end {
            let (length, flow) = match marks.get(&(start, b'd')) {
                Some(&length) => (length.into(), Flow::GoesOn),
                None => {
                    let inst = Decoder::with_ip(
                        16,
                        &self.bytes[start..],
                        start as u64,
                        DecoderOptions::NONE,
                    )
                    .decode();
                    ensure!(!inst.is_invalid(), "no instruction is at {start:X}h");
                    if inst.op0_kind() == OpKind::NearBranch16 {
                        let kind =
                            if inst.len() == 2 { Kind::ShortDistance } else { Kind::Distance };
                        distances.push((start + 1, kind, inst.near_branch16().into()));
                    }
                    let flow = match (
                        marks.get(&(start, b'+')),
                        marks.get(&(start, b'-')),
                        inst.flow_control(),
                    ) {
                        (Some(&part), ..) => Flow::JumpsByPart(part, true),
                        (_, Some(&part), _) => Flow::JumpsByPart(part, false),
                        _ if inst.is_jmp_far() => Flow::Stops,
                        (.., FlowControl::UnconditionalBranch) => Flow::Jumps,
                        (.., FlowControl::IndirectBranch | FlowControl::Return) => Flow::Stops,
                        _ => Flow::GoesOn,
                    };
                    (inst.len(), flow)
                }
            };
            let is_last = start + length == section.range.end;
            let flow = if is_last && flow == Flow::GoesOn { Flow::Stops } else { flow };
            self.all.push(Piece {
                range: start..start + length,
                is_code: true,
                flow,
                references: vec![],
            });
            start += length;
        }
        Ok(distances)
    }

    /// The piece at an address. In data that is the section's only one, wherever the address points.
    fn within(&self, section: &Section, address: usize) -> usize {
        let pieces = &self.all[section.pieces.clone()];
        section.pieces.start
            + pieces.partition_point(|piece| piece.range.start <= address).saturating_sub(1)
    }

    fn add_references(
        &mut self,
        file: &object::File,
        sections: &[Section],
        marks: &Marks,
        distances: Vec<(usize, Kind, usize)>,
    ) -> Result<()> {
        let section_of = |site: usize| {
            sections.iter().find(|section| section.range.contains(&site)).context("a stray site")
        };
        let mut references = BTreeMap::new();
        for (site, kind, target) in distances {
            references.insert(site, (kind, self.within(section_of(site)?, target)));
        }
        for (&(site, mark), _) in marks.iter().filter(|((_, mark), _)| b"ci".contains(mark)) {
            let kind = if mark == b'c' { Kind::EntrySegment } else { Kind::InstanceSegment };
            references.insert(site, (kind, self.within(section_of(site)?, site)));
        }
        for section in sections {
            for (offset, relocation) in file.section_by_index(section.index)?.relocations() {
                let (site, target) = (
                    section.range.start + offset as usize,
                    target_of(file, sections, &relocation)?,
                );
                let field = &mut self.bytes[site..site + usize::from(relocation.size() / 8)];
                let addend = u16::from_le_bytes([field[0], field.get(1).copied().unwrap_or(0)]);
                let address = addend.wrapping_add(target.range.start as u16);
                let (kind, value, pointed_at) = match (relocation.kind(), field.len()) {
                    (RelocationKind::Absolute, 1) => (Kind::ShortAddress, address, address),
                    (RelocationKind::Absolute, 2) => (Kind::Address, address, address),
                    (RelocationKind::Relative, 2) => {
                        (Kind::Distance, address.wrapping_sub(site as u16), address.wrapping_add(2))
                    }
                    other => bail!("an unknown kind of relocation: {other:?}"),
                };
                field.copy_from_slice(&value.to_le_bytes()[..field.len()]);
                references.insert(site, (kind, self.within(target, pointed_at.into())));
            }
        }
        for (site, (kind, target)) in references {
            let piece = self.within(section_of(site)?, site);
            self.all[piece].references.push(Reference { site, kind, target });
        }
        Ok(())
    }
}

/// nasm refers to a section's start, and leaves the offset in the field.
fn target_of<'a>(
    file: &object::File,
    sections: &'a [Section],
    relocation: &object::Relocation,
) -> Result<&'a Section> {
    let RelocationTarget::Symbol(symbol) = relocation.target() else {
        bail!("a relocation has no symbol")
    };
    let index = file.symbol_by_index(symbol)?.section_index();
    sections
        .iter()
        .find(|section| Some(section.index) == index)
        .context("a reference leaves the program")
}

fn marks(file: &object::File, sections: &[Section]) -> Result<Marks> {
    let Some(table) = file.section_by_name(".marks") else { return Ok(Marks::new()) };
    let mark = |(offset, relocation): (u64, object::Relocation)| {
        let [low, high, kind, argument, ..] = table.data()?[offset as usize..] else {
            bail!("a cut mark")
        };
        let site = target_of(file, sections, &relocation)?.range.start
            + usize::from(u16::from_le_bytes([low, high]));
        Ok(((site, kind), argument))
    };
    table.relocations().map(mark).collect()
}
