use super::super::{Location, Placing, Problem, pack_slots, search};
use crate::x86::Reg;
use crate::{Cpu, Options, Segments, llvm};

/// `%a` lives across a call, across a store to its variable, and while `%b` is made.
const IR: &str = "@x = global i16 0\n@y = global i16 0
define internal i16 @g(i16 %p) {\nstart:\n  %q = mul i16 %p, %p\n  ret i16 %q\n}
define void @f() {\nstart:\n  %a = load i16, ptr @x\n  %b = call i16 @g(i16 %a)\n  store i16 %b, ptr @x
  %c = sub i16 %b, %a\n  store i16 %c, ptr @y\n  ret void\n}";

#[test]
fn it_finds_planted_faults() {
    let options = Options::new(Cpu::I8086, Segments::One, 0, 0);
    let module = llvm::parse(IR).unwrap();
    let (plan, data, program) =
        crate::middle_form(&module, "", options, &mut Default::default()).unwrap();
    let problem = Problem::new(&program, &plan, &data, options);
    let mut sound = search::search(&problem).unwrap();
    pack_slots(&program, &mut sound);
    super::check(&problem, &sound).unwrap();

    let [a, b] = [0, 1].map(|index| program.functions[1].blocks[0].insts[index].results[0]);
    let complaint = |plant: &dyn Fn(&mut Placing)| {
        let mut placing = sound.clone();
        plant(&mut placing);
        format!("{:#}", super::check(&problem, &placing).unwrap_err())
    };
    let is_lost = format!("Value({a}, 0) is not in");
    assert!(complaint(&|placing| placing.locations[b] = placing.locations[a]).contains(&is_lost));
    assert!(complaint(&|placing| placing.first_slots = Some(vec![0, 0])).contains(&is_lost));
    assert!(complaint(&|placing| placing.clobbers[0] = Reg::Ax.mask()).contains("Dx is lost"));
    assert!(
        complaint(&|placing| placing.locations[a] = Location::Reg(Reg::Si)).contains("Si is lost")
    );
}
