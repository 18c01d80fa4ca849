//! Each assembly routine changes no more than its header says. What an interrupt or a far call
//! changes can't be seen here.

use crate::{FULL, decode};
use iced_x86::{
    FlowControl, Instruction, InstructionInfoFactory, Mnemonic, OpAccess, OpKind, Register,
};
use object::{Object, ObjectSection, ObjectSymbol};
use std::collections::{BTreeMap, BTreeSet};
use xtask::pieces::Flow;
use xtask::toolchain::{root, with_includes};

const WORDS: [&str; 9] = ["ax", "cx", "dx", "bx", "si", "di", "bp", "ds", "es"];
const DI: usize = 5;
const BP: usize = 6;
const DS: usize = 7;

/// What a byte of a register or of the stack holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Byte {
    /// What this half of this register had at first. For DI, that is 0.
    First(usize, usize),
    WayBack(usize),
    Unknown,
}

/// A register's bytes, as indices into `State::registers`.
fn bytes_of(name: &str) -> Vec<usize> {
    let word = WORDS.iter().position(|word| {
        *word == name || word.ends_with('x') && word[..1] == name[..1] && name.ends_with(['l', 'h'])
    });
    let halves = if name.ends_with('l') {
        0..1
    } else if name.ends_with('h') {
        1..2
    } else {
        0..2
    };
    word.into_iter().flat_map(|word| halves.clone().map(move |half| 2 * word + half)).collect()
}

fn bytes(register: Register) -> Vec<usize> {
    bytes_of(&format!("{register:?}").to_lowercase())
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    has_one_segment: bool,
    offset: usize,
    registers: Vec<Byte>,
    /// None once the routine has left its stack, or has popped in a loop.
    stack: Option<Vec<[Byte; 2]>>,
}

impl State {
    fn read(&self, inst: &Instruction, operand: u32) -> [Byte; 2] {
        let places = bytes(inst.op_register(operand));
        [0, 1].map(|half| {
            places
                .get(half)
                .filter(|_| inst.op_kind(operand) == OpKind::Register)
                .map_or(Byte::Unknown, |&at| self.registers[at])
        })
    }

    fn write(&mut self, register: Register, value: [Byte; 2]) {
        bytes(register).into_iter().zip(value).for_each(|(at, byte)| self.registers[at] = byte);
    }

    fn push(&mut self, value: [Byte; 2]) {
        self.stack.iter_mut().for_each(|stack| stack.push(value));
    }

    fn pop(&mut self) -> [Byte; 2] {
        let value = self.stack.as_mut().and_then(Vec::pop);
        self.stack.take_if(|_| value.is_none());
        value.unwrap_or([Byte::Unknown; 2])
    }

    /// True if it writes to the program's own data.
    fn run(&mut self, inst: &Instruction, follows_pushf: bool) -> bool {
        let info = InstructionInfoFactory::new().info(inst).clone();
        let writes = |access: OpAccess| {
            !matches!(
                access,
                OpAccess::Read | OpAccess::CondRead | OpAccess::None | OpAccess::NoMemAccess
            )
        };
        let is_own = |segment: Register| {
            bytes(segment).first().is_some_and(|&at| self.registers[at] == Byte::First(DS, 0))
        };
        let stores = info
            .used_memory()
            .iter()
            .any(|memory| writes(memory.access()) && is_own(memory.segment()));
        let ([first, second], [to, from]) = (
            [0, 1].map(|index| self.read(inst, index)),
            [0, 1].map(|index| inst.op_register(index)),
        );
        match inst.mnemonic() {
            Mnemonic::Add if to == Register::SP => {
                (0..inst.immediate(1) / 2).for_each(|_| _ = self.pop())
            }
            _ if to == Register::SP && inst.mnemonic() != Mnemonic::Cmp => self.stack = None,
            Mnemonic::Push if to == Register::CS && self.has_one_segment => {
                self.push([0, 1].map(|half| Byte::First(DS, half)))
            }
            Mnemonic::Push | Mnemonic::Pushf => self.push(first),
            Mnemonic::Pop | Mnemonic::Popf => {
                let value = self.pop();
                self.write(to, value);
            }
            Mnemonic::Mov => self.write(to, second),
            Mnemonic::Xchg => [(to, second), (from, first)]
                .into_iter()
                .for_each(|(to, value)| self.write(to, value)),
            Mnemonic::Xor if to == from => self.write(to, [0, 1].map(|half| Byte::First(DI, half))),
            // Its `iret` takes the flags.
            Mnemonic::Call if follows_pushf => _ = self.pop(),
            _ => {
                let written = info.used_registers().iter().filter(|used| writes(used.access()));
                written.for_each(|used| self.write(used.register(), [Byte::Unknown; 2]));
            }
        }
        stores
    }
}

