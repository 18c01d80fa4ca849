; The routines that LLVM expects to find. They work within DS.

section .text

; in: bx = target, si = source, cx = count
; clobbers: cx, si, es, memory
memcpy:
    push ds
    pop es
    mov di, bx
    rep movsb
    xor di, di
    ret

section .text.memmove

; in: bx = target, si = source, cx = count
; clobbers: cx, si, es, memory
memmove:
    cmp bx, si
    ja .downwards
    jmp memcpy
.downwards:
    push ds
    pop es
    lea di, [bx - 1]
    add di, cx
    dec si
    add si, cx
    std
    rep movsb
    cld
    xor di, di
    ret

section .text

; in: bx = target, al = byte, cx = count
; clobbers: cx, es, memory
memset:
    push ds
    pop es
    mov di, bx
    rep stosb
    xor di, di
    ret
