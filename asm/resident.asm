; The resident program. It has two segments (see resident.ld):
;
;   the instance   hooks, stack, variables, buffer   one for each /W
;   the code       everything else                   shared

global DRIVER, stack_end
extern BUFFER

%include "resident-rust.asm"
%include "hooks.asm"
%include "enter.asm"
%include "lane.asm"
%include "loops.asm"
%include "devices.asm"

; What the installer needs to know of an instance: the start of `Layout` in src/install/image.rs.
section .layout progbits alloc noexec nowrite align=1
    dw BUFFER, SETTINGS, DRIVER + BOUNDS, DRIVER + SWITCHES, DRIVER + LANE_MODE
    dw amis_hooks, amis_signature, return, console_hook.lane_segment, serve.enter_segment
