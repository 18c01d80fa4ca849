//! `make bench`: clocks on an XT, and instructions on FreeDOS. docs/performance.md gives the method.

use crate::recorded;
use crate::workload::{self, Workload};
use anyhow::{Result, ensure};
use rig::mame::CLOCK_PORT;
use rig::{Boot, Dos, Floppy, Machine, Registers, cache};
use xtask::Build;

pub const XT_SYSTEMS: [&str; 2] = ["ms-3.30", "ms-5.00"];
const XT_PEERS: [&str; 3] = ["ANSI.SYS", "NANSI.SYS", "PCMAG.COM"];
const FREEDOS: Machine = Machine::Qemu(Floppy::FreeDos13);
const XT_HERTZ: f64 = 4_772_727.0;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Nothing,
    Ours,
    Peer,
}

struct Driver {
    name: String,
    role: Role,
    boot: Boot,
}

pub fn with_ansi(machine: Machine, build: &Build, switches: &str) -> Boot {
    Boot::new(machine).file("ANSI.COM", &build.program).autoexec(&format!("ANSI {switches}"))
}

/// In place of switches: the tiny edition.
pub const TINY: &str = "TINY";

fn drivers(
    machine: Machine,
    [build, tiny]: [&Build; 2],
    switches: &[&str],
    peers: &[&str],
) -> Vec<Driver> {
    let mut drivers =
        vec![Driver { name: "None".into(), role: Role::Nothing, boot: Boot::new(machine) }];
    for &name in peers {
        let Some(file) = cache::program(&format!("peers/{name}")).or_else(|| machine.tool(name))
        else {
            eprintln!("{name} is not in the cache, and is left out.");
            continue;
        };
        let boot = Boot::new(machine).file(name, &file);
        let boot = if name == "PCMAG.COM" {
            boot.autoexec("PCMAG")
        } else {
            boot.config(&format!("DEVICE={name}"))
        };
        drivers.push(Driver { name: name.into(), role: Role::Peer, boot });
    }
    let ours = |&switches: &&str| match switches {
        TINY => {
            Driver { name: "TINYANSI".into(), role: Role::Ours, boot: with_ansi(machine, tiny, "") }
        }
        _ => Driver {
            name: format!("ANSI {switches}").trim().into(),
            role: Role::Ours,
            boot: with_ansi(machine, build, switches),
        },
    };
    drivers.extend(switches.iter().map(ours));
    drivers
}

/// Clocks on an XT, else instructions.
fn cost(dos: &mut Dos, routine: &str, registers: Registers) -> f64 {
    let timed = match dos.machine {
        Machine::Xt(..) => {
            let word = format!("in al, {CLOCK_PORT}\nmov ah, al\nin al, {CLOCK_PORT}\nxchg al, ah");
            format!("out {CLOCK_PORT}, al\n{routine}\n{word}\nxchg ax, dx\n{word}\nxchg ax, dx")
        }
        _ => format!(
            "cpu 586\npushad\nrdtsc\nshrd eax, edx, 8\nmov [cs:.start], eax\npopad\n{routine}\n\
             rdtsc\nshrd eax, edx, 8\nsub eax, [cs:.start]\nshld edx, eax, 16\nret\n.start: dd 0"
        ),
    };
    let count = dos.run(&timed, registers);
    f64::from(u32::from(count.dx) << 16 | u32::from(count.ax))
}

/// The cost for each byte, and whether the screen came out right.
fn run(dos: &mut Dos, workload: &Workload) -> (f64, bool) {
    let registers = workload.prepare(dos);
    let per_byte = cost(dos, &workload.routine(), registers) / workload.data.len() as f64;
    // A peer takes a sequence of a session's for a video mode, and then has no text screen.
    (per_byte, dos.video().mode == 3 && dos.screen().cells == workload.right_screen().cells)
}

/// In seconds, without the start of the shell. The second run finds the disk's motor on.
fn shell_command(dos: &mut Dos, command: &str) -> f64 {
    let mut seconds = |command: &str| {
        let (routine, registers) = dos.exec_call(dos.shell_path(), &format!("/C {command}"));
        cost(dos, &format!("call .exec\njmp .done\n.exec: {routine}\n.done:"), registers) / XT_HERTZ
    };
    seconds("REM");
    seconds(command) - seconds("REM")
}

fn print_row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
}

/// `more` measures further columns. Gives the complaints about what has become slower.
fn table(
    drivers: Vec<Driver>,
    workloads: &[Workload],
    titles: &[&str],
    more: impl Fn(&mut Dos) -> Vec<String>,
) -> Result<Vec<String>> {
    let mut complaints = Vec::new();
    let names = workloads.iter().map(|workload| workload.name.as_str());
    print_row("Driver", names.chain(titles.iter().copied()).chain(["Bytes"]).map(String::from));
    let (mut best, mut ours, mut bare_free) = (vec![f64::MAX; workloads.len()], None, 0);
    for Driver { name, role, boot } in drivers {
        let dos = &mut boot.start()?;
        let free = 16 * i32::from(dos.free_memory().1);
        let results = Vec::from_iter(workloads.iter().map(|workload| run(dos, workload)));
        // Some of the art's pairs of box characters are UTF-8 too.
        let may_differ =
            |workload: &Workload| name.contains("U+") && workload.name.starts_with("Art");
        ensure!(
            role != Role::Ours
                || results
                    .iter()
                    .zip(workloads)
                    .all(|(result, workload)| result.1 || may_differ(workload)),
            "{name} drew a wrong screen: {results:?}"
        );
        match role {
            Role::Nothing => bare_free = free,
            Role::Ours => _ = ours.get_or_insert(results.clone()),
            Role::Peer => {
                best.iter_mut().zip(&results).for_each(|(best, result)| *best = best.min(result.0))
            }
        }
        if let (Role::Ours, Machine::Xt(_, system)) = (role, dos.machine) {
            let system = usize::from(system != XT_SYSTEMS[0]);
            let measured = workloads.iter().zip(&results);
            complaints.extend(measured.filter_map(|(workload, result)| {
                recorded::check(&name, &workload.name, system, result.0)
            }));
        }
        let digits = usize::from(dos.machine.is_qemu());
        let mark =
            |is_right: bool| if is_right || role == Role::Nothing { "" } else { " (wrong screen)" };
        let cells =
            results.iter().map(|&(cost, is_right)| format!("{cost:.digits$}{}", mark(is_right)));
        dos.set_raw(1, false);
        print_row(&name, cells.chain(more(dos)).chain([(bare_free - free).to_string()]));
    }
    if let Some(ours) = ours.filter(|_| best[0] != f64::MAX) {
        print_row(
            "Best peer / ANSI",
            best.iter().zip(ours).map(|(best, ours)| format!("{:.2}", best / ours.0)),
        );
    }
    Ok(complaints)
}

