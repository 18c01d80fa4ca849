//! The machines that can be booted.

use crate::{cache, mame};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Floppy {
    Kernel2040,
    FreeDos13,
    /// MS-DOS, PC DOS or DR DOS, by its folder in the cache.
    Retail(&'static str),
}

pub const RETAIL: [&str; 13] = [
    "pc-2.00",
    "pc-2.10",
    "pc-3.00",
    "ms-3.30",
    "compaq-3.31",
    "ms-4.01",
    "ms-5.00",
    "ms-6.22",
    "ms-7.00",
    "pc-7.00",
    "dr-3.41",
    "dr-5.00",
    "dr-6.00",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Machine {
    /// DOSBox-X with its own DOS, by its `machine` and `cputype` settings.
    Dosbox(&'static str, &'static str),
    /// DOSBox 0.74.
    OldDosbox,
    /// FreeDOS on DOSBox-X's 8086 with a CGA.
    FreeDosXt,
    /// A retail DOS on DOSBox-X's 286 with a VGA.
    At(&'static str),
    Qemu(Floppy),
    /// QEMU with Bochs's VGA BIOS, which uses its caller's stack as real cards do.
    Bochs(Floppy),
    /// An IBM XT in MAME, with IBM's BIOSes: `vga`, `ega`, `cga`, `mda` or `vga+mda`, and a retail DOS.
    Xt(&'static str, &'static str),
}

impl Machine {
    pub const fn retail(name: &'static str) -> Self {
        Self::Qemu(Floppy::Retail(name))
    }

    pub fn floppy(self) -> Option<Floppy> {
        match self {
            Self::Dosbox(..) | Self::OldDosbox => None,
            Self::FreeDosXt => Some(Floppy::Kernel2040),
            Self::Qemu(floppy) | Self::Bochs(floppy) => Some(floppy),
            Self::At(system) | Self::Xt(_, system) => Some(Floppy::Retail(system)),
        }
    }

    pub fn is_available(self) -> bool {
        let has_roms = if let Self::Xt(adapter, _) = self { mame::has_roms(adapter) } else { true };
        has_roms && self.floppy().is_none_or(|floppy| floppy.image().is_some())
    }

    pub fn is_qemu(self) -> bool {
        matches!(self, Self::Qemu(_) | Self::Bochs(_))
    }

    pub fn has_real_kernel(self) -> bool {
        self.floppy().is_some()
    }

    /// The name of its retail DOS, or else nothing.
    pub fn system(self) -> &'static str {
        if let Some(Floppy::Retail(name)) = self.floppy() { name } else { "" }
    }

    pub fn is_freedos(self) -> bool {
        self.has_real_kernel() && self.system().is_empty()
    }

    /// Of a retail DOS, times 100; else 0.
    pub fn version(self) -> u16 {
        self.system()
            .split_once('-')
            .and_then(|(_, number)| number.replace('.', "").parse().ok())
            .unwrap_or(0)
    }

    /// One of the programs that came with its DOS.
    pub fn tool(self, name: &str) -> Option<Vec<u8>> {
        cache::program(&format!("disks/{}/{name}", self.system()))
    }
}
