/* The Daisy Seed under its bootloader, which copies the first 480 KB of the image from QSPI flash
   to 0x24000000. The firmware fetches the two parts after that itself. */
MEMORY
{
  FLASH : ORIGIN = 0x24000000, LENGTH = 480K  /* AXI SRAM, less the bootloader's own */
  HOT     : ORIGIN = 0x24078000, LENGTH = 64K
  FACTORY : ORIGIN = 0x24088000, LENGTH = 224K
  ITCM  : ORIGIN = 0x00000020, LENGTH = 64K - 32  /* no function may lie at null */
  RAM   : ORIGIN = 0x20000000, LENGTH = 128K  /* DTCM */
  DMA   : ORIGIN = 0x30000000, LENGTH = 4K    /* the MPU keeps the cache away from this */
  SRAM  : ORIGIN = 0x30001000, LENGTH = 284K
  SDRAM : ORIGIN = 0xC0000000, LENGTH = 64M
}

/* The stack is lowest, so that an overflow faults and overwrites nothing. */
SECTIONS
{
  .stack (NOLOAD) : { _stack_end = .; . += 64K; _stack_start = .; } > RAM
  .sram1_bss (NOLOAD) : { *(.sram1_bss .sram1_bss.*) } > DMA
} INSERT BEFORE .vector_table;

/* Models, cabinets and the graph run from ITCM, and the effects through the instruction cache. */
SECTIONS
{
  .itcm : ALIGN(8)
  {
    _itcm_start = .;
    *(.text.*stomprack_simd*portable*run*stomprack_neural*)
    *(.text.*stomprack_simd*portable*run*convolver*)
    *(.text.*stomprack_simd*portable*run*graph*pass*)
    . = ALIGN(8);
    _itcm_end = .;
  } > ITCM AT > HOT
} INSERT BEFORE .vector_table;

_itcm_image_start = LOADADDR(.itcm);
_itcm_image_end = _itcm_image_start + SIZEOF(.itcm);
_factory_start = ORIGIN(FACTORY);
_factory_end = ORIGIN(FACTORY) + LENGTH(FACTORY);

_tcm_heap_start = __sheap;
_tcm_heap_end = ORIGIN(RAM) + LENGTH(RAM);
_sram_heap_start = ORIGIN(SRAM);
_sram_heap_end = ORIGIN(SRAM) + 200K;
_short_lines_start = _sram_heap_end;
_short_lines_end = ORIGIN(SRAM) + LENGTH(SRAM);
_heap_start = ORIGIN(SDRAM);
_heap_end = ORIGIN(SDRAM) + 10M;
_lines_start = _heap_end;
_lines_end = ORIGIN(SDRAM) + LENGTH(SDRAM);
