; INT 21h's fast path, for AH=02h, AH=06h and short writes by AH=40h to the standard handles.
;
; Rust has looked up the file behind a standard handle, and has told `remember_file`. For each call,
; this checks that the handle still leads there, that the file is the console, and that DOS would do
; no more than send the bytes to INT 29h. It then counts DOS's column, and lets asm/fast_path.asm
; draw. A call for any other file goes to Rust (src/resident/writes), with the registers as they were.
;
; The installer fills in the operands that are named DOS_..., by what it has found out of the kernel.

PRINT_CHARACTER equ 02h
DIRECT_CONSOLE  equ 06h
PRINT_STRING    equ 09h
WRITE           equ 40h
CARRY           equ 01h

; The stack, once `fast_call` has saved its registers.
struc frame
.bx:        resw 1
.ds_dx:     resw 2
.result:    resw 1              ; at first the flags that the hook has pushed
.way_back:  resw 2
.flags:     resw 1
endstruc

%macro SAVE_REGISTERS 0
    push ds
    push dx
    push bx
%endmacro

%macro INSTANCE_TO_BX 0
    db 0BBh                     ; mov bx
    INSTANCE_SEGMENT
%endmacro

section .entry

fast_call_in_hma:
    call test_a20
    jz .a20_is_off
    db 0EAh                     ; jmp far
    dw fast_call, 0FFFFh
.a20_is_off:
    JUMP_TO_INSTANCE dos_hook.serve

section .text

; in: al = the file's number, es = the segment of its entry in DOS's table, bx = its flags, dx = its mode
; clobbers: nothing
remember_file:
    mov [cs:KNOWN_FILE], al
    mov [cs:KNOWN_SEGMENT], es
    mov [cs:KNOWN_FLAGS], bx
    JUMP_WITH PART_DRDOS, .done
    mov [cs:KNOWN_MODE], dx
.done:
    ret

; The functions up to 09h, and 40h, other than AH=02h and 06h.
other_function:
    cmp ah, PRINT_STRING
    jb pass_on
    je leave_to_rust
    cmp bx, 2
    ja leave_to_rust
    cmp cx, LONGEST_FAST_WRITE
    ja leave_to_rust
    jcxz leave_to_rust
    SAVE_REGISTERS
    xchg bx, dx
    mov dh, dl
    add bx, cx
    jc refuse
    mov dl, [bx - 1]
    jmp fast_call.has_byte

; Kernels differ on a TAB, a Ctrl-Z and a DEL, and FFh makes AH=06h read a key. BL is the byte plus 1.
unusual_byte:
    cmp dl, TAB
    je refuse
    cmp dl, CTRL_Z
    je refuse
    shl bl, 1                   ; 0 for the last two
    jnz fast_call.suits
refuse:
    pop bx
    pop dx
    pop ds
leave_to_rust:
    JUMP_TO_INSTANCE dos_hook.serve

not_console:
    pop bx
    pop dx
    pop ds
pass_on:
    JUMP_TO_INSTANCE dos_hook.not_ours

fast_call:
    cmp ah, DIRECT_CONSOLE
    je .character
    cmp ah, PRINT_CHARACTER
    jne other_function
.character:
    SAVE_REGISTERS
    mov dh, 1
.has_byte:                      ; DL = the last byte, DH = the handle
    mov bl, dl
    inc bx
    cmp bl, " "
    jle unusual_byte
.suits:
    cli
    mov bx, WORD_OPERAND
    OPERAND DOS_SEGMENT, 2
    mov ds, bx
    mov bl, [0]
    OPERAND DOS_IN_DOS, 2
    or bl, [0]
    OPERAND DOS_CRITICAL_ERROR, 2
    or bl, [0]
    OPERAND DOS_PRINTER_ECHO, 2
    jnz refuse

    mov ds, [0]
    OPERAND DOS_PROCESS, 2
    JUMP_WITH PART_DOS2, .old_handles
    lds bx, [HANDLE_TABLE]
    JUMP_WITHOUT PART_DOS2, .has_handles
.old_handles:
    mov bx, OLD_HANDLES
.has_handles:
    add bl, dh
    adc bh, 0
    cmp byte [bx], 0FEh         ; at first a number that no file has
    OPERAND KNOWN_FILE, 1
    jne refuse

    mov bx, WORD_OPERAND
    OPERAND KNOWN_SEGMENT, 2
    mov ds, bx
    mov dh, [0]
    OPERAND KNOWN_FLAGS, 2
    JUMP_WITH PART_DRDOS, .has_flags
    test byte [0], WRITES
    OPERAND KNOWN_MODE, 3
    jz not_console
.has_flags:
    not dh
    test dh, FAST_CONSOLE
    jnz not_console

    xor bx, bx
    mov ds, bx
    INSTANCE_TO_BX
    cmp bx, [29h * 4 + 2]
    jne refuse
    cmp ah, DIRECT_CONSOLE
    JUMP_WITH PART_FREEDOS, .counts_all
    je .counted
    JUMP_WITHOUT PART_FREEDOS, .keys
.counts_all:
    je .count_one
