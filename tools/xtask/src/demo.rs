//! `make demo`: ANSI.COM draws a screen in DOSBox-X.

use anyhow::Result;
use codepage_437::{CP437_CONTROL, ToCp437};
use rig::{Boot, Machine};
use std::env;
use xtask::Build;

/// demo.txt is UTF-8, with `^` for `ESC[`; its line ends mean nothing.
pub fn screen() -> Vec<u8> {
    let text = include_str!("demo.txt").replace('\n', "").replace('^', "\x1b[");
    text.to_cp437(&CP437_CONTROL).expect("demo.txt keeps to code page 437").into()
}

pub fn show(build: &Build) -> Result<()> {
    let boot = Boot::new(Machine::Dosbox("vgaonly", "8086"))
        .file("ANSI.COM", &build.program)
        .file("DEMO.ANS", &screen());
    let boot = boot.autoexec("ANSI").autoexec("TYPE DEMO.ANS");
    if ["DISPLAY", "WAYLAND_DISPLAY"]
        .iter()
        .any(|name| env::var_os(name).is_some_and(|value| !value.is_empty()))
    {
        return boot.show();
    }
    let (mut dos, picture) = (boot.start()?, crate::dist_folder()?.join("demo.png"));
    dos.text_picture().save(&picture)?;
    println!("{}The picture is in {}", dos.screen().coloured_text(), picture.display());
    Ok(())
}
