; The ways into Rust. It runs on the stack that it is called on, as ANSI.SYS does.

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

; Calls an entry point with interrupts on. They must be off before, and are off after.
; in: dx = the stack's segment, bx = its top, si = the entry point
; clobbers: ax, bx, cx, dx, si, es, memory
call_on_stack:
    mov ax, ss
    mov ss, dx
    xchg sp, bx
    push ax
    push bx
    push bp
    mov bp, sp
    sub sp, byte SLOT_BYTES
    sti
    call si
    cli
    mov sp, bp
    pop bp
    pop bx
    pop ss
    mov sp, bx
    ret
