//! `make bench`: clocks on an XT, and instructions on FreeDOS. docs/performance.md gives the method.

use crate::recorded;
use crate::workload::{self, Workload};
use anyhow::{Result, ensure};
use rig::mame::CLOCK_PORT;
use rig::{Boot, Dos, Floppy, Machine, Registers, cache, streams};
use xtask::Build;

pub const XT_SYSTEMS: [&str; 2] = ["ms-3.30", "ms-5.00"];
const XT_PEERS: [&str; 3] = ["ANSI.SYS", "NANSI.SYS", "PCMAG.COM"];
const FREEDOS: Machine = Machine::Qemu(Floppy::FreeDos13);
const IN_HMA: &str = "ANSI, in the HMA";
pub const XT_HERTZ: f64 = 4_772_727.0;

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
pub fn cost(dos: &mut Dos, routine: &str, registers: Registers) -> f64 {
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

/// In milliseconds, without the start of the shell, which must be on the RAM disk.
fn shell_command(dos: &mut Dos, command: &str) -> f64 {
    let mut clocks = |command: &str| {
        let (routine, registers) = dos.exec_call("C:\\COMMAND.COM", &format!("/C {command}"));
        cost(dos, &format!("call .exec\njmp .done\n.exec: {routine}\n.done:"), registers)
    };
    (clocks(command) - clocks("REM")) * 1000.0 / XT_HERTZ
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
        ensure!(
            name != IN_HMA || dos.capture("ANSI.COM", "").text().contains("HMA"),
            "it is not in the HMA"
        );
        let free = 16 * i32::from(dos.free_memory().1);
        let results = Vec::from_iter(workloads.iter().map(|workload| run(dos, workload)));
        ensure!(
            role != Role::Ours || results.iter().all(|result| result.1),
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
        // With DOS in the HMA, more is free to begin with.
        let bytes = if name == IN_HMA { "-".into() } else { (bare_free - free).to_string() };
        print_row(&name, cells.chain(more(dos)).chain([bytes]));
    }
    if let Some(ours) = ours.filter(|_| best.first().is_some_and(|&best| best != f64::MAX)) {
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
    let per_line =
        |index: usize| workloads[index].data.len() as f64 / workloads[index].lines() as f64;
    println!(
        "\nClocks per byte on an XT with {system}. A line is {:.1} bytes, or {:.1} with TABs.",
        per_line(0),
        per_line(6)
    );
    table(drivers(machine, build, switches, peers), &workloads, &[], |_| vec![])
}

/// MS-DOS's own commands. From a floppy, its turning would hide the result.
fn commands(build: [&Build; 2], system: &'static str) -> Result<()> {
    const TOOLS: [&str; 2] = ["RAMDRIVE.SYS", "MORE.COM"];
    let machine = Machine::Xt("vga", system);
    if !machine.is_available() || TOOLS.iter().any(|name| machine.tool(name).is_none()) {
        eprintln!("The XT, or {system} with {TOOLS:?}, is not in the cache: NOT MEASURED.");
        return Ok(());
    }
    let mut drivers = drivers(machine, build, &["", TINY], &XT_PEERS);
    for driver in &mut drivers {
        driver.boot = driver.boot.clone().tools(&TOOLS).config("DEVICE=RAMDRIVE.SYS 128 512 128");
    }
    println!("\nMilliseconds on an XT with {system}, from a RAM disk.");
    table(drivers, &[], &["TYPE", "DIR", "MORE"], |dos| {
        for name in ["COMMAND.COM", "MORE.COM"] {
            let program = dos.read_file(name);
            dos.write_file(&format!("C:\\{name}"), &program);
        }
        (0..60).for_each(|number| dos.write_file(&format!("C:\\F{number}.DAT"), b""));
        dos.write_file("C:\\TEXT.TXT", &streams::text(1, 140));
        // MORE would wait for a key after a longer one.
        dos.write_file("C:\\PAGE.TXT", &streams::text(1, 22));
        dos.call(0x0E00, 0, 0, 2);
        dos.feed(&[b'\n'; 25]);
        let commands = ["TYPE TEXT.TXT", "DIR", "MORE <PAGE.TXT"];
        commands.map(|command| format!("{:.0}", shell_command(dos, command))).into()
    })?;
    Ok(())
}

fn sessions(build: [&Build; 2]) -> Result<Vec<String>> {
    let machine = Machine::Xt("vga", XT_SYSTEMS[0]);
    if !machine.is_available() {
        return Ok(Vec::new());
    }
    println!("\nClocks per byte of recorded sessions, written raw.");
    table(
        drivers(machine, build, &["V+ U+", "FULL"], &["NANSI.SYS"]),
        &workload::sessions()?,
        &[],
        |_| vec![],
    )
}

fn control_characters(build: [&Build; 2]) -> Result<Vec<String>> {
    let mut complaints = Vec::new();
    for system in XT_SYSTEMS.into_iter().filter(|system| Machine::Xt("vga", system).is_available())
    {
        println!("\nClocks for one control character by INT 29h, with {system}.");
        let drivers = drivers(Machine::Xt("vga", system), build, &[""], &XT_PEERS);
        complaints.extend(table(drivers, &workload::control_characters(), &[], |_| vec![])?);
    }
    Ok(complaints)
}

fn instructions(build: [&Build; 2], switches: &[&str]) -> Result<Vec<String>> {
    let mut drivers = drivers(FREEDOS, build, switches, &["NANSI.SYS", "NNANSI.COM"]);
    let boot = with_ansi(FREEDOS, build[0], "").config("DEVICE=HIMEMX.EXE").config("DOS=HIGH");
    drivers.push(Driver { name: IN_HMA.into(), role: Role::Ours, boot });
    drivers.iter_mut().for_each(|driver| driver.boot = driver.boot.clone().counting_instructions());
    println!(
        "\nInstructions per byte on FreeDOS, and for INT 21h calls that are not the driver's."
    );
    let titles = ["AH=19h", "With BREAK=ON", "AH=40h to NUL", "AH=02h to NUL", "A line to NUL"];
    table(drivers, &workload::for_instructions()?, &titles, |dos| {
        let call = |dos: &mut Dos, function: u8, [handle, count, checks_break]: [u16; 3]| {
            let routine =
                format!("mov si, 5000\n.next: mov ah, {function}\nint 21h\ndec si\njnz .next");
            dos.call(0x3301, 0, 0, checks_break);
            format!("{:.0}", cost(dos, &routine, Registers::new(0, handle, count, 65)) / 5000.0)
        };
        let mut cells = vec![call(dos, 0x19, [0, 1, 0]), call(dos, 0x19, [0, 1, 1])];
        let nul = dos.open(0x3D01, "NUL");
        cells.push(call(dos, 0x40, [nul, 1, 0]));
        dos.redirected(1, nul, |dos| {
            cells.extend([call(dos, 0x02, [0, 1, 0]), call(dos, 0x40, [1, 50, 0])])
        });
        cells
    })
}

/// With switches, it measures only ANSI.COM with each of them, on the first XT.
pub fn print(full: &Build, tiny: &Build, switches: &[&str]) -> Result<()> {
    let build = [full, tiny];
    let complaints = match switches {
        [] => everything(build)?,
        ["freedos"] => instructions(build, &[""])?,
        ["commands"] => {
            XT_SYSTEMS.iter().try_for_each(|system| commands(build, system)).map(|()| vec![])?
        }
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
    let switches = ["", "SLOW", "SMALL", "SMALL A+", "/SB", "V+ U+", "L+", "FULL", TINY];
    let mut complaints = Vec::new();
    for system in XT_SYSTEMS {
        complaints.extend(clocks(build, system, &switches, true)?);
        commands(build, system)?;
    }
    complaints.extend(control_characters(build)?);
    complaints.extend(sessions(build)?);
    instructions(build, &["", "SMALL", TINY])?;
    Ok(complaints)
}
