//! Seeded lists of steps for program.asm.

use fastrand::Rng;
use rig::Address;

/// Offsets in the agent's buffer, whose start the steps take.
pub const PROGRESS: u16 = 0x3FFE;
pub const DATA: u16 = 0x4000;
pub const STEP_BYTES: usize = 10;
const PRINTER: u16 = 4;

/// It prints by INT 29h, sets A20 to bit 1 of its argument unless under a memory manager, and ends.
pub const CHILD: &str = "org 100h\nmov al, '*'\nint 29h\nsmsw ax\ntest al, 1\njnz end\n\
    in al, 92h\nand al, 0FCh\nmov ah, [81h]\nand ah, 2\nor al, ah\nout 92h, al\n\
    end: mov ax, 4C00h\nint 21h";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    OneCall,
    EachByDos,
    EachBy29h,
    TypeKey,
    Keyboard,
    Multiplex,
    Video,
    SumScreen,
    Xms,
    A20ByBios,
    A20ByPort,
    A20ByController,
    Child,
}

/// What a program needs to use XMS memory, and to run a child.
#[derive(Clone, Copy)]
pub struct Hardware {
    pub xms_driver: Address,
    pub xms_handle: u16,
    pub buffer_segment: u16,
    pub is_freedos: bool,
}

#[derive(Default)]
pub struct List {
    pub steps: Vec<u8>,
    pub data: Vec<u8>,
    pub kinds: Vec<Kind>,
    /// Which bits of each step's result mean something.
    pub masks: Vec<u16>,
}

impl List {
    /// It keeps to what every ANSI.SYS does alike, and has a key waiting most of the time.
    pub fn random(seed: u64, raw: u16, hardware: Option<Hardware>) -> Self {
        let (mut rng, mut list) = (Rng::with_seed(seed), Self::default());
        let rng = &mut rng;
        list.add_text(Kind::OneCall, 0x4000, 1, "^0m^2J^97;\"xy\"p", 0);
        for _ in 0..25 {
            let (key, characters) = [(0x1E61, 2), (0x3062, 1)][rng.usize(..2)];
            list.add(Kind::TypeKey, [key, 0, 0, 0], 0);
            for _ in 0..2 {
                let [first, second] = [(); 2]
                    .map(|()| String::from_iter((0..rng.u8(1..16)).map(|_| rng.lowercase())));
                let (row, column, colour) = (rng.u8(1..24), rng.u8(1..20), rng.u8(31..38));
                let drawing = format!("^{row};{column}H{first}^K^1;{colour}m{first}^2C^0m");
                for text in [drawing, second] {
                    hardware.inspect(|&hardware| list.use_hardware(rng, hardware));
                    list.write(rng, raw, &text);
                }
            }
            hardware.inspect(|&hardware| list.use_hardware(rng, hardware));
            match rng.u8(..6) {
                0 => list.add_text(Kind::OneCall, 0x4000, PRINTER, "p", 0xFFFF),
                1 | 2 => list.write(rng, raw, "^25;1Hlast\r\n"),
                _ => {}
            }
            for _ in 0..characters {
                list.add(Kind::OneCall, [[0x0700, 0x0800][rng.usize(..2)], 0, 0, 0], 0xFF);
            }
        }
        list
    }

    fn add(&mut self, kind: Kind, ax_to_dx: [u16; 4], mask: u16) {
        self.steps.extend([kind as u8, 0]);
        self.steps.extend(ax_to_dx.map(u16::to_le_bytes).as_flattened());
        self.kinds.push(kind);
        self.masks.push(mask);
    }

    /// Gives the offset.
    fn store(&mut self, bytes: &[u8]) -> u16 {
        self.data.extend(bytes);
        DATA + (self.data.len() - bytes.len()) as u16
    }

