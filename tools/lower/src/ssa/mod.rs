//! The middle form: SSA on bytes and words, shaped after what the 8086 can do.

mod arithmetic;
mod branches;
mod calls;
mod combine;
mod conditions;
mod flags;
mod flow;
mod gateways;
mod halves;
mod memory;
mod pointers;
mod print;
mod program;
mod returns;
mod segments;
mod steps;
mod terminators;
mod translate;
mod translator;
mod verify;
mod wide;

pub use gateways::Gateways;
pub use memory::Stores;
pub use program::{Program, build};

use crate::scalar::{Alu, Cc, Constant, Segment, Shift, Symbol, Width};

pub type Value = usize;
pub type BlockId = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Address {
    pub segment: Segment,
    pub base: Option<Value>,
    pub at: Constant,
    pub width: Width,
    pub volatile: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Value(Value),
    Constant(Constant),
    Memory(Address),
    Undefined,
}

impl Operand {
    pub const fn number(value: u16) -> Self {
        Self::Constant(Constant::number(value))
    }

    pub fn as_number(self) -> Option<u16> {
        if let Self::Constant(constant) = self { constant.as_number() } else { None }
    }

    /// The value that must be at hand for this operand to be used.
    pub fn value(self) -> Option<Value> {
        match self {
            Self::Value(value) => Some(value),
            Self::Memory(address) => address.base,
            _ => None,
        }
    }
}

/// A `cmp` or `test` of two operands, and the flags that count as true.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    pub how: Alu,
    pub width: Width,
    pub cc: Cc,
}

/// Each comparison, from left to right, takes the next two of its instruction's operands.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Is(Comparison),
    /// The flags as the call before it has left them, or a test for a part, which needs none.
    Returned(Cc),
    Both(Box<Condition>, Box<Condition>),
    Either(Box<Condition>, Box<Condition>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Copy,
    Alu(Alu),
    /// An addition or subtraction that stops at the end of the range.
    Saturating(Alu),
    Shift(Shift),
    /// The operands' width; the product of two bytes may be a word.
    Multiply(Width),
    /// Gives the low and the high word of the product of two words.
    LongMultiply,
    /// Gives the quotient and the remainder.
    Divide,
    LowByte,
    HighByte,
    /// A word from its low and high bytes.
    Join,
    SignExtend,
    /// Widens a byte that is known to be below 128, by either kind of extension.
    ExtendSmall,
    Store,
    /// Reads, changes and writes its first operand, which is in memory.
    Update(Alu),
    SetEs,
    GetDs,
    Call(Symbol),
    /// After the condition's operands come those for true, then those for false.
    Select(Condition),
    /// The operands become the block's parameters.
    Jump(BlockId),
    /// To blocks without parameters.
    Branch(Condition, BlockId, BlockId),
    /// With the `bool` that goes in the flags, if there is one.
    Return(Option<bool>),
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct Inst {
    pub results: Vec<Value>,
    pub op: Op,
    pub operands: Vec<Operand>,
}

impl Inst {
    pub fn effect(op: Op, operands: Vec<Operand>) -> Self {
        Self { results: Vec::new(), op, operands }
    }

    fn copy(to: Value, from: Operand) -> Self {
        Self { results: vec![to], op: Op::Copy, operands: vec![from] }
    }

    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.operands.iter().filter_map(|operand| operand.value())
    }

    pub fn successors(&self) -> Vec<BlockId> {
        match self.op {
            Op::Jump(target) => vec![target],
            Op::Branch(_, yes, no) => vec![yes, no],
            _ => Vec::new(),
        }
    }

    /// The address, if all this does is load from it.
    pub fn loaded(&self) -> Option<Address> {
        match (&self.op, &self.operands[..]) {
            (Op::Copy, [Operand::Memory(address)]) => Some(*address),
            _ => None,
        }
    }

    fn is_pure(&self) -> bool {
        !self.results.is_empty()
            && !matches!(self.op, Op::Call(_))
            && !self.loaded().is_some_and(|address| address.volatile)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<Value>,
    /// The last one leaves the block.
    pub insts: Vec<Inst>,
}

impl Block {
    pub fn successors(&self) -> Vec<BlockId> {
        self.insts.last().map_or(Vec::new(), Inst::successors)
    }
}

pub struct Function {
    pub name: Symbol,
    pub widths: Vec<Width>,
    /// Not counting a first `bool`, which is returned in the flags.
    pub results: Vec<Width>,
    /// The first is the entry; its parameters are the function's.
    pub blocks: Vec<Block>,
    pub is_gateway: bool,
}

impl Function {
    fn new(name: Symbol, results: Vec<Width>) -> Self {
        Self { name, widths: Vec::new(), results, blocks: Vec::new(), is_gateway: false }
    }

    pub fn label(&self, block: BlockId) -> Symbol {
        if block == 0 { self.name } else { format!("{}~{block}", self.name).into() }
    }

    fn new_value(&mut self, width: Width) -> Value {
        self.widths.push(width);
        self.widths.len() - 1
    }

    fn new_block(&mut self, insts: Vec<Inst>) -> BlockId {
        self.blocks.push(Block { parameters: Vec::new(), insts });
        self.blocks.len() - 1
    }

    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.insts)
    }

    fn insts_mut(&mut self) -> impl Iterator<Item = &mut Inst> {
        self.blocks.iter_mut().flat_map(|block| &mut block.insts)
    }

    pub fn use_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.widths.len()];
        self.insts().flat_map(Inst::uses).for_each(|value| counts[value] += 1);
        counts
    }

    /// The instruction that makes each value; none for parameters.
    fn definitions(&self) -> Vec<Option<Inst>> {
        let mut definitions = vec![None; self.widths.len()];
        for inst in self.insts() {
            inst.results.iter().for_each(|&value| definitions[value] = Some(inst.clone()));
        }
        definitions
    }

    fn predecessors(&self, block: BlockId) -> Vec<BlockId> {
        let leads_here = |from: &BlockId| self.blocks[*from].successors().contains(&block);
        (0..self.blocks.len()).filter(leads_here).collect()
    }

    fn drop_unreachable_blocks(&mut self) {
        let kept = Vec::from_iter(self.reached(0, None));
        self.blocks = kept.iter().map(|&id| std::mem::take(&mut self.blocks[id])).collect();
        let renumber = |target: &mut BlockId| *target = kept.partition_point(|id| id < target);
        for inst in self.insts_mut() {
            match &mut inst.op {
                Op::Jump(target) => renumber(target),
                Op::Branch(_, yes, no) => [yes, no].into_iter().for_each(renumber),
                _ => {}
            }
        }
    }

    fn remove_dead_code(&mut self) {
        loop {
            let (uses, before) = (self.use_counts(), self.insts().count());
            let is_dead =
                |inst: &Inst| inst.is_pure() && inst.results.iter().all(|&v| uses[v] == 0);
            self.blocks.iter_mut().for_each(|block| block.insts.retain(|inst| !is_dead(inst)));
            if self.insts().count() == before {
                return;
            }
        }
    }
}
