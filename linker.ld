/* The installer, with the resident program among its data. A device is linked over that, which
   therefore comes first. */
SECTIONS
{
    . = 0x100;
    .image : { *(.start) *(.help*) *(.resident) *(.text*) *(.const*) *(.data*) }
    .variables : { *(.bss) *(.stack) }
    program_end = .;
}
