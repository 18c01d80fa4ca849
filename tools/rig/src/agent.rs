//! The host's end of the line to agent.asm. A machine that stops answering is a panic.

use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::ops::Range;
use std::process::Command;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Address(pub u16, pub u16);

impl Address {
    pub fn plus(self, bytes: u16) -> Self {
        Self(self.0, self.1.wrapping_add(bytes))
    }

    pub fn linear(self) -> usize {
        usize::from(self.0) * 16 + usize::from(self.1)
    }
}

/// On the way in, a DS or ES of 0 stands for the agent's buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Registers {
    pub ax: u16,
    pub bx: u16,
    pub cx: u16,
    pub dx: u16,
    pub si: u16,
    pub di: u16,
    pub ds: u16,
    pub es: u16,
    pub flags: u16,
}

impl Registers {
    pub fn new(ax: u16, bx: u16, cx: u16, dx: u16) -> Self {
        Self { ax, bx, cx, dx, ..Self::default() }
    }

    pub fn ax(ax: u16) -> Self {
        Self::new(ax, 0, 0, 0)
    }

    pub fn al(self) -> u8 {
        self.ax as u8
    }

    pub fn carry(self) -> bool {
        self.flags & 0x01 != 0
    }

    pub fn zero(self) -> bool {
        self.flags & 0x40 != 0
    }
}

pub fn assemble(source: &str) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let (input, output) = (folder.path().join("in.asm"), folder.path().join("out.bin"));
    fs::write(&input, source)?;
    let nasm = Command::new("nasm")
        .arg(&input)
        .arg("-o")
        .arg(&output)
        .output()
        .context("can't run nasm")?;
    ensure!(nasm.status.success(), "{}", String::from_utf8_lossy(&nasm.stderr));
    Ok(fs::read(output)?)
}

/// Why a routine has given no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Silence {
    Hung,
    AfterReset,
}

pub struct Agent {
    line: TcpStream,
    pub segment: u16,
    routines: HashMap<String, u16>,
    routines_end: u16,
}

impl Agent {
    /// Offsets in the agent's segment.
    pub const ROUTINES: Range<u16> = 0x200..0x3000;
    pub const STACK: Range<u16> = 0x4000..0x5000;

    pub(crate) fn greet(line: TcpStream) -> Result<Self> {
        line.set_read_timeout(Some(PATIENCE))?;
        line.set_nodelay(true)?;
        let mut agent =
            Self { line, segment: 0, routines: HashMap::new(), routines_end: Self::ROUTINES.start };
        agent.hear_greeting()?;
        Ok(agent)
    }

    /// Waits for an agent that has just started.
    pub(crate) fn hear_greeting(&mut self) -> Result<()> {
        let mut segment = [0; 2];
        self.line.read_exact(&mut segment)?;
        self.segment = u16::from_le_bytes(segment);
        (self.routines, self.routines_end) = (HashMap::new(), Self::ROUTINES.start);
        Ok(())
    }

    /// For a routine that is to take more than a minute.
    pub fn wait_up_to(&mut self, patience: Duration) {
        self.line.set_read_timeout(Some(patience)).expect("the emulator has gone");
    }

    /// The host's end of COM1, for as long as a program uses that in the agent's place.
    pub fn line(&self) -> TcpStream {
        self.line.try_clone().expect("the emulator has gone")
    }

    /// 64 KB for a test's data.
    pub fn buffer(&self) -> Address {
        Address(self.segment + Self::STACK.end / 16, 0)
    }

    fn send(&mut self, letter: u8, words: &[u16], bytes: &[u8]) {
        let words = words.iter().flat_map(|word| word.to_le_bytes());
        let request: Vec<u8> =
            [letter].into_iter().chain(words).chain(bytes.iter().copied()).collect();
        self.line.write_all(&request).expect("the emulator has gone");
    }

    fn receive(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = vec![0; count];
        self.line.read_exact(&mut bytes).expect("the machine has hung or gone");
        bytes
    }

    pub fn read(&mut self, from: Address, count: usize) -> Vec<u8> {
        if count > 0 {
            self.send(b'R', &[from.0, from.1, count as u16], &[]);
        }
        self.receive(count)
    }

    pub fn read_words(&mut self, from: Address, count: usize) -> Vec<u16> {
        words(&self.read(from, 2 * count))
    }

    pub fn word(&mut self, at: Address) -> u16 {
        self.read_words(at, 1)[0]
    }

    pub fn pointer(&mut self, at: Address) -> Address {
        let words = self.read_words(at, 2);
        Address(words[1], words[0])
    }

    pub fn write(&mut self, to: Address, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.send(b'W', &[to.0, to.1, bytes.len() as u16], bytes);
            self.receive(1);
        }
    }

    pub fn write_words(&mut self, to: Address, words: &[u16]) {
        self.write(to, &words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>());
    }

    /// Assembles 8086 code into the agent's segment, once, to stay there. A `ret` is added.
    pub fn load(&mut self, source: &str) -> Address {
        if !self.routines.contains_key(source) {
            let start = self.routines_end;
            let code = assemble(&format!("cpu 8086\norg {start}\nroutine:\n{source}\nret"))
                .expect("bad assembly");
            self.routines_end += code.len() as u16;
            assert!(Self::ROUTINES.contains(&self.routines_end), "too many routines");
            self.write(Address(self.segment, start), &code);
            self.routines.insert(source.into(), start);
        }
        Address(self.segment, self.routines[source])
    }

    /// Calls a routine without waiting for it to return.
    pub fn start(&mut self, source: &str, registers: Registers) {
        let Registers { ax, bx, cx, dx, si, di, ds, es, .. } = registers;
        let [ds, es] = [ds, es].map(|segment| if segment == 0 { self.buffer().0 } else { segment });
        let routine = self.load(source).1;
        self.send(b'C', &[routine, ax, bx, cx, dx, si, di, ds, es], &[]);
    }

    pub fn finish(&mut self) -> Registers {
        self.try_finish().expect("the machine has hung or gone")
    }

    pub fn try_finish(&mut self) -> Result<Registers, Silence> {
        // An agent that has started again sends only one word.
        let mut bytes = [0; 18];
        self.line.read_exact(&mut bytes[..2]).map_err(|_| Silence::Hung)?;
        self.line.read_exact(&mut bytes[2..]).map_err(|_| Silence::AfterReset)?;
        let [ax, bx, cx, dx, si, di, ds, es, flags] = words(&bytes)[..] else { unreachable!() };
        Ok(Registers { ax, bx, cx, dx, si, di, ds, es, flags })
    }

    pub fn run(&mut self, source: &str, registers: Registers) -> Registers {
        self.start(source, registers);
        self.finish()
    }

    pub fn interrupt(&mut self, number: u8, registers: Registers) -> Registers {
        self.run(&format!("int {number}"), registers)
    }

    pub fn vector(&mut self, number: u8) -> Address {
        self.pointer(Address(0, 4 * u16::from(number)))
    }

    pub fn set_vector(&mut self, number: u8, handler: Address) {
        let registers = Registers::new(handler.1, 4 * u16::from(number), 0, handler.0);
        self.run("cli\nmov ds, cx\nmov [bx], ax\nmov [bx + 2], dx", registers);
    }

    /// Hooks an interrupt. The handler's source may jump to `previous`. Gives the old handler.
    pub fn hook(&mut self, number: u8, source: &str) -> Address {
        let old = self.vector(number);
        let handler = self.load(&format!("{source}\nprevious: jmp {}:{}", old.0, old.1));
        self.set_vector(number, handler);
        old
    }
}

fn words(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair)).collect()
}
