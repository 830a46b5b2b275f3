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

/* This stands in for cortex-m-rt's script, which takes whichever crate's memory.x it finds first. */
ENTRY(Reset);
EXTERN(Reset __RESET_VECTOR __EXCEPTIONS __INTERRUPTS DefaultHandler);
PROVIDE(DefaultHandler = DefaultHandler_);
PROVIDE(NonMaskableInt = DefaultHandler);
PROVIDE(MemoryManagement = DefaultHandler);
PROVIDE(BusFault = DefaultHandler);
PROVIDE(UsageFault = DefaultHandler);
PROVIDE(SVCall = DefaultHandler);
PROVIDE(DebugMonitor = DefaultHandler);
PROVIDE(PendSV = DefaultHandler);
PROVIDE(SysTick = DefaultHandler);
PROVIDE(__pre_init = DefaultPreInit);
INCLUDE device.x

SECTIONS
{
  .vector_table :
  {
    __vector_table = .;
    LONG(_stack_start);
    KEEP(*(.vector_table.reset_vector));
    KEEP(*(.vector_table.exceptions));
    KEEP(*(.vector_table.interrupts));
  } > FLASH

  /* Models, cabinets and the graph run from ITCM, and the effects through the instruction cache. */
  .itcm : ALIGN(8)
  {
    _itcm_start = .;
    *(.text.*stomprack_simd*portable*run*stomprack_neural*)
    _models_end = .;
    *(.text.*stomprack_simd*portable*run*convolver*)
    _cabinets_end = .;
    *(.text.*stomprack_simd*portable*run*graph*pass*)
    _graph_end = .;
    . = ALIGN(8);
    _itcm_end = .;
  } > ITCM AT > HOT

  .text : { *(.Reset .text .text.* .HardFaultTrampoline .HardFault.*) } > FLASH AT > FLASH
  .rodata : ALIGN(8) { *(.rodata .rodata.*); . = ALIGN(8); } > FLASH AT > FLASH

  /* The stack is lowest, so that an overflow faults and overwrites nothing. */
  .stack (NOLOAD) : { . += 56K; _stack_start = .; } > RAM AT > RAM
  .data : ALIGN(8) { __sdata = .; *(.data .data.*); . = ALIGN(8); __edata = .; } > RAM AT > FLASH
  .bss (NOLOAD) : ALIGN(8) { __sbss = .; *(.bss .bss.* COMMON); . = ALIGN(8); __ebss = .; } > RAM AT > RAM
  .sram1_bss (NOLOAD) : { *(.sram1_bss .sram1_bss.*) } > DMA AT > DMA

  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}

/* After a rename, the code would still run, but too slowly, and only a real board would show it. */
ASSERT(_models_end > _itcm_start, "daisy.x: the pattern for the models' hot code matches nothing");
ASSERT(_cabinets_end > _models_end, "daisy.x: the pattern for the cabinets' hot code matches nothing");
ASSERT(_graph_end > _cabinets_end, "daisy.x: the pattern for the graph's hot code matches nothing");

__sidata = LOADADDR(.data);
_itcm_image_start = LOADADDR(.itcm);
_itcm_image_end = _itcm_image_start + SIZEOF(.itcm);
_factory_start = ORIGIN(FACTORY);
_factory_end = ORIGIN(FACTORY) + LENGTH(FACTORY);

_tcm_heap_start = __ebss;
_tcm_heap_end = ORIGIN(RAM) + LENGTH(RAM);
_sram_heap_start = ORIGIN(SRAM);
_sram_heap_end = ORIGIN(SRAM) + 200K;
_short_lines_start = _sram_heap_end;
_short_lines_end = ORIGIN(SRAM) + LENGTH(SRAM);
_heap_start = ORIGIN(SDRAM);
_heap_end = ORIGIN(SDRAM) + 10M;
_lines_start = _heap_end;
_lines_end = ORIGIN(SDRAM) + LENGTH(SDRAM);