struct Code {
    /// Whether DS is the same as CS, as in a .COM file.
    has_one_segment: bool,
    bytes: Vec<u8>,
    labels: BTreeMap<String, usize>,
    /// The jumps that depend on a part.
    optional_jumps: BTreeSet<usize>,
}

impl Code {
    /// Follows every way through a routine. Gives what it may change, as a header would name it.
    fn changed_by(&self, label: &str) -> BTreeSet<String> {
        let at_first = Vec::from_iter((0..2 * WORDS.len()).map(|at| Byte::First(at / 2, at % 2)));
        let start = State {
            has_one_segment: self.has_one_segment,
            offset: self.labels[label],
            registers: at_first.clone(),
            stack: Some(vec![]),
        };
        let (mut changed, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![start]);
        while let Some(mut state) = pending.pop() {
            if !seen.insert(state.clone()) {
                continue;
            }
            let (offset, inst) = (state.offset, decode(&self.bytes, state.offset));
            state.offset += inst.len();
            let jumped = State { offset: inst.near_branch16().into(), ..state.clone() };
            match inst.flow_control() {
                FlowControl::Return => match state.stack.as_mut().and_then(Vec::pop) {
                    Some([Byte::WayBack(offset), _]) => pending.push(State { offset, ..state }),
                    left => {
                        let knows_stack = state.stack.is_some() && left.is_none();
                        let differing =
                            (0..at_first.len()).filter(|&at| state.registers[at] != at_first[at]);
                        changed.extend(
                            differing
                                .filter(|at| knows_stack || ![BP, DS].contains(&(at / 2)))
                                .map(name_of_byte),
                        );
                    }
                },
                FlowControl::Call if inst.op0_kind() == OpKind::NearBranch16 => {
                    state.push([Byte::WayBack(state.offset); 2]);
                    pending.push(State { offset: jumped.offset, ..state });
                }
                FlowControl::UnconditionalBranch if !self.optional_jumps.contains(&offset) => {
                    pending.push(jumped)
                }
                flow => {
                    let follows_pushf = self.bytes[offset - 1] == 0x9C;
                    changed.extend(state.run(&inst, follows_pushf).then(|| "memory".into()));
                    if matches!(
                        flow,
                        FlowControl::ConditionalBranch | FlowControl::UnconditionalBranch
                    ) {
                        pending.push(State { offset: jumped.offset, ..state.clone() });
                    }
                    pending.push(state);
                }
            }
        }
        changed
    }

    /// Those that change more than they say, with what they leave out. Also gives all that it has seen.
    fn untrue_headers(&self, assembly: &str) -> (BTreeMap<String, Vec<String>>, BTreeSet<String>) {
        let present =
            headers(assembly).into_iter().filter(|(label, _)| self.labels.contains_key(label));
        let untold = present.map(|(label, told)| {
            let untold = Vec::from_iter(self.changed_by(&label).difference(&told).cloned());
            (label, untold)
        });
        let mut untold = BTreeMap::from_iter(untold);
        let seen = untold.keys().cloned().collect();
        untold.retain(|_, names| !names.is_empty());
        (untold, seen)
    }
}

