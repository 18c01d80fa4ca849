; The routines that LLVM expects to find. They work within DS.

section .text

; in: di = target, si = source, cx = count
; clobbers: cx, si, di, es, memory
memcpy:
    push ds
    pop es
    rep movsb
    ret

; in: di = target, al = byte, cx = count
; clobbers: cx, di, es, memory
memset:
    push ds
    pop es
    rep stosb
    ret
