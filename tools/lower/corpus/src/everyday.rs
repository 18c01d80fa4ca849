//! Rust as anyone would write it, which must compile for the driver too.

use core::cmp::Ordering;

const EDGES: [u16; 10] = [0, 1, 3, 0x7F, 0x80, 0xFF, 0x100, 0x7FFF, 0x8000, 0xFFFF];

pub fn run(mut out: impl FnMut(u16)) {
    for round in 0..100 {
        let (a, b) = (EDGES[round / 10], EDGES[round % 10]);
        out(orders(a, b));
        out(checked(a, b));
        out(signed(a as i16, b as i16));
        out(blocks(a as u8, b));
        out(results(a, b));
        out(structs(a, b));
        out(enums(a, b));
        out(tables(a, b));
        out(options(a, b));
    }
}

#[inline(never)]
fn mix(total: u16, value: u16) -> u16 {
    total.rotate_left(3).wrapping_add(value) ^ 0x1234
}

macro_rules! mix {
    ($($value:expr),* $(,)?) => {{
        let mut total = 0;
        $(total = mix(total, $value as u16);)*
        total
    }};
}

#[inline(never)]
fn order(a: u16, b: u16) -> Ordering {
    a.cmp(&b)
}

#[inline(never)]
fn orders(a: u16, b: u16) -> u16 {
    let pairs = (a as u8, b).cmp(&(b as u8, a));
    mix!(
        order(a, b),
        (a as i16).cmp(&(b as i16)),
        (a as u8).cmp(&(b as u8)),
        pairs,
        a.clamp(3, 300),
        a.abs_diff(b)
    )
}

#[inline(never)]
fn checked(a: u16, b: u16) -> u16 {
    let (x, y) = (a as u8, b as u8);
    mix!(
        a.checked_mul(b).unwrap_or(7),
        x.checked_mul(y).unwrap_or(7),
        a.checked_mul(10).and_then(|tens| tens.checked_add(b)).unwrap_or(9),
        a.saturating_mul(b),
        a.checked_sub(b).unwrap_or(5),
        a.overflowing_sub(b).1,
        (u32::from(a) + u32::from(b)).wrapping_sub(0x1_0080) >> 5,
        a.rotate_left(b.into()),
        x.rotate_right(y.into()),
    )
}

#[inline(never)]
fn signed(a: i16, b: i16) -> u16 {
    mix!(
        a.checked_add(b).unwrap_or(3),
        a.checked_sub(b).unwrap_or(3),
        a.saturating_add(b),
        (a as i8).saturating_sub(b as i8),
        a.checked_div(b).unwrap_or(1),
        a.checked_rem(b).unwrap_or(1),
        a.signum(),
        a.unsigned_abs(),
    )
}

#[inline(never)]
fn blocks(byte: u8, word: u16) -> u16 {
    static mut BYTES: [u8; 12] = [0; _];
    static mut WORDS: [u16; 6] = [0; _];
    let (bytes, words) = (&raw mut BYTES, &raw mut WORDS);
    // SAFETY: nothing else names them.
    let (bytes, words) = unsafe { (&mut *bytes, &mut *words) };
    let (some, other) = (usize::from(word & 3), usize::from(byte & 3));
    bytes[..some + 1].fill(byte);
    bytes.copy_within(0..9, 2);
    bytes[1] = word as u8;
    bytes.copy_within(1..8, 0);
    words[other..].fill(word);
    words.copy_within(1.., 0);
    words.swap(some, other + 2);
    words
        .iter()
        .fold(bytes.iter().fold(0, |total, &byte| mix(total, byte.into())), |total, &word| {
            mix(total, word)
        })
}

#[derive(Clone, Copy)]
enum Fault {
    TooLarge,
    Odd,
}

#[inline(never)]
fn half(number: u16) -> Result<u8, Fault> {
    if number % 2 == 1 {
        return Err(Fault::Odd);
    }
    u8::try_from(number / 2).map_err(|_| Fault::TooLarge)
}

