/* ANSI.COM: the installer, with the resident program among its data. Its variables are in the file
   too, since DEVICEHIGH= and a shared program get no more memory than the file takes. */
SECTIONS
{
    . = 0x100;
    .image : { *(.start) *(.text*) *(.const*) *(.data*) *(.bss) }
    program_end = .;
}
