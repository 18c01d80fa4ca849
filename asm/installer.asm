; ANSI.COM's three ways in, and its calls to the system. It is linked as a .COM file; where it is
; loaded at offset 0 instead, it is run from a segment that is 16 paragraphs lower.

extern image_end, variables_start, program_end, overlay_end

; Only the resident program has code in the HMA, and needs more here (asm/hma.asm).
%macro CALL_OUT 1+
    %1
%endmacro

%include "parts.asm"
%include "installer-rust.asm"
%include "resident-image.asm"
%include "runtime.asm"
%include "memory.asm"
%include "lines.asm"

STACK_BYTES     equ 768
INTERRUPT_BYTES equ 128         ; what an interrupt may take of a stack
ORIGIN          equ 100h
STATUS          equ 3           ; in a device's request
END             equ 14
DONE            equ 0100h
UNKNOWN_ORDER   equ 8103h

; Up to CX, and with ES at the program.
%macro CLEAR_VARIABLES 0
    mov di, variables_start
    sub cx, di
    mov al, 0
    rep stosb
%endmacro

; The near variables follow it.
section .stack nobits alloc noexec write align=2
    resb STACK_BYTES + SLOT_BYTES

section .start progbits alloc exec nowrite align=1

; A device's header. Its link starts as two jumps, which make this a program too.
device_header:
    jmp short $ + 2
    jmp short as_command
    dw 8000h                    ; a character device
    dw first_strategy - ORIGIN
    dw first_interrupt - ORIGIN
    db "ANSI$COM"
%if !TINY
    jmp short to_shared_program ; the second jump of ANSI.SHP leads here
%endif
refuse_request:
    mov word [es:bx + STATUS], UNKNOWN_ORDER
do_nothing:
    retf
%if $ - device_header > 32
    %error "what stays of the device must fit in two paragraphs"
%endif

as_command:
    cld
%if TINY
    mov cx, program_end         ; its variables are not in the file
    cmp sp, cx
    jb too_little_memory
    CLEAR_VARIABLES
%else
    call load_overlay
    call clear_variables
%endif
    mov bp, near_variables
    lea sp, [bp - SLOT_BYTES]
    xor di, di
    call run_command
    mov ah, 4Ch
    int 21h

; It copies downwards, and goes on with the new stack as soon as that is there.
; in: es = the new segment
; clobbers: ax, cx, si, memory
move_program:
    mov si, program_end - 2
    mov di, si
    std
    cli
    mov cx, si
    sub cx, sp
    shr cx, 1
    inc cx
    rep movsw
    mov ax, es
    mov ss, ax
    sti
    mov cx, sp
    shr cx, 1
    rep movsw
    cld
    xor di, di
    mov ds, ax
    mov ax, .moved
    push es
    push ax
    retf
.moved:
    ret

%if TINY
too_little_memory:
    mov dx, .message
    mov ah, 09h
    int 21h
    mov ax, 4C01h
    int 21h
.message: db "Not enough memory", 13, 10, "$"
%else
; Too far for a short jump.
to_shared_program:
    jmp as_shared_program
%endif

; `Call` in src/install/machine/trace.rs, and its handler. They are used only before anything is linked.
%macro TRACER 0
traced_call: times 5 dw 0
tracer_previous: dd 0

tracer:
    push bp
    mov bp, sp
    mov [cs:traced_call], bp
    mov [cs:traced_call + 2], ss
    mov [cs:traced_call + 8], ax
    push word [bp + 2]
    pop word [cs:traced_call + 4]
    mov bp, [bp + 4]
    mov [cs:traced_call + 6], bp
    pop bp
    jmp far [cs:tracer_previous]
%endmacro

; DR DOS 3.41 follows the link before the device can correct it, and here finds the end of the chain.
%macro END_OF_CHAIN 0
    times 00EBh - ($ - device_header) db 0
    dw -1
section .text
%endmacro

; A device's block overwrites the program's start, so the way back to DOS must lie further on.
%if !TINY
    TRACER
    END_OF_CHAIN
%endif

first_strategy:
    mov [cs:request - ORIGIN], bx
    mov [cs:request - ORIGIN + 2], es
    retf

first_interrupt:
    mov word [cs:0], -1
    mov word [cs:6], refuse_request - device_header
    mov word [cs:8], do_nothing - device_header
    push ax
    push bx
    push es
    les bx, [cs:request - ORIGIN]
