//! A running DOS: its files, programs, console and keyboard.

use crate::emulator::Emulator;
use crate::{Address, Agent, Machine, Registers, dosbox, mame, qemu};
use ansi::parts::{LINKED, Parts};
use std::ops::{Deref, DerefMut, Range};
use std::path::Path;
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// The most that one transfer takes.
const BLOCK: usize = 0x8000;

pub struct Dos {
    agent: Agent,
    pub machine: Machine,
    _emulator: Emulator,
    folder: TempDir,
}

#[derive(Debug)]
pub struct Output {
    pub code: u8,
    pub bytes: Vec<u8>,
}

impl Output {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }
}

impl Deref for Dos {
    type Target = Agent;

    fn deref(&self) -> &Agent {
        &self.agent
    }
}

impl DerefMut for Dos {
    fn deref_mut(&mut self) -> &mut Agent {
        &mut self.agent
    }
}

impl Dos {
    pub(crate) fn new(agent: Agent, machine: Machine, emulator: Emulator, folder: TempDir) -> Self {
        Self { agent, machine, _emulator: emulator, folder }
    }

    /// Where the emulator runs and leaves its files.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn monitor(&self, command: &str) {
        qemu::monitor(self.folder(), command).expect("QEMU's monitor does not answer");
    }

    /// Boots QEMU again. Memory keeps its bytes, as after Ctrl-Alt-Del.
    pub fn reboot(&mut self) {
        const FLUSH_BUFFERS: u16 = 0x0D00;
        self.interrupt(0x21, Registers::ax(FLUSH_BUFFERS));
        self.monitor("system_reset");
        self.agent.hear_greeting().expect("it did not boot again");
    }

    /// Of QEMU. It needs no answer from the agent.
    pub fn dump(&self, from: usize, count: usize) -> Vec<u8> {
        self.monitor(&format!("pmemsave {from} {count} \"memory\""));
        std::fs::read(self.folder().join("memory")).expect("QEMU gives no memory")
    }

    /// Of QEMU. It needs no answer from the agent.
    pub fn is_a20_on(&self) -> bool {
        let registers = qemu::monitor(self.folder(), "info registers");
        !registers.expect("QEMU's monitor does not answer").contains("A20=0")
    }

    /// On the XT: the most clocks for which interrupts are off during `action`, among the times
    /// in which code at the `watched` addresses has run.
    pub fn longest_with_interrupts_off(
        &mut self,
        watched: Range<usize>,
        action: impl FnOnce(&mut Self),
    ) -> u32 {
        let switch = format!("out {}, al", mame::INTERRUPTS_PORT);
        std::fs::write(self.folder().join("watched"), format!("{} {}", watched.start, watched.end))
            .expect("MAME's folder has gone");
        self.run(&switch, Registers::ax(1));
        action(self);
        self.run(&switch, Registers::ax(0));
        self.report("longest")
    }

    /// On the XT: the scan lines that each adapter's screen shows, the tallest first.
    pub fn screen_heights(&mut self) -> Vec<u32> {
        self.middle_pixel();
        let text = std::fs::read_to_string(self.folder().join("heights")).unwrap_or_default();
        let mut heights = Vec::from_iter(text.lines().filter_map(|line| line.parse().ok()));
        heights.sort_by_key(|&height: &u32| std::cmp::Reverse(height));
        heights
    }

    /// A number that mame.lua has left in a file.
    fn report(&self, name: &str) -> u32 {
        let text = std::fs::read_to_string(self.folder().join(name)).unwrap_or_default();
        text.parse().unwrap_or_else(|_| panic!("MAME gives no {name}"))
    }

    /// Needs no answer from the agent.
    pub fn qemu_screen(&self) -> String {
        qemu::screen_text(self.folder())
    }

    /// The red, green and blue of a pixel in QEMU's window.
    pub fn qemu_pixel(&self, x: usize, y: usize) -> [u8; 3] {
        qemu::pixel(self.folder(), x, y).expect("QEMU gives no picture")
    }

    /// The red, green and blue that are shown in the middle of the screen, in QEMU or on the XT.
    pub fn middle_pixel(&mut self) -> [u8; 3] {
        if self.machine.is_qemu() {
            return self.qemu_pixel(320, 200);
        }
        // It takes some frames for one to be drawn.
        self.run(
            &format!(".wait: hlt\nloop .wait\nout {}, al", mame::PIXEL_PORT),
            Registers::new(0, 0, 12, 0),
        );
        let [_, red, green, blue] = self.report("pixel").to_be_bytes();
        [red, green, blue]
    }

    /// Gives the screen that has met the condition. Windows's setup takes minutes on a busy host.
    #[track_caller]
    pub fn wait_until(&self, condition: impl Fn(&str) -> bool) -> String {
        qemu::wait_until(self.folder(), Duration::from_secs(600), condition)
    }

    pub fn fill_buffer(&mut self, bytes: &[u8]) {
        let buffer = self.buffer();
        self.write(buffer, bytes);
    }

    pub fn read_buffer(&mut self, count: usize) -> Vec<u8> {
        let buffer = self.buffer();
        self.read(buffer, count)
    }

    /// An INT 21h call that must not set the carry.
    pub fn call(&mut self, ax: u16, bx: u16, cx: u16, dx: u16) -> Registers {
        let answer = self.run("clc\nint 21h", Registers::new(ax, bx, cx, dx));
        assert!(!answer.carry(), "INT 21h AX={ax:04X} failed with {}", answer.ax);
        answer
    }

    /// `function` is 3C00h to create the file, or 3Dxxh.
    pub fn open(&mut self, function: u16, name: &str) -> u16 {
        self.fill_buffer(format!("{name}\0").as_bytes());
        self.call(function, 0, 0, 0).ax
    }

    pub fn close(&mut self, handle: u16) {
        self.call(0x3E00, handle, 0, 0);
    }

    /// One AH=40h. Gives the count written.
    pub fn write_handle(&mut self, handle: u16, bytes: &[u8]) -> usize {
        self.fill_buffer(bytes);
        self.call(0x4000, handle, bytes.len() as u16, 0).ax.into()
    }

    pub fn read_handle(&mut self, handle: u16, most: usize) -> Vec<u8> {
        let count = self.call(0x3F00, handle, most as u16, 0).ax;
        self.read_buffer(count.into())
    }

    pub fn write_file(&mut self, name: &str, contents: &[u8]) {
        let handle = self.open(0x3C00, name);
        contents
            .chunks(BLOCK)
            .for_each(|block| assert_eq!(self.write_handle(handle, block), block.len()));
        self.close(handle);
    }

    pub fn read_file(&mut self, name: &str) -> Vec<u8> {
        let handle = self.open(0x3D00, name);
        let blocks = std::iter::repeat_with(|| self.read_handle(handle, BLOCK));
        let contents = blocks.take_while(|block| !block.is_empty()).flatten().collect();
        self.close(handle);
        contents
    }

    /// Runs `action` with a standard handle leading to a file or device that `open` gave.
    pub fn redirected<T>(
        &mut self,
        standard: u16,
        to: u16,
        action: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let saved = self.call(0x4500, standard, 0, 0).ax;
        self.call(0x4600, to, standard, 0);
        self.close(to);
        let result = action(self);
        self.call(0x4600, saved, standard, 0);
        self.close(saved);
        result
    }

    pub fn set_raw(&mut self, handle: u16, raw: bool) {
        let information = self.call(0x4400, handle, 0, 0).dx & 0xDF;
        self.call(0x4401, handle, 0, information | u16::from(raw) << 5);
    }

    /// Lays out an EXEC call in the buffer, and gives its routine and registers.
    pub fn exec_call(&mut self, program: &str, arguments: &str) -> (&'static str, Registers) {
        /// DOS 2 loses the stack.
        const EXEC: &str =
            "mov [cs:.sp], sp\nint 21h\nmov bx, cs\nmov ss, bx\nmov sp, [cs:.sp]\nret\n.sp: dw 0";
        const TAIL: u16 = 0x80;
        const PARAMETERS: u16 = 0x40;
        let buffer = self.buffer();
        self.fill_buffer(format!("{program}\0").as_bytes());
        self.write(
            buffer.plus(TAIL),
            &[&[arguments.len() as u8 + 1, b' '], arguments.as_bytes(), b"\r"].concat(),
        );
        let agent = self.segment;
        self.write_words(buffer.plus(PARAMETERS), &[0, TAIL, buffer.0, 0x5C, agent, 0x6C, agent]);
        (EXEC, Registers::new(0x4B00, PARAMETERS, 0, 0))
    }

    pub fn start_program(&mut self, program: &str, arguments: &str) {
        let (routine, registers) = self.exec_call(program, arguments);
        self.start(routine, registers);
    }

    /// Gives its exit code.
    pub fn finish_program(&mut self) -> u8 {
        assert!(!self.finish().carry(), "the program could not be run");
        self.call(0x4D00, 0, 0, 0).al()
    }

    /// Runs a program with its output on the screen, and gives its exit code.
    pub fn execute(&mut self, program: &str, arguments: &str) -> u8 {
        self.start_program(program, arguments);
        self.finish_program()
    }

    pub fn capture(&mut self, program: &str, arguments: &str) -> Output {
        let file = self.open(0x3C00, "OUTPUT.TMP");
        let code = self.redirected(1, file, |dos| dos.execute(program, arguments));
        Output { code, bytes: self.read_file("OUTPUT.TMP") }
    }

    pub fn shell_path(&self) -> &'static str {
        if self.machine.has_real_kernel() { "A:\\COMMAND.COM" } else { "Z:\\COMMAND.COM" }
    }

    pub fn shell(&mut self, command: &str) {
        self.execute(self.shell_path(), &format!("/C {command}"));
    }

    /// Byte by byte through INT 29h.
    pub fn feed(&mut self, bytes: &[u8]) {
        for block in bytes.chunks(BLOCK) {
            self.fill_buffer(block);
            self.run("lodsb\nint 29h\nloop routine", Registers::new(0, 0, block.len() as u16, 0));
        }
    }

    /// Presses keys, named as QEMU names them, and waits until the BIOS holds them. At most 15.
    pub fn press(&mut self, keys: &str) {
        let (expected, deadline) = (
            self.keys_waiting() + keys.split(' ').count(),
            Instant::now() + Duration::from_secs(30),
        );
        self.send_keys(keys, 0.1);
        while self.keys_waiting() < expected {
            assert!(Instant::now() < deadline, "the keys `{keys}` never arrived");
        }
    }

    /// Starts the routine that `start` starts, and presses keys about two seconds into it.
    pub fn press_during(&mut self, keys: &str, start: impl FnOnce(&mut Self)) {
        if self.machine.is_qemu() {
            start(self);
            std::thread::sleep(Duration::from_secs(2));
            self.send_keys(keys, 0.0);
        } else {
            self.send_keys(keys, 2.0);
            start(self);
        }
    }

    /// QEMU presses them at once; DOSBox-X, by itself after some seconds.
    pub fn send_keys(&mut self, keys: &str, delay: f32) {
        if self.machine.is_qemu() {
            keys.split(' ').for_each(|key| self.monitor(&format!("sendkey {key} 5")));
        } else {
            self.shell(&dosbox::typing_command(keys, delay));
        }
    }

    /// Puts keystrokes into the BIOS's buffer, as its keyboard interrupt would.
    pub fn stuff(&mut self, keystrokes: &[u16]) {
        for &keystroke in keystrokes {
            let tail = self.word(Address(0x40, 0x1C));
            self.write_words(Address(0x40, tail), &[keystroke]);
            self.write_words(Address(0x40, 0x1C), &[0x1E + (tail - 0x1E + 2) % 32]);
        }
    }

    /// The parts of the driver's instance at this segment.
    pub fn parts_of(&mut self, instance: u16) -> Parts {
        /// In the settings, which start an instance.
        const PARTS_FIELD: u16 = 8;
        let bits = self.read(Address(instance, PARTS_FIELD), size_of::<Parts>());
        let mut parts = Parts::NONE;
        for number in 0..LINKED {
            parts.set_number(number as u8, bits[number / 8] >> (number % 8) & 1 != 0);
        }
        parts
    }

    pub fn keys_waiting(&mut self) -> usize {
        let ends = self.read_words(Address(0x40, 0x1A), 2);
        usize::from(ends[1].wrapping_sub(ends[0]) % 32 / 2)
    }

    /// The paragraphs of the largest free block, and of all free blocks, in DOS's chain.
    pub fn free_memory(&mut self) -> (u16, u16) {
        let lists = self.call(0x5200, 0, 0, 0);
        let mut block = self.word(Address(lists.es, lists.bx - 2));
        let (mut run, mut largest, mut total) = (0, 0, 0);
        loop {
            let header = self.read(Address(block, 0), 5);
            let size = u16::from_le_bytes([header[3], header[4]]) + 1;
            run = if header[1..3] == [0, 0] { run + size } else { 0 };
            (largest, total) = (largest.max(run), total + run.min(size));
            if header[0] != b'M' {
                assert_eq!(header[0], b'Z', "the memory chain is broken");
                return (largest, total);
            }
            block += size;
        }
    }
}
