//! The real ones, driven by the keyboard. What an instance remembers is made visible by having it
//! draw `a` as `b`.

use crate::*;
use rig::HardDisk;
use std::cell::Cell;
use std::fs;
use std::time::{Duration, Instant};

suite! {
    each_dos_box_of_windows_is_apart on [DOS6], if has_program("windows-3.10-7.img");
    each_window_of_desqview_is_apart on [DOS3], soak [DOS6], if has_program("desqview-1.02.img");
    the_hot_key_under_desqview on [DOS3], if has_program("desqview-1.02.img");
    a_task_of_the_dos_shell_takes_only_its_own_memory on [DOS5], if DOS5.tool("DOSSWAP.EXE").is_some();
    the_shared_program_in_topview on [DOS3], if has_program("topview-1.10.img");
    the_shared_program_needs_ansi_com on [DOS3], if has_program("topview-1.10.img");
}

/// Sends its arguments through INT 29h, with an ESC before each `[`.
const SAY: &str = "org 100h\nmov si, 82h\nnext: lodsb\ncmp al, '['\njne plain\nmov al, 27\nint 29h\nmov al, '['\n\
    plain: cmp al, 13\nje done\nint 29h\njmp next\ndone: mov ax, 4C00h\nint 21h";

fn disk_with(machine: Machine, floppies: &[String], folder: &str) -> HardDisk {
    let disk = HardDisk::new().unwrap();
    fs::create_dir(disk.path(folder)).unwrap();
    for name in floppies {
        disk.copy_floppy(&rig::cache::folder().join(format!("disks/programs/{name}.img")), folder)
            .unwrap();
    }
    let shell = boot(machine).start().unwrap().read_file("COMMAND.COM");
    fs::write(disk.path(&format!("{folder}/COMMAND.COM")), &shell).unwrap();
    fs::write(disk.path("COMMAND.COM"), shell).unwrap();
    fs::write(disk.path("ANSI.COM"), &BUILD.program).unwrap();
    fs::write(disk.path("SAY.COM"), rig::assemble(SAY).unwrap()).unwrap();
    disk
}

fn start_in(boot: Boot, disk: &HardDisk, folder: &str) -> Dos {
    let lines = ["SET COMSPEC=C:\\COMMAND.COM", "PATH C:\\;A:\\", "C:", &format!("CD \\{folder}")];
    lines.into_iter().fold(boot, Boot::autoexec).hard_disk(&disk.pack().unwrap()).start().unwrap()
}

pub fn press(dos: &Dos, keys: &str) {
    for key in keys.split(' ') {
        dos.monitor(&format!("sendkey {key} 30"));
        std::thread::sleep(Duration::from_millis(80));
    }
}

pub fn wait_for(dos: &Dos, text: &str) -> String {
    dos.wait_until(|screen| screen.contains(text))
}

fn type_line(dos: &Dos, line: &str) {
    for character in line.chars() {
        match character {
            ' ' => press(dos, "spc"),
            '/' => press(dos, "slash"),
            ';' => press(dos, "semicolon"),
            '[' => press(dos, "bracket_left"),
            _ => press(dos, &character.to_string()),
        }
    }
    press(dos, "ret");
}

fn command(dos: &Dos, line: &str, answer: &str) -> String {
    type_line(dos, line);
    wait_for(dos, answer)
}

/// Each command is a program of its own, and the second must draw at the cursor. The sequence in
/// the middle keeps the shell's echo from passing for the answer.
fn check_it_remembers(dos: &Dos) {
    command(dos, "say [97;98yset[0m1", "set1");
    let screen = command(dos, "say 1a[0m1", "1b1");
    assert!(screen.rfind("[0m1").unwrap() < screen.find("1b1").unwrap(), "{screen}");
}

fn check_it_is_fresh(dos: &Dos) {
    command(dos, "say 2a[0m2", "2a2");
}

fn the_hot_key_under_desqview(machine: Machine) {
    let disk = disk_with(machine, &["desqview-1.02".into()], "DV");
    let dos = &mut start_in(boot(machine).autoexec("ANSI /SB2K HOTKEY"), &disk, "DV");
    dos.start_program("DV.EXE", "");
    wait_for(dos, "Open Window");
    press(dos, "o d 1");
    dos.wait_until(|screen| screen.contains("DV>") && !screen.contains("Open Window"));
    // Without an instance of the window's own, the Esc reaches DOS, which answers with a backslash.
    press(dos, "alt z ctrl-shift-pgup esc");
    wait_for(dos, "DV>\\");
    command(dos, "ansi /w /sb2k", "bytes of");
    check_it_remembers(dos);
    press(dos, "ctrl-shift-pgup");
    wait_for(dos, "Ctrl-F find");
    press(dos, "ctrl-f 1 b ret");
    dos.wait_until(|screen| screen.ends_with("DV>1b1"));
}

