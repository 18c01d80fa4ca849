use ansi::command::palette::{Fault, Reader, standard};
use ansi::console::look::Palette;

fn read(file: &[u8]) -> Result<Palette, (u16, Fault)> {
    let mut palette = Palette::default();
    let mut reader = Reader::new(&mut palette);
    file.iter().for_each(|&byte| reader.put(byte));
    reader.finish().map_err(|fault| (reader.line, fault))?;
    Ok(palette)
}

const VGA: &str = "000000\nAA0000\n00AA00\nAA5500\n0000AA\nAA00AA\n00AAAA\nAAAAAA\n\
    555555\nFF5555\n55FF55\nFFFF55\n5555FF\nFF55FF\n55FFFF\nFFFFFF\n";

#[test]
fn however_it_is_saved() {
    let marked = format!("\u{FEFF}{VGA}");
    let files: [Vec<u8>; 9] = [
        VGA.into(),
        VGA.trim_end().to_lowercase().into(),
        VGA.replace('\n', "\r\n").into(),
        VGA.replace('\n', "\r").into(),
        VGA.replace('\n', " \t\n\n  ").into(),
        VGA.lines().flat_map(|line| format!("#{line}\n").into_bytes()).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        VGA.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for file in files {
        assert_eq!(read(&file), Ok(standard()), "{}", file.escape_ascii());
    }
}

#[test]
fn a_fault_names_its_line() {
    for bad in ["AA550", "AA55000", "AA 5500", "AA55O0", "##AA5500", "#", "AA5500 ; brown"] {
        assert_eq!(
            read(VGA.replace("AA5500", bad).as_bytes()),
            Err((4, Fault::NotAColour)),
            "{bad}"
        );
    }
    assert_eq!(read(format!("{VGA}123456").as_bytes()), Err((17, Fault::TooMany)));
    assert_eq!(read(&VGA.as_bytes()[7..]), Err((16, Fault::TooFew)));
    assert_eq!(read(b""), Err((1, Fault::TooFew)));
}

#[test]
fn those_that_are_shipped_read() {
    for (name, file) in xtask::PALETTES {
        assert!(read(file.as_bytes()).is_ok_and(|palette| palette != standard()), "{name}");
    }
}
