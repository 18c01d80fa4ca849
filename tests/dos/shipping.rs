use crate::*;

suite! {
    two_builds_are_the_same on [], soak [VGA];
    the_manual_reads_well on [VGA];
}

fn two_builds_are_the_same(_: Machine) {
    let folder = tempfile::tempdir().unwrap();
    assert!(xtask::build_in(Edition::Full, folder.path(), false).unwrap().program == BUILD.program);
}

fn the_manual_reads_well(machine: Machine) {
    let manual = xtask::manual::dos_text().unwrap();
    let dos =
        &mut boot(machine).file("ANSI.TXT", manual.as_bytes()).autoexec("ANSI").start().unwrap();
    dos.shell("TYPE ANSI.TXT");
    let last_lines: Vec<&str> = manual.trim_end().lines().rev().take(15).collect();
    let screen = dos.screen().text();
    assert!(
        last_lines.iter().all(|line| screen.contains(&format!("{}\n", line.trim_end()))),
        "{screen}"
    );
}
