; The ways into Rust. It runs on the stack that it is called on, as ANSI.SYS does.

LAST_CHARACTER_CALL equ 0Ch

section .entry progbits alloc exec nowrite align=1

; Called far by SERVE, so the way back tells the instance and the entry point. What is pushed here
; is `Caller` in src/resident/caller.rs.
enter:
    pushf
    push ax
    push cx
    push bx
    push si
    push di
    push es
    push bp
    push ds
    push dx
    mov bp, sp
    lds si, [bp + HOOK_FIELD]
    xor di, di
    cld
    lodsw
    mov [bp + HOOK_FIELD], si
    JUMP_WITH PART_HMA, enter_hma
%if TINY && SLOT_BYTES == 0
    call ax
.served:
%else
    sub sp, byte SLOT_BYTES
    call ax
.served:
    mov sp, bp
%endif
    pop dx
    pop ds
    pop bp
    pop es
    pop di
    pop si
    pop bx
    pop cx
    pop ax
    jnc .not_taken
    add sp, 6
    iret
.not_taken:
    popf
    retf

section .text

; Calls a routine as DOS would call INT 29h: on the stack that DOS takes for the function, with the
; InDOS flag set and interrupts on. DOS must be idle. Interrupts must be off before, and are off after.
; in: ah = DOS's function, si = the routine
; clobbers: ax, bx, cx, dx, si, es, memory
call_as_dos:
    mov dx, [DOS_STACKS + CHARACTER_STACK_FIELD]
    cmp ah, LAST_CHARACTER_CALL
    jbe .has_stack
    mov dx, [DOS_STACKS + STACK_FIELD]
.has_stack:
    push bp
    mov bp, ss
    mov bx, [SETTINGS + IN_DOS_FIELD]
    mov ss, [SETTINGS + IN_DOS_FIELD + 2]
    xchg sp, dx
    inc byte [ss:bx]
    push bp
    push dx
    mov bp, sp
    sub sp, byte SLOT_BYTES
    sti
    call si
    cli
    mov sp, bp
    mov bx, [SETTINGS + IN_DOS_FIELD]
    mov byte [ss:bx], 0
    pop dx
    pop ss
    mov sp, dx
    pop bp
    ret

; Calls a routine with a frame of its own, and with interrupts on. They must be off before, and are
; off after.
; in: dx = the end of a stack in the instance or else 0, si = the routine
; clobbers: ax, bx, cx, dx, si, es, memory
call_on_stack:
    push bp
    JUMP_WITHOUT PART_DOSBOX, .has_stack
    mov ax, ss
    mov bx, sp
    test dx, dx
    jz .stay
    push ds
    pop ss
    mov sp, dx
.stay:
    push ax
    push bx
.has_stack:
    mov bp, sp
    sub sp, byte SLOT_BYTES
    sti
    call si
    cli
    mov sp, bp
    JUMP_WITHOUT PART_DOSBOX, .is_back
    pop bx
    pop ss
    mov sp, bx
.is_back:
    pop bp
    ret
