//! Programs and disks from outside the project, kept in `~/.cache/ansi-com`.

use crate::Floppy;
use sha2::{Digest, Sha256};
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

pub fn folder() -> PathBuf {
    let base = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    base.unwrap_or_else(|| env::home_dir().unwrap_or_default().join(".cache")).join("ansi-com")
}

/// A program that the user has put in the cache, such as `4DOS.COM`.
pub fn program(name: &str) -> Option<Vec<u8>> {
    fs::read(folder().join(name)).ok()
}

impl Floppy {
    /// FreeDOS is named by `FREEDOS_IMAGE`, cached or downloaded. The others are not free to pass
    /// on, so only the user can put them in the cache.
    pub fn image(self) -> Option<Vec<u8>> {
        static FREEDOS: [OnceLock<Option<Vec<u8>>>; 2] = [const { OnceLock::new() }; 2];
        match self {
            Self::Retail(system) => program(&format!("disks/{system}/boot.img")),
            _ => FREEDOS[usize::from(self == Self::FreeDos13)]
                .get_or_init(|| self.find_freedos())
                .clone(),
        }
    }

    fn find_freedos(self) -> Option<Vec<u8>> {
        if let Some(path) = env::var_os("FREEDOS_IMAGE").filter(|_| self == Self::FreeDos13) {
            return Some(fs::read(path).expect("FREEDOS_IMAGE names no file"));
        }
        let (name, source, hash) = match self {
            Self::Kernel2040 => (
                "freedos-2040.img",
                "codercowboy/freedosbootdisks/330e522bf9323ad54a6ff68c9b7cb9ae7a084cb4/bootdisks/freedos.boot.disk.1.4MB.img",
                "2546c15c6cba5814f7a318b1ef4e24158504d73dd24ba6eb6133ffe87686a056",
            ),
            _ => (
                "freedos-1.3.img",
                "joey-qytyku/OS-90-fixed/4f39605115f269ddbc5d162bae63e387c3ab90b6/FD13BOOT.img",
                "6abebf6b74c4f0a8d419e54e7baf16ac836c8d276ef3df7939f518e74eb9a590",
            ),
        };
        let is_right = |image: &Vec<u8>| format!("{:x}", Sha256::digest(image)) == hash;
        program(name).filter(is_right).or_else(|| {
            let url = format!("https://raw.githubusercontent.com/{source}");
            let download =
                Command::new("curl").args(["-fsL", "--max-time", "60", &url]).output().ok()?;
            let image = Some(download.stdout).filter(is_right)?;
            fs::create_dir_all(folder())
                .and_then(|()| fs::write(folder().join(name), &image))
                .ok()?;
            Some(image)
        })
    }
}