    fn store_words(&mut self, words: &[u16]) -> u16 {
        self.store(&Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes())))
    }

    /// `^` stands for `ESC[`.
    fn add_text(&mut self, kind: Kind, ax: u16, handle: u16, text: &str, mask: u16) {
        let is_whole = match kind {
            Kind::OneCall => handle != PRINTER,
            Kind::EachByDos => !text.contains('^'),
            // ANSI.SYS can't be re-entered.
            _ => false,
        };
        let text = text.replace('^', "\x1b[");
        let (start, offset) = (self.steps.len(), self.store(format!("{text}$").as_bytes()));
        self.add(kind, [ax, handle, text.len() as u16, offset], mask);
        self.steps[start + 1] = is_whole.into();
    }

    fn write(&mut self, rng: &mut Rng, raw: u16, text: &str) {
        match rng.u8(..6) {
            0 => self.add_text(Kind::OneCall, 0x4000, 1, text, 0xFFFF),
            1 => self.add_text(Kind::OneCall, 0x4000, raw, text, 0xFFFF),
            2 => self.add_text(Kind::OneCall, 0x0900, 0, text, 0),
            3 => self.add_text(Kind::EachByDos, 0x0200, 0, text, 0),
            4 => self.add_text(Kind::EachByDos, 0x0600, 0, text, 0),
            _ => self.add_text(Kind::EachBy29h, 0, 0, text, 0),
        }
    }

    fn use_hardware(&mut self, rng: &mut Rng, hardware: Hardware) {
        for _ in 0..rng.u8(..3) {
            match rng.u8(..40) {
                0..24 => self.switch_a20(rng, hardware),
                24..39 => self.call_past_dos(rng, hardware),
                _ => self.run_child(rng, hardware),
            }
        }
    }

    fn call_past_dos(&mut self, rng: &mut Rng, hardware: Hardware) {
        match rng.u8(..8) {
            0 => self.move_xms_memory(hardware),
            1 | 2 => self.add(Kind::Keyboard, [0x0100, 0, 0, 0], 0),
            3 => self.add(Kind::Multiplex, [0x1A00, 0, 0, 0], 0xFF),
            4 => self.add_text(Kind::EachBy29h, 0, 0, "^25;1Hpast\r\n", 0),
            _ => self.use_video_bios(rng),
        }
    }

    fn call_xms(&mut self, Hardware { xms_driver, .. }: Hardware, ax: u16, si: u16) {
        self.add(Kind::Xms, [ax, xms_driver.0, xms_driver.1, si], 0);
    }

    fn switch_a20(&mut self, rng: &mut Rng, hardware: Hardware) {
        let is_on = u16::from(rng.bool());
        // As MS-DOS does for each program, it brings the XMS driver's count to 0.
        let count_down = |list: &mut Self| (0..6).for_each(|_| list.call_xms(hardware, 0x0600, 0));
        match rng.u8(..6) {
            0 => return self.call_xms(hardware, 0x0400 - 0x100 * is_on, 0),
            1 => return self.call_xms(hardware, 0x0600 - 0x100 * is_on, 0),
            2 => return count_down(self),
            3 => self.add(Kind::A20ByBios, [0x2400 + is_on, 0, 0, 0], 0),
            4 => self.add(Kind::A20ByPort, [2 * is_on, 0, 0, 0], 0),
            _ => self.add(Kind::A20ByController, [2 * is_on, 0, 0, 0], 0),
        }
        if is_on == 0 {
            self.call_past_dos(rng, hardware);
            // Else FreeDOS asks HimemX for A20 until the count wraps around, which takes long.
            if hardware.is_freedos || rng.bool() {
                count_down(self);
            }
        }
    }

    fn move_xms_memory(&mut self, hardware: Hardware) {
        let order = [512, 0, 0, 0, hardware.buffer_segment, hardware.xms_handle, 0, 0];
        let order = self.store_words(&order);
        self.call_xms(hardware, 0x0B00, order);
    }

    /// It comes back to 80 by 25, where `V+` and `L+` show nothing that ANSI.SYS does not.
    fn use_video_bios(&mut self, rng: &mut Rng) {
        const SUM: [u16; 4] = [0, 0, 80 * 25, 0];
        let mode_3 = [[0x0003, 0, 0, 0], [0x0083, 0, 0, 0]][rng.usize(..2)];
        let calls: &[[u16; 4]] = match rng.u8(..10) {
            0 => &[mode_3],
            1 => &[[[0x01, 0x06, 0x13][rng.usize(..3)], 0, 0, 0], [0x0003, 0, 0, 0]],
            2 => &[[0x1112, 0, 0, 0], mode_3],
            // Without the change of mode, MS-DOS 6's ANSI.SYS may run off the foot of the screen.
            3 => &[[0x1112, 0, 0, 0], [0x1114, 0, 0, 0], mode_3],
            4 => &[[0x0600, 0x0700, 0, 0x184F]],
            5 | 6 => &[[0x0600 + rng.u16(1..4), 0x0700, 0, 0x184F]],
            7 => &[[0x0701, 0x1700, 0x0205, 0x1240]],
            _ => &[[0x0200, 0, 0, 0x1800], [0x0E0A, 7, 0, 0]],
        };
        self.add(Kind::SumScreen, SUM, 0xFFFF);
        calls.iter().for_each(|&call| self.add(Kind::Video, call, 0));
    }

    fn run_child(&mut self, rng: &mut Rng, Hardware { buffer_segment, .. }: Hardware) {
        let name = self.store(b"CHILD.COM\0");
        let tail = self.store(&[1, b'0' + 2 * rng.u8(..2), b'\r']);
        let pointers = [[tail, buffer_segment]; 3];
        let parameters = self.store_words(&[&[0], pointers.as_flattened()].concat());
        self.add(Kind::Child, [0, parameters, 0, name], 0xFFFF);
    }
}
