; The inner loops, which need the string instructions.

section .text

; Fills cells from others, then blanks those that follow. A negative distance works downwards.
; in: es = segment, bx = first cell, si = distance to its source, cx = kept, dx = blanked, ah = attribute
; clobbers: al, cx, si
scroll_cells:
    mov di, bx
    test si, si
    jns .directed
    std
.directed:
    add si, di
    push ds
    push es
    pop ds
    rep movsw
    pop ds
    mov al, " "
    mov cx, dx
    rep stosw
    cld
    xor di, di
    ret

; Copies characters to cells, up to a control character.
; in: es = cells' segment, bx = first cell, dx = text's segment, si = text, cx = most, ah = attribute
; out: si = the first character not copied
; clobbers: al, cx
copy_text:
    jcxz .none
    mov di, bx
    push ds
    JUMP_WITHOUT PART_UTF8, .is_usual
    cmp byte [ENCODING], CODE_PAGE_ENCODING
    je .is_in_code_page
.is_usual:
    mov ds, dx
    inc cx
    shr cx, 1                   ; two in each round
    jnc .second
.first:
    lodsb
    cmp al, " "
    jb .control
    JUMP_IF_PLAIN_PATH .control
    stosw
.second:
    lodsb
    cmp al, " "
    jb .control
    JUMP_IF_PLAIN_PATH .control
    stosw
    loop .first
.done:
    inc si
.control:
    dec si
    pop ds
    xor di, di
.none:
    ret
.is_in_code_page:
    mov ds, dx
.glyph:
    lodsb
    cmp al, " "
    jb .control
    JUMP_IF_DOUBTFUL_IN_CODE_PAGE .control
    stosw
    loop .glyph
    jmp .done

; in: es = segment, si = start, cx = count, al = byte
; out: si = the byte's address or else the end
; clobbers: cx
find_byte:
    jcxz .end
    xchg si, di
    repne scasb
    xchg si, di
    jne .end
    dec si
.end:
    ret

; in: si = start, cx = count, ax = word
; out: cf = it is there, cx = the words after it
; clobbers: si, es
find_word:
    push ds
    pop es
    xchg si, di
    repne scasw
    xchg si, di
    stc
    je .found
    clc
.found:
    ret
