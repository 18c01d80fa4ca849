; The inner loops of the history, whose lines src/console/history/line.rs describes. Both programs
; have these, and ld leaves out the section that the installer does not use.

section .text.unpack_line

; in: es = the cells' segment, bx = first cell, ax = the line's segment, si = line, cl = cells
; clobbers: ax, bx, cx, dx, si, memory
unpack_line:
    push ds
    mov ds, ax
    mov di, bx
    mov dx, [si + LINE_LENGTH]  ; DL: the glyphs that are left; DH: the changes
    add si, LINE_HEADER
    mov ch, 0
    mov bh, ch
    mov bl, dl
    add bx, si
    mov ah, FIRST_ATTRIBUTE
.cell:
    cmp dl, [bx]
    jne .same_colour
    test dh, dh
    jz .same_colour
    dec dh
    mov ah, [bx + 1]
    inc bx
    inc bx
.same_colour:
    lodsb
    stosw
    dec dl
    loopnz .cell
    mov al, " "
    rep stosw
    pop ds
    xor di, di
    ret

section .text.pack_line

; How many cells of a row a line of the history keeps: of the like blanks at its end, only the first.
; in: es = segment, si = first cell, cx = cells
; out: cx
; clobbers: ax
glyphs_to_keep:
    lea di, [si - 2]
    add di, cx
    add di, cx
    mov ax, [es:di]
    cmp al, " "
    jne .counted
    std
    repe scasw
    cld
    je .is_blank
    inc cx
.is_blank:
    inc cx
.counted:
    xor di, di
    ret

; Writes the glyphs of cells, and after them the changes of colour (src/console/history/line.rs).
; in: es = the line's segment, bx = its first glyph, ax = cells' segment, si = first cell, cx = cells, dl = room for so many changes
; out: dl = the room that is left
; clobbers: ax, bx, cx, dh, si
pack_cells:
    push ds
    mov ds, ax
    mov di, bx
    add bx, cx
    mov dh, FIRST_ATTRIBUTE
.cell:
    lodsw
    stosb
    cmp ah, dh
    loope .cell
    je .done
    test dl, dl
    jz .noted
    dec dx
    mov dh, ah
    mov al, cl
    inc ax
    mov [es:bx], ax
    inc bx
    inc bx
.noted:
    test cx, cx
    jnz .cell
.done:
    pop ds
    xor di, di
    ret

; Goes back to the nearest glyph whose capital is the letter, but for the bit that tells a small one.
; in: es = the line's segment, si = the glyph in that column, cx = column, dl = letter, ax = the segment of the table of capitals, bx = table, dh = the last glyph that is not looked up there
; out: cl = its column or else 0
; clobbers: al, ch, si
skip_back_to_letter:
    jcxz .done
    push ds
    mov ds, ax
    std
.glyph:
    es lodsb
    cmp al, dh
    ja .look_up
.compare:
    xor al, dl
    and al, ~("a" - "A")
    loopnz .glyph
    jnz .not_there
    inc cx
.not_there:
    cld
    pop ds
.done:
    ret
.look_up:
    xlatb
    jmp .compare
