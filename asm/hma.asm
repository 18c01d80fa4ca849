; What stays below 1 MB of a driver whose code is in the HMA. That code can run only while the A20
; line is on, and so can't be the one to turn it on. src/hardware/a20.rs has the facts.

; Runs an instruction that calls someone else, who may return with A20 off. For code in the HMA
; it is therefore run from low memory. It returns to the label .returned or .returned_low.
%macro CALL_OUT 1+
    JUMP_WITH PART_HMA, %%from_hma
    %1
.returned:
    JUMP_WITHOUT PART_HMA, %%done
%%from_hma:
    DATA 5
    db 9Ah                      ; call far
    dw %%low
    ENTRY_SEGMENT
%%done:
[section .entry]
%%low:
    %1
.returned_low:
    jmp short return_to_hma
__?SECT?__
%endmacro

section .text.first progbits alloc exec nowrite align=1

call_in_hma:
    call ax
    retf

section .entry

; The rest of `enter`, with the entry point in AX. A clear carry means that the call is not taken.
enter_hma:
    sub sp, byte SLOT_BYTES
    call test_a20
    jz .a20_is_off
    DATA 5
    db 9Ah                      ; call far
.target: dw call_in_hma, 0FFFFh
    jmp enter.served
.a20_is_off:
    JUMP_WITH PART_DOSBOX, .switch
    JUMP_WITH PART_KEYSTACK, .not_keyboard
    JUMP_WITHOUT PART_HOTKEY, .no_text
    cmp byte [TAKEN_LEFT], 0
    jne .not_keyboard
.no_text:
    cmp ax, on_keyboard         ; DOS is in the HMA too, so this call is not DOS's
    je enter.served
.not_keyboard:
    JUMP_WITHOUT PART_WHOLEWRITES, .switch
    cmp ax, on_dos_call
    jne .switch
    mov cl, 40h                 ; DOS takes this one write, and leaves A20 on for the next
    cmp cl, [bp + AH_FIELD]
    jae enter.served
.switch:
    xchg ax, si
    call turn_a20_on
    jz enter.served
    xchg ax, si
    call far [cs:hma_entry]
    pushf
    mov ah, XMS_LOCAL_DISABLE_A20
    call switch_a20
    popf
    jmp enter.served

hma_entry equ enter_hma.target

; The XMS driver may only count a local call, or take the line for one that is always on. Either
; way it holds that A20 is on, and so what the further calls do is not undone.
; Gives the zero flag if it is still off. It changes AX and BL.
turn_a20_on:
    mov ah, XMS_LOCAL_ENABLE_A20
    call switch_a20
    jnz test_a20.done
    mov ax, BIOS_ENABLE_A20
    int 15h
    mov ah, XMS_GLOBAL_ENABLE_A20
switch_a20:
    DATA 5
    db 9Ah                      ; call far
xms_entry: dd 0

; Gives the zero flag, and no carry, if it is off.
test_a20:
    push ds
    mov ds, [cs:hma_entry + 2]
    cmp byte [A20_PROBE], A20_WRAPPED
    pop ds
.done:
    ret

; It keeps every register and flag.
return_to_hma:
    pushf
    call test_a20
    jnz .is_on
    push ax
    push bx
    call turn_a20_on
    pop bx
    pop ax
.is_on:
    popf
    retf
