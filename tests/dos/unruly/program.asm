; The program beside the neighbour of neighbour.asm. It carries out the list that steps.rs writes.

struc step
    .kind:      resb 1
    .is_whole:  resb 1          ; no sequence is left open between its calls
    .ax:        resw 1          ; and then the result
    .bx:        resw 1
    .cx:        resw 1
    .dx:        resw 1
endstruc

PROGRESS equ 3FFEh              ; where the step in hand is noted, for when it hangs

; in: ds:0 = the list, cx = its steps
run_program:
    xor bp, bp
.next:
    push cx
    push bp
    push ds
    mov [PROGRESS], bp
    mov al, [ds:bp + step.is_whole]
    mov [cs:may_print], al
    mov al, [ds:bp + step.kind]
    cbw
    shl ax, 1
    xchg ax, di
    mov ax, [ds:bp + step.ax]
    mov bx, [ds:bp + step.bx]
    mov cx, [ds:bp + step.cx]
    mov dx, [ds:bp + step.dx]
    mov si, dx
    call [cs:kinds + di]
    mov byte [cs:may_print], 0
    pop ds
    pop bp
    pop cx
    mov [ds:bp + step.ax], ax
    add bp, step_size
    loop .next
    ret

; In the order of `Kind`.
kinds:
    dw one_call, each_by_dos, each_by_29h, type_key, keyboard, multiplex, video, sum_screen
    dw xms, a20_by_bios, a20_by_port, a20_by_controller, child

one_call:
    int 21h
    mov byte [cs:is_in_error], 0
    ret

each_by_dos:
    mov ah, [ds:bp + step.ax + 1]
    lodsb
    mov dl, al
    int 21h
    loop each_by_dos
    ret

each_by_29h:
    lodsb
    push cx
    push si
    int 29h
    pop si
    pop cx
    loop each_by_29h
    ret

type_key:
    cli
    xor bx, bx
    mov es, bx
    mov [es:41Eh], ax
    mov word [es:41Ah], 1Eh
    mov word [es:41Ch], 20h
    sti
    ret

keyboard:
    int 16h
    ret

multiplex:
    int 2Fh
    ret

video:
    int 10h
    ret

; Of CX cells.
sum_screen:
    mov ax, 0B800h
    mov es, ax
    xor si, si
.next:
    rol ax, 1
    add ax, [es:si]
    inc si
    inc si
    loop .next
    ret

; BX:CX is the XMS driver. It is not made to be entered twice, so no timer comes between.
xms:
    push bx
    push cx
    mov bp, sp
    call mask_timer
    call far [bp]
    add sp, 4
    jmp unmask_timer

; A memory manager runs with A20 on, and EMM386 does not guard the port. So under one, a program
; that switches it crashes the machine.
%macro RETURN_UNDER_MANAGER 0
    cpu 286
    smsw di
    cpu 8086
    shr di, 1
    jnc %%real_mode
    ret
%%real_mode:
%endmacro

a20_by_bios:
    RETURN_UNDER_MANAGER
    int 15h
    ret

; AL is 0 or 2.
a20_by_port:
    RETURN_UNDER_MANAGER
    mov ah, al
    in al, 92h
    and al, 0FCh
    or al, ah
    out 92h, al
    ret

; On a real PC it counts only while the port's bit is clear, where QEMU would obey the later one.
a20_by_controller:
    RETURN_UNDER_MANAGER
    cli
    push ax
    mov al, 0
    call a20_by_port
    pop ax
    mov ah, al
    mov al, 0D1h
    out 64h, al
    mov al, 0DDh
    or al, ah
    out 60h, al
    sti
    ret

; The floppy needs the timer's usual pace.
child:
    push bx
    call stop_neighbour
    pop bx
    push ds
    pop es
    mov ax, 4B00h
    int 21h
    sbb ax, ax
    push ax
    call start_neighbour
    pop ax
    ret

mask_timer:
    push ax
    in al, 21h
    or al, 1
    jmp unmask_timer.set

unmask_timer:
    push ax
    in al, 21h
    and al, ~1
.set:
    out 21h, al
    pop ax
    ret

