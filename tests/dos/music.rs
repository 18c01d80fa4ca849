use crate::*;
use rig::Registers;
use rig::mame::SPEAKER_PORT;

suite! {
    pitches_and_lengths_on_an_xt on [ibm("cga")];
    the_same_tempo_on_other_machines on [VGA, DOS6];
    none_of_it_is_drawn on [VGA, FREEDOS];
}

const TIMER_HERTZ: f64 = 1_193_182.0;

fn is_speaker_on(dos: &mut Dos) -> bool {
    dos.run("in al, 61h", Registers::default()).al() & 3 != 0
}

fn pitches_and_lengths_on_an_xt(machine: Machine) {
    let dos = &mut installed(machine, "M+");
    dos.write_handle(1, b"\x1b[MF T120 O2 A L8 ML >C#. P4 MS N34\x0e");
    dos.run(&format!("out {SPEAKER_PORT}, al"), Registers::default());
    let notes = std::fs::read_to_string(dos.folder().join("notes")).unwrap();
    let notes =
        Vec::from_iter(notes.lines().map(|line| {
            Vec::from_iter(line.split(' ').map(|number| number.parse::<f64>().unwrap()))
        }));
    let notes = &notes[notes.len() - 3..];
    // Hertz, and the start and the length in seconds.
    for (note, expected) in
        notes.iter().zip([[440.0, 0.0, 0.4375], [554.4, 0.5, 0.375], [440.0, 1.375, 0.1875]])
    {
        let heard = [TIMER_HERTZ / note[0], note[1] - notes[0][1], note[2]];
        assert!(
            heard.iter().zip(expected).all(|(heard, right)| (heard - right).abs() <= right * 0.02),
            "{heard:?} for {expected:?}"
        );
    }
}

/// SeaBIOS has the timer count by ones, and DOSBox by twos.
fn the_same_tempo_on_other_machines(machine: Machine) {
    let boot = boot(machine).autoexec("ANSI M+").counting_instructions();
    let dos = &mut boot.start().unwrap();
    let mut ticks = |tune: &[u8]| {
        dos.fill_buffer(tune);
        let play = "mov bx, 40h\nmov es, bx\nmov bx, [es:6Ch]\n.next: lodsb\nint 29h\nloop .next\nmov ax, [es:6Ch]\nsub ax, bx";
        dos.run(play, Registers::new(0, 0, tune.len() as u16, 0)).ax
    };
    let two_seconds = ticks(b"\x1b[NT120 L4 CDEF\x0e");
    assert!((35..=38).contains(&two_seconds), "{two_seconds} ticks");
    dos.stuff(&[0x1E61]);
    dos.feed(b"\x1b[MF T32 L1 CDEFGABCDEFGAB\x0e");
    assert!(!is_speaker_on(dos));
    assert_eq!(read_characters(dos, 0x0700, 1), b"a");
}

fn none_of_it_is_drawn(machine: Machine) {
    let dos = &mut installed(machine, "M+");
    dos.write_handle(1, b"gone\r\none\x1b[H\x1b[1M\x1b[4G\x1b[MF T255 L64 CDE\x0e two\x1b[N 99 X?\xff L0 O9 C\r\nthree\x1b[MBC\x1b[1m!");
    assert_eq!((dos.screen().text().trim(), is_speaker_on(dos)), ("one two\nthree!", false));
    succeed(dos, "M-");
    dos.write_handle(1, b"\x1b[H\x1b[M");
    assert_eq!(dos.screen().text().trim(), "three!");
    assert!(
        succeed(dos, "").contains("M-")
            && succeed(dos, "M+").is_empty()
            && succeed(dos, "").contains("M+")
    );
}
