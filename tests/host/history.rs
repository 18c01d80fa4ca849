//! The history's ring, and its view, on a store and a screen of the test's own.

use ansi::console::history::line::{HEADER, LONGEST, Line};
use ansi::console::history::ring::{AS_MANY_AS_FIT, Limit, Ring, Store};
use ansi::console::history::view::{Outcome, View};
use ansi::console::history::{Canvas, Clipboard};
use fastrand::Rng;

const COLUMNS: usize = 40;
const ROWS: usize = 8;
const PLAIN: u8 = 0x07;

/// It keeps no colours.
struct Pc {
    ring: Ring,
    memory: Vec<u8>,
    in_reach: usize,
    fetches: usize,
    clipboard: [u8; 256],
    screen: Vec<Vec<[u8; 2]>>,
    row: usize,
}

impl Pc {
    fn new(unit_shift: u8, limit: Limit) -> Self {
        let mut ring = Ring::NONE;
        (ring.unit_shift, ring.limit) = (unit_shift, limit);
        ring.units_with_screen =
            limit.units + ROWS as u16 * ring.units_for(HEADER + COLUMNS as u16);
        ring.units = ring.units_with_screen + ring.units_for(LONGEST) + 1;
        let memory = vec![0; (usize::from(ring.units) << unit_shift) + usize::from(LONGEST)];
        let screen = vec![vec![[b' ', PLAIN]; COLUMNS]; ROWS];
        Self { ring, memory, in_reach: 0, fetches: 0, clipboard: [0; _], screen, row: 0 }
    }

    fn keep(&mut self, text: &[u8], is_screen: bool) {
        let glyphs = glyphs(text);
        let header = [self.ring.newest_units, COLUMNS as u8, glyphs.len() as u8, 0];
        self.fetch(self.ring.next);
        self.memory[self.in_reach..][..4 + glyphs.len()]
            .copy_from_slice(&[&header[..], &glyphs].concat());
        self.push(is_screen);
    }

    fn glyphs(&self) -> &[u8] {
        &self.memory[self.in_reach + usize::from(HEADER)..][..self.length().into()]
    }

    fn text(&self, row: usize) -> String {
        String::from_iter(self.screen[row].iter().map(|cell| char::from(cell[0]))).trim_end().into()
    }

    fn marked(&self) -> String {
        let cells = self.screen[1..ROWS - 1].iter().flatten().filter(|cell| cell[1] != PLAIN);
        cells.map(|cell| char::from(cell[0])).collect()
    }
}

/// Those that a row with this text keeps.
fn glyphs(text: &[u8]) -> Vec<u8> {
    let length = text.iter().rposition(|&glyph| glyph != b' ').map_or(0, |last| last + 1);
    Vec::from_iter(text[..length].iter().chain(b" ").copied().take(COLUMNS))
}

impl Line for Pc {
    fn at(&self, offset: u16) -> u8 {
        self.memory[self.in_reach + usize::from(offset)]
    }
}

impl Store for Pc {
    fn ring(&mut self) -> &mut Ring {
        &mut self.ring
    }

    fn fetch(&mut self, position: u16) {
        assert!(position < self.ring.units);
        (self.in_reach, self.fetches) =
            (usize::from(position) << self.ring.unit_shift, self.fetches + 1);
    }
}

impl Clipboard for Pc {
    fn get(&self, index: u8) -> u8 {
        self.clipboard[usize::from(index)]
    }

    fn set(&mut self, index: u8, character: u8) {
        self.clipboard[usize::from(index)] = character;
    }

    fn national_capital(&self, character: u8) -> u8 {
        character
    }

    fn skip_back_to(&self, capital: u8, column: u8) -> u8 {
        let glyphs = &self.glyphs()[..=column.into()];
        glyphs.iter().rposition(|glyph| glyph.to_ascii_uppercase() == capital).unwrap_or(0) as u8
    }
}

impl Canvas for Pc {
    fn columns(&self) -> u8 {
        COLUMNS as u8
    }

    fn last_row(&self) -> u8 {
        ROWS as u8 - 1
    }

    fn begin_row(&mut self, row: u8) {
        self.row = row.into();
    }

    fn end_row(&mut self, row: u8) {
        assert_eq!(self.row, row.into());
    }

    fn show_line(&mut self) {
        self.blank(PLAIN);
        for (column, glyph) in self.glyphs().to_vec().into_iter().enumerate() {
            self.put(column as u8, glyph, PLAIN);
        }
    }

    fn blank(&mut self, attribute: u8) {
        self.screen[self.row].fill([b' ', attribute]);
    }

