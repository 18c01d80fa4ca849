; The interrupt hooks. Each picks out the calls that Rust may want, and passes on the rest.

%include "fast_path.asm"

section .hooks progbits alloc exec write align=1

; An IBM interrupt-sharing header, or in the tiny edition its start. The installer fills in .previous.
; The second parameter is a `retf` nearby, which serves as its routine for a hardware reset.
%macro HOOK 2
%if TINY
    DATA 6
%1:
    jmp short %%start
.previous: dd 0
%else
    DATA 18
%1:
    jmp short %%start
.previous: dd 0
    dw "KB"
    db 0                        ; not a hardware interrupt
    jmp short %2
    times 7 db 0
%endif
%%start:
%endmacro

; Runs a Rust entry point. If that takes the call, this returns from the interrupt; if not, it goes
; on with the flags as they were, and the registers as Rust left them.
%macro SERVE 1
    DATA 7
    db 9Ah                      ; call far
    dw enter
    ENTRY_SEGMENT
    dw %1
%endmacro

%macro PASS_ON 0
    jmp far [cs:.previous]
%endmacro

; Calls a handler as an interrupt would.
%macro CALL_HANDLER 1
    pushf
    call far [%1]
%endmacro

%macro CALL_PREVIOUS 0
    CALL_HANDLER cs:.previous
%endmacro

HOOK amis_hook, first_reset
    SERVE on_amis
    PASS_ON

first_reset:
    retf

%if !TINY
    CODE_PAGE_LETTER
%endif

HOOK console_hook, first_reset
    FAST_PATH
    sti
    SERVE on_character
.served:
    PASS_ON

HOOK multiplex_hook, second_reset
    JUMP_WITHOUT PART_WINDOWS, .not_windows
    cmp ax, 1605h               ; Windows is starting
    je .serve
.not_windows:
    JUMP_WITHOUT PART_KEYSTACK, .not_4dos
    cmp ah, 0D4h
    je .serve
.not_4dos:
    cmp ah, 1Ah                 ; ANSI.SYS
    je .serve
    cmp ax, 1122h               ; a program has ended
    jne .pass_on
.serve:
    JUMP_WITHOUT PART_DISPLAYCALLS, .call
    cli                         ; an earlier hook may have turned them on
.call:
    SERVE on_multiplex
.pass_on:
    PASS_ON

second_reset:
    retf

HOOK keyboard_hook, second_reset
    JUMP_WITHOUT PART_FASTPOLLS, .not_fast
    cmp ah, [cs:FAST_POLL_FUNCTION]
    jne .not_fast
    or ah, [cs:SETTINGS + ENHANCED_FIELD]
    CALL_PREVIOUS
    jnz .key_waiting
    sti
    retf 2
.key_waiting:
    mov ah, [cs:FAST_POLL_FUNCTION]
    and ah, 11h                 ; an interrupt may have disabled the fast poll meanwhile
.not_fast:
%if TINY
    test ah, [cs:CONSOLE + UNUSED_FIELD]    ; true is the bit that marks a status check
    jnz .pass_on
%endif
    test ah, ~11h               ; read and status check, plain and enhanced
    jnz .pass_on
    SERVE on_keyboard
%if !TINY
    JUMP_WITHOUT PART_HOTKEY, .pass_on
    push bx                     ; asks on the program's behalf, with its flags, to see the answer
    mov bx, sp
    push word [ss:bx + 6]
    mov bx, ax
    call far [cs:.previous]
    pushf
    cmp ah, CTRL_PAGE_UP
    jne .answer
    cli
    SERVE on_ctrl_page_up
    jnc .answer                 ; see `Caller::ask_for_return`
    pop ax
    xchg ax, bx
    pop bx
    jmp .not_fast
.answer:
    popf
    pop bx
    retf 2
%endif
.pass_on:
%if TINY
    cmp ax, TINY_CHECK
    jne .not_check
    mov ax, cs
    mov bx, hook_list
    iret
.not_check:
%endif
    PASS_ON

HOOK dos_hook, second_reset
    pushf                       ; a handler that ends in `retf 2` returns the flags that it got
    JUMP_WITHOUT PART_KEYWAITS, .noted
    push ds
    push si
    lds si, [cs:SETTINGS + IN_DOS_FIELD]
    cmp byte [si], 0
    pop si
    pop ds
    jne .noted                  ; background work, within the call that counts
    mov [cs:DOS_FUNCTION], ah
    JUMP_WITHOUT PART_XTERM, .noted
    cmp ah, 0Eh
    jb .noted
    cmp ah, 40h
    je .noted
    cmp ah, 44h
    ja .noted
    cmp ah, [cs:LAST_FUNCTIONS + 1]
    je .noted
    push ax
    xchg ah, [cs:LAST_FUNCTIONS + 1]
    mov [cs:LAST_FUNCTIONS], ah
    pop ax
