//! Starts MAME's IBM XT. mame.lua stands in for its serial port, and counts its clocks.

use crate::cache;
use anyhow::Result;
use std::fs;
use std::path::Path;
use std::process::Command;

/// A write starts the count of clocks. Four reads give it, from the low byte up.
pub const CLOCK_PORT: u8 = 0xE8;
/// A write of 1 starts counting the clocks by address; 0 writes them to the file `profile`.
pub const PROFILE_PORT: u8 = 0xE9;

/// A write lists the speaker's notes in the file `notes`: divisor, start and length in seconds.
pub const SPEAKER_PORT: u8 = 0xEA;

/// A write puts the colour of the pixel in the middle of the screen into the file `pixel`,
/// and the scan lines of each screen into `heights`.
pub const PIXEL_PORT: u8 = 0xEB;

/// A write of 1 starts timing how long interrupts are off while code runs between the addresses in
/// the file `watched`; 0 writes the longest time, in clocks, to the file `longest`.
pub const INTERRUPTS_PORT: u8 = 0xEC;

/// Two adapters are joined by a plus. The machine starts on the first.
fn first_and_second(adapters: &str) -> (&str, &str) {
    adapters.split_once('+').unwrap_or((adapters, ""))
}

pub fn has_roms(adapters: &str) -> bool {
    let video = match first_and_second(adapters).0 {
        "vga" => "ibm-vga.bin",
        "ega" => "6277356.u44",
        _ => "5788005.u33",
    };
    ["68x4370.u19", "62x0890.u18", video]
        .iter()
        .all(|rom| cache::folder().join("roms/ibm5160").join(rom).exists())
}

pub(crate) fn command(adapters: &str, port: u16, folder: &Path) -> Result<Command> {
    let (adapter, second_adapter) = first_and_second(adapters);
    let constants = format!(
        "HOST_PORT, CLOCK_PORT, PROFILE_PORT, SPEAKER_PORT = {port}, {CLOCK_PORT}, {PROFILE_PORT}, {SPEAKER_PORT}\n"
    );
    fs::write(
        folder.join("script.lua"),
        constants
            + &format!("ADAPTER = '{adapter}'\n")
            + &format!("PIXEL_PORT, INTERRUPTS_PORT = {PIXEL_PORT}, {INTERRUPTS_PORT}\n")
            + include_str!("mame.lua"),
    )?;
    let drive =
        if fs::metadata(folder.join("floppy.img"))?.len() > 400_000 { "35dd" } else { "525dd" };
    // Debian keeps it among the games, which root's PATH leaves out.
    let mut command = Command::new(if Path::new("/usr/games/mame").exists() {
        "/usr/games/mame"
    } else {
        "mame"
    });
    command.args(["ibm5160", "-noreadconfig", "-rompath"]).arg(cache::folder().join("roms"));
    command.args([
        "-isa1",
        adapter,
        "-isa2",
        second_adapter,
        "-isa4",
        "",
        "-kbd",
        "",
        "-isa3:fdc_xt:fdc:0",
        drive,
    ]);
    command.args([
        "-flop1",
        "floppy.img",
        "-video",
        "none",
        "-sound",
        "none",
        "-nothrottle",
        "-frameskip",
        "10",
    ]);
    // Below 300 it also skips the opening screens. The script ends it when the host goes.
    command.args(["-seconds_to_run", "299", "-autoboot_script", "script.lua"]);
    command.env("SDL_VIDEODRIVER", "dummy");
    Ok(command)
}
