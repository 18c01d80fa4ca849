//! ANSI music: BASIC's PLAY language, from `ESC[M` or `ESC[N` to byte 14.

use crate::console::ascii::{CR, ESC, LF};
use crate::console::parser::{Parser, State};
use crate::console::screen::Screen;
use crate::console::seams::{Filter, PartState, Receiver};
use crate::parts::Part;

const END: u8 = 14;
/// A fifth of a whole note at one beat a minute, in the units of `Screen::sound`.
const FIFTH_OF_SLOWEST: u16 = 55_930;
/// The timer's divisors from C to B in the lowest octave. As in BASIC, `O2 A` is 440 Hz.
const DIVISORS: [u16; 12] =
    [18243, 17219, 16252, 15340, 14479, 13667, 12899, 12175, 11492, 10847, 10238, 9664];
/// From A to G, in semitones above C.
const LETTERS: [u8; 7] = [9, 11, 0, 2, 4, 5, 7];
const HIGHEST_OCTAVE: u8 = 6;
/// Notes are numbered from 1, as by the command `N`.
const HIGHEST_NOTE: u8 = 84;
const NO_COMMAND: u8 = 0;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Idle,
    Playing,
    Silenced,
}

#[repr(C)]
pub struct Music {
    phase: Phase,
    /// The command whose number, sharps and dots are being read.
    command: u8,
    number: u8,
    sharps: u8,
    dots: u8,
    octave: u8,
    length: u8,
    tempo: u8,
    /// How much of each note is silent.
    eighths_of_rest: u8,
}

impl PartState for Music {
    const NEW: Self = Self {
        phase: Phase::Idle,
        command: NO_COMMAND,
        number: 0,
        sharps: 0,
        dots: 0,
        octave: 4,
        length: 4,
        tempo: 120,
        eighths_of_rest: 1,
    };

    /// The tempo and the like outlast `M-`.
    const RESTARTED_BYTES: usize = size_of::<Phase>();

    fn is_idle(&self) -> bool {
        self.phase == Phase::Idle
    }
}

impl Filter for Music {
    /// The parser waits after its `ESC [` while music plays.
    fn byte(&mut self, byte: u8, parser: &mut Parser, to: &mut impl Receiver) -> bool {
        let speaker = &mut to.terminal().screen;
        if parser.state() != State::Opened {
            self.phase = Phase::Idle;
            return false;
        }
        match (self.phase, byte) {
            // To an xterm, `ESC[M` always deletes a line.
            (Phase::Idle, b'M') if Part::Xterm.is_on() => return false,
            (Phase::Idle, b'M' | b'N') => {
                self.phase = Phase::Playing;
                // This M is also that of `MF`, `MB`, `MN`, `ML` or `MS`.
                self.command = if byte == b'M' { byte } else { NO_COMMAND };
            }
            (Phase::Idle, _) => return false,
            (_, END | CR | LF | ESC) => {
                self.start(NO_COMMAND, speaker);
                self.phase = Phase::Idle;
                parser.abandon_sequence();
                return byte == END;
            }
            _ => self.read(byte.to_ascii_uppercase(), speaker),
        }
        true
    }
}

impl Music {
    fn read(&mut self, byte: u8, speaker: &mut impl Screen) {
        match (self.command, byte) {
            (b'M', b'F' | b'B') => self.command = NO_COMMAND,
            (b'M', b'L') => (self.command, self.eighths_of_rest) = (NO_COMMAND, 0),
            (b'M', b'N') => (self.command, self.eighths_of_rest) = (NO_COMMAND, 1),
            (b'M', b'S') => (self.command, self.eighths_of_rest) = (NO_COMMAND, 2),
            (b'M', _) => self.start(byte, speaker),
            (_, b' ') => {}
            (_, b'0'..=b'9') => {
                self.number = (u16::from(self.number) * 10 + u16::from(byte - b'0')).min(255) as u8
            }
            (_, b'#' | b'+') => self.sharps = 1,
            (_, b'-') => self.sharps = u8::MAX,
            (_, b'.') => self.dots = (self.dots + 1).min(4),
            _ => self.start(byte, speaker),
        }
    }

    /// Carries out the command so far, which is now complete, and begins the next. One that BASIC
    /// would refuse is passed over.
    fn start(&mut self, next: u8, speaker: &mut impl Screen) {
        match (self.command, self.number) {
            (letter @ b'A'..=b'G', length @ ..=64) => {
                let note = 12 * self.octave + LETTERS[usize::from(letter - b'A')] + 1;
                self.play(note.wrapping_add(self.sharps), length, speaker);
            }
            (b'N', note) => self.play(note, 0, speaker),
            (b'P', length @ ..=64) => self.play(0, length, speaker),
            (b'O', octave @ ..=HIGHEST_OCTAVE) => self.octave = octave,
            (b'<', _) => self.octave = self.octave.saturating_sub(1),
            (b'>', _) => self.octave = (self.octave + 1).min(HIGHEST_OCTAVE),
            (b'L', length @ 1..=64) => self.length = length,
            (b'T', tempo @ 32..) => self.tempo = tempo,
            _ => {}
        }
        (self.command, self.number, self.sharps, self.dots) = (next, 0, 0, 0);
    }

    /// Note 0 is a rest, and length 0 the one that `L` has set.
    fn play(&mut self, note: u8, length: u8, speaker: &mut impl Screen) {
        let length = if length == 0 { self.length } else { length };
        let whole = FIFTH_OF_SLOWEST.checked_div(self.tempo.into()).unwrap_or(0) * 5;
        let mut units = whole.checked_div(length.into()).unwrap_or(0);
        for _ in 0..self.dots {
            units += units / 2;
        }
        let divisor = match note {
            0 => 0,
            1..=HIGHEST_NOTE => DIVISORS[usize::from((note - 1) % 12)] >> ((note - 1) / 12),
            _ => return,
        };
        let rest = units / 8 * u16::from(self.eighths_of_rest);
        if self.phase == Phase::Playing
            && !(speaker.sound(divisor, units - rest) && speaker.sound(0, rest))
        {
            self.phase = Phase::Silenced;
        }
    }
}