fn name_of_byte(at: usize) -> String {
    let word = WORDS[at / 2];
    word.strip_suffix('x').map_or(word.into(), |letter| format!("{letter}{}", ["l", "h"][at % 2]))
}

/// Each routine's outputs and clobbers.
fn headers(assembly: &str) -> BTreeMap<String, BTreeSet<String>> {
    let (mut headers, mut told) = (BTreeMap::new(), None::<BTreeSet<String>>);
    for line in assembly.lines() {
        if let Some((field @ ("; in" | "; out" | "; clobbers"), list)) = line.split_once(':') {
            let names = list
                .split(',')
                .filter_map(|item| item.split_whitespace().next())
                .filter(|_| field != "; in");
            let spelled = |name: &str| {
                if name == "memory" {
                    vec![name.into()]
                } else {
                    Vec::from_iter(bytes_of(name).into_iter().map(name_of_byte))
                }
            };
            told.get_or_insert_default().extend(names.flat_map(spelled));
        } else if let Some(label) = line.strip_suffix(':').filter(|_| !line.starts_with(';')) {
            headers.extend(told.take().map(|told| (label.into(), told)));
        }
    }
    headers
}

fn driver() -> Code {
    let pieces = &FULL.assembled;
    let optional = pieces.all.iter().filter(|piece| matches!(piece.flow, Flow::JumpsByPart(..)));
    Code {
        has_one_segment: false,
        bytes: pieces.bytes.clone(),
        labels: pieces
            .symbols
            .iter()
            .map(|(name, &(_, address))| (name.clone(), address))
            .collect(),
        optional_jumps: optional.map(|piece| piece.range.start).collect(),
    }
}

fn installer() -> Code {
    std::sync::LazyLock::force(&FULL);
    let elf = std::fs::read(xtask::Edition::Full.folder().join("installer.elf")).unwrap();
    let file = object::File::parse(&elf[..]).unwrap();
    let image = file.section_by_name(".image").unwrap();
    Code {
        has_one_segment: true,
        bytes: [&vec![0; image.address() as usize], image.data().unwrap()].concat(),
        labels: file
            .symbols()
            .map(|symbol| (symbol.name().unwrap().into(), symbol.address() as usize))
            .collect(),
        optional_jumps: BTreeSet::new(),
    }
}

fn assembly(name: &str) -> String {
    with_includes(&root().join(format!("asm/{name}.asm"))).unwrap()
}

#[test]
fn each_is_true() {
    let (mut all, mut checked) = (BTreeSet::new(), BTreeSet::new());
    for (code, assembly) in [(driver(), assembly("resident")), (installer(), assembly("installer"))]
    {
        let (untrue, seen) = code.untrue_headers(&assembly);
        assert_eq!(untrue, BTreeMap::new());
        all.extend(headers(&assembly).into_keys());
        checked.extend(seen);
    }
    assert_eq!(checked, all);
}

#[test]
fn it_finds_planted_faults() {
    let plants = [
        ("; clobbers: al, cx, si\nscroll_cells:", "; clobbers: al, cx\nscroll_cells:", "si"),
        ("; clobbers: cx, si, es, memory\nmemcpy:", "; clobbers: cx, si, es\nmemcpy:", "memory"),
        (
            "; clobbers: ax, dh, memory\ndevice_information:",
            "; clobbers: al, dh, memory\ndevice_information:",
            "ah",
        ),
    ];
    for (true_header, planted, left_out) in plants {
        let programs = [(driver(), assembly("resident")), (installer(), assembly("installer"))];
        let untrue = programs.iter().flat_map(|(code, assembly)| {
            code.untrue_headers(&assembly.replace(true_header, planted)).0
        });
        assert_eq!(
            BTreeSet::from_iter(untrue.flat_map(|(_, names)| names)),
            [left_out.into()].into()
        );
    }
}
