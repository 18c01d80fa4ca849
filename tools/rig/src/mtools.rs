//! Runs mtools, which reads and writes the disk images.

use anyhow::{Result, ensure};
use std::process::Command;

pub fn run(command: &mut Command) -> Result<()> {
    let output = command.output()?;
    ensure!(output.status.success(), "mtools failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(())
}
