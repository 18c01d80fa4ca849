; A program and its unruly neighbour. The program carries out a list of steps; the neighbour does
; at random what DOS's rules allow, from a fast timer and from INT 24h and 28h. unruly.rs writes the
; list, and reads the results.
;
; in: ds:0 = the list, cx = its steps, ax = the seed, bx = the timer's divisor, dl = INT 24h's answer,
;     dh = 40h if that handler may ask for the version
; out: ax = how often the neighbour has acted, dx = how often INT 16h gave it a key that nobody typed

struc step
    .kind:      resb 1
    .is_whole:  resb 1          ; no sequence is left open between its calls
    .ax:        resw 1          ; and then the result
    .bx:        resw 1
    .count:     resw 1
    .text:      resw 1
endstruc

ONE_CALL      equ 0
EACH_BY_DOS   equ 1
EACH_BY_29H   equ 2
TYPE_KEY      equ 3

%macro SWAP_VECTOR 2
    mov ax, [cs:%2]
    xchg ax, [es:4 * %1]
    mov [cs:%2], ax
    mov ax, [cs:%2 + 2]
    xchg ax, [es:4 * %1 + 2]
    mov [cs:%2 + 2], ax
%endmacro

    mov [cs:timer_dice], ax
    mov [cs:error_dice], ax
    mov [cs:error_answer], dx
    mov word [cs:acts], 0
    push bx
    mov ah, 34h
    int 21h
    mov [cs:in_dos], bx
    mov [cs:in_dos + 2], es
    mov bx, vectors
.segment:                       ; each run leaves the offsets as it found them
    mov [cs:bx + 2], cs
    add bx, 4
    cmp bx, vectors_end
    jb .segment
    pop bx
    call swap_vectors_and_timer
    xor bp, bp
.next:
    push cx
    call do_step
    mov byte [cs:may_print], 0
    mov [ds:bp + step.ax], ax
    add bp, step_size
    pop cx
    loop .next
    xor bx, bx
    call swap_vectors_and_timer
    mov ax, [cs:acts]
    mov dx, [cs:false_keys]
    ret

swap_vectors_and_timer:
    cli
    xor ax, ax
    mov es, ax
    SWAP_VECTOR 08h, old_timer
    SWAP_VECTOR 17h, old_printer
    SWAP_VECTOR 21h, old_dos
    SWAP_VECTOR 24h, old_error
    SWAP_VECTOR 28h, old_idle
    mov al, 36h
    out 43h, al
    mov al, bl
    out 40h, al
    mov al, bh
    out 40h, al
    sti
    ret

do_step:
    mov al, [ds:bp + step.is_whole]
    mov [cs:may_print], al
    mov ax, [ds:bp + step.ax]
    mov bx, [ds:bp + step.bx]
    mov cx, [ds:bp + step.count]
    mov dx, [ds:bp + step.text]
    mov si, dx
    cmp byte [ds:bp + step.kind], EACH_BY_DOS
    je .each_by_dos
    ja .not_by_dos
    int 21h
    mov byte [cs:is_in_error], 0
    ret
.each_by_dos:
    mov ah, [ds:bp + step.ax + 1]
    lodsb
    mov dl, al
    int 21h
    loop .each_by_dos
    ret
.not_by_dos:
    cmp byte [ds:bp + step.kind], TYPE_KEY
    je .type_key
.each_by_29h:
    lodsb
    push cx
    push si
    push bp
    int 29h
    pop bp
    pop si
    pop cx
    loop .each_by_29h
    ret
.type_key:
    cli
    xor bx, bx
    mov es, bx
    mov [es:41Eh], ax
    mov word [es:41Ah], 1Eh
    mov word [es:41Ch], 20h
    sti
    ret

; Rolls the dice at CS:BX into AH.
roll:
    mov ax, 25173
    mul word [cs:bx]
    add ax, 13849
    mov [cs:bx], ax
    ret

