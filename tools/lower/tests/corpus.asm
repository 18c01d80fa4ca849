; Runs the corpus, and writes its results to standard output.

%include "corpus-rust.asm"
%include "../../../asm/runtime.asm"

section .start progbits alloc exec nowrite align=1
    mov bp, sp
    sub sp, SLOT_BYTES
    xor di, di
    call main
    mov sp, bp
    ret

section .text

; in: ax = word
; clobbers: ax, bx, cx, dx
write_word:
    push ax
    mov dx, sp
    mov cx, 2
    mov bx, 1
    mov ah, 40h
    int 21h
    pop ax
    ret