%if TINY
    mov word [es:bx + STATUS], DONE
    mov word [es:bx + END], as_command - device_header
    mov [es:bx + END + 2], cs
    mov bx, .message - ORIGIN
.next:
    mov al, [cs:bx]
    inc bx
    push bx
    int 29h
    pop bx
    cmp byte [cs:bx], 0
    jne .next
%else
    mov ax, run_device
    call from_offset_0
%endif
    pop es
    pop bx
    pop ax
    retf

%if TINY
.message: db "TINYANSI: use AUTOEXEC.BAT.", 13, 10, 0
    END_OF_CHAIN
    TRACER
%else

; Above the way back lie the doubleword 40h and a far pointer to the window's Data field.
as_shared_program:
    push es
    push bx
    mov bx, sp
    les bx, [ss:bx + 12]
    mov ax, run_shared_program
    call from_offset_0
    pop bx
    pop es
    cbw
    cmp ax, 1
    cmc
    retf 12

; Calls the entry point in AX on the program's own stack. It finds ES:BX, CX and DX in `ARGUMENTS`.
from_offset_0:
    push bx
    push cx
    push dx
    push si
    push di
    push bp
    push ds
    push es
    pushf
    mov si, cs
    sub si, ORIGIN / 16
    mov ds, si
    mov [ARGUMENTS], bx
    mov [ARGUMENTS + 2], es
    mov [ARGUMENTS + 4], cx
    mov [ARGUMENTS + 6], dx
    mov es, si
    xchg ax, dx
    call clear_variables
    xchg ax, dx
    mov cx, ss
    mov dx, sp
    cli
    mov ss, si
    mov sp, near_variables - SLOT_BYTES
    sti
    push cx
    push dx
    push si
    mov cx, .call
    push cx
    retf
.call:
    mov bp, near_variables
    xor di, di
    call ax
    pop dx
    pop cx
    cli
    mov ss, cx
    mov sp, dx
    popf
    pop es
    pop ds
    pop bp
    pop di
    pop si
    pop dx
    pop cx
    pop bx
    push bp                     ; the way back was pushed for offset 0, and the program may have moved
    mov bp, sp
    add word [bp + 2], ORIGIN
    pop bp
    ret

ARGUMENTS: times 4 dw 0

; Moves it from the end of the file to its place, unless that lies beyond the stack that DOS has given.
load_overlay:
    mov di, overlay_end - 1
    lea cx, [di + INTERRUPT_BYTES]
    cmp sp, cx
    jb .done
    inc byte [HAS_OVERLAY]
    lea cx, [di + 1]
    sub cx, program_end
    mov si, image_end - 1
    add si, cx
    std
    rep movsb
.done:
    ret

HAS_OVERLAY: db 0

clear_variables:
    mov cx, program_end
    cld
    CLEAR_VARIABLES
    ret
%endif

request: dd 0

just_return:
    iret

section .text.full_edition

; in: al = character
; clobbers: ax, bx
fast_console_output:
    int 29h
    ret

; out: ax = the flags after an attempt to set the nested-task bit
nested_task_flags:
    pushf
    pushf
    pop ax
    or ah, 40h
    push ax
    popf
    pushf
    pop ax
    popf
    ret

section .text

; in: al = number, si = `Registers`
; clobbers: ax, bx, cx, dx, si, es, memory
interrupt:
    mov [.number], al
    jmp short .load             ; a jump empties the prefetch queue
.load:
    push bp
    push si
    lodsw
    push ax
    lodsw
    xchg ax, bx
    lodsw
    xchg ax, cx
    lodsw
    xchg ax, dx
    lodsw
    xchg ax, di
    mov es, [si]
    pop ax
    int 0
.number equ $ - 1
    pop si
    pop bp
    pushf
    push es
    push di
    push dx
    push cx
    push bx
    push ax
    push cs
    pop ds
    cld
    mov cx, 7
.store:
    pop word [si]
    lodsw
    loop .store
    xor di, di
    ret

; in: es = segment, bx = offset, dx = the pointer's segment, ax = its offset
; clobbers: memory
store_pointer:
    pushf
    cli
    mov [es:bx], ax
    mov [es:bx + 2], dx
    popf
    ret

; in: es = target's segment, bx = target, ax = source's segment, si = source, cx = count
; clobbers: cx, si, memory
copy_bytes:
    push ds
    mov ds, ax
    mov di, bx
    rep movsb
    xor di, di
    pop ds
    ret