fn clocks(
    build: [&Build; 2],
    system: &'static str,
    switches: &[&str],
    has_peers: bool,
) -> Result<Vec<String>> {
    let (machine, workloads) = (Machine::Xt("vga", system), workload::for_clocks()?);
    if !machine.is_available() {
        eprintln!(
            "The XT's ROMs or {system} are not in the cache, so its clocks are NOT MEASURED."
        );
        return Ok(Vec::new());
    }
    let peers: &[&str] = if has_peers { &XT_PEERS } else { &[] };
    let mut drivers = drivers(machine, build, switches, peers);
    for driver in &mut drivers {
        let files = (0..60)
            .map(|number| (format!("F{number}.DAT"), &b""[..]))
            .chain([("TEXT.TXT".into(), &workloads[0].data[..])]);
        driver.boot =
            files.fold(driver.boot.clone(), |boot, (name, contents)| boot.file(&name, contents));
    }
    let per_line =
        |index: usize| workloads[index].data.len() as f64 / workloads[index].lines() as f64;
    println!(
        "\nClocks per byte on an XT with {system}. A line is {:.1} bytes, or {:.1} with TABs.",
        per_line(0),
        per_line(6)
    );
    table(drivers, &workloads, &["TYPE, s", "DIR, s"], |dos| {
        ["TYPE TEXT.TXT", "DIR"].map(|command| format!("{:.1}", shell_command(dos, command))).into()
    })
}

fn sessions(build: [&Build; 2]) -> Result<Vec<String>> {
    let machine = Machine::Xt("vga", XT_SYSTEMS[0]);
    if !machine.is_available() {
        return Ok(Vec::new());
    }
    println!("\nClocks per byte of recorded sessions, written raw.");
    table(
        drivers(machine, build, &["V+ U+"], &["NANSI.SYS"]),
        &workload::sessions()?,
        &[],
        |_| vec![],
    )
}

fn control_characters(build: [&Build; 2]) -> Result<Vec<String>> {
    let mut complaints = Vec::new();
    for system in XT_SYSTEMS.into_iter().filter(|system| Machine::Xt("vga", system).is_available()) {
        println!("\nClocks for one control character by INT 29h, with {system}.");
        let drivers = drivers(Machine::Xt("vga", system), build, &[""], &XT_PEERS);
        complaints.extend(table(drivers, &workload::control_characters(), &[], |_| vec![])?);
    }
    Ok(complaints)
}

fn instructions(build: [&Build; 2], switches: &[&str]) -> Result<Vec<String>> {
    let mut drivers = drivers(FREEDOS, build, switches, &["NANSI.SYS", "NNANSI.COM"]);
    drivers.iter_mut().for_each(|driver| driver.boot = driver.boot.clone().counting_instructions());
    println!(
        "\nInstructions per byte on FreeDOS, and for an INT 21h call that is not the driver's."
    );
    table(drivers, &workload::for_instructions()?, &["INT 21h", "With BREAK=ON"], |dos| {
        let get_drive = ".next: mov ah, 19h\nint 21h\nloop .next";
        let other_call = |checks_break: u16| {
            dos.call(0x3301, 0, 0, checks_break);
            format!("{:.0}", cost(dos, get_drive, Registers::new(0, 0, 10_000, 0)) / 10_000.0)
        };
        [0, 1].map(other_call).into()
    })
}

/// With switches, it measures only ANSI.COM with each of them, on the first XT.
pub fn print(full: &Build, tiny: &Build, switches: &[&str]) -> Result<()> {
    let build = [full, tiny];
    let complaints = match switches {
        [] => everything(build)?,
        ["freedos"] => instructions(build, &[""])?,
        ["controls"] => control_characters(build)?,
        ["sessions"] => sessions(build)?,
        _ => clocks(build, XT_SYSTEMS[0], switches, false)?,
    };
    ensure!(
        complaints.is_empty(),
        "slower than docs/performance.md says:\n{}",
        complaints.join("\n")
    );
    Ok(())
}

fn everything(build: [&Build; 2]) -> Result<Vec<String>> {
    let switches = ["", "SLOW", "SMALL", "SMALL A+", "/SB", "V+ U+", "L+", TINY];
    let mut complaints = Vec::new();
    for system in XT_SYSTEMS {
        complaints.extend(clocks(build, system, &switches, true)?);
    }
    complaints.extend(control_characters(build)?);
    complaints.extend(sessions(build)?);
    instructions(build, &["", "SMALL", TINY])?;
    Ok(complaints)
}
