/* The installer, with the resident program among its data. A device is linked over that, which
   therefore comes first. A command that prints the help links nothing, so the two share room. */
PROVIDE(map_bytes = 0);

SECTIONS
{
    . = 0x100;
    .image : { KEEP(*(.start)) *(.resident) *(.text*) *(.const*) *(.data*) . = ALIGN(2); image_milestones = .; *(.help*) }
    . = MAX(., image_milestones + map_bytes);
    .variables : { variables_start = .; *(.bss) KEEP(*(.stack)) *(.frame) }
    program_end = .;
}
