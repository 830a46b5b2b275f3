//! The memory that the caller lends and the slots share.

use alloc::boxed::Box;
use alloc::vec;
use core::ops::Range;

use stomprack_simd::MAX_LANES;

use super::SLOTS;

/// Longer lines would crowd the short, busy ones out of the fast arena.
const LONGEST_FAST: usize = 8_192;

/// The most that the long lines of one graph take of the heap, in samples: 256 MiB.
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

    fn on_heap(len: usize) -> Self {
        Self::new(Storage::Heap(vec![0.0; len].into_boxed_slice()))
    }

    fn samples(&mut self) -> &mut [f32] {
        match &mut self.storage {
            Storage::Static(samples) => samples,
            Storage::Heap(samples) => samples,
        }
    }

    /// The first gap that is long enough.
    fn take(&mut self, len: usize) -> Option<Range<usize>> {
        let first = self.samples().as_ptr();
        let mut start = aligned(first, 0);
        let mut place = 0;
        for next in &self.taken {
            if next.start >= start + len {
                break;
            }
            start = aligned(first, next.end);
            place += 1;
        }
        let range = start..start + len;
        self.samples().get(range.clone())?;
        self.taken.insert(place, range.clone()).ok()?;
        Some(range)
    }
}

/// The first index from `start` on that begins a cache line. A vector that straddles two is slow.
fn aligned(first: *const f32, start: usize) -> usize {
    let skew = first.addr() / size_of::<f32>() % MAX_LANES;
    (start + skew).next_multiple_of(MAX_LANES) - skew
}

/// A slot's share of the [`Memory`].
pub(super) struct Region {
    home: Home,
    range: Range<usize>,
}

enum Home {
    Arena(usize),
    /// A piece from the loader.
    Piece(Box<[f32]>),
}

/// Two arenas for delay lines: a fast one for short lines, and a large one. Neither needs clearing,
/// and where a line lies never changes the sound.
pub struct Memory {
    arenas: [Arena; 2],
    /// How many more samples may be held in pieces, if those stand in for the large arena.
    allowance: Option<usize>,
}

impl Memory {
    /// Uses memory that lasts for ever, as firmware has. Give `large` somewhat more than
    /// [`Load::PEDAL`](super::Load::PEDAL) says, for the gaps that changes leave.
    pub fn lent(fast: &'static mut [f32], large: &'static mut [f32]) -> Self {
        Self {
            arenas: [fast, large].map(|samples| Arena::new(Storage::Static(samples))),
            allowance: None,
        }
    }

    /// Reserves room for short lines only. Each long one comes from the graph's
    /// [loader](crate::Loader::request_memory) when its effect is chosen, up to 256 MiB in all.
    pub fn on_demand() -> Self {
        Self {
            arenas: [2 * SLOTS * LONGEST_FAST, 0].map(Arena::on_heap),
            allowance: Some(LARGEST_HEAP),
        }
    }

    /// Reserves room for any patch and the tails of any other, up to 256 MiB, and so suits any
    /// loader. An operating system backs only the pages that get used, unless a host locks them.
    pub fn on_heap() -> Self {
        let largest = crate::effects::ALL.iter().map(|info| info.memory).max();
        let large = (2 * SLOTS * largest.unwrap_or(0)).min(LARGEST_HEAP);
        Self {
            arenas: [2 * SLOTS * LONGEST_FAST, large].map(Arena::on_heap),
            allowance: None,
        }
    }

    /// Reserves room for one effect alone, and for its tail, each aligned.
    pub fn on_heap_for(effect: &crate::EffectInfo) -> Self {
        Self {
            arenas: [0, 2 * (effect.memory + MAX_LANES)].map(Arena::on_heap),
            allowance: None,
        }
    }

    pub(super) fn is_on_demand(&self) -> bool {
        self.allowance.is_some()
    }

    /// How long a piece the loader must give for `len` samples, unless an arena serves them.
    pub(super) fn piece_for(&self, len: usize) -> Option<usize> {
        (self.is_on_demand() && len > LONGEST_FAST).then_some(len + MAX_LANES)
    }

    /// Takes `len` samples of an arena.
    pub(super) fn take(&mut self, len: usize) -> Option<Region> {
        if len == 0 {
            return Some(Region {
                home: Home::Arena(0),
                range: 0..0,
            });
        }
        (usize::from(len > LONGEST_FAST)..2).find_map(|arena| {
            let range = self.arenas[arena].take(len)?;
            let home = Home::Arena(arena);
            Some(Region { home, range })
        })
    }

    /// Takes `len` samples of the piece that `fetch` gives, which is called only if they are allowed.
    pub(super) fn take_piece(
        &mut self,
        len: usize,
        fetch: impl FnOnce() -> Option<Box<[f32]>>,
    ) -> Option<Region> {
        let left = self.allowance?.checked_sub(len)?;
        let piece = fetch()?;
        self.allowance = Some(left);
        let start = aligned(piece.as_ptr(), 0);
        Some(Region {
            home: Home::Piece(piece),
            range: start..start + len,
        })
    }

    /// Gives the region's piece, if it has one, which must not be dropped on the audio thread.
    pub(super) fn give_back(&mut self, region: Region) -> Option<Box<[f32]>> {
        match region.home {
            Home::Arena(arena) => {
                let taken = &mut self.arenas[arena].taken;
                taken.retain(|range| *range != region.range);
                None
            }
            Home::Piece(piece) => {
                self.allowance = self.allowance.map(|left| left + region.range.len());
                Some(piece)
            }
        }
    }

    pub(super) fn samples<'a>(&'a mut self, region: &'a mut Region) -> &'a mut [f32] {
        let all = match &mut region.home {
            Home::Arena(arena) => self.arenas[*arena].samples(),
            Home::Piece(piece) => piece,
        };
        &mut all[region.range.clone()]
    }
}
