//! Room for long messages, which costs little memory until one comes.

use memmap2::MmapMut;

/// Short messages and the pedal's own SysEx stay within this, and so never wait for a page.
const READY_BYTES: usize = 16 << 10;

/// Zeroed bytes that the system provides a page at a time, as each is first used.
///
/// A cable must have room for the longest SysEx, and most never carry one. The allocator would do
/// only by luck: where it reuses memory, it clears all of it.
pub struct MessageMemory(Bytes);

enum Bytes {
    Mapped(MmapMut),
    /// Where the system has no mapping to give.
    Allocated(Box<[u8]>),
}

impl MessageMemory {
    /// Room for `length` bytes. This allocates.
    pub fn new(length: usize) -> Self {
        let Ok(mut mapped) = MmapMut::map_anon(length) else {
            return Self(Bytes::Allocated(vec![0; length].into()));
        };
        // One huge page would cover several cables. A kernel that refuses has none.
        #[cfg(target_os = "linux")]
        let _ = mapped.advise(memmap2::Advice::NoHugePage);
        mapped[..length.min(READY_BYTES)].fill(0);
        Self(Bytes::Mapped(mapped))
    }
}

impl AsRef<[u8]> for MessageMemory {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        match &self.0 {
            Bytes::Mapped(bytes) => bytes,
            Bytes::Allocated(bytes) => bytes,
        }
    }
}

impl AsMut<[u8]> for MessageMemory {
    #[inline]
    fn as_mut(&mut self) -> &mut [u8] {
        match &mut self.0 {
            Bytes::Mapped(bytes) => bytes,
            Bytes::Allocated(bytes) => bytes,
        }
    }
}