fn each_window_of_desqview_is_apart(machine: Machine) {
    let disk = disk_with(machine, &["desqview-1.02".into()], "DV");
    let dos = &mut start_in(
        look::with_palettes(boot(machine)).autoexec(&format!("ANSI {}", look::ALL)),
        &disk,
        "DV",
    );
    dos.start_program("DV.EXE", "");
    let open_window = |dos: &Dos| {
        wait_for(dos, "Open Window");
        press(dos, "o d 1");
        dos.wait_until(|screen| screen.contains("DV>") && !screen.contains("Open Window"));
        press(dos, "alt z");
    };
    open_window(dos);
    command(dos, "ansi /t", "not in this window");
    let screen = command(dos, "ansi /w", "bytes of");
    let bytes = screen.split_once("installed: ").unwrap().1.split(' ').next().unwrap();
    // A kilobyte, and the look's state and hook.
    assert!(bytes.parse::<u16>().unwrap() <= 1024 + 128, "{screen}");
    check_it_remembers(dos);
    command(dos, "ansi /t", "is installed.");
    press(dos, "alt z alt");
    open_window(dos);
    check_it_is_fresh(dos);
    command(dos, "ansi /w", "bytes of");
    check_it_remembers(dos);
    command(dos, "ansi /u", "removed");
    command(dos, "say 4a[0m4", "4a4");
    press(dos, "alt q y");
    dos.finish_program();
    assert!(is_acting(dos) && dos.capture("C:\\ANSI.COM", "").text().contains("State: ON"));
}

/// Makes TopView's entry "DOS Services" a shell with ANSI.SHP, and starts that.
fn open_topview(boot: Boot, switches: &str) -> (Dos, HardDisk) {
    const ENTRY: usize = 6;
    const KILOBYTES: u8 = 160;
    let disk = disk_with(boot.machine, &["topview-1.10".into()], "TV");
    let patch = |name: &str, offset: usize, bytes: &[u8]| {
        let mut file = fs::read(disk.path(name)).unwrap();
        file[offset..][..bytes.len()].copy_from_slice(bytes);
        fs::write(disk.path(name), file).unwrap();
    };
    patch("TV/TV.PII", 37 * ENTRY + 32, &[KILOBYTES]);
    patch("TV/TV.PIF", 367 * ENTRY + 0x1E, &[KILOBYTES, 0, KILOBYTES, 0]);
    for (field, text) in [(0x22, "c:\\command.com"), (0xED, "c:\\ansi.shp"), (0x12D, switches)] {
        patch("TV/TV.PIF", 367 * ENTRY + field, format!("{text}\0").as_bytes());
    }
    fs::copy(disk.path("TV/PDIOKEYB.EXT"), disk.path("TV/PDIO.EXT")).unwrap();
    fs::write(disk.path("ANSI.SHP"), BUILD.shared_program()).unwrap();
    let mut dos = start_in(boot, &disk, "TV");
    dos.start_program("TV.COM", "");
    wait_for(&dos, "to continue");
    press(&dos, "ret");
    wait_for(&dos, "DOS Services");
    press(&dos, "home");
    (dos, disk)
}

fn the_shared_program_in_topview(machine: Machine) {
    let (dos, _disk) = &open_topview(boot(machine).autoexec("ANSI"), "/B100");
    wait_for(dos, "C>");
    command(dos, "ansi", "Key buffer: 100 bytes");
    check_it_remembers(dos);
    command(dos, "ansi slow", "ansi slow");
    command(dos, "say 3a[0m3", "3b3");
}

fn the_shared_program_needs_ansi_com(machine: Machine) {
    let (dos, _disk) = &open_topview(boot(machine), "");
    assert!(wait_for(dos, "can not be started").contains("before the multitasker starts"));
}

