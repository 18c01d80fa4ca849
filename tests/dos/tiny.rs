//! TINYANSI.COM. It shares its source with ANSI.COM, so these look for what the cuts could break.

use crate::common::run_cases;
use crate::output::{Real, compare_with_the_art, with_art};
use crate::*;
use rig::model::Model;
use rig::{Registers, streams};

suite! {
    life_cycle on [&LAYOUTS[..], &[VGA, ibm("cga")]].concat(), soak kernels();
    cases on [VGA], soak [CGA, HERCULES, DOS3, FREEDOS];
    random_streams on [VGA, CGA, MDA, FREEDOS], soak [&[EGA, XT][..], &kernels()].concat();
    real_art on [VGA], soak [FREEDOS, DOS3], if !xtask::art().is_empty();
    keys_and_reports on [DOS2, DOS3, DOS6, DR6, FREEDOS], soak kernels();
    status_checks_see_what_there_is_to_type on [DOS2, DOS3, DOS6, FREEDOS], soak kernels();
    it_recovers_from_an_abandoned_call on [DOS3, DOS6, FREEDOS];
    off_still_clears on [DOS3, DOS6];
    other_screens on [VGA, CGA];
    the_editions_keep_apart on [DOS3, FREEDOS];
    other_words_name_the_full_edition on [DOS3];
    it_stays_under_a_later_hook on [DOS3];
    as_a_device_it_lets_the_boot_go_on on [DOS2, DOS3, DOS6, DR6, FREEDOS], soak kernels();
    it_is_small on [DOS3, FREEDOS];
}

const NAME: &str = "TINYANSI.COM";

pub fn with_tiny(machine: Machine) -> Boot {
    boot(machine).file(NAME, &TINY.program)
}

fn started(machine: Machine, arguments: &str) -> Dos {
    let mut dos = with_tiny(machine).autoexec(&format!("TINYANSI {arguments}")).start().unwrap();
    dos.feed(b"\x1b[2J");
    dos
}

#[track_caller]
fn expect(dos: &mut Dos, arguments: &str, code: u8, words: &str) {
    let output = dos.capture(NAME, arguments);
    assert!(output.code == code && output.text().contains(words), "{arguments}: {}", output.text());
}

fn life_cycle(machine: Machine) {
    let dos = &mut with_tiny(machine).start().unwrap();
    let before = system_state(dos);
    expect(dos, "/U", 1, "not installed");
    expect(dos, "/?", 0, "SLOW");
    for _ in 0..2 {
        expect(dos, "", 0, "is installed");
        assert!(is_acting(dos));
        expect(dos, "SLOW", 0, "");
        expect(dos, "", 0, "ON SLOW");
        expect(dos, "/B9", 1, "/U first");
        expect(dos, "/U", 0, "removed");
        assert!(system_state(dos) == before);
    }
}

fn cases(machine: Machine) {
    for speed in ["FAST", "SLOW"] {
        run_cases(&mut Real(started(machine, ""), NAME, speed.into()), &["classic"]);
    }
}

fn random_streams(machine: Machine) {
    for speed in ["FAST", "SLOW"] {
        let dos = &mut started(machine, speed);
        let video = dos.video();
        let mut model = Model::new(video.columns, video.rows, 200);
        for seed in 0..amount(2, 12) {
            for stream in streams::classic(seed, 3000).chunks(750) {
                model.write(stream);
                dos.feed(stream);
                dos.screen().assert_is(&model.screen(), &format!("{speed}, seed {seed}"));
            }
        }
    }
}

fn real_art(machine: Machine) {
    let dos = &mut with_art(with_tiny(machine)).start().unwrap();
    for speed in ["FAST", "SLOW"] {
        expect(dos, speed, 0, "");
        compare_with_the_art(dos, speed);
    }
}

fn keys_and_reports(machine: Machine) {
    let dos = &mut started(machine, "");
    dos.feed(b"\x1b[97;\"xy\"p\x1b[0;68;\"dir\";13p\x1b[3;12H\x1b[6n");
    assert_eq!(read_characters(dos, 0x0800, 8), b"\x1b[03;12R");
    assert_eq!(read_characters(dos, 0x0800, 1), b"\r");
    dos.stuff(&[0x1E61, 0x4400, 0x3062, 0x1E61]);
    assert_eq!(read_characters(dos, 0x0800, 7), b"xydir\rb");
    assert_eq!(dos.interrupt(0x16, Registers::ax(0)).ax, 0x1E61, "the BIOS gives real keys");
    expect(dos, "/C", 0, "");
    dos.stuff(&[0x1E61]);
    assert_eq!(read_characters(dos, 0x0800, 1), b"a");
    assert!(!is_key_waiting(dos));
}

