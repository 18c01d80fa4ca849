//! Each volatile access is made, once, and as wide as it is written.

use crate::refusals::lowered;

#[test]
fn none_is_dropped_or_joined() {
    let (word, byte) = ("(&raw mut WORDS[0])", "(&raw mut WORDS).cast::<u8>()");
    let cases = [
        (format!("{word}.write_volatile(5); {word}.write_volatile(5); x"), 2),
        (format!("{word}.write_volatile({word}.read_volatile()); x"), 2),
        (
            format!(
                "{word}.write_volatile(x); {word}.read_volatile() ^ {word}.read_volatile() >> 1"
            ),
            3,
        ),
        (format!("{word}.read_volatile(); x"), 1),
        (format!("{byte}.write_volatile(1); {byte}.add(1).write_volatile(2); x"), 2),
        (format!("u16::from_le_bytes([{byte}.read_volatile(), {byte}.add(1).read_volatile()])"), 2),
    ];
    for (body, accesses) in cases {
        let code = lowered(&body, 10).unwrap();
        let found =
            code.lines().filter(|line| line.contains("$WORDS") && line.contains('[')).count();
        assert_eq!(found, accesses, "{body}:\n{code}");
    }
}
