//! What may overwrite what, and the folding of addresses, loads and stores into their users.

use super::{Address, BlockId, Function, Inst, Op, Operand};
use crate::data::Data;
use crate::routines::Conventions;
use crate::scalar::{Alu, Segment, Symbol};

/// The data that some code may write.
#[derive(Clone, Default)]
pub struct Stores {
    pub anywhere: bool,
    addresses: Vec<Address>,
}

impl Stores {
    pub fn of(function: &Function, callees: &Conventions) -> Self {
        let mut stores = Self::default();
        for inst in function.insts() {
            if let Op::Call(callee) = inst.op {
                stores.anywhere |= callees[&callee].stores.anywhere;
                stores.addresses.extend(&callees[&callee].stores.addresses);
            }
            stores.addresses.extend(inst.stored());
        }
        stores.addresses.dedup();
        stores
    }
}

impl Address {
    /// At a fixed place among the program's own data.
    pub fn is_variable(&self) -> bool {
        self.base.is_none() && !self.segment.is_foreign() && !self.volatile
    }

    fn may_overlap(&self, other: &Self) -> bool {
        let reaches = |a: &Self, b: &Self| b.at.offset.wrapping_sub(a.at.offset) < a.width.bytes();
        let indexed = self.base.is_some() || other.base.is_some();
        if self.segment.is_foreign() && other.segment.is_foreign() {
            return true;
        }
        self.segment == other.segment
            && match (self.at.symbol, other.at.symbol) {
                (a, b) if a.is_some() && b.is_some() || self.segment == Segment::Frame => {
                    a == b && (indexed || reaches(self, other) || reaches(other, self))
                }
                _ => true,
            }
    }
}

impl Inst {
    fn stored(&self) -> Option<Address> {
        match (&self.op, self.operands.first()) {
            (Op::Store | Op::Update(_), Some(Operand::Memory(address))) => Some(*address),
            _ => None,
        }
    }

    /// Whether a read of `address` might give something else after this than before.
    pub fn may_change(&self, address: &Address, callees: &Conventions) -> bool {
        match self.op {
            Op::SetEs => address.segment == Segment::Extra,
            Op::Call(_) if address.segment.is_foreign() => true,
            Op::Call(callee) => {
                let stores = &callees[&callee].stores;
                stores.anywhere || stores.addresses.iter().any(|store| store.may_overlap(address))
            }
            _ => self.stored().is_some_and(|store| store.may_overlap(address)),
        }
    }
}

/// Moves constants that are added to pointers into the displacements, and sets the segments.
/// The error is a local or a constant that a pointer would have to reach, but can't.
pub fn fold_addresses(function: &mut Function, data: &Data) -> Result<(), Symbol> {
    let definitions = function.definitions();
    let mut is_data = vec![false; function.widths.len()];
    for inst in function.insts().filter(|inst| inst.op != Op::Alu(Alu::Add)) {
        for operand in &inst.operands {
            if let Operand::Value(value) = operand {
                is_data[*value] = true;
            }
        }
    }
    for operand in function.insts_mut().flat_map(|inst| &mut inst.operands) {
        let Operand::Memory(address) = operand else { continue };
        while let Some(sum) =
            address.base.filter(|&base| !is_data[base]).and_then(|base| definitions[base].as_ref())
            && let (Op::Alu(Alu::Add), &[Operand::Value(base), Operand::Constant(added)]) =
                (&sum.op, &sum.operands[..])
            && let Some(at) = address.at.sum(added)
        {
            (address.base, address.at) = (Some(base), at);
        }
        if address.segment == Segment::Data {
            (address.segment, address.at) = data.locate(address.at);
        }
    }
    function.remove_dead_code();
    function.insts().flat_map(|inst| &inst.operands).try_for_each(|operand| match *operand {
        Operand::Constant(pointer) if data.locate(pointer).0 != Segment::Data => {
            pointer.symbol.map_or(Ok(()), Err)
        }
        _ => Ok(()),
    })
}

