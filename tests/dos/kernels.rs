//! What every kernel must do, in one boot each.

use crate::*;

suite! {
    install_output_keys_and_uninstall on kernels();
    the_same_as_its_own_ansi_sys on [DOS3, DOS6], soak Vec::from_iter(kernels().into_iter().filter(|machine| machine.tool("ANSI.SYS").is_some()));
}

fn install_output_keys_and_uninstall(machine: Machine) {
    let dos = &mut boot(machine).start().unwrap();
    install::check_life_cycle(dos);
    for switches in ["", "SMALL"] {
        let banner = succeed(dos, switches);
        assert_eq!(succeed(dos, "").contains("A+"), switches.is_empty(), "{banner}");
        output::compare_with_the_model(dos, 0..2);
        reinstall(dos, switches);
        dos.write_handle(1, b"\x1b[0;68;\"dir\";13p\x1b[0;133;'!'p\x1b[3;4H\x1b[6n");
        dos.press("f10 f11 a");
        assert_eq!(read_characters(dos, 0x0700, 15), b"\x1b[03;04R\rdir\r!a");
        succeed(dos, "/U");
    }
}

/// It keeps to what all versions of ANSI.SYS have, and does not scroll in colour, which some of
/// them get wrong in QEMU.
fn the_same_as_its_own_ansi_sys(machine: Machine) {
    let text = "^2J^1;33;44mone^0m\r\n^5;10Htwo^2A^3Cthree^s^12;70Ha long line that wraps^u^4mfour^0m^3B^9D\
        ^7mfive^0;31m\tsix\x08^K^0m^0;68;\"dir\";13p^97;98p^20;5f^6n";
    // DR DOS's alone does not show an underline as blue.
    let text = text.replace("^4m", if machine.system().starts_with("dr") { "" } else { "^4m" });
    let ours = boot(machine).autoexec("ANSI");
    let theirs = boot(machine).tools(&["ANSI.SYS"]).config("DEVICE=ANSI.SYS");
    let [ours, theirs] = [ours, theirs].map(|boot| {
        let dos = &mut boot.start().unwrap();
        dos.write_handle(1, text.replace('^', "\x1b[").as_bytes());
        let report = read_characters(dos, 0x0700, 8);
        dos.interrupt(0x21, rig::Registers::ax(0x0C00));
        dos.press("f10 a");
        (dos.screen(), report, read_characters(dos, 0x0700, 5))
    });
    ours.0.assert_is(&theirs.0, "the screen");
    assert_eq!((ours.1, ours.2), (theirs.1, theirs.2));
}
