//! Each thing that `lower` treats specially. `black_box` is not available, so `inline(never)` keeps
//! LLVM from folding it.

const EDGES: [u16; 12] = [0, 1, 2, 9, 0x7F, 0x80, 0xFF, 0x100, 0x7FFF, 0x8000, 0xFF00, 0xFFFF];

/// Gives `out` a checksum of each group's results, for each pair of inputs.
pub fn run(mut out: impl FnMut(u16)) {
    let mut state = State { seed: 1, total: 0, bytes: [0; 8], words: [0; 4], pair: (0, 0) };
    for round in 0..400 {
        let (a, b) = match EDGES.get(round / EDGES.len()) {
            Some(&edge) => (edge, EDGES[round % EDGES.len()]),
            None => (state.random(), state.random()),
        };
        out(state.words(a, b));
        out(state.bytes(a as u8, b as u8));
        out(state.halves(a, b));
        out(state.conditions(a, b));
        out(state.answers(a, b));
        out(state.pairs(a, b));
        out(state.memory(a, b));
        out(state.pressure(a, b));
        out(choose(a as u8 % 16, b));
    }
}

struct State {
    seed: u16,
    total: u16,
    bytes: [u8; 8],
    words: [u16; 4],
    pair: (u16, u16),
}

macro_rules! mix {
    ($state:expr; $($value:expr),* $(,)?) => {{
        $(let value = $value as u16; $state.mix(value);)*
        $state.total
    }};
}

impl State {
    #[inline(never)]
    fn random(&mut self) -> u16 {
        self.seed = self.seed.wrapping_mul(25173).wrapping_add(13849);
        self.seed.rotate_left(5)
    }

    #[inline(never)]
    fn mix(&mut self, value: u16) {
        self.total = self.total.rotate_left(3).wrapping_add(value) ^ 0x1234;
    }

    #[inline(never)]
    fn words(&mut self, a: u16, b: u16) -> u16 {
        mix!(self;
            a.wrapping_add(b), a.wrapping_sub(b), b.wrapping_neg(), 7_u16.wrapping_sub(a), !a,
            a.wrapping_add(2), a.wrapping_sub(2), a.wrapping_sub(1), a & b, a | b, a ^ b,
            a.wrapping_mul(b), a.wrapping_mul(10), a / (b | 1), a % (b | 1), a / 10, a % 10,
            a << (b & 15), a >> (b & 15), (a as i16) >> (b & 15), a << 1, a >> 5, (a as i16) >> 3,
            a.saturating_add(b), a.saturating_sub(b), a.saturating_sub(1), a.min(b), a.max(300),
            (a as i16).min(b as i16), (a as i16).max(b as i16), a.checked_add(b).unwrap_or(5),
            a << 3 | b >> 13,
        )
    }

    #[inline(never)]
    fn bytes(&mut self, a: u8, b: u8) -> u16 {
        mix!(self;
            a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_add(1), b.wrapping_sub(1), !b,
            a.wrapping_mul(b), u16::from(a) * u16::from(b), u16::from(a) * 10, a / (b | 1), a % (b | 1),
            a / 10, a % 10, a << (b & 7), a >> (b & 7), a >> 4, (a as i8) >> 2, a.rotate_left(3),
            a.saturating_add(b), a.saturating_sub(b), a.min(b), a.max(b), i16::from(a as i8), a & 0x7F,
        )
    }

    #[inline(never)]
    fn halves(&mut self, a: u16, b: u16) -> u16 {
        mix!(self;
            a >> 8, a << 8, a & 0xFF, a & 0xFF00, a.swap_bytes(), a & 0xFF | b << 8, a & 0xFF00 | b >> 8,
            a & 0xFF | 0x0900, a | 0x0100, a & 0xFFF0, a & 0x0FFF, a ^ 0x0080, a & 0xFF00 == 0x100,
            a & 0xFF == b & 0xFF, a & 0xFF00 < b & 0xFF00,
        )
    }

    #[inline(never)]
    fn conditions(&mut self, a: u16, b: u16) -> u16 {
        let (x, y) = (a as i16, b as i16);
        mix!(self;
            a == b, a < b, a >= 0x80, x < y, x >= 0, x > -2, a & b == 0, a & 0x100 != 0, a & 1 != 0,
            a < b && b < 0x8000, a == 1 || b == 2 || x < y, (a < b) != (x < y), (9..0x100).contains(&a),
            if a as u8 > b as u8 { a } else { b }, divide(a, b).map_or(99, |quotient| quotient ^ a),
        )
    }

