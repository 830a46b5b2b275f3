//! The memory that the caller lends and the slots share.

use alloc::boxed::Box;
use alloc::vec;
use core::ops::Range;

use stomprack_simd::MAX_LANES;

use super::SLOTS;

/// Longer lines would crowd the short, busy ones out of the fast arena.
const LONGEST_FAST: usize = 8_192;

/// The most that [`Memory::on_heap`] takes, in samples: 256 MiB.
const LARGEST_HEAP: usize = 64 << 20;

enum Storage {
    Static(&'static mut [f32]),
    Heap(Box<[f32]>),
}

struct Arena {
    storage: Storage,
    /// In order. A patch and the tails of the one before it hold one each for a slot.
    taken: heapless::Vec<Range<usize>, { 2 * SLOTS }>,
}

impl Arena {
    fn new(storage: Storage) -> Self {
        Self {
            storage,
            taken: heapless::Vec::new(),
        }
    }

    fn samples(&mut self) -> &mut [f32] {
        match &mut self.storage {
            Storage::Static(samples) => samples,
            Storage::Heap(samples) => samples,
        }
    }

    /// The first gap that is long enough.
    fn take(&mut self, len: usize) -> Option<Range<usize>> {
        // A vector that straddles two cache lines is slow.
        let skew = self.samples().as_ptr().addr() / size_of::<f32>() % MAX_LANES;
        let aligned = |start: usize| (start + skew).next_multiple_of(MAX_LANES) - skew;
        let (mut start, mut place) = (aligned(0), 0);
        for next in &self.taken {
            if next.start >= start + len {
                break;
            }
            (start, place) = (aligned(next.end), place + 1);
        }
        let range = start..start + len;
        self.samples().get(range.clone())?;
        self.taken.insert(place, range.clone()).ok()?;
        Some(range)
    }
}

/// A slot's share of the [`Memory`].
pub(super) struct Region {
    arena: usize,
    range: Range<usize>,
}

/// Two arenas for delay lines: a fast one for short lines, and a large one. Neither needs clearing,
/// and where a line lies never changes the sound.
pub struct Memory {
    arenas: [Arena; 2],
}

impl Memory {
    /// Uses memory that lasts for ever, as firmware has. Give `large` somewhat more than
    /// [`Load::PEDAL`](super::Load::PEDAL) says, for the gaps that changes leave.
    pub fn lent(fast: &'static mut [f32], large: &'static mut [f32]) -> Self {
        Self {
            arenas: [fast, large].map(|samples| Arena::new(Storage::Static(samples))),
        }
    }

    /// Reserves room for any patch and the tails of any other, up to 256 MiB. An operating system
    /// backs only the pages that get used.
    pub fn on_heap() -> Self {
        let largest = crate::effects::ALL.iter().map(|info| info.memory).max();
        let large = (2 * SLOTS * largest.unwrap_or(0)).min(LARGEST_HEAP);
        let arena = |len| Arena::new(Storage::Heap(vec![0.0; len].into_boxed_slice()));
        Self {
            arenas: [2 * SLOTS * LONGEST_FAST, large].map(arena),
        }
    }

    /// Reserves room for one effect alone, and for its tail, each aligned.
    pub fn on_heap_for(effect: &crate::EffectInfo) -> Self {
        let arena = |len| Arena::new(Storage::Heap(vec![0.0; len].into_boxed_slice()));
        Self {
            arenas: [0, 2 * (effect.memory + MAX_LANES)].map(arena),
        }
    }

    pub(super) fn take(&mut self, len: usize) -> Option<Region> {
        if len == 0 {
            return Some(Region {
                arena: 0,
                range: 0..0,
            });
        }
        (usize::from(len > LONGEST_FAST)..2).find_map(|arena| {
            let range = self.arenas[arena].take(len)?;
            Some(Region { arena, range })
        })
    }

    pub(super) fn give_back(&mut self, region: Region) {
        let taken = &mut self.arenas[region.arena].taken;
        taken.retain(|range| *range != region.range);
    }

    pub(super) fn samples(&mut self, region: &Region) -> &mut [f32] {
        &mut self.arenas[region.arena].samples()[region.range.clone()]
    }
}
