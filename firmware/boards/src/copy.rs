//! Copying and clearing, many bytes to an instruction. These replace the compiler's own routines,
//! which took most of the time of a command, since a patch is moved about whole.

core::arch::global_asm!(
    r#"
    .section .text.copy, "ax"
    .syntax unified
    .global __aeabi_memcpy, __aeabi_memcpy4, __aeabi_memcpy8, __aeabi_memclr4, __aeabi_memclr8

    // r0: to, r1: from, r2: bytes.
    .thumb_func
__aeabi_memcpy:
    orr r3, r0, r1
    lsls r3, r3, #30
    bne 3f
    .thumb_func
__aeabi_memcpy4:
    .thumb_func
__aeabi_memcpy8:
    cmp r2, #32
    blo 3f
    push {{r4-r9}}
    subs r2, #32
2:  ldmia r1!, {{r3-r9, r12}}
    stmia r0!, {{r3-r9, r12}}
    subs r2, #32
    bhs 2b
    adds r2, #32
    pop {{r4-r9}}
    // Unlike LDM, a single load or store may be unaligned.
3:  subs r2, #8
    blo 5f
4:  ldr r3, [r1], #4
    ldr r12, [r1], #4
    str r3, [r0], #4
    str r12, [r0], #4
    subs r2, #8
    bhs 4b
5:  adds r2, #8
    beq 7f
6:  ldrb r3, [r1], #1
    strb r3, [r0], #1
    subs r2, #1
    bne 6b
7:  bx lr

    // r0: to, r1: bytes.
    .thumb_func
__aeabi_memclr4:
    .thumb_func
__aeabi_memclr8:
    movs r2, #0
    movs r3, #0
    subs r1, #64
    blo 3f
2:  .rept 8
    stmia r0!, {{r2, r3}}
    .endr
    subs r1, #64
    bhs 2b
3:  adds r1, #64
4:  cmp r1, #4
    blo 5f
    stmia r0!, {{r2}}
    subs r1, #4
    b 4b
5:  cbz r1, 7f
6:  strb r2, [r0], #1
    subs r1, #1
    bne 6b
7:  bx lr
"#
);