    /// A `bool` comes back in the flags: for a branch, for a number, and for later.
    #[inline(never)]
    fn answers(&mut self, a: u16, b: u16) -> u16 {
        let (early, (is_there, index)) = (is_below(a, b), self.find(a as u8 & 3));
        if is_near(a, b) && !self.count_unless_equal(a & 1, b & 1) {
            self.mix(77);
        }
        if is_there {
            self.mix(index);
        }
        let is_odd_one = a == 9 || self.random() & 3 == 0 && is_below(b, a);
        let chosen = if is_odd_one { self.random() } else { index };
        mix!(self; early, is_near(b, a), self.count_unless_equal(a, b), chosen, self.pair.1)
    }

    #[inline(never)]
    fn find(&self, wanted: u8) -> (bool, u16) {
        let index = self.bytes.iter().position(|byte| byte & 3 == wanted);
        (index.is_some(), index.unwrap_or(8) as u16)
    }

    #[inline(never)]
    fn count_unless_equal(&mut self, a: u16, b: u16) -> bool {
        if a != b {
            self.pair.1 = self.pair.1.wrapping_add(self.random());
        }
        a != b
    }

    /// Words that are put together from bytes on different ways.
    #[inline(never)]
    fn pairs(&mut self, a: u16, b: u16) -> u16 {
        let (mut first, mut second) = (a.to_le_bytes(), b.to_le_bytes());
        match self.random() & 3 {
            0 => first[0] = 0,
            1 => second[1] = first[1],
            2 => (first[1], second[0]) = (self.random() as u8, 7),
            _ => {}
        }
        let function = if is_below(a, b) { 0x0600 } else { 0x0700 };
        let (x, y) = (a as u8, b as u8 | 1);
        let (first, second) = (u16::from_le_bytes(first), u16::from_le_bytes(second));
        mix!(self; first, second, function | u16::from(x), (x / y) ^ (x % y), a / 7 + a % 7)
    }

    #[inline(never)]
    fn memory(&mut self, a: u16, b: u16) -> u16 {
        let (byte, word) = (usize::from(a & 7), usize::from(b & 3));
        let before = (self.bytes[3], self.words[1], self.pair);
        self.bytes[byte] ^= b as u8;
        self.words[word] = self.words[word].wrapping_add(a);
        self.bytes[3] = self.bytes[3].wrapping_add(1);
        self.pair = (self.words[1], self.pair.0);
        let mut local = [a; 6];
        fill(&mut local, b);
        mix!(self; before.0, before.1, before.2.0, before.2.1, self.bytes[3], self.words[word], local[word + 2], self.total)
    }

    /// More live values than registers, across calls, in a loop that permutes them.
    #[inline(never)]
    fn pressure(&mut self, mut a: u16, mut b: u16) -> u16 {
        let (mut c, mut d, mut e) = (self.random(), self.random(), self.random());
        let (mut x, mut y, mut z) = (a as u8, (b >> 8) as u8, c as u8);
        for _ in 0..self.random() & 7 {
            (a, b, c, d, e) = (b, a, d, e, c);
            (x, y, z) = (y, z, x);
            if a & 4 != 0 {
                let (low, high) = shuffle(y, x, b, a, z);
                (z, c) = (low, c ^ high);
            }
        }
        mix!(self; a, b, c, d, e, x, y, z)
    }
}

#[inline(never)]
fn is_below(a: u16, b: u16) -> bool {
    a < b
}

#[inline(never)]
fn is_near(a: u16, b: u16) -> bool {
    a == b || a >> 8 == 0 && (b as i16) < 200
}

#[inline(never)]
fn divide(a: u16, b: u16) -> Option<u16> {
    a.checked_div(b)
}

#[inline(never)]
fn shuffle(x: u8, y: u8, a: u16, b: u16, z: u8) -> (u8, u16) {
    (x.wrapping_sub(y) ^ z, a.wrapping_sub(b))
}

#[inline(never)]
fn fill(words: &mut [u16], mut value: u16) {
    for word in words {
        value = value.wrapping_add(*word);
        *word = value;
    }
}

#[inline(never)]
fn choose(case: u8, value: u16) -> u16 {
    match case {
        0..=2 => value,
        3 | 7 => value >> 1,
        4 => divide(value, 3).unwrap_or(0),
        9 => !value,
        11..=13 => value.wrapping_mul(case.into()),
        _ => case.into(),
    }
}
