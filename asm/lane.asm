; The lane: INT 29h's short cut for a letter. Rust decides when it is open and how far
; (src/resident/lane.rs); this only checks that nothing has moved since.

CRTC_CURSOR_HIGH equ 0Eh
CRTC_CURSOR_LOW  equ 0Fh

; Draws AL and returns from the interrupt, or else goes on. Either way it keeps every register.
%macro TAKE_LANE 0
    cmp al, [cs:LANE + FLOOR_FIELD]
    jbe %%shut
    push ds
    push bx
    push dx
    xor bx, bx
    mov ds, bx
    mov dx, [BIOS_CRT_MODE]
    add dx, [BIOS_CRT_START]
    add dx, [VIDEO_BIOS_SEGMENT]
    add dh, [BIOS_ROWS]
    cmp dx, [cs:LANE + FINGERPRINT_FIELD]
    jne %%moved
    mov bx, [BIOS_CURSOR]
    sub bx, [cs:LANE + ROW_START_FIELD]
    cmp bx, [cs:LANE + LIMIT_FIELD]
    jae %%moved
    inc byte [BIOS_CURSOR]
    add bx, [cs:LANE + SECOND_CELL_FIELD]
    mov dl, al
    mov dh, [cs:CONSOLE + ATTRIBUTE_FIELD]
    shl bx, 1
    mov ds, [cs:CONSOLE + SEGMENT_FIELD]
    mov [bx - 2], dx
    mov dx, [cs:LANE + PORT_FIELD]
    shr bx, 1
    xchg ax, bx
    test al, al
    jz %%high_byte
%%low_byte:
    mov ah, al
    mov al, CRTC_CURSOR_LOW
    out dx, ax
    xchg ax, bx
    pop dx
    pop bx
    pop ds
    iret
%%high_byte:
    mov al, CRTC_CURSOR_HIGH
    out dx, ax
    mov al, 0
    jmp %%low_byte
%%moved:
    pop dx
    pop bx
    pop ds
%%shut:
%endmacro
