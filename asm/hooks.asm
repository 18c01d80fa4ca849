; The interrupt hooks. Each picks out the calls that Rust may want, and passes on the rest.

section .hooks progbits alloc exec write align=1

; An IBM interrupt-sharing header. The installer fills in .previous.
%macro HOOK 1
%1:
    jmp short %%start
.previous: dd 0
    dw "KB"
    db 0                        ; not a hardware interrupt
    jmp short hardware_reset
    times 7 db 0
%%start:
%endmacro

; Runs a Rust entry point, which may change the registers. Its verdict comes back in CF (done) and
; ZF (incomplete). `enter` finds the entry point in the first instruction, which does nothing else.
%macro SERVE 1
    cmp ax, strict word %1
    call serve
%endmacro
ENTRY_BEFORE_RETURN equ 5

%macro PASS_ON 0
    jmp far [cs:.previous]
%endmacro

%macro CALL_PREVIOUS 0
    pushf
    call far [cs:.previous]
%endmacro

HOOK console_hook
    push ds
    push cs
    pop ds
    call 0:lane
.lane_segment equ $ - 2
    pop ds
    SERVE on_character
    jc return
    PASS_ON

HOOK multiplex_hook
    cmp ah, 1Ah                 ; ANSI.SYS
    je .serve
    cmp ah, 0D4h                ; 4DOS
    jne .pass_on
.serve:
    SERVE on_multiplex
    jc return
.pass_on:
    PASS_ON

HOOK amis_hook
    SERVE on_amis
    jc return
    PASS_ON

return:
    iret

serve:
    push ds
    push cs
    pop ds
    call 0:enter
.enter_segment equ $ - 2
    pop ds
    ret

hardware_reset:
    retf

HOOK keyboard_hook
    test ah, ~11h               ; read and status check, plain and enhanced
    jnz .pass_on
    cmp ah, [cs:DRIVER + QUIET_FUNCTION]
    je .status
    SERVE on_key_request
    jc .return_flags
    test ah, 1
    jnz .status
    CALL_PREVIOUS
    SERVE on_key_read
    iret
.status:
    CALL_PREVIOUS
    jz .return_flags
    SERVE on_key_seen
.return_flags:
    sti
    retf 2
.pass_on:
    PASS_ON

HOOK dos_hook
    pushf                       ; a handler that ends in `retf 2` returns the flags that it got
    cmp ax, 440Ch
    je .ioctl
    cmp ah, 09h
    je .write
    cmp ah, 40h
    jne .restore_flags
    cmp bx, byte 2              ; the standard handles
    jbe .write
.restore_flags:
    popf
.pass_on:
    PASS_ON
.ioctl:
    popf
    SERVE on_generic_ioctl
    jmp short .served
.write:
    popf
    SERVE on_write
.served:
    jnc .pass_on
    jnz .return
    push dx                     ; AX bytes are written, and DOS has the rest to do
    push cx
    push ax
    add dx, ax
    sub cx, ax
    mov ah, 40h
    CALL_PREVIOUS
    pop cx
    add ax, cx
    pop cx
    pop dx
.return:
    iret

%macro LISTED 2
    db %1
    dw %2
%endmacro

amis_hooks:
    LISTED 16h, keyboard_hook
    LISTED 21h, dos_hook
    LISTED 29h, console_hook
    LISTED 2Fh, multiplex_hook
    LISTED 2Dh, amis_hook       ; AMIS ends the list with this

; Every release has the same signature, followed by a number that tells builds apart.
amis_signature:
    db "ANSI.COM", "ANSI    ", 0
build_number: dw 0
