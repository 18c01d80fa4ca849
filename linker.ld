/* ANSI.COM: the installer, with the resident program among its data. Its variables are in the file
   too, since DEVICEHIGH= and a shared program get no more memory than the file takes. A device
   is linked over the help and the resident program, which therefore come first. */
SECTIONS
{
    . = 0x100;
    .image : { *(.start) *(.help*) *(.resident) *(.text*) *(.const*) *(.data*) *(.bss) *(.stack) }
    program_end = .;
}