.keys:
    ; The test of `may_have_key` in src/resident/writes/kernel.rs.
    JUMP_WITH PART_KEYNEIGHBOUR, .poll
    cmp bx, [16h * 4 + 2]
    jne .poll
    mov bx, [BIOS_BUFFER_HEAD]
    cmp bx, [BIOS_BUFFER_TAIL]
    jne .poll
    cmp byte [0], 0
    OPERAND DOS_BREAK, 3
    jne .poll
.has_no_key:
    cmp ah, WRITE
    je .write

    ; From here on the call is taken.
.count_one:
    mov dh, 1
.count:                         ; DH = the number of bytes
    mov bx, WORD_OPERAND
    OPERAND DOS_COLUMN_SEGMENT, 2
    mov ds, bx
    add [0], dh
    OPERAND DOS_COLUMN, 2
    cmp dl, " "
    jb .control
.counted:
    mov al, dl
    mov bx, sp
    mov [ss:bx + frame.result], ax
    cmp ah, WRITE
    je .written
.draw:
    INSTANCE_TO_BX
    mov ds, bx
    cmp al, [LETTER_FLOOR]
    jbe send_as_dos
    JUMP_IF_PLAIN_PATH send_as_dos
    xor bx, bx
    mov ds, bx
    JUMP_TO_INSTANCE fast_letter

.write:
    cmp cl, 1
    je .last_byte
    mov bx, draw_all_but_last
    call saving_registers
    jnz .refuse
.last_byte:
    JUMP_WITH PART_FREEDOS, .counts_raw
    test dh, RAW                ; the flags are inverted
    jz .counted
.counts_raw:
    mov dh, cl
    jmp .count

.poll:
    mov bx, poll_keyboard
    call saving_registers
    jnc .has_no_key
.refuse:
    jmp refuse

.control:                       ; as `column_after` in kernel.rs counts it; it has got one column
    mov bx, [cs:DOS_COLUMN]
    cmp dl, CR
    jne .not_cr
    mov byte [bx], 0
    jmp .counted
.not_cr:
    cmp dl, BS
    jne .not_bs
    dec byte [bx]
    JUMP_WITHOUT PART_FREEDOS, .take_back
    jz .counted
.not_bs:
    JUMP_WITHOUT PART_FREEDOS, .take_back
    cmp dl, LF                  ; FreeDOS gives a column to all but BEL, BS and LF
    ja .counted
    cmp dl, BEL
    jb .counted
.take_back:
    dec byte [bx]
    jmp .counted

.written:
    mov [ss:bx + frame.result], cx
    and byte [ss:bx + frame.flags], ~CARRY
    jmp .draw

; Sends AL to INT 29h in DOS's place, and returns from the interrupt. DS must be the instance.
send_as_dos:
    push si
    mov si, console_interrupt
    call call_as_dos
    pop si
    pop bx
    pop dx
    pop ds
    pop ax
    iret

; Calls BX with ES = the instance, and with DS and DI = 0. It changes only BX, DS and the flags.
saving_registers:
    push es
    push di
    push si
    push dx
    push cx
    push ax
.bytes equ 8 * 2                ; with both ways back
    xor di, di
    mov ds, di
    mov es, [29h * 4 + 2]
    cld
    call bx
    pop ax
    pop cx
    pop dx
    pop si
    pop di
    pop es
    ret

; Gives the carry flag if a key is waiting that DOS must see.
poll_keyboard:
    push es
    pop ds
    mov si, has_key_for_dos
    jmp call_as_dos

; Draws all but the last of a write's CX bytes, and moves the BIOS's cursor past them, if they are
; letters that fit in the cached row. Gives the zero flag then. Else it may have drawn some, which
; Rust will draw again.
draw_all_but_last:
    cmp byte [es:LETTER_FLOOR], TEXT_FLOOR
    jne .done
    BIOS_CHECKSUM_TO_AX
    cmp ax, [es:ROW_CHECKSUM]
    jne .done
    dec cx
    mov bx, [BIOS_CURSOR]
    sub bx, [es:ROW_START]
    mov di, bx
    add bx, cx
    jc .not_drawn
    cmp bx, [es:ROW_LIMIT]
    ja .done
    add di, [es:ROW_SECOND_CELL]
    JUMP_WITHOUT PART_SLOWLETTERS, .is_direct
    js .done                    ; THROUGH_BIOS
.is_direct:
    dec di
    mov ax, di
    add al, cl                  ; `fast_letter` sets only the low byte of the cursor
    jc .not_drawn
    shl di, 1
    mov ah, [es:LETTER_ATTRIBUTE]
    mov es, [es:CONSOLE + SEGMENT_FIELD]
    mov si, sp
    lds si, [ss:si + saving_registers.bytes + frame.ds_dx]
.next:
    lodsb
    cmp al, " "
    jb .done
    JUMP_IF_PLAIN_PATH .not_drawn
    cmp al, DEL
    je .not_drawn
    stosw
    loop .next
    mov ds, cx
    mov [BIOS_CURSOR], bl
    JUMP_WITHOUT PART_XTERM, .noted
    mov ds, [29h * 4 + 2]
    mov [XTERM_DIALECT + LAST_GLYPH_FIELD], al
.noted:
    cmp ax, ax
.done:
    ret
.not_drawn:
    or al, 1
    ret
