; ANSI.COM as a command: its start, and its calls to the system.

extern program_end

%include "installer-rust.asm"
%include "resident-image.asm"
%include "runtime.asm"

STACK_BYTES equ 1024

section .bss
    alignb 2
    resb STACK_BYTES
stack_end:

section .start progbits alloc exec nowrite align=1

    cmp sp, program_end         ; LH may have found a block that holds only the file
    jb .no_room
    mov sp, stack_end
    mov bp, variables_base
    cld
    call ignore_ctrl_c
    call main
.exit:
    mov ah, 4Ch
    int 21h
.no_room:
    mov dx, no_room
    mov ah, 09h
    int 21h
    mov al, 1
    jmp .exit

section .text

no_room: db "ANSI: there is not enough memory to run here.", 13, 10, "$"
segment_heard: dw 0

listener:
    push bp
    mov bp, sp
    push word [bp + 4]
    pop word [cs:segment_heard]
    pop bp
return:
    iret

; out: ax = DS
data_segment:
    mov ax, ds
    ret

; in: al = character
; clobbers: ax, bx
fast_console_output:
    int 29h
    ret

; in: al = number, si = `Registers`
; clobbers: ax, bx, cx, dx, si, di, es, memory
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

; in: es = target's segment, di = target, ax = source's segment, si = source, cx = count
; clobbers: cx, si, di, memory
copy_memory:
    push ds
    mov ds, ax
    rep movsb
    pop ds
    ret

; in: es = the new segment
; clobbers: ax, cx, dx, si, di, memory
move_program:
    xor si, si
    xor di, di
    mov cx, program_end
    rep movsb
    mov ax, es
    mov ds, ax
    cli                         ; early 8088s take an interrupt even right after a load of SS
    mov ss, ax
    sti
    mov ax, ignore_ctrl_c       ; its handler has moved too
    push es
    push ax
    retf

; Ctrl-C must not end the program between hooking and unhooking, or before it has locked the keys.
ignore_ctrl_c:
    mov ax, 2523h
    mov dx, return
    int 21h
    ret
