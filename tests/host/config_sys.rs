use ansi::command::config_sys::{Claim, Reader};

/// There is room for 40 buffers, or for 27, the driver and a kilobyte to spare.
fn pushes_out(file: &str, default_buffers: u8) -> bool {
    let claim = Claim { free_bytes: 21_500, our_bytes: 5800, sector_bytes: 512, default_buffers };
    let mut reader = Reader::new(claim);
    file.bytes().for_each(|byte| reader.put(byte));
    reader.finish()
}

#[test]
fn buffers_that_fit_either_way_or_neither_way_are_no_hindrance() {
    let pushed =
        Vec::from_iter((1..=99).filter(|count| pushes_out(&format!("BUFFERS={count}"), 15)));
    assert_eq!(pushed, Vec::from_iter(28..=40));
}

#[test]
fn a_line_as_people_write_it() {
    for line in ["buffers = 35,0", " \tBuffers 35", "BUFFERSHIGH=035 /X", "BUFFERS?=35"] {
        for end in ["\r\n", "\n", ""] {
            assert!(pushes_out(&format!("FILES=20\r\n{line}{end}"), 15), "{line}");
        }
    }
    for line in ["REM BUFFERS=35", ";BUFFERS=35", "FILES=35", "BUFFERS=\r\n35", "BUFFERS=3535"] {
        assert!(!pushes_out(line, 15), "{line}");
    }
}

#[test]
fn the_default_counts_unless_a_line_is_sure_to_act() {
    assert!(!pushes_out("BUFFERS=10", 30));
    for file in ["", "BUFFERS=0", "BUFFERS?=10", "[small]\r\nBUFFERS=10\r\n[large]\r\n"] {
        assert!(pushes_out(file, 30), "{file}");
    }
}
