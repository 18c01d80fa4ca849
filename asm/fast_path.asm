; INT 29h's fast path for a letter, a digit and an ESC. Rust decides which of them it may take, and
; where a letter goes (src/resident/output/fast_path.rs); this only checks that nothing has moved.
; In the tiny edition it takes only digits.

CRTC_CURSOR_HIGH equ 0Eh
CRTC_CURSOR_LOW  equ 0Fh

; Takes AL and returns from the interrupt, or else goes on. Either way it keeps every register.
%macro FAST_PATH 0
%if !TINY
    cmp al, [cs:ACCEPTED + FLOOR_FIELD]
    jbe %%no_letter
    JUMP_IF_PLAIN_PATH %%no_letter
    JUMP_WITHOUT PART_XTERM, %%noted
    mov [cs:XTERM_DIALECT + LAST_GLYPH_FIELD], al
%%noted:
    push ds
    push bx
    push dx
    xor bx, bx
    mov ds, bx
    mov dx, [BIOS_CRT_MODE]
    add dx, [BIOS_CRT_START]
    add dx, [VIDEO_BIOS_SEGMENT]
    add dh, [BIOS_ROWS]
    cmp dx, [cs:ROW_CACHE + CHECKSUM_FIELD]
    jne %%moved
    mov bx, [BIOS_CURSOR]
    sub bx, [cs:ROW_CACHE + ROW_START_FIELD]
    cmp bx, [cs:ROW_CACHE + LIMIT_FIELD]
    jae %%moved
    add bx, [cs:ROW_CACHE + SECOND_CELL_FIELD]
    JUMP_WITHOUT PART_FASTEXTRAS, %%direct
    js %%through_bios
%%direct:
    test bl, bl                 ; the cursor's high byte changes too
    jz %%moved
    inc byte [BIOS_CURSOR]
    mov dx, [BIOS_CRTC_PORT]
    push ax
    mov ah, [cs:CONSOLE + ATTRIBUTE_FIELD]
    mov ds, [cs:CONSOLE + SEGMENT_FIELD]
    shl bx, 1
    mov [bx - 2], ax
    shr bx, 1
    mov al, CRTC_CURSOR_LOW
    out dx, al                  ; by bytes, as in `place_hardware_cursor`
    inc dx
    mov al, bl
    out dx, al
%%drawn:
    pop ax
    pop dx
    pop bx
    pop ds
no_handler equ $                ; it also stands in for a null vector
    iret
%%moved:
    pop dx
    pop bx
    pop ds
    jmp %%not_taken
%%no_letter:
    JUMP_WITHOUT PART_FASTEXTRAS, %%not_taken
%endif
    cmp al, [cs:ACCEPTED + DIGITS_FIELD]
    jae %%no_digit
    push ax
    sub al, "0"
    jb %%pass_on
    mov ah, [cs:CONSOLE + NUMBER_FIELD]
    cmp ah, 25                  ; from here on it might have to stop growing
    jae %%pass_on
    aad
    mov [cs:CONSOLE + NUMBER_FIELD], al
    mov al, STATE_IN_NUMBER
%%set_state:
    mov [cs:CONSOLE + STATE_FIELD], al
    pop ax
%if TINY
no_handler equ $
%endif
    iret
%if TINY
%%pass_on:
    pop ax
%%no_digit:
%else
%%through_bios:
    push ax
    push cx
    mov dx, [BIOS_CURSOR]
    inc dx
    mov bl, [cs:CONSOLE + ATTRIBUTE_FIELD]
    mov bh, 0
    mov cx, 1
    mov ah, 09h
    int 10h
    mov ah, 02h
    int 10h
    pop cx
    jmp %%drawn
%%escape:
    mov byte [cs:ACCEPTED + FLOOR_FIELD], 0FFh
    mov al, STATE_ESCAPE
    jmp %%set_state
%%no_digit:
    push ax
    mov ah, [cs:ACCEPTED + FLOOR_FIELD]
    cmp ax, TEXT_FLOOR << 8 | 1Bh
    je %%escape
%%pass_on:
    pop ax
%endif
%%not_taken:
%endmacro
