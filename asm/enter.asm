; The way into Rust: saves the caller's registers and moves to the instance's own stack.

; As much as keeps an instance with the default buffer within 1 KB.
STACK_BYTES equ 194

section .hooks
is_idle: db 1

; The stack runs on into the start of DRIVER, where Rust finds the registers that are pushed first.
section .stack progbits alloc noexec write align=2
resident_stack:
    times STACK_BYTES db 0
stack_end:

section .text

; Rust reaches its variables through BP, and the BIOS's through DS.
%define VARIABLE(field) byte bp + DRIVER + field - variables_base

; Called far by `serve`, with DS at the instance. Keeps every register that Rust does not change,
; and IF and DF. If the driver is already busy, the verdict is to pass the call on.
enter:
    test sp, sp                 ; clears CF and ZF
    pushf
    cli
    shr byte [is_idle], 1
    jnc .leave
    mov [DRIVER + CALLER_STACK], sp
    mov [DRIVER + CALLER_STACK + 2], ss
    push ds
    pop ss
    mov sp, DRIVER + CALLER_STACK
    push ax
    push cx
    push bx
    push bp
    push si
    push di
    push es
    mov bp, variables_base
    mov byte [VARIABLE(QUIET_FUNCTION)], 0FFh
    les di, [VARIABLE(CALLER_STACK)]
    push word [es:di + STACKED_DS]
    push dx
    mov bx, [es:di + STACKED_RETURN]
    xor ax, ax
    mov ds, ax
    sti
    cld
    call [ss:bx - ENTRY_BEFORE_RETURN]
    cli
    les di, [VARIABLE(CALLER_STACK)]
    or [es:di], al              ; the verdict, into the flags pushed above
    pop dx
    pop ax
    pop es
    pop di
    pop si
    pop bp
    pop bx
    pop cx
    pop ax
    push ss
    pop ds
    mov ss, [DRIVER + CALLER_STACK + 2]
    mov sp, [DRIVER + CALLER_STACK]
    inc byte [is_idle]
.leave:
    popf
    retf
