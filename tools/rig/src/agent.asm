; Serves the host over COM1. A request is a letter and some words:
;   R segment offset count           answers with the bytes
;   W segment offset count bytes     answers with one byte
;   C routine ax bx cx dx si di ds es   answers with those eight and the flags
; It says its own segment first.

cpu 8086
org 100h

COM1        equ 3F8h
LINE_STATUS equ COM1 + 5
; The host's routines follow this code, and a 64 KB buffer follows the stack. The stack has a page
; to itself, since QEMU is slow to write to one that holds code.
STACK_END   equ 5000h
PARAGRAPHS  equ 1500h

    mov sp, STACK_END
    mov bx, PARAGRAPHS
    mov ah, 4Ah
    int 21h
    mov dx, COM1 + 3            ; 115,200 baud, 8 bits, DTR and RTS
    mov al, 83h
    out dx, al
    mov dx, COM1
    mov ax, 1
    out dx, al
    inc dx
    mov al, ah
    out dx, al
    inc dx                      ; a FIFO, which QEMU fills a block at a time
    mov al, 0C7h
    out dx, al
    inc dx
    mov al, 3
    out dx, al
    inc dx
    out dx, al
    mov ax, cs
    call send_word

serve:
    call receive
    cmp al, "C"
    je call_routine
    mov bl, al
    call receive_word
    mov es, ax
    call receive_word
    mov di, ax
    call receive_word
    mov cx, ax
    cmp bl, "W"
    je .write
.read:
    mov al, [es:di]
    inc di
    call send
    loop .read
    jmp serve
.write:
    call receive
    stosb
    loop .write
    call send
    jmp serve

call_routine:
    call receive_word
    mov [cs:routine], ax
    mov cx, 8
.argument:
    call receive_word
    push ax
    loop .argument
    pop es
    pop ds
    pop di
    pop si
    pop dx
    pop cx
    pop bx
    pop ax
    call [cs:routine]
    pushf
    push es
    push ds
    push di
    push si
    push dx
    push cx
    push bx
    push ax
    cld
    sti
    mov cx, 9
.result:
    pop ax
    call send_word
    loop .result
    jmp serve

receive_word:
    call receive
    mov ah, al
    call receive
    xchg al, ah
    ret

receive:
    mov dx, LINE_STATUS
    in al, dx
    test al, 01h
    jz receive
    mov dx, COM1
    in al, dx
    ret

send_word:
    call send
    mov al, ah
send:
    push ax
    mov dx, LINE_STATUS
.wait:
    in al, dx
    test al, 20h
    jz .wait
    pop ax
    mov dx, COM1
    out dx, al
    ret

routine: dw 0
