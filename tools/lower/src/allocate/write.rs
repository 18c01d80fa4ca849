//! Writes each layer's functions as blocks of 8086 code, once every value has its place.

use super::emitter::Emitter;
use super::{Placing, Problem};
use crate::program::Plan;
use crate::ssa::{BlockId, Op};
use crate::stages::Stages;
use crate::x86::{ALL_REGISTERS, Block, ES, End, FLAGS, Mask, Section};
use crate::{profile, shrink};
use anyhow::{Context, Result};

pub fn sections(
    problem: &Problem,
    placing: &Placing,
    plan: &Plan,
    stages: &mut Stages,
) -> Result<Vec<Section>> {
    let layers = 0..problem.layers.members.len();
    layers.map(|layer| section(problem, placing, plan, layer, stages)).collect()
}

fn section(
    problem: &Problem,
    placing: &Placing,
    plan: &Plan,
    layer: usize,
    stages: &mut Stages,
) -> Result<Section> {
    let Problem { program, liveness, layers, options, .. } = problem;
    let (members, name) = (&layers.members[layer], |id: usize| program.functions[id].name);
    let callers =
        |id: usize| liveness.calls_of[id].iter().map(|&call| liveness.steps[call].function);
    let is_entry = |id: usize| {
        plan.exported.contains(&name(id)) || callers(id).any(|caller| layers.of[caller] != layer)
    };
    let mut written: Vec<Vec<Block>> = Vec::new();
    for &function in members {
        let (mut blocks, live_at_return) = write_function(problem, placing, function)?;
        stages.note_blocks("allocate", &blocks);
        if options.is_countable {
            profile::make_countable(&mut blocks);
        } else {
            shrink::polish(&mut blocks, live_at_return);
            let is_sole =
                |&at: &usize| callers(members[at]).eq([function]) && !is_entry(members[at]);
            let (sole, mut taken) = (Vec::from_iter((0..written.len()).filter(is_sole)), 0);
            while shrink::inline::take_in_a_callee(
                &mut blocks,
                &mut written,
                &sole,
                taken,
                *options,
            ) {
                taken += 1;
            }
            if taken > 0 {
                shrink::polish(&mut blocks, live_at_return);
            }
        }
        written.push(blocks);
    }
    let entries = members.iter().copied().filter(|&id| is_entry(id)).map(name).collect();
    Ok(Section { name: layers.section(program, layer), entries, blocks: written.concat() })
}

/// Also gives what is live when it returns.
fn write_function(
    problem: &Problem,
    placing: &Placing,
    function: usize,
) -> Result<(Vec<Block>, Mask)> {
    let label = |id: BlockId| problem.program.functions[function].label(id);
    let mut emitter = Emitter::new(problem, placing);
    let (mut blocks, mut insts) = (Vec::new(), Vec::new());
    for index in problem.liveness.spans[function].clone() {
        let (step, worth) = (&problem.liveness.steps[index], problem.worths[index]);
        emitter.step(step).context("the search left an instruction without code")?;
        insts.extend(&emitter.out);
        let end = match &step.inst.op {
            Op::Jump(target) => End::Jump(label(*target)),
            Op::Branch(_, yes, no) => End::Branch(emitter.cc, label(*yes), label(*no)),
            Op::Return(_) => End::Return,
            Op::Unreachable => End::Unreachable,
            _ => continue,
        };
        let (label, insts) = (label(blocks.len()), std::mem::take(&mut insts));
        blocks.push(Block { label, heat: worth.heat, installs: worth.installs, insts, end });
    }
    let convention = problem.program.convention(function);
    let results = emitter.registers_of(&convention.results) | convention.flag.map_or(0, |_| FLAGS);
    let es = convention.leaves_in_es.map_or(0, |_| ES);
    Ok((blocks, results | es | ALL_REGISTERS & !placing.clobbers[function]))
}
