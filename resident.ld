/* The resident program: two segments, each counted from 0. The installer closes up the code
   around the parts that it leaves out; their order is that of `part` in src/instance.rs. */
SECTIONS
{
    .instance 0 : AT(0) { *(.hooks) *(.stack) *(.data) *(.bss) BUFFER = .; }
    .core 0 : AT(0x10000) { *(.text) }
    .keys : { *(.part.keys) }
    .whole_writes : { *(.part.whole_writes) }
    .keystack : { *(.part.keystack) }
    .graphics : { *(.part.graphics) }
    .display_calls : { *(.part.display_calls) }
    .endless_tabs : { *(.part.endless_tabs) }
    .layout : { *(.layout) }
}
ASSERT(DRIVER == stack_end, "the stack must end where the caller's registers begin")