/// The hook passes them on until the first report or definition.
fn status_checks_see_what_there_is_to_type(machine: Machine) {
    let report = (&b"\x1b[3;12H\x1b[6n"[..], &b"\x1b[03;12R\ra"[..]);
    let definition = (&b"\x1b[97;\"xy\"p"[..], &b"xy"[..]);
    for (arguments, (sequence, typed)) in [("", report), ("/B0", report), ("", definition)] {
        let dos = &mut started(machine, arguments);
        assert!(!is_key_waiting(dos));
        dos.feed(sequence);
        assert_eq!(is_key_waiting(dos), typed[0] == 0x1B);
        dos.stuff(&[0x1E61]);
        for &byte in typed {
            assert!(is_key_waiting(dos));
            assert_eq!(read_characters(dos, 0x0800, 1), [byte]);
        }
        assert!(!is_key_waiting(dos));
    }
}

fn it_recovers_from_an_abandoned_call(machine: Machine) {
    let dos = &mut started(machine, "SLOW");
    dos.write_file("QUIT.COM", &recovery::quitter("mov al, 10\nint 29h"));
    assert_eq!(dos.execute("QUIT.COM", ""), 7);
    recovery::wait_at_the_prompt(dos);
    assert!(is_acting(dos));
}

fn off_still_clears(machine: Machine) {
    let dos = &mut started(machine, "OFF");
    dos.write_handle(1, b"\r\n\x1b[5;5Htext");
    assert!(dos.screen().text().contains("[5;5Htext"));
    dos.shell("CLS");
    assert_eq!(dos.screen().text().trim(), "");
    expect(dos, "ON", 0, "");
    assert!(is_acting(dos));
}

fn other_screens(machine: Machine) {
    let dos = &mut started(machine, "");
    dos.feed(b"\x1b[=1h\x1b[99;99H");
    assert_eq!(dos.screen().cursor, (25, 40));
    dos.feed(b"\x1b[=4h\x1b[25;1HAB\r\n\x1b[24;2H");
    assert_eq!(dos.interrupt(0x10, Registers::ax(0x0800)).al(), b'B');
    if machine == VGA {
        dos.feed(b"\x1b[=3h");
        dos.interrupt(0x10, Registers::ax(0x1112));
        dos.feed(b"\x1b[99;99H");
        assert_eq!(dos.screen().cursor, (50, 80));
    }
}

fn the_editions_keep_apart(machine: Machine) {
    let dos = &mut started(machine, "");
    for arguments in ["", "/U", "/W"] {
        refuse(dos, arguments, "TINYANSI /U removes it");
    }
    expect(dos, "/U", 0, "removed");
    succeed(dos, "");
    for arguments in ["", "/U"] {
        expect(dos, arguments, 1, "ANSI.COM is installed. ANSI /U removes it");
    }
    assert!(is_acting(dos));
}

fn other_words_name_the_full_edition(machine: Machine) {
    let dos = &mut with_tiny(machine).start().unwrap();
    for word in ["SMALL", "/SB", "V+", "KOFF", "/E2J", "/COLOR 37;44", "/T", "/Q", "/@X"] {
        expect(dos, word, 1, "ANSI.COM knows more");
    }
    assert!(!is_acting(dos));
}

fn it_stays_under_a_later_hook(machine: Machine) {
    let dos = &mut started(machine, "");
    let (ours, hook) = (dos.vector(0x29), dos.buffer().plus(0x7000));
    dos.write(hook, &[&[0xEA][..], &ours.1.to_le_bytes(), &ours.0.to_le_bytes()].concat());
    let set_vector = |dos: &mut Dos, to: rig::Address| {
        dos.write(rig::Address(0, 4 * 0x29), [to.1, to.0].map(u16::to_le_bytes).as_flattened());
    };
    set_vector(dos, hook);
    expect(dos, "/U", 1, "turned OFF, not removed");
    assert!(!is_acting(dos));
    set_vector(dos, ours);
    expect(dos, "/U", 0, "removed");
}

fn as_a_device_it_lets_the_boot_go_on(machine: Machine) {
    let dos = &mut with_tiny(machine).config("DEVICE=TINYANSI.COM").start().unwrap();
    // DOS 2 clears the screen after CONFIG.SYS.
    let text = dos.screen().text();
    assert!(machine.version() / 100 == 2 || text.contains("use AUTOEXEC.BAT"), "{text}");
    assert!(!is_acting(dos));
    expect(dos, "", 0, "is installed");
    assert!(is_acting(dos));
}

fn it_is_small(machine: Machine) {
    const PC_MAGAZINES: u32 = 2464;
    let dos = &mut with_tiny(machine).start().unwrap();
    let free = dos.free_memory().1;
    for (arguments, most) in [("", PC_MAGAZINES - 1), ("/B0", 1920)] {
        expect(dos, arguments, 0, "is installed");
        let bytes = 16 * u32::from(free - dos.free_memory().1);
        assert!(bytes <= most, "with `{arguments}` it takes {bytes} bytes");
        expect(dos, "/U", 0, "removed");
    }
    assert!(TINY.program.len() <= 9065, "the file has {} bytes", TINY.program.len());
}
