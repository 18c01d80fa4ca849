//! Lets one register do for a pointer that steps along. LLVM makes each step a sum of the pointer's
//! first value, and often before the last use of that.

use super::{BlockId, Condition, Function, Inst, Op, Operand, Value};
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

/// Makes each sum from the one before it.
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

/// Moves each sum whose base is still in use after it down to its own first use.
pub fn delay_sums(function: &mut Function) {
    let sum_for = |function: &Function, result: Value| {
        places(function)
            .filter_map(|(place, inst)| as_sum(place, inst))
            .find(|it| it.result == result)
    };
    for result in (0..function.widths.len()).rev() {
        if let Some(sum) = sum_for(function, result)
            && uses_of(function, sum.base).any(|later| precedes(function, sum.place, later))
            && let Some((block, index)) = latest_place(function, sum)
        {
            let inst = function.blocks[sum.place.0].insts.remove(sum.place.1);
            function.blocks[block].insts.insert(index - usize::from(block == sum.place.0), inst);
        }
    }
}

/// None if it is used in several blocks, or in a loop that it lies outside of.
fn latest_place(function: &Function, sum: Sum) -> Option<Place> {
    let (block, first_use) = uses_of(function, sum.result).next()?;
    uses_of(function, sum.result).all(|place| place.0 == block).then_some(())?;
    let comes_again = |next: BlockId| function.reached(next, Some(sum.place.0)).contains(&block);
    (!function.blocks[block].successors().into_iter().any(comes_again)).then_some(())?;
    // It must not come between a call and the branch on that call's flags.
    let insts = &function.blocks[block].insts;
    let index = match insts.last()?.op {
        Op::Branch(Condition::Returned(cc), ..) if !cc.tests_a_part() => {
            first_use.min(insts.iter().rposition(|inst| matches!(inst.op, Op::Call(_)))?)
        }
        _ => first_use,
    };
    precedes(function, sum.place, (block, index)).then_some((block, index))
}

fn uses_of(function: &Function, value: Value) -> impl Iterator<Item = Place> {
    places(function).filter(move |(_, inst)| inst.uses().any(|used| used == value)).map(|it| it.0)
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
        false => function.dominates(earlier.0, later.0),
    }
}
