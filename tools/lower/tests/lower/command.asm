; A sample as a .COM file, like the installer.

%include "command-rust.asm"
%include "routines.asm"
%include "../../../../asm/runtime.asm"

section .stack nobits alloc noexec write align=2
    resb SLOT_BYTES

section .start progbits alloc exec nowrite align=1
    mov bp, near_variables
    xor di, di
    jmp main
