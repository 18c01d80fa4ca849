//! Starts QEMU, and speaks to its monitor.

use crate::Machine;
use codepage_437::CP437_WINGDINGS;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

pub fn command(
    machine: Machine,
    counts_instructions: bool,
    hard_disk: Option<&Path>,
    port: u16,
) -> Command {
    let mut command = Command::new("qemu-system-i386");
    command.args(["-display", "none", "-nic", "none", "-m", "16", "-boot", "a"]);
    command.args([
        "-drive",
        "if=floppy,format=raw,file=floppy.img",
        "-monitor",
        "unix:monitor,server=on,wait=off",
    ]);
    // A handler that reads a scan code before the BIOS does would else lose keys on a busy host.
    command.args(["-global", "i8042.kbd-throttle=on"]);
    command.args(["-serial", &format!("tcp:127.0.0.1:{port},nodelay=on")]);
    if let Machine::Bochs(_) = machine {
        command.args(["-vga", "none", "-device", "VGA,romfile=/usr/share/vgabios/vgabios.bin"]);
    }
    if let Some(image) = hard_disk {
        command
            .args(["-drive", &format!("if=ide,format=raw,snapshot=on,file={}", image.display())]);
    }
    if counts_instructions {
        command.args(["-icount", "shift=8,sleep=off"]);
    }
    command
}

/// Returns when QEMU has carried out the command.
pub fn monitor(folder: &Path, command: &str) -> std::io::Result<String> {
    let mut socket = UnixStream::connect(folder.join("monitor"))?;
    writeln!(socket, "{command}")?;
    let (mut heard, mut byte) = (String::new(), [0]);
    while heard.matches("(qemu) ").count() < 2 {
        socket.read_exact(&mut byte)?;
        heard.push(byte[0].into());
    }
    Ok(heard)
}

/// What a colour text screen shows, even if the machine has hung; nothing if this is no QEMU.
pub fn screen_text(folder: &Path) -> String {
    let dump = monitor(folder, "pmemsave 0xB8000 4000 \"screen\"")
        .and_then(|_| std::fs::read(folder.join("screen")));
    let glyphs = Vec::from_iter(
        dump.unwrap_or_default().iter().step_by(2).map(|&byte| CP437_WINGDINGS.decode(byte.max(1))),
    );
    let rows = glyphs.chunks(80).map(|row| String::from_iter(row).trim_end().to_owned() + "\n");
    rows.collect::<String>().trim_end().into()
}

/// Gives the screen that has met the condition.
#[track_caller]
pub fn wait_until(folder: &Path, patience: Duration, condition: impl Fn(&str) -> bool) -> String {
    let deadline = Instant::now() + patience;
    loop {
        let screen = screen_text(folder);
        if condition(&screen) {
            return screen;
        }
        assert!(Instant::now() < deadline, "the screen never came; it shows\n{screen}");
        std::thread::sleep(Duration::from_millis(200));
    }
}

pub fn pixel(folder: &Path, x: usize, y: usize) -> Option<[u8; 3]> {
    monitor(folder, "screendump picture").ok()?;
    let file = std::fs::read(folder.join("picture")).ok()?;
    // A PPM file: its kind, its width and height, its brightest value, and the pixels.
    let mut fields = file.splitn(5, u8::is_ascii_whitespace);
    let width: usize = str::from_utf8(fields.nth(1)?).ok()?.parse().ok()?;
    Some(fields.nth(2)?.as_chunks().0.get(y * width + x).copied().unwrap_or_default())
}
