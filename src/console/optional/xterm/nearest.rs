//! Finds the nearest of the PC's sixteen colours, which count in ANSI's order here.

use crate::console::colours::BRIGHT;

pub struct Search {
    pub red_green_blue: [u8; 3],
    best: u8,
    distance: i16,
}

/// Each colour's thirds of full blue, green and red, in two bits each.
const THIRDS: [u8; 16] = [
    0b00_00_00, 0b00_00_10, 0b00_10_00, 0b00_01_10, 0b10_00_00, 0b10_00_10, 0b10_10_00, 0b10_10_10,
    0b01_01_01, 0b01_01_11, 0b01_11_01, 0b01_11_11, 0b11_01_01, 0b11_01_11, 0b11_11_01, 0b11_11_11,
];
const THIRD: u8 = 85;

impl Search {
    pub const NEW: Self = Self { red_green_blue: [0; 3], best: 0, distance: 0 };

    /// The nearest dark colour, and the nearest bright one, follow from red, green and blue taken
    /// singly. But the PC has brown for dark yellow, so there its neighbours are tried too. A grey
    /// never gets brown, though that is the nearest background to some.
    pub fn nearest(&mut self, may_be_bright: bool) -> u8 {
        const GREEN: u8 = 2;
        const BROWN: u8 = 3;
        const WHITE: u8 = 7;
        self.distance = i16::MAX;
        let dark = self.parts_above(THIRD);
        if dark == BROWN {
            self.consider(GREEN);
            self.consider(WHITE);
        } else {
            self.consider(dark);
        }
        let [red, green, blue] = self.red_green_blue;
        if red != green || green != blue {
            self.consider(BROWN);
        }
        if may_be_bright {
            self.consider(BRIGHT | self.parts_above(2 * THIRD));
        }
        self.best
    }

    fn parts_above(&self, level: u8) -> u8 {
        let mut bits = 0;
        for &part in self.red_green_blue.iter().rev() {
            bits <<= 1;
            if part > level {
                bits += 1;
            }
        }
        bits
    }

    /// Compares the squares of the distances, without the term that is the same for every colour.
    fn consider(&mut self, colour: u8) {
        let (mut thirds, mut distance) = (THIRDS[usize::from(colour % 16)], 0);
        for &wanted in &self.red_green_blue {
            let own = thirds % 4;
            distance += (i16::from(own * THIRD) - 2 * i16::from(wanted)) * i16::from(own);
            thirds /= 4;
        }
        if distance < self.distance {
            (self.best, self.distance) = (colour, distance);
        }
    }

    /// Sets the colour to look for to one of xterm's from 16 on: a cube of six levels, and then greys.
    /// For an earlier one it sets any.
    pub fn aim_at(&mut self, index: u8) {
        const CUBE: u8 = 16;
        const GREYS: u8 = 232;
        let mut rest = index.wrapping_sub(CUBE);
        for part in self.red_green_blue.iter_mut().rev() {
            let level = rest % 6;
            rest /= 6;
            *part = match level {
                _ if index >= GREYS => 8 + 10 * (index - GREYS),
                0 => 0,
                _ => 55 + 40 * level,
            };
        }
    }
}
