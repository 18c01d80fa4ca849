//! Shorter ways to make the comparison that ends a block.

use super::flow;
use super::live::Live;
use crate::profile::Heat;
use crate::scalar::{Alu, Cc, Symbol, Width};
use crate::x86::{Arg, Block, End, FLAGS, Inst, Mask, Unary};

const JUMP: usize = 2;

/// For one function.
pub fn shorten(blocks: &mut Vec<Block>, live_at_return: Mask) {
    let beyond = Live::new(blocks, live_at_return).beyond;
    for (id, live) in beyond.into_iter().enumerate().filter(|(_, live)| live & FLAGS == 0) {
        let second = compare_with_both_ends(&mut blocks[id], live);
        blocks.extend(second);
    }
    for id in 0..blocks.len() {
        count_down(blocks, id, live_at_return);
    }
}

/// LLVM tests for a range by an addition and a comparison, which needs a copy.
fn compare_with_both_ends(block: &mut Block, live: Mask) -> Option<Block> {
    let start = block.insts.len().checked_sub(3)?;
    let [
        Inst::Mov(width, copy @ Arg::Reg(_), value @ Arg::Reg(_)),
        Inst::Alu(Alu::Add, _, sum, added),
        Inst::Alu(Alu::Cmp, _, tested, count),
    ] = block.insts[start..]
    else {
        return None;
    };
    let (End::Branch(Cc::B, inside, outside) | End::Branch(Cc::Ae, outside, inside)) = block.end
    else {
        return None;
    };
    let first = added.as_number()?.wrapping_neg() & width.all_ones();
    let end = first.checked_add(count.as_number()?).filter(|&end| end <= width.all_ones())?;
    let [lower, upper] =
        [first, end].map(|bound| Inst::Alu(Alu::Cmp, width, value, Arg::number(bound)));
    let is_shorter = lower.size() + JUMP + upper.size() < Inst::total_size(&block.insts[start..]);
    (is_shorter && [sum, tested] == [copy; 2] && live & copy.reads() == 0).then(|| {
        let label: Symbol = format!("{}~within", block.label).into();
        // Half of what is outside is taken to lie below.
        let within = if block.end == End::Branch(Cc::B, inside, outside) {
            block.heat.yes
        } else {
            block.heat.no()
        };
        block.heat.yes = (block.heat.all - within) / 2;
        let heat = Heat { all: block.heat.no(), yes: within };
        block.insts.splice(start.., [lower]);
        block.end = End::Branch(Cc::B, outside, label);
        Block {
            label,
            insts: vec![upper],
            end: End::Branch(Cc::B, inside, outside),
            heat,
            ..*block
        }
    })
}

/// The register and the number, if the block ends by asking whether they are equal; and where it
/// goes if they are, and if not.
fn equality(block: &Block) -> Option<(Width, Arg, u16, [Symbol; 2])> {
    let &Inst::Alu(Alu::Cmp, width, register @ Arg::Reg(_), number) = block.insts.last()? else {
        return None;
    };
    let (End::Branch(Cc::E, equal, other) | End::Branch(Cc::Ne, other, equal)) = block.end else {
        return None;
    };
    Some((width, register, number.as_number()?, [equal, other]))
}

/// Where a register is only compared with 1, 2 and so on, or with -1, stepping it is shorter.
fn count_down(blocks: &mut [Block], first: usize, live_at_return: Mask) -> Option<()> {
    let (width, register, number, _) = equality(&blocks[first])?;
    let step = match number {
        1 => Unary::Dec,
        _ if number == width.all_ones() => Unary::Inc,
        _ => return None,
    };
    let (index, counts) = (flow::index_of(blocks), flow::references(blocks));
    let live = Live::new(blocks, live_at_return).at_start;
    let is_done_with = |label: Symbol| live[index[&label]] & (register.reads() | FLAGS) == 0;
    let mut chain = vec![first];
    loop {
        let [equal, other] = equality(&blocks[*chain.last()?])?.3;
        is_done_with(equal).then_some(())?;
        if is_done_with(other) {
            break;
        }
        let next = index[&other];
        let (_, same, _, _) = equality(&blocks[next])?;
        let is_private = counts[&other] == 1 && next != 0 && !chain.contains(&next);
        (is_private && same == register && blocks[next].insts.len() == 1).then_some(())?;
        chain.push(next);
    }
    let (stepped, mut taken) = (Inst::Unary(step, width, register), 0_u16);
    for id in chain {
        let left = equality(&blocks[id])?.2.wrapping_sub(taken) & width.all_ones();
        let compare = Inst::Alu(Alu::Cmp, width, register, Arg::number(left));
        let steps = left == number && stepped.size() < compare.size();
        *blocks[id].insts.last_mut()? = if steps { stepped } else { compare };
        taken = taken.wrapping_add(if steps { number } else { 0 });
    }
    Some(())
}
