//! Starts DOSBox-X, or DOSBox 0.74.

use crate::{Machine, cache};
use anyhow::Result;
use std::fs;
use std::path::Path;
use std::process::Command;

/// With a port it is headless, and its COM1 connects there.
pub fn command(
    machine: Machine,
    dos_settings: &str,
    port: Option<u16>,
    folder: &Path,
) -> Result<Command> {
    const FROM_FLOPPY: &str = "imgmount a floppy.img -t floppy\nboot a:";
    let (adapter, cpu, dos_settings, start) = match machine {
        Machine::Dosbox(adapter, cpu) => {
            (adapter, cpu, dos_settings, "mount c disk\nc:\nautoexec.bat")
        }
        Machine::OldDosbox => ("svga_s3", "auto", "", "mount c disk\nc:\nautoexec.bat"),
        Machine::At(_) => ("vgaonly", "286", "", FROM_FLOPPY),
        _ => ("cga", "8086", "", FROM_FLOPPY),
    };
    let is_headless = port.is_some();
    let serial = port.map_or("disabled".into(), |port| {
        format!("nullmodem server:127.0.0.1 port:{port} transparent:1 txdelay:1 rxdelay:10000 multiplier:16")
    });
    let settings = format!(
        "[dosbox]\nmachine={adapter}\nquit warning=false\nworking directory option=noprompt\n\
         [cpu]\ncputype={cpu}\ncore=normal\ncycles=fixed 50000\n\
         [render]\nframeskip={}\n[mixer]\nnosound={is_headless}\n[sblaster]\nsbtype=none\n[midi]\nmpu401=none\nmididevice=none\n\
         [serial]\nserial1={serial}\n\
         [dos]\nansi.sys=false\nhard drive data rate limit=0\nfloppy drive data rate limit=0\n{dos_settings}\n\
         [autoexec]\n{start}\n",
        if is_headless { 10 } else { 0 },
    );
    fs::write(folder.join("dosbox.conf"), settings)?;
    if machine == Machine::OldDosbox {
        let mut command = Command::new("dosbox");
        command.args(["-conf", "dosbox.conf"]);
        return Ok(command);
    }
    let is_on_path = std::env::var_os("PATH").is_some_and(|path| {
        std::env::split_paths(&path).any(|folder| folder.join("dosbox-x").exists())
    });
    let mut command = Command::new(if is_on_path {
        "dosbox-x".into()
    } else {
        cache::folder().join("dosbox-x/dosbox-x")
    });
    command.args(["-conf", "dosbox.conf", "-fastlaunch", "-nomenu", "-nogui"]);
    Ok(command)
}

/// DOSBox-X's command to type keys, named as QEMU names them, after `delay` seconds. AUTOTYPE won't
/// do: it types from a second thread, and now and then that stops the serial port for good.
pub fn typing_command(keys: &str, delay: f32) -> String {
    let keys = keys.replace("ret", "enter").replace("kp_", "kp").replace(' ', " p20 ");
    format!("ADDKEY p{} {keys}", (1000.0 * delay) as u32)
}