.noted:
    JUMP_WITHOUT PART_DOS2, .not_flush
    cmp ah, 0Ch
    je .serve
.not_flush:
    JUMP_WITHOUT PART_WHOLEWRITES, .not_console
    cmp ah, 09h
    jbe .write
.not_console:
    JUMP_WITH PART_DRDOS, .maybe_write
    JUMP_WITHOUT PART_WHOLEWRITES, .not_write
.maybe_write:
    cmp ah, 40h
    jb .not_ours
    je .write
.not_write:
    JUMP_WITH PART_LOOK, .maybe_exec
    JUMP_WITHOUT PART_MULTITASKER, .not_exec
.maybe_exec:
    cmp ah, 4Bh
    je .serve
.not_exec:
    JUMP_WITHOUT PART_LOOK, .not_exit
    JUMP_WITHOUT PART_DOSBOX, .not_exit
    cmp ah, 4Ch
    je .serve
.not_exit:
    JUMP_WITHOUT PART_DISPLAYCALLS, .not_ours
    cmp ax, 440Ch
    je .serve
.not_ours:
    popf
.pass_on:
    PASS_ON
.write:
%if !TINY
    JUMP_WITHOUT PART_FASTCALLS, .serve
    JUMP_WITH PART_HMA, .write_in_hma
    db 0EAh                     ; jmp far
    dw fast_call
    ENTRY_SEGMENT
    OPERAND FAST_CALL_LOW, 4
.write_in_hma:
    db 0EAh
    dw fast_call_in_hma
    ENTRY_SEGMENT
    OPERAND FAST_CALL_HIGH, 4
%endif
.serve:
    popf
    cli                         ; so that finding DOS idle and setting its flag are one step
    SERVE on_dos_call
    jmp .pass_on

HOOK video_hook, video_gate.return
    JUMP_WITHOUT PART_HISTORY, .not_output
    cmp ah, 0Eh                 ; teletype
    jne .not_teletype
    cmp al, LF
    je .serve
    push ds                     ; any other character can scroll only from the last column
    push bx
    xor bx, bx
    mov ds, bx
    mov bl, [BIOS_ACTIVE_PAGE]
    shl bl, 1
    mov bx, [bx + BIOS_CURSOR]
    inc bx
    cmp bl, [BIOS_COLUMNS]
    pop bx
    pop ds
    je .serve
.not_teletype:
    cmp ah, 13h                 ; write a string
    je .serve
    cmp ah, 06h                 ; scroll up
    je .serve
    JUMP_WITH PART_HISTORY, .not_erase
.not_output:
    cmp ax, 0600h               ; erase
    je .serve
.not_erase:
    test ah, ah                 ; set a mode
    je .serve
    JUMP_WITHOUT PART_LOOK, .not_font
    cmp ah, 11h                 ; load a font
    je .serve
.not_font:
    cmp ax, 4F02h               ; set a VESA mode
    je .serve
.pass_on:
    PASS_ON
.serve:
    SERVE on_video_call
    jnc .pass_on                ; see `Caller::ask_for_return`
    CALL_PREVIOUS
    SERVE after_video_call      ; it always takes the call
    iret

; TopView serves INT 10h only to callers within the window's memory, where the code need not be.
video_gate:
    DATA 4
    dw .call
    INSTANCE_SEGMENT
.call:
    int 10h
.return:
    retf

section .hooks.list progbits alloc exec write align=1

%macro LISTED 2
    DATA 3
    db %1
    dw %2
%endmacro

hook_list:
    LISTED 16h, keyboard_hook
    JUMP_WITHOUT PART_VIDEOHOOK, .not_video
    LISTED 10h, video_hook
.not_video:
    JUMP_WITHOUT PART_DOSHOOK, last_hooks
    LISTED 21h, dos_hook
last_hooks:
%if TINY
    DATA 5
    db 29h
    dw console_hook
build_number: dw 0
%else
    LISTED 29h, console_hook
    JUMP_WITH PART_OLDPRINT, .last
    LISTED 2Fh, multiplex_hook
.last:
    LISTED 2Dh, amis_hook       ; AMIS ends the list with this
%endif

section .data.signature progbits alloc noexec write align=1

; Every release has the same signature, followed by a number that tells builds apart.
amis_signature:
    db "ANSI.COM", "ANSI    ", 0
%if !TINY
build_number: dw 0
%endif

section .data.windows progbits alloc noexec write align=1

; Asks Windows for a copy of the instance in each DOS box: of two pieces, which the installer sizes.
windows_startup:
    db 3, 0
windows_next: dd 0
    dd 0, 0                     ; no virtual device
    dw .items
    INSTANCE_SEGMENT
.items:
    dw 0
    INSTANCE_SEGMENT
windows_pieces: dw 0, 0, 0, 0
    dd 0
