/* The installer, with the resident program among its data. A device is linked over that, which
   therefore comes first. A command that prints the help links nothing, so the two share room.

   The file must be as long as the program with its variables. Instead of their zeros it holds the
   overlay, which a command moves above them as it starts. */
PROVIDE(map_bytes = 0);

SECTIONS
{
    . = 0x100;
    .image : { KEEP(*(.start)) *(.resident) *(.text*) *(.const*) *(.data*) . = ALIGN(2); image_milestones = .; *(.help*) }
    image_end = .;
    . = MAX(., image_milestones + map_bytes);
    .variables : { variables_start = .; *(.bss) KEEP(*(.stack)) *(.frame) }
    program_end = .;
    .overlay : AT(image_end) { *(.overlay*) }
    overlay_end = .;
}
