use xtask::toolchain::*;
fn main() -> anyhow::Result<()> {
    let b = xtask::build(lower::Cpu::I8086, &root().join("target/dos"))?;
    std::fs::create_dir_all("dist")?;
    std::fs::write("dist/ANSI.COM", b.program)?;
    Ok(())
}
