//! `make dist`: the programs, ANSI.SHP, the palettes, the manual as DOS text, and a FreeDOS package.

use crate::{build, dist_folder};
use anyhow::Result;
use std::fs::{self, File};
use std::io::Write;
use xtask::toolchain::root;
use xtask::{Build, Edition, PALETTES, manual};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

pub fn pack(for_8086: &Build, tiny: &Build) -> Result<()> {
    let for_186 = build(Edition::Full186)?;
    let shared = for_8086.shared_program();
    fs::write(dist_folder()?.join("ANSI.SHP"), &shared)?;
    let manual = manual::dos_text()?;
    fs::write(dist_folder()?.join("ANSI.TXT"), &manual)?;
    let description = include_str!("ansi.lsm")
        .replace("VERSION", env!("CARGO_PKG_VERSION"))
        .replace('\n', "\r\n");
    let licence = fs::read_to_string(root().join("LICENSE"))?.replace('\n', "\r\n");
    let files: [(&str, &[u8]); 7] = [
        ("APPINFO/ANSI.LSM", description.as_bytes()),
        ("BIN/ANSI.COM", &for_8086.program),
        ("BIN/ANSI.SHP", &shared),
        ("BIN/ANSI186.COM", &for_186.program),
        ("BIN/TINYANSI.COM", &tiny.program),
        ("DOC/ANSI/ANSI.TXT", manual.as_bytes()),
        ("DOC/ANSI/LICENSE.TXT", licence.as_bytes()),
    ];
    // A fixed date keeps two builds the same.
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    let mut zip = ZipWriter::new(File::create(dist_folder()?.join("ANSI.ZIP"))?);
    for (name, contents) in files {
        zip.start_file(name, options)?;
        zip.write_all(contents)?;
    }
    for (name, text) in PALETTES {
        let text = text.replace('\n', "\r\n");
        fs::write(dist_folder()?.join(name), &text)?;
        zip.start_file(format!("BIN/{name}"), options)?;
        zip.write_all(text.as_bytes())?;
    }
    zip.finish()?;
    Ok(())
}
