; A sample as a .COM file, like the installer.

%include "command-rust.asm"
%include "routines.asm"
%include "../../../../asm/runtime.asm"

section .start progbits alloc exec nowrite align=1
    mov bp, sp
    sub sp, SLOT_BYTES
    xor di, di
    call main
    mov sp, bp
    ret
