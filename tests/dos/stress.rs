use crate::*;
use rig::{Address, Agent, Registers};
use xtask::resident::Symbol;

suite! {
    noise on [FREEDOS];
    deep_bios_calls_under_output_from_the_timer on [VGA, CGA, FREEDOS, ibm("vga")];
    a_mouse_and_code_pages_on_a_deep_bios on [BOCHS], if has_program("MOUSE.COM");
    interrupts_that_take_110_bytes on [BOCHS], soak [DOS3, DOS6, FREEDOS];
    registers_flags_and_the_callers_stack on [VGA, FREEDOS, DOS3], soak kernels();
}

const PAINT: u8 = 0xA5;

/// So that hardware interrupts use the stack that the driver is on, not those that DOS keeps for them.
fn without_interrupt_stacks(machine: Machine, arguments: &str) -> Dos {
    boot(machine).config("STACKS=0,0").autoexec(&format!("ANSI {arguments}")).start().unwrap()
}

/// Prints from the timer's interrupt, so many times a second.
fn print_from_the_timer(dos: &mut Dos, hertz: u32) {
    dos.run(
        "mov al, 36h\nout 43h, al\nmov al, bl\nout 40h, al\nmov al, bh\nout 40h, al",
        Registers::new(0, (1_193_182 / hertz) as u16, 0, 0),
    );
    dos.hook(0x1C, "push ax\nmov al, '*'\nint 29h\nmov al, 8\nint 29h\npop ax");
}

const NOISE_BYTES: usize = 50_000;
const BYTE_BY_BYTE: &str = ".next: lodsb\nint 29h\nloop .next";
const WHOLE: &str = "int 21h";
const DRAIN_KEYS: &str =
    ".next: mov ah, 1\nint 16h\njz .done\nmov ah, 0\nint 16h\njmp .next\n.done:";

/// Random bytes, half of them drawn from what sequences are made of. A video mode would be set by
/// `h` or `l`, so those are left out.
fn noise_bytes(seed: u64) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let pieces = std::iter::repeat_with(|| match rng.usize(..32) {
        0..3 => b"\x1b[".to_vec(),
        pick @ 3..16 => vec![b"01234;;;HHpy\""[pick - 3]],
        _ => vec![rng.u8(..)],
    });
    pieces.flatten().filter(|byte| !b"hl".contains(byte)).take(NOISE_BYTES).collect()
}

/// Ten megabytes in the soak.
fn noise(machine: Machine) {
    let dos = &mut without_interrupt_stacks(machine, "/B2000");
    dos.set_raw(1, true);
    for routine in [BYTE_BY_BYTE, WHOLE, DRAIN_KEYS] {
        dos.load(routine);
    }
    print_from_the_timer(dos, 1000);
    let dump = |dos: &mut Dos| dos.dump(0, 0x10_0000);
    dos.write_handle(1, b"\t");
    let before = dump(dos);
    for seed in seeds(2, 200) {
        dos.fill_buffer(&noise_bytes(seed));
        dos.start(
            if seed % 4 == 0 { BYTE_BY_BYTE } else { WHOLE },
            Registers::new(0x4000, 1, NOISE_BYTES as u16, 0),
        );
        // A letter makes DOS take over the write; Shift only interrupts it.
        dos.monitor(if seed % 8 == 1 { "sendkey a 1" } else { "sendkey shift 1" });
        dos.finish();
        dos.run(DRAIN_KEYS, Registers::default());
    }
    let after = dump(dos);

    let instance = dos.vector(0x29).0;
    let own = |place: Address| Address(instance, place.1).linear();
    let hooks = [0x29, 0x2D].map(|number| dos.vector(number));
    let list = dos.interrupt(0x2D, Registers::ax(4)).bx;
    let end = dos.word(hooks[1].plus(18 + 3));
    let kernel = usize::from(dos.call(0x3400, 0, 0, 0).es) * 16;
    let agent = usize::from(dos.segment) * 16;
    let allowed = [
        0x400..0x500,
        // The instance, but for its hooks.
        own(Address(0, 0))..own(hooks[0]),
        own(Address(0, list + 15))..Address(end, 0).linear(),
        // DOS's variables and stacks, for the writes that were left to it.
        0x700..kernel + 0x1800,
        agent..agent + usize::from(Agent::ROUTINES.start),
        agent + usize::from(Agent::STACK.start)..dos.buffer().linear() + 0x10000,
        // The BIOS's own data and stacks.
        0x9F000..0xA0000,
        0xE0000..0xF0000,
        0xB8000..0xB8000 + 4000,
    ];
    let allowed = [&allowed[..], &operands(dos, instance, end)].concat();
    let mut changed = (0..before.len()).filter(|&at| before[at] != after[at]);
    assert_eq!(changed.find(|at| !allowed.iter().any(|range| range.contains(at))), None);
}

