/* ANSI.COM: the installer, with the resident program among its data. */
SECTIONS
{
    . = 0x100;
    .image : { *(.start) *(.text) *(.data) }
    .bss (NOLOAD) : { *(.bss) }
    program_end = .;
}
