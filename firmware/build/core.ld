/* One position-independent run of code and constants, with the entry point first. */
SECTIONS {
  .text 0 : { KEEP(*(.entry)) *(.text*) *(.rodata*) }
  .writable : { *(.data*) *(.bss*) *(COMMON) *(.got*) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
ASSERT(SIZEOF(.writable) == 0, "the core runs from flash, and may have no writable or relocated data")