/// The places in its instructions that the driver writes to.
fn operands(dos: &mut Dos, instance: u16, code: u16) -> Vec<Range<usize>> {
    const BYTES: [&str; 2] = ["LETTER_ATTRIBUTE", "KNOWN_FILE"];
    const WORDS: [&str; 9] = [
        "ROW_CHECKSUM",
        "ROW_START",
        "ROW_LIMIT",
        "ROW_SECOND_CELL",
        "ROW_SEGMENT",
        "CRTC_PORT",
        "KNOWN_SEGMENT",
        "KNOWN_FLAGS",
        "KNOWN_MODE",
    ];
    let parts = dos.parts_of(instance);
    let place = |symbol: &Symbol| {
        let start = Address(if symbol.is_code { code } else { instance }, symbol.offset).linear();
        start
            ..start
                + usize::from(BYTES.contains(&symbol.name))
                + 2 * usize::from(WORDS.contains(&symbol.name))
    };
    BUILD.resident.symbols(&parts).iter().map(place).filter(|place| !place.is_empty()).collect()
}

fn work_in_modes(dos: &mut Dos, modes: &[u8]) {
    for mode in modes {
        let work = format!(
            "\r\x1b[={mode}h\x1b[?25h\x1b[99;70Hab\x1b[P\x1b[@\ttext\r\n\x1b[1J\x1b[97;98p"
        );
        dos.write_handle(1, work.as_bytes());
        dos.fill_buffer(&[0, 0, 14, 0]);
        dos.interrupt(0x21, Registers::new(0x440C, 1, 0x037F, 0));
        dos.interrupt(0x21, Registers::new(0x440C, 1, 0x035F, 0));
    }
}

fn check_still_whole(dos: &mut Dos) {
    dos.write_handle(1, b"\x1b[=3h");
    reinstall(dos, "");
    output::compare_with_the_model(dos, 0..1);
}

fn deep_bios_calls_under_output_from_the_timer(machine: Machine) {
    let dos = &mut without_interrupt_stacks(machine, "SLOW");
    let timer = dos.vector(0x1C);
    print_from_the_timer(dos, if machine.is_qemu() { 100 } else { 19 });
    work_in_modes(dos, &[3, 50, 6, if machine == CGA { 4 } else { 18 }]);
    dos.set_vector(0x1C, timer);
    check_still_whole(dos);
}

fn a_mouse_and_code_pages_on_a_deep_bios(machine: Machine) {
    let boot = display_calls::with_code_page_850(machine).file("MOUSE.COM", &program("MOUSE.COM"));
    let dos = &mut boot.autoexec("MOUSE").autoexec("ANSI").start().unwrap();
    assert_eq!(dos.interrupt(0x33, Registers::ax(0)).ax, 0xFFFF);
    dos.interrupt(0x33, Registers::ax(1));
    for _ in 0..3 {
        dos.monitor("mouse_move 20 20");
        dos.write_handle(1, b"\x1b[=3h\x1b[=50h");
        assert_eq!(dos.video().rows, 50);
        work_in_modes(dos, &[18, 3]);
    }
    dos.interrupt(0x33, Registers::ax(0));
    check_still_whole(dos);
}

