; INT 29h's fast path for a letter, a digit and an ESC. Rust decides which of them it may take
; (src/resident/output/fast_path.rs), and where a letter goes (cached_row.rs); this only checks that
; nothing has moved. In the tiny edition it takes only digits.

CRTC_CURSOR_HIGH equ 0Eh
CRTC_CURSOR_LOW  equ 0Fh

; With DS = 0, the sum that `bios_checksum` in cached_row.rs makes too.
%macro BIOS_CHECKSUM_TO_AX 0
    mov ax, [BIOS_CRT_MODE]
    add ax, [BIOS_CRT_START]
    add ax, [VIDEO_BIOS_SEGMENT]
    add ah, [BIOS_ROWS]
%endmacro

; Where the fast path goes for a letter that a part may have to see. It lies apart, within a short jump.
%macro CODE_PAGE_LETTER 0
doubtful_letter:
    JUMP_WITHOUT PART_UTF8, %%plain_path
    cmp byte [cs:ENCODING], CODE_PAGE_ENCODING
    jne %%plain_path
    JUMP_IF_DOUBTFUL_IN_CODE_PAGE %%plain_path
    jmp plain_letter
%%plain_path:
    jmp after_fast_path
%endmacro

; Takes AL and returns from the interrupt, or else goes on. Either way it keeps every register.
%macro FAST_PATH 0
%if !TINY
    cmp al, [cs:LETTER_FLOOR]
    jbe %%no_letter
    JUMP_IF_PLAIN_PATH doubtful_letter
plain_letter equ $
    push ax
    push ds
    push dx
    push bx
    JUMP_WITHOUT PART_FASTCALLS, %%from_int_29h
    cbw                         ; asm/fast_calls.asm comes with DOS's function in AH, which is above 0
%%from_int_29h:
    xor bx, bx
    mov ds, bx
fast_letter equ $
    JUMP_WITHOUT PART_XTERM, %%noted
    mov [cs:XTERM_DIALECT + LAST_GLYPH_FIELD], al
%%noted:
    xchg ax, bx                 ; what follows is shorter and faster in AX
    BIOS_CHECKSUM_TO_AX
    cmp ax, WORD_OPERAND
    OPERAND ROW_CHECKSUM, 2
    jne %%moved
    mov ax, [BIOS_CURSOR]
    sub ax, WORD_OPERAND
    OPERAND ROW_START, 2
    cmp ax, WORD_OPERAND
    OPERAND ROW_LIMIT, 2
    jae %%moved
    add ax, WORD_OPERAND
    OPERAND ROW_SECOND_CELL, 2
    JUMP_WITHOUT PART_SLOWLETTERS, %%direct
    js %%through_bios
%%direct:
    test al, al                 ; the cursor's high byte changes too
    jz %%moved
    xchg ax, bx
    inc byte [BIOS_CURSOR]
    JUMP_WITH PART_FASTEXTRAS, %%from_operands
    mov dx, [BIOS_CRTC_PORT]
    mov ds, [cs:CONSOLE + SEGMENT_FIELD]
    JUMP_WITHOUT PART_FASTEXTRAS, %%draw
%%from_operands:
    mov dx, WORD_OPERAND
    OPERAND ROW_SEGMENT, 2
    mov ds, dx
    mov dx, WORD_OPERAND
    OPERAND CRTC_PORT, 2
%%draw:
    mov ah, 0
    OPERAND LETTER_ATTRIBUTE, 1
    shl bx, 1
    mov [bx - 2], ax
    shr bx, 1
    mov al, CRTC_CURSOR_LOW
    out dx, al                  ; by bytes, as in `place_hardware_cursor`
    inc dx
    mov al, bl
    out dx, al
%%drawn:
    pop bx
    pop dx
    pop ds
    pop ax
no_handler equ $                ; it also stands in for a null vector
    iret

%%moved:
    xchg ax, bx
    JUMP_WITHOUT PART_FASTCALLS, %%give_up
    test ah, ah
    jle %%give_up
%%for_dos:
    push cs
    pop ds
    JUMP_TO_CODE send_as_dos
%%give_up:
    pop bx
    pop dx
    pop ds
    jmp %%pass_on

%%no_letter:
    JUMP_WITHOUT PART_FASTEXTRAS, %%not_taken
    push ax
    cmp al, [cs:DIGITS_END]
    jae %%no_digit
%else
    cmp al, [cs:DIGITS_END]
    jae %%not_taken
    push ax
%endif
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

%if !TINY
%%escape:
    mov byte [cs:LETTER_FLOOR], NO_LETTERS
    mov al, STATE_ESCAPE
    jmp %%set_state

%%through_bios:
    xchg ax, bx
    JUMP_WITHOUT PART_FASTCALLS, %%call_bios
    test ah, ah                 ; the BIOS may need more stack than a caller of DOS has
    jg %%for_dos
%%call_bios:
    push cx
    mov dx, [BIOS_CURSOR]
    inc dx
    mov bl, [cs:LETTER_ATTRIBUTE]
    mov bh, 0
    mov cx, 1
    mov ah, 09h
    int 10h
    mov ah, 02h
    int 10h
    pop cx
    jmp %%drawn

%%no_digit:
    mov ah, [cs:LETTER_FLOOR]
    cmp ax, TEXT_FLOOR << 8 | 1Bh
    je %%escape
%endif
%%pass_on:
    pop ax
%%not_taken:
after_fast_path equ $
%endmacro