%macro SAVE 0
    push ax
    push bx
    push cx
    push dx
    push ds
    push es
    push cs
    pop ds
%endmacro

%macro RESTORE 0
    pop es
    pop ds
    pop dx
    pop cx
    pop bx
    pop ax
%endmacro

; It turns interrupts on before it passes a call on, as many a hook does.
on_dos:
    sti
    nop
    jmp far [cs:old_dos]

on_printer:
    mov byte [cs:is_in_error], 1
    mov ah, 29h                 ; out of paper
    iret

on_error:
    SAVE
    mov bx, error_dice
    call roll
    test ah, [error_answer + 1]
    jz .print
    push ax
    in al, 21h                  ; this call runs over the suspended one, with no room for a tick
    push ax
    or al, 1
    out 21h, al
    mov ah, 30h
    int 21h
    pop ax
    out 21h, al
    pop ax
.print:
    test ah, 80h
    mov ah, 9
    mov dx, complaint
    jz .call
    mov ah, 2
    mov dl, "!"
.call:
    int 21h
    RESTORE
    mov al, [cs:error_answer]
    iret

on_timer:
    pushf
    call far [cs:old_timer]
    push si
    mov si, from_timer
    jmp act

on_idle:
    pushf
    call far [cs:old_idle]
    push si
    mov si, from_idle

; Calls SI on the neighbour's own stack, with the dice in AH.
act:
    cli
    cmp byte [cs:is_acting], 0
    jne .done
    inc byte [cs:is_acting]
    mov [cs:old_stack], sp
    mov [cs:old_stack + 2], ss
    push cs
    pop ss
    mov sp, stack_end
    sti
    SAVE
    inc word [acts]
    mov bx, timer_dice
    call roll
    call si
    RESTORE
    cli
    mov ss, [cs:old_stack + 2]
    mov sp, [cs:old_stack]
    dec byte [cs:is_acting]
.done:
    pop si
    iret

look_at_keyboard:
    mov ah, 1
    int 16h
    jz .done
    cmp al, "x"                 ; what a definition types
    jb .done
    inc word [false_keys]
.done:
    ret

from_idle:
    cmp ah, 80h
    jb look_at_keyboard
    cmp byte [is_in_error], 0
    jne .done
    mov ah, 19h
    int 21h
.done:
    ret

from_timer:
    les bx, [in_dos]
    mov al, [es:bx]
    or al, [is_in_error]
    jnz look_at_keyboard
    mov dx, es                  ; FreeDOS clears the flag before it leaves its stack
    cmp dx, [old_stack + 2]
    je look_at_keyboard
    les bx, [old_stack]         ; MS-DOS 3 counts on having no interrupt until it has set the flag
    cmp dx, [es:bx + 4]
    je look_at_keyboard
    cmp ah, 40h
    jb look_at_keyboard
    cmp ah, 60h
    jb .version
    cmp ah, 0C0h
    jb .key_status
    cmp byte [may_print], 0
    je .key_status
    mov dx, nothing
    mov bx, 1
    mov cx, nothing.end - nothing
    test ah, 10h
    mov ah, 9
    jz .call
    mov ah, 40h
    jmp .call
.version:
    mov ah, 30h
    jmp .call
.key_status:
    mov ah, 0Bh
.call:
    int 21h
    ret

; QEMU is slow to write to a page that holds code.
              times 4096 db 0
nothing:      db 27, "[s", 27, "[u"
.end:         db "$"
complaint:    db "error$"
in_dos:       dd 0
old_stack:    dd 0
timer_dice:   dw 0
error_dice:   dw 0
acts:         dw 0
false_keys:   dw 0
error_answer: dw 0
may_print:    db 0
is_in_error:  db 0
is_acting:    db 0
vectors:
old_timer:    dw on_timer, 0
old_printer:  dw on_printer, 0
old_dos:      dw on_dos, 0
old_error:    dw on_error, 0
old_idle:     dw on_idle, 0
vectors_end:
              times 768 db 0
stack_end:
