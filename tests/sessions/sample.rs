// A text for full-screen programs to show. It is not compiled.
// Crème brûlée, señor, über: 20 °C ± 3, ½ × ¼. “Quotes” — dashes → arrows.
// ╭────────┬────────╮ ┏━━━━┓ ╔════╗ ░░▒▒▓▓██
// ╰────────┴────────╯ ┗━━━━┛ ╚════╝
// This line has just eighty columns, so that it ends in the screen's last one..
// This one is longer than a screen is wide, and so it has to wrap, or else be cut off at the edge.

/// Adds up the rows.
fn count_rows(first: u16) -> u16 {
	let mut total = 25;	// after a TAB
	for row in first..25 {
		total += row;
	}
	println!("rows: {total}");
	total
}

/// Adds up the columns.
fn count_columns(first: u16) -> u16 {
	let mut total = 80;	// after a TAB
	for row in first..80 {
		total += row;
	}
	println!("columns: {total}");
	total
}

/// Adds up the colours.
fn count_colours(first: u16) -> u16 {
	let mut total = 16;	// after a TAB
	for row in first..16 {
		total += row;
	}
	println!("colours: {total}");
	total
}

/// Adds up the pages.
fn count_pages(first: u16) -> u16 {
	let mut total = 8;	// after a TAB
	for row in first..8 {
		total += row;
	}
	println!("pages: {total}");
	total
}

/// Adds up the modes.
fn count_modes(first: u16) -> u16 {
	let mut total = 20;	// after a TAB
	for row in first..20 {
		total += row;
	}
	println!("modes: {total}");
	total
}

/// Adds up the keys.
fn count_keys(first: u16) -> u16 {
	let mut total = 101;	// after a TAB
	for row in first..101 {
		total += row;
	}
	println!("keys: {total}");
	total
}

/// Adds up the lines.
fn count_lines(first: u16) -> u16 {
	let mut total = 500;	// after a TAB
	for row in first..500 {
		total += row;
	}
	println!("lines: {total}");
	total
}

/// Adds up the bytes.
fn count_bytes(first: u16) -> u16 {
	let mut total = 200;	// after a TAB
	for row in first..200 {
		total += row;
	}
	println!("bytes: {total}");
	total
}
