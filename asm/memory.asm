; Memory outside the program: far copies, XMS and EMS. Both programs have these, and ld leaves out
; the sections that the installer does not use.

CGA_STATUS equ 3DAh

section .text.copy_words

; in: es = target's segment, bx = target, dx = source's segment, si = source, cx = words
; clobbers: cx, si, memory
copy_words:
    push ds
    mov ds, dx
    mov di, bx
    rep movsw
    xor di, di
    pop ds
    ret

section .text.copy_words_in_retraces

; The same, but each word in a retrace of the CGA, where it makes no snow.
; in: es = target's segment, bx = target, dx = source's segment, si = source, cx = words
; clobbers: al, cx, dx, si, memory
copy_words_in_retraces:
    pushf
    push ds
    mov ds, dx
    mov di, bx
    mov dx, CGA_STATUS
.drawing:
    sti
    in al, dx
    shr al, 1
    jc .drawing
    cli
.retrace:
    in al, dx
    shr al, 1
    jnc .retrace
    movsw
    loop .drawing
    xor di, di
    pop ds
    popf
    ret

section .text.xms_and_ems

; in: es = the driver's segment, bx = its entry, ah = function, dx, si
; out: ax, dx
; clobbers: bx, cx, memory
xms:
    push es
    push bx
    mov bx, sp
    CALL_OUT call far [ss:bx]
    add sp, 4
    ret

; in: ax, bx, dx
; out: ax, bx
; clobbers: dx
ems:
    CALL_OUT int 67h
    ret

; in: es = the driver's segment, bx = its entry, dx = paragraphs
; out: ax = 1 for success, bx = the block's segment
; clobbers: cx, dx
xms_upper_block:
    mov ah, 10h
    jmp xms
