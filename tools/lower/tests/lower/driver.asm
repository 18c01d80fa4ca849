; A sample as a resident program. Its entry segment is called far, with DS at the instance.

%include "../../../../asm/marks.asm"
%include "driver-rust.asm"
%include "routines.asm"
%include "../../../../asm/runtime.asm"

section .entry progbits alloc exec nowrite align=1
hook_list:
no_handler:
    mov bp, sp
    sub sp, SLOT_BYTES
    xor di, di
    call main
    mov sp, bp
    retf

section .near.SETTINGS progbits alloc noexec write align=1
SETTINGS:

section .buffer progbits alloc noexec write align=1
BUFFER:
build_number: dw 0
