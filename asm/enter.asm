; The ways into Rust. It runs on the stack that it is called on, as ANSI.SYS does.

XMS_LOCAL_ENABLE_A20  equ 05h
XMS_LOCAL_DISABLE_A20 equ 06h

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
    sub sp, byte SLOT_BYTES
    lds si, [bp + HOOK_FIELD]
    xor di, di
    cld
    lodsw
    mov [bp + HOOK_FIELD], si
    JUMP_WITH PART_HMA, enter_hma
    call ax
.served:
    mov sp, bp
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

; While A20 is off, FFFF:0010h is 0000:0000h again. If they only happen to agree, it takes longer.
enter_hma:
    mov es, di
    mov cx, [es:2]
    dec di
    mov es, di
    inc di
    cmp cx, [es:12h]
    je .a20_is_off
    call far [cs:hma_entry]
    jmp enter.served
.a20_is_off:
    push ax
    mov ah, XMS_LOCAL_ENABLE_A20
    call .xms
    shr al, 1                   ; 1 for success; else the call is not taken
    pop ax
    jnc enter.served
    call far [cs:hma_entry]
    mov ah, XMS_LOCAL_DISABLE_A20
    call .xms
    jmp enter.served
.xms:
    pushf
    call far [cs:xms_entry]
    popf
    ret

    DATA 8
hma_entry: dw call_in_hma, 0FFFFh
xms_entry: dd 0

section .text.first progbits alloc exec nowrite align=1

call_in_hma:
    call ax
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
