use super::*;
use crate::scalar::Shift;
use std::fmt::Write;
use xtask::toolchain::{nasm, run};

const NUMBERS: [u16; 7] = [0, 1, 0x7F, 0x80, 0xFF7F, 0xFF80, 0xFFFF];

fn constants() -> Vec<Constant> {
    NUMBERS
        .map(Constant::number)
        .into_iter()
        .chain([Constant::address("variable".into())])
        .collect()
}

fn memories() -> Vec<Mem> {
    let mut all = Vec::new();
    for segment in [Segment::Data, Segment::Code, Segment::Extra, Segment::Frame] {
        for base in [None, Some(Reg::Bx), Some(Reg::Si)] {
            let plain = constants().into_iter().map(|at| Mem {
                segment,
                base,
                at,
                near: None,
                volatile: false,
            });
            all.extend(plain.filter(|mem| {
                segment != Segment::Frame || base != Some(Reg::Bx) && mem.at.symbol.is_none()
            }));
        }
    }
    let near = all.iter().filter(|mem| mem.segment == Segment::Data && mem.at.symbol.is_some());
    [
        Vec::from_iter(
            near.flat_map(|&mem| [Anchor::Di, Anchor::Bp].map(|it| Mem { near: Some(it), ..mem })),
        ),
        all,
    ]
    .concat()
}

fn every_form() -> Vec<Inst> {
    let mut all =
        vec![Inst::Cbw, Inst::Aam, Inst::Call { callee: "variable".into(), reads: 0, writes: 0 }];
    all.extend([Cc::E, Cc::Ne, Cc::B, Cc::Ae, Cc::A, Cc::Be].map(Inst::Assert));
    all.extend([
        Inst::Push(Reg::Si),
        Inst::Pop(Reg::Ax),
        Inst::MoveByXchg { to: Reg::Al, from: Reg::Cl },
    ]);
    all.extend(
        memories().into_iter().flat_map(|mem| [Inst::Lea(Reg::Ax, mem), Inst::Les(Reg::Bx, mem)]),
    );
    for width in [Width::Byte, Width::Word] {
        let registers = Reg::all(width).iter().map(|&reg| Arg::Reg(reg));
        let places = Vec::from_iter(registers.chain(memories().into_iter().map(Arg::Mem)));
        let numbers =
            constants().into_iter().filter(|at| width == Width::Word || at.symbol.is_none());
        let sources = [places.clone(), numbers.map(Arg::Imm).collect()].concat();
        for &to in &places {
            all.extend(
                [Unary::Inc, Unary::Dec, Unary::Neg, Unary::Not, Unary::Mul, Unary::Div]
                    .map(|how| Inst::Unary(how, width, to)),
            );
            all.extend(
                [Arg::number(1), Arg::number(4), Arg::Reg(Reg::Cl)]
                    .map(|by| Inst::Shift(Shift::Shr, width, to, by)),
            );
            all.extend([Inst::SetOnCarry(width, to, 0), Inst::AddCarry(width, to)]);
            all.extend(Reg::all(width).iter().map(|&reg| Inst::Xchg(reg, to)));
            all.extend([Inst::SetEs(to), Inst::GetDs(to)].iter().filter(|_| width == Width::Word));
            for &from in sources.iter().filter(|from| !(to.is_memory() && from.is_memory())) {
                all.push(Inst::Mov(width, to, from));
                all.extend(
                    [Alu::Add, Alu::And, Alu::Cmp, Alu::Test]
                        .map(|alu| Inst::Alu(alu, width, to, from)),
                );
            }
        }
    }
    all
}

fn nasm_agrees(sized: impl Iterator<Item = (Inst, usize)>) -> anyhow::Result<()> {
    let mut text = String::from("near_variables:\nvariable:\n");
    for (index, (inst, size)) in sized.enumerate() {
        writeln!(
            text,
            "i{index}: {inst}\n%if $ - i{index} != {size}\n%error not {size} bytes: {}\n%endif",
            format!("{inst}").replace('\n', "")
        )?;
    }
    let folder = tempfile::tempdir()?;
    let source = folder.path().join("in.asm");
    std::fs::write(&source, text)?;
    run(&mut nasm(xtask::Cpu::I80186, "elf32", &source, &folder.path().join("out")))
}

#[test]
fn every_size_is_nasms() {
    nasm_agrees(every_form().into_iter().map(|inst| (inst, inst.size()))).unwrap();
    assert!(nasm_agrees([(Inst::Aam, 1)].into_iter()).is_err());
}