#[inline(never)]
fn product_of_halves(a: u16, b: u16) -> Result<u16, Fault> {
    Ok(u16::from(half(a)?) * u16::from(half(b)?))
}

#[inline(never)]
fn results(a: u16, b: u16) -> u16 {
    let twice = || Ok(product_of_halves(a, b)? ^ product_of_halves(b / 2, a & !1)?);
    twice().unwrap_or_else(|fault: Fault| 1000 + fault as u16)
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Colour {
    red: u8,
    green: u8,
    blue: u8,
}

#[derive(Clone, Copy, PartialEq)]
struct Window {
    left: u8,
    top: u8,
    cells: u16,
    colour: Colour,
}

impl Window {
    #[inline(never)]
    fn new(a: u16, b: u16) -> Self {
        Self { left: a as u8, top: b as u8, cells: a ^ b, colour: colour(b) }
    }

    #[inline(never)]
    fn grow(&mut self, other: &Self) {
        self.cells = self.cells.wrapping_add(other.cells);
        self.colour = brighter(other.colour);
    }
}

#[inline(never)]
fn colour(word: u16) -> Colour {
    Colour { red: word as u8, green: (word >> 4) as u8, ..Colour::default() }
}

#[inline(never)]
fn brighter(colour: Colour) -> Colour {
    Colour { red: colour.red.saturating_add(9), green: colour.blue, blue: colour.green }
}

#[inline(never)]
fn structs(a: u16, b: u16) -> u16 {
    let (mut one, mut other) = (Window::new(a, b), Window::new(b, a));
    let were_equal = one == other;
    one.grow(&other);
    other.grow(&one);
    mix!(were_equal, one.left, one.top, one.cells, other.cells, one.colour.red, other.colour.blue)
}

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Nothing,
    Key(u8),
    Move { row: u8, column: u8 },
    Wait(u16),
}

#[inline(never)]
fn event(a: u16, b: u16) -> Event {
    match a % 4 {
        0 => Event::Wait(b),
        1 => Event::Key(b as u8),
        _ if b == 3 => Event::Nothing,
        _ => Event::Move { row: a as u8, column: b as u8 },
    }
}

#[inline(never)]
fn weigh(event: Event) -> Option<u16> {
    match event {
        Event::Nothing => None,
        Event::Key(key) => Some(key.into()),
        Event::Move { row, column } => Some(u16::from(row) * 80 + u16::from(column)),
        Event::Wait(ticks) => ticks.checked_add(1),
    }
}

#[inline(never)]
fn enums(a: u16, b: u16) -> u16 {
    let (one, other) = (event(a, b), event(b, a));
    mix!(weigh(one).unwrap_or(1), weigh(other).is_some(), one == other)
}

#[inline(never)]
fn tables(a: u16, b: u16) -> u16 {
    const NAMES: [[u8; 4]; 2] = [*b"abc ", *b"wxyz"];
    let (row, column) = (usize::from(a & 1), usize::from(b & 3));
    let mut counts = [1, 2, 3, a];
    counts[column] ^= b;
    mix!(NAMES[row][column], counts[row + 2], counts[column])
}

#[inline(never)]
fn first_multiple(from: u16, mask: u16) -> Option<u16> {
    (from..from.saturating_add(9)).find(|number| number & mask == 0)
}

#[inline(never)]
fn half_if_even(number: u16) -> Option<u16> {
    number.is_multiple_of(2).then_some(number / 2)
}

#[inline(never)]
fn options(a: u16, b: u16) -> u16 {
    mix!(
        first_multiple(a, b).unwrap_or(7),
        first_multiple(b, 7).is_some(),
        half_if_even(a).map_or(b, |half| mix(half, b)),
        half_if_even(b).and_then(half_if_even).unwrap_or(a),
    )
}
