; What a sample may call.

section .text

; Writes it to standard output.
; in: ax = word
; clobbers: ax, bx, cx, dx
write_word:
    push ds
    push ax
    push ss
    pop ds
    mov dx, sp
    mov cx, 2
    mov bx, 1
    mov ah, 40h
    int 21h
    pop ax
    pop ds
    ret

; out: ax = a segment with 256 free bytes
far_segment:
    mov ax, ds
    add ax, 0F00h
    ret
