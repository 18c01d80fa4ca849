//! What the back end does not know is an error, never a guess.

use lower::{Cpu, Options, Segments, lower};

fn lowered(body: &str) -> anyhow::Result<String> {
    let ir = format!(
        "@table = internal constant [2 x i8] c\"ab\"\n@word = global i16 0\n\
         define void @f() {{\nstart:\n  %x = load i16, ptr @word\n  {body}\n  ret void\n}}"
    );
    let routines = "; in: ax\n; clobbers: bx\nroutine:";
    lower(&ir, routines, Options::new(Cpu::I8086, Segments::Apart, 1, 0))
}

#[test]
fn refusals() {
    assert!(lowered("call void @routine(i16 %x)").unwrap().contains("jmp $routine"));
    let cases = [
        ("%y = sdiv i16 %x, 3", "unknown instruction"),
        ("%y = call i16 @llvm.ctpop.i16(i16 %x)", "unknown intrinsic"),
        ("%y = zext i16 %x to i32\n  %z = add i32 %y, 1", "more than 16 bits"),
        ("%y = trunc i16 %x to i3", "no register holds"),
        ("%y = inttoptr i16 %x to ptr\n  call void %y()", "through pointers"),
        ("call void @f()", "recursion"),
        ("call void @panic_bounds_check()", "panic path"),
        ("call void @discarded()", "no function or routine"),
        ("call void @routine()", "does not match"),
        ("%y = alloca [2 x i8]", "re-entrant"),
        ("store ptr @table, ptr @word", "escapes"),
    ];
    for (body, reason) in cases {
        let error = format!("{:#}", lowered(body).expect_err(body));
        assert!(error.contains(reason), "{body}: {error}");
    }
}
