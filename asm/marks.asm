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

; Names the operand that starts so many bytes before the end of the last instruction. Rust writes to
; it as to a variable, which saves an 8088 a dozen clocks each time that it is read.
%macro OPERAND 2
%1 equ $ - %2
%endmacro
%define WORD_OPERAND strict word 0

; A far jump from the code to the instance that came with it.
%macro JUMP_TO_INSTANCE 1
    db 0EAh
    dw %1
    INSTANCE_SEGMENT
%endmacro

; A far jump from an instance to the code. A20 must be on.
%macro JUMP_TO_CODE 1
    JUMP_WITH PART_HMA, %%high
    db 0EAh
    dw %1
    ENTRY_SEGMENT
%%high:
    db 0EAh
    dw %1, 0FFFFh
%endmacro

; Goes to the label for a character in AL that `needs_plain_path` (src/console/whole_write.rs), unless
; the text is known to be in the code page.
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

; The same for text that is.
%macro JUMP_IF_DOUBTFUL_IN_CODE_PAGE 1
    cmp al, SYMBOLS
    je %1
    cmp al, LAST_LETTER_LEAD
    ja %%ordinary
    cmp al, FIRST_LEAD
    jae %1
    cmp al, 7Fh
    je %1
%%ordinary:
%endmacro