/// Makes `x = load; y = x op z; store y` one instruction, and reads what is used once in place.
pub fn fold_accesses(function: &mut Function, callees: &Conventions) {
    apply(fold_update, function, callees);
    apply(fold_load, function, callees);
}

/// Loads ES straight from its variable, which shows where two loads are the same.
pub fn fold_segment_loads(function: &mut Function, callees: &Conventions) {
    apply(fold_segment_load, function, callees);
}

fn apply(fold: fn(&Folder, Place) -> Option<Inst>, function: &mut Function, callees: &Conventions) {
    let (uses, definitions) = (function.use_counts(), function.definitions());
    let folder = Folder { function, callees, uses, definitions };
    let mut folded = Vec::new();
    for (id, block) in function.blocks.iter().enumerate() {
        let places = (0..block.insts.len()).map(|index| (id, index));
        folded.extend(places.filter_map(|place| Some((place, fold(&folder, place)?))));
    }
    for ((id, index), inst) in folded {
        function.blocks[id].insts[index] = inst;
    }
    function.remove_dead_code();
}

type Place = (BlockId, usize);

struct Folder<'a> {
    function: &'a Function,
    callees: &'a Conventions,
    uses: Vec<usize>,
    definitions: Vec<Option<Inst>>,
}

impl Folder<'_> {
    fn used_once(&self, operand: Operand) -> Option<&Inst> {
        let Operand::Value(value) = operand else { return None };
        self.definitions[value].as_ref().filter(|_| self.uses[value] == 1)
    }

    /// The address that `operand` was loaded from, if the load may as well happen at `place`.
    fn late_load(&self, operand: Operand, (mut id, mut index): Place) -> Option<Address> {
        let Operand::Value(value) = operand else { return None };
        let load = self.definitions[value].as_ref()?;
        let address = load.loaded().filter(|address| !address.volatile)?;
        loop {
            for earlier in self.function.blocks[id].insts[..index].iter().rev() {
                if earlier.results == [value] {
                    return Some(address);
                } else if earlier.may_change(&address, self.callees)
                    || matches!(earlier.op, Op::Call(_))
                {
                    return None;
                }
            }
            let [only] = self.function.predecessors(id)[..] else { return None };
            (id, index) = (only, self.function.blocks[only].insts.len());
        }
    }
}

fn fold_segment_load(folder: &Folder, place: Place) -> Option<Inst> {
    let inst = Some(&folder.function.blocks[place.0].insts[place.1])
        .filter(|inst| inst.op == Op::SetEs)?;
    let address = folder.late_load(inst.operands[0], place).filter(Address::is_variable)?;
    Some(Inst::effect(Op::SetEs, vec![Operand::Memory(address)]))
}

fn fold_update(folder: &Folder, place: Place) -> Option<Inst> {
    let store = &folder.function.blocks[place.0].insts[place.1];
    let address = store.stored()?;
    let change = folder.used_once(store.operands[1])?;
    let (&Op::Alu(alu), &[left, right]) = (&change.op, &change.operands[..]) else { return None };
    let reads_target = |operand: Operand| folder.late_load(operand, place) == Some(address);
    let other = match (reads_target(left), reads_target(right)) {
        (true, _) => right,
        (_, true) if alu.commutes() => left,
        _ => return None,
    };
    Some(Inst::effect(Op::Update(alu), vec![store.operands[0], other]))
}

/// Loads of plain variables are left to the allocator, which can read them in place at many uses.
fn fold_load(folder: &Folder, place: Place) -> Option<Inst> {
    let mut inst = folder.function.blocks[place.0].insts[place.1].clone();
    if !matches!(inst.op, Op::Alu(_) | Op::Branch(..) | Op::SetEs) {
        return None;
    }
    let (index, address) =
        inst.operands.iter().enumerate().rev().find_map(|(index, &operand)| {
            let address = folder.used_once(operand).and(folder.late_load(operand, place))?;
            (!address.is_variable()).then_some((index, address))
        })?;
    inst.operands[index] = Operand::Memory(address);
    Some(inst)
}
