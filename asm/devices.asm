; The resident program's calls to the BIOS and DOS, and its ports.

PIC_COMMAND        equ 20h
PIC_READ_REQUESTS  equ 0Ah
PIC_READ_SERVICE   equ 0Bh
PIT_CHANNEL_0      equ 40h
PIT_CHANNEL_2      equ 42h
PIT_CONTROL        equ 43h
PIT_LATCH_0        equ 00h
PIT_SQUARE_WAVE_2  equ 0B6h     ; channel 2, both bytes, mode 3
PPI_PORT_B         equ 61h
SPEAKER_ON         equ 03h
VGA_GRAPHICS_INDEX equ 3CEh
VGA_MISCELLANEOUS  equ 06h
DOS_GET_PSP        equ 51h

section .text

; in: bh = page
; out: dx
; clobbers: ax, cx, si
bios_cursor:
    mov ah, 03h

; Early BIOSes lose SI, DI and BP, and DESQview 1 loses BL.
; in: ax, bl, bh, cx, dx
; out: ax
; clobbers: si
video_bios:
    push bp
    push bx
    JUMP_WITH PART_MULTITASKER, video_bios_from_instance
    CALL_OUT int 10h
    JUMP_WITHOUT PART_MULTITASKER, after_video_bios
video_bios_from_instance:
    CALL_OUT call far [video_gate]
after_video_bios:
    pop bx
    pop bp
%if !TINY
    mov si, di                  ; for `topview_buffer`
%endif
    xor di, di
    ret

; in: es = the adapter's segment
; out: si = the offset to draw at, dx = its segment
; clobbers: ax, es
topview_buffer:
    mov ah, 0FEh
    call video_bios
    mov dx, es
    ret

; in: es = the window's buffer, ax = its offset, cx = its cells
; clobbers: ax, si
topview_update:
    xchg ax, di
    mov ah, 0FFh
    jmp video_bios

; The ports are written by bytes, since an AT&T 6300 sends a word's high byte first.
; in: dx = the CRTC's port, bx = the cell's number
; clobbers: al, dx
place_hardware_cursor:
    mov al, CRTC_CURSOR_HIGH
    out dx, al
    inc dx
    mov al, bh
    out dx, al
    dec dx
    mov al, CRTC_CURSOR_LOW
    out dx, al
    inc dx
    mov al, bl
    out dx, al
    ret

; out: al
; clobbers: dx
vga_miscellaneous:
    mov dx, VGA_GRAPHICS_INDEX
    mov al, VGA_MISCELLANEOUS
    out dx, al
    inc dx
    in al, dx
    ret

; in: dx = divisor
; clobbers: ax, dx
start_tone:
    mov al, PIT_SQUARE_WAVE_2
    out PIT_CONTROL, al
    xchg ax, dx
    out PIT_CHANNEL_2, al
    mov al, ah
    out PIT_CHANNEL_2, al
    in al, PPI_PORT_B
    or al, SPEAKER_ON
    jmp set_port_b

; clobbers: al
stop_tone:
    in al, PPI_PORT_B
    and al, ~SPEAKER_ON
set_port_b:
    out PPI_PORT_B, al

; clobbers: al
wait_a_moment:
    in al, PPI_PORT_B
    ret

; out: ax
timer_count:
    mov al, PIT_LATCH_0
    cli
    out PIT_CONTROL, al
    in al, PIT_CHANNEL_0
    mov ah, al
    in al, PIT_CHANNEL_0
    xchg al, ah

; clobbers: nothing
enable_interrupts:
    sti
    ret

; clobbers: nothing
disable_interrupts:
    cli
    ret

; out: ah = a bit for each line
; clobbers: al
interrupts_in_service:
    pushf
    cli
    mov al, PIC_READ_SERVICE
    out PIC_COMMAND, al
    in al, PIC_COMMAND
    mov ah, al
    mov al, PIC_READ_REQUESTS
    out PIC_COMMAND, al
    popf
    ret

; in: ax = function
; clobbers: ax
mouse_interrupt:
    CALL_OUT int 33h
    ret

; INT 10h AH=13h, for the handler before ours.
; in: es = the text's segment, si = text, al = mode, bx = page and attribute, cx = count, dx = position
; clobbers: ax, bx, cx, dx, si
previous_write_string:
    push bp
    mov bp, si
    mov ah, 13h
    CALL_OUT CALL_HANDLER video_hook.previous
    pop bp
    xor di, di
    ret

; in: al = character
; clobbers: memory
console_interrupt:
    CALL_OUT int 29h
    ret

; in: ah = a status function
; out: cf = there is a key, ax = the key
; clobbers: memory
keyboard_interrupt:
    CALL_OUT int 16h
    jmp key_to_carry

; in: ah = function
; out: cf = a status function has found a key, ax = the key
; clobbers: memory
previous_keyboard:
    cli
    CALL_OUT CALL_HANDLER keyboard_hook.previous
    sti
key_to_carry:
    stc
    jnz .found
    clc
.found:
    ret

; in: bx = handle, cx = count, dx = text, si = its segment
; out: ax = the count written
; clobbers: es, memory
previous_write:
    push ds
    pop es
    mov ds, si
    mov ah, 40h
    CALL_OUT CALL_HANDLER es:dos_hook.previous
    push es
    pop ds
    ret

; in: bx = handle
; out: dl = its device information or else 0
; clobbers: ax, dh, memory
device_information:
    xor dx, dx
    mov ax, 4400h
    jmp dos_interrupt

; out: bx = the PSP's segment
; clobbers: ax
current_process:
    mov ah, DOS_GET_PSP
dos_interrupt:
    CALL_OUT int 21h
    JUMP_WITHOUT PART_DISPLAYCALLS, .done
    cli                         ; a hook may have come back with them on
.done:
    ret

; in: dx = port, al = byte
; clobbers: nothing
write_port:
    out dx, al
    ret
