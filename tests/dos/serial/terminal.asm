; A terminal program: it passes bytes between COM1 and DOS's console, until it receives FFh.

cpu 8086
org 100h

COM1           equ 3F8h
LINE_STATUS    equ COM1 + 5
HAS_BYTE       equ 01h
CAN_SEND       equ 20h
DIRECT_CONSOLE equ 06h
READ           equ 0FFh

next:
    mov dx, LINE_STATUS
    in al, dx
    test al, HAS_BYTE
    jz .key
    mov dx, COM1
    in al, dx
    cmp al, READ
    je .end
    mov dl, al
    mov ah, DIRECT_CONSOLE
    int 21h
    jmp next
.key:
    test al, CAN_SEND
    jz next
    mov dl, READ
    mov ah, DIRECT_CONSOLE
    int 21h
    jz next
    mov dx, COM1
    out dx, al
    jmp next
.end:
    ret
