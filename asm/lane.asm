; The lane: INT 29h's path for a plain character, without a change of stack. Rust decides when it
; is open and how far (`Lane` in src/resident/screen); this only checks that nothing has moved.

section .text

CRTC_CURSOR_HIGH equ 0Eh
CRTC_CURSOR_LOW  equ 0Fh

; Puts the cursor of the CRTC at port DX on the cell at offset DI. Clobbers AX and DI.
%macro PLACE_CURSOR 0
    shr di, 1
    mov ax, di
    mov al, CRTC_CURSOR_HIGH
    out dx, ax
    xchg ax, di
    mov ah, al
    mov al, CRTC_CURSOR_LOW
    out dx, ax
%endmacro

; Called far by the hook, which has pushed DS and pointed it at the instance; AL is the character.
; If it draws, it returns straight to the program. Either way it keeps every register.
lane:
    push dx
    mov dx, [DRIVER + PEN_CURSOR]
    cmp dl, [DRIVER + LANE_LIMIT]
    jae .shut
    cmp al, " "
    jb .shut
    push es
    push di
    xor di, di
    mov es, di
    push ax
    mov ah, [es:BIOS_ROWS]
    cmp ah, [DRIVER + LANE_ROWS]
    jne .moved
    mov di, [es:BIOS_CRT_MODE]
    cmp di, [DRIVER + LANE_MODE]
    jne .moved
    mov di, [es:BIOS_CRT_START]
    cmp di, [DRIVER + LANE_PAGE_START]
    jne .moved
    mov di, [DRIVER + LANE_CURSOR_FIELD]
    cmp dx, [es:di]
    jne .moved
    inc byte [es:di]
    inc byte [DRIVER + PEN_CURSOR]
    mov dx, [es:BIOS_ADDR_6845]
    les di, [DRIVER + LANE_CELL]
    mov ah, [DRIVER + PEN_ATTRIBUTE]
    cld
    stosw
    mov [DRIVER + LANE_CELL], di
    PLACE_CURSOR
    pop ax
    pop di
    pop es
    pop dx
    add sp, 4                   ; the way back to the hook
    pop ds
    iret
.moved:
    pop ax
    pop di
    pop es
.shut:
    pop dx
    retf

; in: di = the cell's offset in video memory
; clobbers: ax, dx, di
place_hardware_cursor:
    mov dx, [BIOS_ADDR_6845]
    PLACE_CURSOR
    ret
