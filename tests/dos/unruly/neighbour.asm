; The unruly neighbour of the program in program.asm. It does at random what DOS's rules allow, from
; a fast timer and from INT 24h and 28h.
;
; in: ds:0 = the program's list, cx = its steps, ax = the seed, bx = the timer's divisor,
;     dl = INT 24h's answer, dh = 40h if that handler may ask for the version,
;     si = 1 if the neighbour may switch A20
; out: ax = how often the neighbour has acted, dx = how often INT 16h gave it a key that nobody typed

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
    mov [cs:may_switch], si
    mov [cs:divisor], bx
    mov word [cs:acts], 0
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
    call start_neighbour
    call run_program
    call stop_neighbour
    mov ax, [cs:acts]
    mov dx, [cs:false_keys]
    ret

start_neighbour:
    mov bx, [cs:divisor]
    jmp swap_vectors_and_timer

stop_neighbour:
    xor bx, bx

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

; Gives the zero flag if so.
is_a20_off:
    xor bx, bx
    mov es, bx
    mov dx, [es:86h]
    dec bx
    mov es, bx
    cmp dx, [es:96h]
    ret

; Now and then with A20 off, which it then leaves as it found it.
look_at_keyboard:
    test ah, [may_switch]
    jz .look
    call is_a20_off
    je .look
    push di
    mov al, 0
    call a20_by_port
    call .look
    mov al, 2
    call a20_by_port
    pop di
    ret
.look:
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
    cmp byte [may_switch], 0
    je .has_a20
    call is_a20_off             ; DOS would turn it on behind the program's back
    je look_at_keyboard
.has_a20:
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
divisor:      dw 0
may_switch:   dw 0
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
