//! A heap over several memories. Only the keeper uses it, so it panics in an interrupt.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::RefCell;
use core::ops::Range;
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cortex_m::interrupt::{self, Mutex};
use cortex_m::peripheral::SCB;
use cortex_m::peripheral::scb::VectActive;

const MOST_POOLS: usize = 3;

struct Pool {
    addresses: Range<usize>,
    blocks: rlsf::Tlsf<'static, u32, u16, 22, 16>,
}

// SAFETY: a pool owns the memory that its pointers lead to.
unsafe impl Send for Pool {}

struct Heap {
    /// The fastest first. The last is for all that need not be fast.
    pools: Mutex<RefCell<[Option<Pool>; MOST_POOLS]>>,
    use_fast: AtomicBool,
}

#[global_allocator]
static HEAP: Heap = Heap {
    pools: Mutex::new(RefCell::new([const { None }; MOST_POOLS])),
    use_fast: AtomicBool::new(false),
};

/// Adds a memory that is slower than those before it.
///
/// # Safety
/// The addresses are RAM that nothing else uses.
pub unsafe fn add(addresses: Range<usize>) {
    let memory = ptr::slice_from_raw_parts_mut(addresses.start as *mut u8, addresses.len());
    interrupt::free(|section| {
        let mut pools = HEAP.pools.borrow(section).borrow_mut();
        let free = pools.iter_mut().find(|pool| pool.is_none());
        if let (Some(free), Some(memory)) = (free, NonNull::new(memory)) {
            let blocks = rlsf::Tlsf::new();
            let pool = free.insert(Pool { addresses, blocks });
            // SAFETY: the caller gives the memory away.
            unsafe { pool.blocks.insert_free_block_ptr(memory) };
        }
    });
}

/// While this is on, allocations go to the fastest memory that has room.
pub fn use_fast(on: bool) {
    HEAP.use_fast.store(on, Relaxed);
}

impl Heap {
    fn with<T>(&self, work: impl FnOnce(&mut [Option<Pool>]) -> T) -> T {
        let in_thread = SCB::vect_active() == VectActive::ThreadMode;
        assert!(in_thread, "an interrupt used the heap");
        interrupt::free(|section| work(&mut *self.pools.borrow(section).borrow_mut()))
    }
}

// SAFETY: each block comes from one pool, and goes back to the pool that holds its address.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = self.with(|pools| {
            let mut pools = pools.iter_mut().flatten();
            match self.use_fast.load(Relaxed) {
                true => pools.find_map(|pool| pool.blocks.allocate(layout)),
                false => pools.next_back()?.blocks.allocate(layout),
            }
        });
        block.map_or(ptr::null_mut(), NonNull::as_ptr)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.with(|pools| {
            let mut pools = pools.iter_mut().flatten();
            let owner = pools.find(|pool| pool.addresses.contains(&block.addr()));
            if let (Some(pool), Some(block)) = (owner, NonNull::new(block)) {
                // SAFETY: this pool gave out the block, with this alignment.
                unsafe { pool.blocks.deallocate(block, layout.align()) };
            }
        });
    }
}
