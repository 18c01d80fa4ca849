//! DOSBox as it comes, where its own ANSI draws DOS's output.

use crate::*;

suite! {
    gives_what_it_can on [SVGA, Machine::OldDosbox];
}

fn gives_what_it_can(machine: Machine) {
    let keys = b"\x1b[0;68;\"ver\";13p\x1b[]\r\n\x1b[97;98p\x1b[]\r\nonce";
    let dos = &mut boot(machine).config("ansi.sys=true").file("KEYS.ANS", keys).start().unwrap();
    let before = system_state(dos);
    let banner = succeed(dos, "");
    assert!(banner.contains("is installed") && banner.contains("/E or /@"), "{banner}");
    assert_eq!(banner.contains("ansi.sys=false"), machine != Machine::OldDosbox);

    for switches in ["/E2J", "/D1;33;44", "/E3;5H", "/@KEYS.ANS"] {
        assert_eq!(succeed(dos, switches), "");
    }
    dos.feed(b"!");
    let screen = dos.screen();
    assert_eq!(
        (screen.text().trim(), screen.row(3)[4], screen.row(3)[8]),
        ("once!", 0x1E6F, 0x1E21)
    );

    dos.stuff(&[0x1E61]);
    assert_eq!(read_characters(dos, 0x0700, 1), b"b");
    if machine == Machine::OldDosbox {
        dos.stuff(&[0x4400, 0x1265, 0x2D78, 0x1769, 0x1474, 0x1C0D]);
    } else {
        // This shell throws away what was typed before it started.
        dos.send_keys("f10 e x i t ret", 2.0);
    }
    dos.execute(dos.shell_path(), "");
    assert!(dos.screen().text().contains(">ver"), "{}", dos.screen().text());
    succeed(dos, "/U");
    assert!(system_state(dos).1 == before.1);
}
