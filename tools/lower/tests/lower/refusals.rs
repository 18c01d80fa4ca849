//! A refusal names the function and the line, and says what to write instead.

use lower::{Cpu, Options, Segments};
use xtask::rustc::compile_sample;

/// The driver's code for a function `culprit` of a word `x`, whose body is in line 3.
pub fn lowered(body: &str, effort: usize) -> anyhow::Result<String> {
    let source = format!(
        "#![allow(warnings)] unsafe extern \"C\" {{ fn missing(); fn write_word(word: u16); fn other(); }}
        #[inline(never)] unsafe fn culprit(x: u16) -> u16 {{
        {body}
        }}
        #[unsafe(no_mangle)] #[unsafe(link_section = \".near\")] static mut WORDS: [u16; 2] = [0; 2];
        #[unsafe(no_mangle)] static mut INPUT: u16 = 0;
        pub fn run(mut out: impl FnMut(u16)) {{ unsafe {{ out(culprit(INPUT)); out(culprit(!INPUT)) }} }}"
    );
    let routines = "; in: ax\n; clobbers: bx\nwrite_word:\n; in: ax\nother:";
    let ir = compile_sample(&source, Segments::Apart).unwrap();
    lower::lower(&ir, routines, Options::new(Cpu::I8086, Segments::Apart, effort, 0))
}

#[test]
fn each_has_its_place_and_its_advice() {
    assert!(lowered("x + 1", 1).unwrap().contains("$write_word"));
    let cases = [
        (
            "static NAMES: [&[u8]; 2] = [b\"abc\", b\"wxyz\"]; NAMES[usize::from(x & 1)][0].into()",
            "array of arrays",
        ),
        ("#[unsafe(no_mangle)] static mut NAME: &u16 = &7; *NAME + x", "array of arrays"),
        (
            "(if x > 9 { b\"abcd\" } else { b\"wxyz\" })[usize::from(x & 3)].into()",
            "constant, which is not in the data segment; index it",
        ),
        (
            "let word = x; write_word((&raw const word).expose_provenance() as u16); 0",
            "local, which is not in the data segment; index it",
        ),
        ("x.leading_zeros() as u16", "write it out as a loop"),
        ("(u32::from(x) * u32::from(INPUT) / 77777) as u16", "work on the halves"),
        ("(f32::from(x) * 1.1) as u16", "keep to integers"),
        ("core::mem::transmute::<u16, fn() -> u16>(x)()", "use an enum"),
        ("if x < 2 { x } else { culprit(x - 1) * culprit(x - 2) }", "write a loop"),
        ("WORDS[usize::from(x)]", "use `get`"),
        ("100 / x", "`checked_`"),
        ("missing(); x", "give a routine a header"),
        ("other(); x", "the same inputs"),
    ];
    for (body, advice) in cases {
        let error = format!("{:#}", lowered(body, 1).expect_err(body));
        assert!(error.contains("sample.rs:3, in `") && error.contains(advice), "{body}: {error}");
        assert!(error.contains("`culprit`"), "{body}: {error}");
    }
}

#[test]
fn a_function_can_be_followed_through_the_stages() {
    let ir = compile_sample(include_str!("../../corpus/src/everyday.rs"), Segments::One).unwrap();
    let routines =
        format!("{}{}", include_str!("routines.asm"), include_str!("../../../../asm/runtime.asm"));
    let options = Options::new(Cpu::I8086, Segments::One, 1, 0);
    let text = lower::show_stages(&ir, &routines, options, "sample.mix").unwrap();
    for expected in
        ["after `translate`", "Shift(Rol)", "after `allocate`", "rol ", "after `outline`"]
    {
        assert!(text.contains(expected), "{expected}: {text}");
    }
}
