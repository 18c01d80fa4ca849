//! A hard disk for QEMU, for programs that must be installed.

use crate::mtools;
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// 30 MB, which MS-DOS 3.30 can still use.
const CYLINDERS: u64 = 60;
const HEADS: u64 = 16;
const SECTORS: u64 = 63;

/// It is laid out as a folder first.
pub struct HardDisk(tempfile::TempDir);

impl HardDisk {
    pub fn new() -> Result<Self> {
        let disk = Self(tempfile::tempdir()?);
        fs::create_dir(disk.path(""))?;
        Ok(disk)
    }

    /// Where a file of the disk lies on the host.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("files").join(name)
    }

    pub fn copy_floppy(&self, image: &Path, folder: &str) -> Result<()> {
        fs::create_dir_all(self.path(folder))?;
        mtools::run(
            Command::new("mcopy")
                .args(["-n", "-s", "-i"])
                .arg(image)
                .arg("::*")
                .arg(self.path(folder)),
        )
    }

    /// Gives the image, which lasts as long as this does.
    pub fn pack(&self) -> Result<PathBuf> {
        let image = self.0.path().join("disk.img");
        let (sectors, start) = (CYLINDERS * HEADS * SECTORS, SECTORS * 512);
        fs::File::create(&image)?.set_len(sectors * 512)?;
        fs::write(self.0.path().join("mtoolsrc"), "drive c: file=\"disk.img\" partition=1\n")?;
        let script = format!(
            "mpartition -I c: && mpartition -c -a -T 4 -t {CYLINDERS} -h {HEADS} -s {SECTORS} -b {SECTORS} c: &&
            mformat -i disk.img@@{start} -T {} -h {HEADS} -s {SECTORS} -H {SECTORS} -c 4 -r 32 :: &&
            mcopy -s -i disk.img@@{start} files/* ::",
            sectors - SECTORS
        );
        mtools::run(
            Command::new("sh")
                .args(["-c", &script])
                .env("MTOOLSRC", "mtoolsrc")
                .current_dir(self.0.path()),
        )?;
        Ok(image)
    }
}
