; The resident program's calls to the BIOS and DOS, and its ports.

PIT_CHANNEL_2      equ 42h
PIT_CONTROL        equ 43h
PIT_SQUARE_WAVE_2  equ 0A6h     ; channel 2, high byte only, mode 3
TONE_DIVISOR_HIGH  equ 5        ; about 930 Hz
PPI_PORT_B         equ 61h
SPEAKER_ON         equ 03h
VGA_GRAPHICS_INDEX equ 3CEh
VGA_MISCELLANEOUS  equ 06h

section .text

; Early BIOSes lose SI, DI and BP.
; in: ax, bl, bh, cx, dx
; out: ax
video_bios:
    push si
    push di
    push bp
    int 10h
    pop bp
    pop di
    pop si
    ret

; in: es = the adapter's segment
; out: ax = the segment to draw in
; clobbers: di, es
topview_buffer:
    xor di, di
    mov ah, 0FEh
    int 10h
    mov ax, es
    ret

; in: es = the window's buffer, cx = its cells
; clobbers: ax, di
topview_update:
    xor di, di
    mov ah, 0FFh
    jmp video_bios

; out: al
; clobbers: dx
vga_miscellaneous:
    mov dx, VGA_GRAPHICS_INDEX
    mov al, VGA_MISCELLANEOUS
    out dx, al
    inc dx
    in al, dx
    ret

; clobbers: al
start_tone:
    mov al, PIT_SQUARE_WAVE_2
    out PIT_CONTROL, al
    mov al, TONE_DIVISOR_HIGH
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

section .part.display_calls

; in: bx = handle
; out: dl = its device information or else 0
; clobbers: ax, dh
device_information:
    xor dx, dx
    mov ax, 4400h
    int 21h
    ret