    fn put(&mut self, column: u8, glyph: u8, attribute: u8) {
        if let Some(cell) = self.screen[self.row].get_mut(usize::from(column)) {
            *cell = [glyph, attribute];
        }
    }

    fn cell(&self, column: u8) -> [u8; 2] {
        self.screen[self.row][usize::from(column)]
    }
}

const UP: &str = "\u{4800}";
const DOWN: &str = "\u{5000}";
const LEFT: &str = "\u{4B00}";
const RIGHT: &str = "\u{4D00}";
const HOME: &str = "\u{4700}";
const END: &str = "\u{4F00}";
const FIND: &str = "\x06";
const MARK: &str = "\x02";

/// The last rows are the screen's. A long line wraps.
fn open(lines: &[&str]) -> View<Pc> {
    let mut pc = Pc::new(4, Limit { units: 60_000, lines: AS_MANY_AS_FIT });
    let rows = lines.iter().flat_map(|line| match line.len() {
        0 => vec![&b""[..]],
        _ => line.as_bytes().chunks(COLUMNS).collect(),
    });
    let rows = Vec::from_iter(rows);
    (rows.len()..2 * ROWS).for_each(|_| pc.keep(b"", true));
    rows.iter().for_each(|row| pc.keep(row, true));
    let mut view = View::new(pc);
    assert!(view.open());
    view
}

/// Each character is a keystroke. Gives what follows the last.
fn press(view: &mut View<Pc>, keys: &[&str]) -> Outcome {
    let mut outcome = Outcome::Stay;
    for key in keys.concat().chars() {
        assert_eq!(outcome, Outcome::Stay, "before {key:?}");
        outcome = view.key(key as u16);
        view.draw();
    }
    outcome
}

fn caption(view: &mut View<Pc>) -> String {
    view.machine().text(ROWS - 1)
}

fn taken(lines: &[&str], keys: &[&str]) -> String {
    let view = &mut open(lines);
    assert_eq!(press(view, &[&keys.concat(), "\r"]), Outcome::Take);
    let length = view.take();
    String::from_utf8(view.machine().clipboard[..length.into()].into()).unwrap()
}

#[test]
fn the_ring_keeps_the_newest_lines_that_fit() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let limit = Limit { units: rng.u16(30..400), lines: rng.u16(1..80) };
        let (mut pc, mut all) = (Pc::new(rng.u8(1..=7), limit), Vec::new());
        for _ in 0..rng.usize(1..2000) {
            let text = Vec::from_iter((0..rng.usize(..=COLUMNS)).map(|_| rng.u8(b' '..b'$')));
            pc.keep(&text, false);
            all.push(glyphs(&text));
        }
        let mut room = limit.units;
        for line in all.iter().rev().take(limit.lines.into()) {
            let Some(left) = room.checked_sub(pc.ring.units_for(HEADER + line.len() as u16)) else {
                break;
            };
            assert_ne!(pc.ring.lines, 0, "seed {seed}");
            pc.pop();
            assert_eq!(pc.glyphs(), line, "seed {seed}");
            room = left;
        }
        assert_eq!(pc.ring.lines, 0, "seed {seed}");
    }
}

#[test]
fn a_spoilt_store_starts_afresh() {
    let mut pc = Pc::new(1, Limit { units: 300, lines: AS_MANY_AS_FIT });
    (0..100).for_each(|_| pc.keep(b"old line", false));
    Rng::with_seed(0).fill(&mut pc.memory[..400]);
    pc.memory.resize(2 * pc.memory.len(), 0);
    (0..200).for_each(|_| pc.keep(b"new", false));
    assert_eq!(pc.ring.lines, 300 / 4);
}

#[test]
fn a_screen_that_does_not_fit_is_left_alone() {
    let mut pc = Pc::new(1, Limit { units: 10, lines: AS_MANY_AS_FIT });
    pc.ring.units_with_screen = 50;
    (0..ROWS).for_each(|_| pc.keep(&[b'x'; COLUMNS], true));
    assert!(!View::new(pc).open());
}

#[test]
fn closing_takes_the_screen_out_again() {
    let lines = Vec::from_iter((0..9999).map(|number| format!("line {number}")));
    let view = &mut open(&Vec::from_iter(lines.iter().map(String::as_str)));
    view.machine().fetches = 0;
    assert_eq!(press(view, &[HOME, END, HOME, "\x1b"]), Outcome::Close);
    assert!(view.machine().fetches < 200, "either end is reached at once");
    view.machine().keep(b"from another DOS box", false);
    view.close();
    assert_eq!(Vec::from_iter((0..ROWS).map(|row| view.machine().text(row))), lines[9991..]);
    assert_eq!(view.machine().ring.lines, 9991);
}