/// The program's stack has room for such an interrupt, or for what DOS pushes, but not for more.
fn interrupts_that_take_110_bytes(machine: Machine) {
    let dos = &mut without_interrupt_stacks(machine, "");
    dos.run(
        "mov al, 36h\nout 43h, al\nmov al, 0\nout 40h, al\nmov al, 2\nout 40h, al",
        Registers::default(),
    );
    let timer = dos.hook(8, &format!("{}add sp, 104", "push ax\n".repeat(52)));
    let text = rig::streams::text(1, 70);
    for _ in 0..20 {
        dos.fill_buffer(&text);
        let (_, depth) =
            call_on_painted_stack(dos, 0x21, Registers::new(0x4000, 1, text.len() as u16, 0));
        assert!(depth <= 112, "a write takes {depth} bytes");
    }
    dos.set_vector(8, timer);
    check_still_whole(dos);
}

/// Makes a call on a painted stack with known flags and BP, and leaves BP and the stack behind.
pub fn call_on_painted_stack(
    dos: &mut Dos,
    number: u8,
    registers: Registers,
) -> (Registers, usize) {
    const STACK_END: u16 = 0x1100;
    let stack = dos.buffer().plus(STACK_END - 0x100);
    dos.write(stack, &[PAINT; 0x100]);
    let source = format!(
        "cli\nmov [cs:.sp], sp\npush ds\npop ss\nmov sp, {STACK_END}\nmov bp, 0CD4h\npush bp\npopf\nint {number}\n\
         mov [{STACK_END}], bp\nmov bp, cs\nmov ss, bp\nmov sp, [cs:.sp]\nret\n.sp: dw 0"
    );
    let answer = dos.run(&source, registers);
    assert_eq!(dos.word(stack.plus(0x100)), 0x0CD4, "BP");
    (answer, dos.read(stack, 0x100).iter().skip_while(|&&byte| byte == PAINT).count())
}

fn registers_flags_and_the_callers_stack(machine: Machine) {
    let dos = &mut installed(machine, "");
    // A timer tick would add its own use of the stack.
    dos.run("in al, 21h\nor al, 1\nout 21h, al", Registers::default());
    let buffer = dos.buffer().0;
    let marked = Registers {
        ax: 0,
        bx: 1,
        cx: 3,
        dx: 0x0078,
        si: 0x5555,
        di: 0x6666,
        ds: buffer,
        es: 0x7777,
        flags: 0,
    };
    let mut calls: Vec<(u8, u16, u16)> = b"ab\x1b[1m\n\x1b[2J"
        .iter()
        .map(|&byte| 0x1200 | u16::from(byte))
        .map(|ax| (0x29, ax, ax))
        .collect();
    calls.extend([(0x2F, 0x1A00, 0x1AFF), (0x2D, 0x0001, 0x0000)]);
    if machine.has_real_kernel() {
        calls.extend([
            (0x21, 0x4000, 3),
            (0x21, 0x0900, 0x0924),
            // The first letter enables the fast path for the others.
            (0x21, 0x0233, 0x0278),
            (0x21, 0x0633, 0x0678),
            (0x21, 0x0233, 0x0278),
        ]);
    }
    for speed in ["FAST", "SLOW"] {
        dos.execute("ANSI.COM", speed);
        dos.write(Address(buffer, marked.dx), b"\x1b[K$");
        for &(number, ax, result) in &calls {
            let (answer, depth) = call_on_painted_stack(dos, number, Registers { ax, ..marked });
            assert_eq!(
                Registers { flags: answer.flags & 0xFD5, ..answer },
                Registers { ax: result, flags: 0xCD4, ..marked }
            );
            // By INT 29h the BIOS too runs on that stack.
            assert!(
                depth <= 72 || number == 0x29,
                "INT {number:02X}h AX={ax:04X} takes {depth} bytes"
            );
        }
    }
}
