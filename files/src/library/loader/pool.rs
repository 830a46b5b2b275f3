//! The few threads that serve every live loader of the process.
//!
//! `rayon` and channels are not used: handing them work allocates or locks.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};
use std::thread::{self, JoinHandle};

use crate::library::lock;

/// With two threads, one slow model holds up nothing else. More than four would crowd the audio.
const FEWEST_THREADS: usize = 2;
const MOST_THREADS: usize = 4;

/// It is weak so that the threads end with the last loader: a host may unload the plugin's code next.
static SHARED: Mutex<Weak<Pool>> = Mutex::new(Weak::new());

/// Jobs that are done in order, by one thread at a time.
pub trait Queue: Send {
    /// Does the next job, and says whether there was one.
    fn do_next(&mut self) -> bool;
}

/// Which queues a free thread looks at first.
#[derive(Clone, Copy)]
pub enum Priority {
    High,
    Low,
}

/// What the threads share.
#[derive(Default)]
struct Work {
    /// Those of high priority come first. Each lives as long as its loader.
    queues: Mutex<Vec<Weak<Mutex<dyn Queue>>>>,
    is_stopping: AtomicBool,
}

impl Work {
    fn serve(&self) {
        while !self.is_stopping.load(Ordering::Acquire) {
            let has_worked = self.do_one_job();
            if !has_worked {
                // This returns at once if a wake-up came since the last time, so none is lost.
                thread::park();
            }
        }
    }

    fn do_one_job(&self) -> bool {
        // A copy, so that a long job keeps no loader from being made.
        let queues = lock(&self.queues).clone();
        for queue in queues.iter().filter_map(Weak::upgrade) {
            // A thread that has the queue now will look at it again before it sleeps.
            let Ok(mut queue) = queue.try_lock() else {
                continue;
            };
            let has_worked = queue.do_next();
            if has_worked {
                return true;
            }
        }
        false
    }
}

pub struct Pool {
    work: Arc<Work>,
    threads: Vec<JoinHandle<()>>,
}

impl Pool {
    /// The pool of the process, which is started if need be. `None` if no thread can be.
    pub fn shared() -> Option<Arc<Self>> {
        let mut shared = lock(&SHARED);
        if let Some(pool) = shared.upgrade() {
            return Some(pool);
        }
        let pool = Arc::new(Self::start()?);
        *shared = Arc::downgrade(&pool);
        Some(pool)
    }

    fn start() -> Option<Self> {
        let work = Arc::new(Work::default());
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let mut threads = Vec::new();
        for _ in 0..(cores / 2).clamp(FEWEST_THREADS, MOST_THREADS) {
            let work = work.clone();
            let builder = thread::Builder::new().name("stomprack pool".into());
            threads.extend(builder.spawn(move || work.serve()));
        }
        (!threads.is_empty()).then_some(Self { work, threads })
    }

    /// Serves `queue` for as long as the caller keeps it.
    pub fn add(&self, queue: &Arc<Mutex<dyn Queue>>, priority: Priority) {
        let mut queues = lock(&self.work.queues);
        queues.retain(|queue| queue.strong_count() > 0);
        let place = match priority {
            Priority::High => 0,
            Priority::Low => queues.len(),
        };
        queues.insert(place, Arc::downgrade(queue));
    }

    /// Makes the threads look at the queues. It takes no lock and does not allocate or wait: `unpark`
    /// swaps an atomic and, if the thread sleeps, signals a futex, a dispatch semaphore (macOS) or
    /// an address (Windows).
    pub fn wake(&self) {
        for worker in &self.threads {
            worker.thread().unpark();
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.work.is_stopping.store(true, Ordering::Release);
        self.wake();
        for worker in self.threads.drain(..) {
            _ = worker.join();
        }
    }
}
