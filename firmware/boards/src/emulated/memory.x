/* What QEMU's mps2-an500 and mps3-an547 have in common. `Machine` knows the rest. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 512K
  RAM   : ORIGIN = 0x20000000, LENGTH = 512K
}
