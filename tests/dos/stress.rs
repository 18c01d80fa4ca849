use crate::*;
use rig::{Address, Agent, Registers};

suite! {
    ten_megabytes_of_noise on [FREEDOS];
    the_private_stack_has_a_margin on [VGA, CGA, FREEDOS];
    registers_flags_and_the_callers_stack on [VGA, FREEDOS];
}

const PAINT: u8 = 0xA5;
/// What must stay unused. How deep interrupts nest differs from run to run.
const STACK_MARGIN: usize = 16;

/// So that hardware interrupts use the driver's stack, not those that FreeDOS keeps for them.
fn without_interrupt_stacks(machine: Machine, arguments: &str) -> Dos {
    boot(machine).config("STACKS=0,0").autoexec(&format!("ANSI {arguments}")).start().unwrap()
}

struct PrivateStack(Address, usize);

impl PrivateStack {
    fn paint(dos: &mut Dos) -> Self {
        let [start, end] =
            ["resident_stack", "stack_end"].map(|name| BUILD.resident.address(name).unwrap());
        let stack = Self(Address(dos.vector(0x29).0, start), usize::from(end - start));
        dos.write(stack.0, &vec![PAINT; stack.1]);
        stack
    }

    fn check(self, dos: &mut Dos) {
        let unused = dos.read(self.0, self.1).iter().take_while(|&&byte| byte == PAINT).count();
        println!(
            "{:?}: {} of the private stack's {} bytes were used",
            dos.machine,
            self.1 - unused,
            self.1
        );
        assert!(unused >= STACK_MARGIN);
    }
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
fn noise(seed: u64) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let pieces = std::iter::repeat_with(|| match rng.usize(..32) {
        0..3 => b"\x1b[".to_vec(),
        pick @ 3..16 => vec![b"01234;;;HHpy\""[pick - 3]],
        _ => vec![rng.u8(..)],
    });
    pieces.flatten().filter(|byte| !b"hl".contains(byte)).take(NOISE_BYTES).collect()
}

fn ten_megabytes_of_noise(machine: Machine) {
    let dos = &mut without_interrupt_stacks(machine, "/B2000");
    let stack = PrivateStack::paint(dos);
    dos.set_raw(1, true);
    for routine in [BYTE_BY_BYTE, WHOLE, DRAIN_KEYS] {
        dos.load(routine);
    }
    print_from_the_timer(dos, 1000);
    let dump = |dos: &mut Dos| {
        dos.monitor("pmemsave 0 0x100000 \"memory\"");
        std::fs::read(dos.folder().join("memory")).unwrap()
    };
    dos.write_handle(1, b"\t");
    let before = dump(dos);
    for seed in 0..200 {
        dos.fill_buffer(&noise(seed));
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
    let own = |name: &str| Address(instance, BUILD.resident.address(name).unwrap()).linear();
    let kernel = usize::from(dos.call(0x3400, 0, 0, 0).es) * 16;
    let agent = usize::from(dos.segment) * 16;
    let allowed = [
        0x400..0x500,
        own("is_idle")..own("BUFFER") + usize::from(ansi::buffer::RESERVED) + 2000,
        // DOS's variables and stacks, for the writes that were left to it.
        0x700..kernel + 0x1800,
        agent..agent + usize::from(Agent::ROUTINES.start),
        agent + usize::from(Agent::STACK.start)..dos.buffer().linear() + 0x10000,
        // The BIOS's own data and stacks.
        0x9F000..0xA0000,
        0xE0000..0xF0000,
        0xB8000..0xB8000 + 4000,
    ];
    let mut changed = (0..before.len()).filter(|&at| before[at] != after[at]);
    assert_eq!(changed.find(|at| !allowed.iter().any(|range| range.contains(at))), None);
    stack.check(dos);
}

/// The deepest paths go through the BIOS, and are then interrupted by more output.
fn the_private_stack_has_a_margin(machine: Machine) {
    let dos = &mut without_interrupt_stacks(machine, "SLOW");
    let stack = PrivateStack::paint(dos);
    print_from_the_timer(dos, 100);
    for mode in [3, 50, 6, if machine == CGA { 4 } else { 18 }] {
        let work = format!(
            "\r\x1b[={mode}h\x1b[?25h\x1b[99;70Hab\x1b[P\x1b[@\ttext\r\n\x1b[1J\x1b[6n\x1b[97;98p"
        );
        dos.write_handle(1, work.repeat(3).as_bytes());
        dos.fill_buffer(&[0, 0, 14, 0]);
        dos.interrupt(0x21, Registers::new(0x440C, 1, 0x037F, 0));
        dos.interrupt(0x21, Registers::new(0x440C, 1, 0x035F, 0));
    }
    stack.check(dos);
}

/// Makes a call on a painted stack with known flags and BP, and leaves BP and the stack behind.
fn call_on_painted_stack(dos: &mut Dos, number: u8, registers: Registers) -> (Registers, usize) {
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
        dx: 0,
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
    if machine.is_freedos() {
        calls.extend([(0x21, 0x4000, 3), (0x21, 0x0900, 0x0924)]);
    }
    for speed in ["FAST", "SLOW"] {
        dos.execute("ANSI.COM", speed);
        dos.fill_buffer(b"ab\n$");
        for &(number, ax, result) in &calls {
            let (answer, depth) = call_on_painted_stack(dos, number, Registers { ax, ..marked });
            assert_eq!(
                Registers { flags: answer.flags & 0xFD5, ..answer },
                Registers { ax: result, flags: 0xCD4, ..marked }
            );
            assert!(depth <= 32, "INT {number:02X}h AX={ax:04X} takes {depth} bytes");
        }
    }
}
