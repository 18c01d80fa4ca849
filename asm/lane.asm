; The lane: INT 29h's path for a plain character, without a change of stack. Rust decides when it
; is open and how far (`Lane` in src/resident/screen); this only checks that nothing has moved.

section .text

; Called far, with DS at the instance and the character in AL. Sets CF if it drew it.
; Keeps every register.
lane:
    cli
    push dx
    mov dx, [DRIVER + PEN_CURSOR]
    cmp dl, [DRIVER + LANE_LIMIT]
    jae .leave
    cmp al, " "
    cmc
    jnc .leave
    push es
    push di
    push ax
    xor di, di
    mov es, di
    mov ah, [es:di + BIOS_ROWS]
    cmp ah, [DRIVER + LANE_ROWS]
    jne .moved
    mov di, [es:di + BIOS_CRT_MODE]
    cmp di, [DRIVER + LANE_MODE]
    jne .moved
    mov di, [es:BIOS_CRT_START]
    cmp di, [DRIVER + LANE_PAGE_START]
    jne .moved
    mov di, [DRIVER + LANE_CURSOR_FIELD]
    cmp dx, [es:di]
    jne .moved
    inc dx
    mov [es:di], dx
    mov [DRIVER + PEN_CURSOR], dx
    mov dx, [es:BIOS_ADDR_6845]
    les di, [DRIVER + LANE_CELL]
    mov ah, [DRIVER + PEN_ATTRIBUTE]
    mov [es:di], ax
    inc di
    inc di
    mov [DRIVER + LANE_CELL], di
    call place_cursor_by_port
    stc
.restore:
    pop ax
    pop di
    pop es
.leave:
    pop dx
    retf
.moved:
    clc
    jmp .restore

CRTC_CURSOR_HIGH equ 0Eh
CRTC_CURSOR_LOW  equ 0Fh

; in: es = 0, di = the cell's offset in video memory
; clobbers: ax, dx, di
place_hardware_cursor:
    mov dx, [es:BIOS_ADDR_6845]
place_cursor_by_port:
    shr di, 1
    mov ax, di
    mov al, CRTC_CURSOR_HIGH
    out dx, ax
    xchg ax, di
    mov ah, al
    mov al, CRTC_CURSOR_LOW
    out dx, ax
    ret
