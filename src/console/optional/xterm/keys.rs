//! `X+`: the keys that have no character, as an xterm sends them.

use super::input::Input;
use crate::console::keys::table::{EXTENDED, GREY};

// The PC's scan codes.
const SHIFT_TAB: u8 = 0x0F;
const F1: u8 = 0x3B;
const SHIFT_F1: u8 = 0x54;
const ALT_F10: u8 = 0x71;
const F11: u8 = 0x85;
const F12: u8 = 0x86;
const SHIFT_F11: u8 = 0x87;
const ALT_F12: u8 = 0x8C;

/// For the scan codes from F1 to Delete: the sequence's final letter, or else the number before its
/// `~`. F11 and F12 have the places of Num Lock and Scroll Lock, which are no keystrokes.
#[rustfmt::skip]
const CODES: [u8; 25] = [
    b'P', b'Q', b'R', b'S', 15, 17, 18, 19, 20, 21, 23, 24,
    b'H', b'A', 5, NONE, b'D', b'E', b'C', NONE, b'F', b'B', 6, 2, 3,
];
const NONE: u8 = 0;
const PLACE_OF_F11: u8 = 10;

/// The scan codes of Home, the arrows and the like with Ctrl, each with its code.
#[rustfmt::skip]
const WITH_CTRL: [[u8; 2]; 10] = [
    [0x77, b'H'], [0x8D, b'A'], [0x84, 5], [0x73, b'D'], [0x74, b'C'],
    [0x75, b'F'], [0x91, b'B'], [0x76, 6], [0x92, 2], [0x93, 3],
];

/// An xterm's numbers for Shift, Ctrl and Alt, in the order of the PC's function keys.
const MODIFIERS: [u8; 3] = [2, CTRL, 3];
const CTRL: u8 = 5;

pub struct Key {
    code: u8,
    modifier: u8,
}

impl Key {
    pub fn of(keystroke: u16) -> Option<Self> {
        let [EXTENDED | GREY, scan] = keystroke.to_le_bytes() else { return None };
        let (place, shift) = match scan {
            SHIFT_TAB => return Some(Self { code: b'Z', modifier: NONE }),
            SHIFT_F1..=ALT_F10 => ((scan - SHIFT_F1) % 10, (scan - SHIFT_F1) / 10),
            SHIFT_F11..=ALT_F12 => (PLACE_OF_F11 + (scan - SHIFT_F11) % 2, (scan - SHIFT_F11) / 2),
            F11 | F12 => (PLACE_OF_F11 + (scan - F11), u8::MAX),
            _ => (scan.wrapping_sub(F1), u8::MAX),
        };
        let Some(&code) = CODES.get(usize::from(place)) else {
            let index = (0..WITH_CTRL.len()).find(|&index| WITH_CTRL[index][0] == scan)?;
            return Some(Self { code: WITH_CTRL.get(index)?[1], modifier: CTRL });
        };
        let modifier = MODIFIERS.get(usize::from(shift)).map_or(NONE, |&modifier| modifier);
        (code != NONE).then_some(Self { code, modifier })
    }

    /// Types all that follows the ESC.
    pub fn type_rest(self, has_application_keys: bool, input: &mut Input) {
        let Self { code, modifier } = self;
        let (number, command) = if code < b'A' { (code, b'~') } else { (1, code) };
        let is_single_shift = modifier == NONE
            && matches!(code, b'A'..=b'S')
            && (has_application_keys || code >= b'P');
        input.push(if is_single_shift { b'O' } else { b'[' });
        if modifier != NONE {
            input.push_parameter(number, b';');
            input.push_parameter(modifier, command);
        } else if code < b'A' {
            input.push_parameter(number, command);
        } else {
            input.push(command);
        }
    }
}
