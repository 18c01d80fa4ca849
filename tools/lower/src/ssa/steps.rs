//! LLVM turns a pointer that steps along into sums of its first value, which keeps that alive. This
//! makes each sum from the one before it again, so that one register can do.

use super::{BlockId, Function, Inst, Op, Operand, Value};
use crate::scalar::Alu;

/// A block, and an index into it.
type Place = (BlockId, usize);

#[derive(Clone, Copy)]
struct Sum {
    place: Place,
    result: Value,
    base: Value,
    added: u16,
}

pub fn chain_sums(function: &mut Function) {
    let sums = Vec::from_iter(places(function).filter_map(|(place, inst)| as_sum(place, inst)));
    let chained = Vec::from_iter(sums.iter().filter_map(|sum| {
        let is_earlier = |it: &&Sum| it.base == sum.base && precedes(function, it.place, sum.place);
        let earlier = sums.iter().filter(is_earlier).reduce(|one, other| {
            if precedes(function, one.place, other.place) { other } else { one }
        })?;
        let keeps_base = |&(place, inst): &(Place, &Inst)| {
            inst.uses().any(|used| used == sum.base)
                && as_sum(place, inst).is_none()
                && !precedes(function, place, earlier.place)
        };
        (!places(function).any(|it| keeps_base(&it))).then_some((*sum, *earlier))
    }));
    for (Sum { place: (block, index), result, added, .. }, earlier) in chained {
        let step = added.wrapping_sub(earlier.added) & function.widths[result].all_ones();
        function.blocks[block].insts[index].operands =
            vec![Operand::Value(earlier.result), Operand::number(step)];
    }
}

fn places(function: &Function) -> impl Iterator<Item = (Place, &Inst)> {
    function.blocks.iter().enumerate().flat_map(|(id, block)| {
        block.insts.iter().enumerate().map(move |(index, inst)| ((id, index), inst))
    })
}

fn as_sum(place: Place, inst: &Inst) -> Option<Sum> {
    let (Op::Alu(Alu::Add), &[Operand::Value(base), added]) = (&inst.op, &inst.operands[..]) else {
        return None;
    };
    Some(Sum { place, result: inst.results[0], base, added: added.as_number()? })
}

/// Whether every way to `later` passes `earlier`.
fn precedes(function: &Function, earlier: Place, later: Place) -> bool {
    match earlier.0 == later.0 {
        true => earlier.1 < later.1,
        false => !function.reached(0, Some(earlier.0)).contains(&later.0),
    }
}