/// The oracle takes the history for one string.
#[test]
fn each_match_is_found_newest_first() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut word = |letters: &str, most: usize| {
            let length = rng.usize(1..most);
            String::from_iter(
                (0..length).map(|_| char::from(*rng.choice(letters.as_bytes()).unwrap())),
            )
        };
        let lines = Vec::from_iter((0..20).map(|_| word("aAbBc\\| ", 100)));
        let query = word("aBC\\", 5);
        let rows = lines.iter().flat_map(|line| line.as_bytes().chunks(COLUMNS));
        let text = String::from_utf8(rows.flat_map(glyphs).collect()).unwrap();
        let words =
            text.rsplit(' ').filter(|word| word.to_uppercase().contains(&query.to_uppercase()));
        let view = &mut open(&Vec::from_iter(lines.iter().map(String::as_str)));
        press(view, &[FIND, &query]);
        let mut complaint = " Not found";
        for word in words {
            assert!(caption(view).starts_with(&format!(" Find: {query} ")), "seed {seed}");
            let length = view.take();
            assert_eq!(view.machine().clipboard[..length.into()], *word.as_bytes(), "seed {seed}");
            view.machine().clipboard[..query.len()].copy_from_slice(query.as_bytes());
            press(view, &[FIND]);
            complaint = " No older";
        }
        assert!(caption(view).starts_with(complaint), "seed {seed}");
    }
}

#[test]
fn it_finds_as_the_user_types() {
    let view = &mut open(&["see src\\deep\\file.c now", "", "src\\main.c", "", "", "", ">"]);
    let mut marked_after = |keys: &[&str]| {
        press(view, keys);
        view.machine().marked()
    };
    assert_eq!(marked_after(&[FIND]), "");
    assert_eq!(marked_after(&["SRC\\"]), "src\\main.c");
    assert_eq!(marked_after(&["d"]), "src\\deep\\file.c");
    assert_eq!(marked_after(&["x\r"]), "", "Enter does nothing without a match");
    assert_eq!(marked_after(&["\x08\x08"]), "src\\main.c");
    assert_eq!(marked_after(&["\x1b"]), "");
    assert!(caption(view).contains("Ctrl-F find  Ctrl-B mark  Esc close"));
    assert_eq!(press(view, &["\r"]), Outcome::PassOn);
}

#[test]
fn a_word_goes_on_only_where_its_row_wrapped() {
    let wrapped = format!("{:>35}src\\deep\\file.c: bad", "");
    assert_eq!(taken(&[&wrapped], &[FIND, "\\deep"]), "src\\deep\\file.c:");
    assert_eq!(taken(&["xabcdx", "ab", "cd"], &[FIND, "bc"]), "xabcdx");
    assert_eq!(taken(&["one two three"], &[FIND, "o th"]), "two three");
    assert_eq!(taken(&[&"x".repeat(1000)], &[FIND, "x"]).len(), 255);
}

#[test]
fn any_text_can_be_marked() {
    let lines = ["first row", "", "  second\x07row", "last row"];
    assert_eq!(taken(&lines, &[END, MARK, DOWN, DOWN, MARK, END]), "last row");
    assert_eq!(taken(&lines, &[END, MARK, RIGHT, RIGHT, MARK, RIGHT, RIGHT, RIGHT, LEFT]), "sec");
    assert_eq!(
        taken(&lines, &[END, MARK, DOWN, RIGHT, MARK, UP, UP, UP]),
        "irst row   second row la"
    );
    assert_eq!(taken(&lines, &[FIND, "sec", MARK, MARK, END]), "second row");
    let view = &mut open(&lines);
    assert_eq!(press(view, &[END, MARK, "\r", UP, UP, MARK, RIGHT, RIGHT]), Outcome::Stay);
    assert_eq!(view.machine().marked(), "fir");
    assert_eq!(press(view, &["\x1b\x1b"]), Outcome::Close);
}

#[test]
fn no_keys_lead_it_astray() {
    let keys = [
        UP, DOWN, LEFT, RIGHT, HOME, END, FIND, MARK, "\u{4900}", "\u{5100}", "a", " ", "\x08",
        "\r", "\x1b",
    ];
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let lines = Vec::from_iter((0..rng.usize(..40)).map(|_| "a\r a".repeat(rng.usize(..30))));
        let view = &mut open(&Vec::from_iter(lines.iter().map(String::as_str)));
        for _ in 0..300 {
            if press(view, &[rng.choice(keys).unwrap()]) == Outcome::Take {
                let length = view.take();
                assert!(view.machine().clipboard[..length.into()].iter().all(|&byte| byte >= b' '));
                assert!(view.open());
            }
        }
    }
}
