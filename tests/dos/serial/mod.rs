//! `ANSI FULL` as the terminal of real programs on the host, over a serial line.

use crate::multitaskers::press;
use crate::*;
use pty_process::Size;
use pty_process::blocking::{Command, open};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fs, io, thread};

suite! {
    nano_and_less on [DOS6, FREEDOS], soak [DOS3, DR6];
}

/// Runs a program while `user` works at the DOS machine. It is ended afterwards, if it still runs.
fn converse(dos: &mut Dos, program: &str, file: &Path, user: impl FnOnce(&mut Dos)) {
    const END: u8 = 0xFF;
    dos.start_program("TERMINAL.COM", "");
    let ((pty, its_end), line, is_over) = (open().unwrap(), dos.line(), AtomicBool::new(false));
    pty.resize(Size::new(25, 80)).unwrap();
    let command = Command::new(program).arg(file).env_clear().env("HOME", file.parent().unwrap());
    let command = command.env("PATH", "/usr/bin:/bin").env("TERM", "xterm-256color");
    let mut child = command.env("LC_ALL", "C.UTF-8").spawn(its_end).unwrap();
    dos.wait_up_to(Duration::from_millis(100));
    let outcome = thread::scope(|scope| {
        // Reading fails once the program has ended.
        scope.spawn(|| io::copy(&mut &pty, &mut &line));
        scope.spawn(|| {
            let mut byte = [0];
            while !is_over.load(Ordering::Relaxed) {
                if (&line).read_exact(&mut byte).is_ok() {
                    _ = (&pty).write_all(&byte);
                }
            }
        });
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| user(dos)));
        child.kill().unwrap();
        child.wait().unwrap();
        is_over.store(true, Ordering::Relaxed);
        outcome
    });
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    (&line).write_all(&[END]).unwrap();
    dos.wait_up_to(Duration::from_secs(60));
    dos.finish_program();
}

fn nano_and_less(machine: Machine) {
    let terminal = rig::assemble(include_str!("terminal.asm")).unwrap();
    let dos =
        &mut boot(machine).file("TERMINAL.COM", &terminal).autoexec("ANSI FULL").start().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let (file, lines) = (folder.path().join("text"), (1..=60).map(|it| format!("liné {it}\n")));
    let text = String::from_iter(lines);
    fs::write(&file, &text).unwrap();
    dos.feed(b"\x1b[2Jbefore\r\n");
    converse(dos, "nano", &file, |dos| {
        dos.wait_until(|screen| screen.contains("liné 20"));
        press(dos, "down down right right a end b up home delete ctrl-right c ctrl-end d f3 ret");
        dos.wait_until(|screen| screen.contains("Wrote 61 lines"));
        press(dos, "f2");
        dos.wait_until(|screen| screen == "before");
    });
    let edited = text.replacen("liné 2\nliné 3\n", "iné c2\nliané 3b\n", 1) + "d\n";
    assert_eq!(fs::read_to_string(&file).unwrap(), edited);
    assert_eq!(dos.screen().cursor, (2, 1));

    converse(dos, "less", &file, |dos| {
        dos.wait_until(|screen| screen.starts_with("liné 1\n"));
        press(dos, "pgdn down down up");
        dos.wait_until(|screen| screen.starts_with("liné 26\n") && screen.ends_with(':'));
    });
    // It was ended while it had the alternate screen.
    dos.shell("CLS");
    dos.write_handle(1, b"after");
    let saved = succeed(dos, "/SAVE");
    assert!(
        saved.contains("before") && saved.contains("after") && !saved.contains("26"),
        "{saved}"
    );
}
