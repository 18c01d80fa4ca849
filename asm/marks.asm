; Notes for the linker, which otherwise takes the program for plain 8086 code
; (tools/xtask/src/pieces.rs).

%macro MARK 2
%%site:
[section .marks progbits noalloc noexec nowrite align=1]
    dw %%site
    db %1, %2
__?SECT?__
%endmacro

; A jump that is there only if the part is.
%macro JUMP_WITH 2
    MARK "+", %1
    jmp %2
%endmacro

; A jump that is there only if the part is left out.
%macro JUMP_WITHOUT 2
    MARK "-", %1
    jmp %2
%endmacro

; So many bytes follow that are not code, and that are passed over.
%macro DATA 1
    MARK "d", %1
%endmacro

%macro ENTRY_SEGMENT 0
    MARK "c", 0
    dw 0
%endmacro

%macro INSTANCE_SEGMENT 0
    MARK "i", 0
    dw 0
%endmacro

; Goes to the label for a character in AL that `needs_plain_path` (src/console/whole_write.rs).
%macro JUMP_IF_PLAIN_PATH 1
    JUMP_WITHOUT PART_UTF8, %%not_utf8
    cmp al, 7Fh
    jae %1
%%not_utf8:
    JUMP_WITH PART_UTF8, %%ordinary
    JUMP_WITHOUT PART_XTERM, %%ordinary
    cmp al, 7Fh
    je %1
%%ordinary:
%endmacro
