; The resident program. It has two segments:
;
;   the instance   variables, hooks, buffer   one for each /W
;   the code       everything else            shared

%include "parts.asm"
%include "marks.asm"
%include "resident-rust.asm"
%include "hooks.asm"
%include "enter.asm"
%if !TINY
%include "fast_calls.asm"
%endif
%include "hma.asm"
%include "loops.asm"
%include "lines.asm"
%include "devices.asm"
%include "memory.asm"
%include "runtime.asm"

; Fields that the installer sets.
KEY_BOUNDS   equ CONSOLE + BOUNDS_FIELD
KEY_SWITCHES equ CONSOLE + SWITCHES_FIELD
PARSER_STATE equ CONSOLE + STATE_FIELD
DOS_SERVE    equ dos_hook.serve
ENTER_SEGMENT equ console_hook.served - 4

; Where DOS's poll of the keyboard returns, when we make it in DOS's place.
after_own_poll     equ keyboard_interrupt.returned
after_own_low_poll equ keyboard_interrupt.returned_low

section .buffer progbits alloc noexec write align=1
BUFFER: db 0                    ; the installer makes room for the rest