/// Its setup ends in two boxes about CONFIG.SYS, which Esc closes.
fn set_up_windows(dos: &mut Dos) {
    let answers = "[sysinfo]\nshowsysinfo=no\n[windir]\nc:\\windows\n[userinfo]\nTest\nTest\n\
        [dontinstall]\naccessories\nreadmes\ngames\nscreensavers\nbitmaps\n[endinstall]\nconfigfiles=save\nendopt=exit\n";
    dos.write_file("ANSWERS", answers.replace('\n', "\r\n").as_bytes());
    dos.write_file("INSTALL.BAT", b"SETUP /I /H:C:\\DISKS\\ANSWERS\r\nECHO It is over.\r\n");
    dos.start_program(dos.shell_path(), "/C INSTALL");
    dos.wait_until(|screen| {
        if is_white(dos, 450, 325) && !is_white(dos, 100, 400) {
            press(dos, "esc");
        }
        screen.contains("\nIt is over.") || screen.starts_with("It is over.")
    });
    dos.finish_program();
}

fn is_white(dos: &Dos, x: usize, y: usize) -> bool {
    dos.qemu_pixel(x, y).iter().all(|&part| part > 0xF0)
}

/// Presses keys that are to highlight a place. Windows may drop those that come while it is busy.
fn press_until_blue(dos: &Dos, keys: &str, (x, y): (usize, usize)) {
    let next_try = Cell::new(Instant::now());
    dos.wait_until(|_| {
        let is_blue = matches!(dos.qemu_pixel(x, y), [0, 0, 0x80..=0xFF]);
        if !is_blue && Instant::now() >= next_try.get() {
            press(dos, keys);
            next_try.set(Instant::now() + Duration::from_secs(15));
        }
        is_blue
    });
}

fn each_dos_box_of_windows_is_apart(machine: Machine) {
    let floppies = Vec::from_iter((1..=7).map(|number| format!("windows-3.10-{number}")));
    let disk = disk_with(machine, &floppies, "DISKS");
    let boot = hma::with_dos_high(machine).config("FILES=40");
    let dos = &mut start_in(
        look::with_palettes(boot).autoexec("ANSI /PALETTE SOFT.HEX L+ /SB HOTKEY"),
        &disk,
        "DISKS",
    );
    assert!(dos.screen().text().contains("HMA"));
    set_up_windows(dos);
    dos.start_program("C:\\WINDOWS\\WIN.COM", "/3 C:\\COMMAND.COM");
    wait_for(dos, "Copyright Microsoft");
    check_it_remembers(dos);
    type_line(dos, "cls");
    dos.wait_until(|screen| !screen.contains("set1"));
    // The first box stays open while the Program Manager runs a second.
    let (its_icon, its_title, its_run_box) = ((59, 446), (155, 60), (200, 257));
    press_until_blue(dos, "alt-esc", its_icon);
    press_until_blue(dos, "ret", its_title);
    press_until_blue(dos, "alt-f r", its_run_box);
    type_line(dos, "command");
    dos.wait_until(|screen| screen.contains("Copyright Microsoft") && !screen.contains("set1"));
    check_it_is_fresh(dos);
    // The boxes have one history.
    press(dos, "ctrl-shift-pgup");
    wait_for(dos, "Ctrl-F find");
    press(dos, "ctrl-f 1 b ret");
    dos.wait_until(|screen| screen.ends_with(">1b1"));
}

/// The DOS Shell, in text mode.
pub fn with_dos_shell(boot: Boot) -> (Dos, HardDisk) {
    let disk = disk_with(boot.machine, &[], "DOS");
    for name in ["DOSSHELL.COM", "DOSSHELL.EXE", "DOSSHELL.VID", "DOSSHELL.GRB", "DOSSWAP.EXE"] {
        fs::write(disk.path(&format!("DOS/{name}")), boot.machine.tool(name).unwrap()).unwrap();
    }
    let settings = "[savestate]\r\nscreenmode = text\r\n";
    fs::write(disk.path("DOS/DOSSHELL.INI"), settings).unwrap();
    (start_in(boot, &disk, "DOS"), disk)
}

fn a_task_of_the_dos_shell_takes_only_its_own_memory(machine: Machine) {
    let (dos, _disk) = &mut with_dos_shell(memory::with_upper_memory(machine));
    dos.start_program("C:\\DOS\\DOSSHELL.COM", "");
    wait_for(dos, "Main");
    press(dos, "alt-o e");
    wait_for(dos, "Active Task List");
    press(dos, "shift-f9");
    wait_for(dos, "Microsoft Corp");
    let screen = command(dos, "ansi /sb20", "bytes of");
    assert!(screen.contains("conventional memory."), "{screen}");
    check_it_remembers(dos);
    assert!(!dos.qemu_screen().contains("HIMEM"));
}
