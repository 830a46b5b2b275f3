//! The loader of a live pedal: two queues to the pool, and two back.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::{Asset, Delivery, Engine, Loader, MemoryDelivery};

use super::inline::{EngineMaker, make_memory};
use super::pool::{Pool, Priority, Queue};
use crate::library::{Library, lock};

/// `K` describes a `T`.
enum Job<K, T> {
    Make(SlotIndex, K),
    Drop(T),
}

/// The slot that asked, and what was made for it.
type Answer<T> = (SlotIndex, Option<T>);

/// Tells a thread that waits that an answer has come.
#[derive(Default)]
struct Bell {
    guard: Mutex<()>,
    rung: Condvar,
}

/// The pool's end of a [`Channel`].
struct Server<K, T, F> {
    jobs: HeapCons<Job<K, T>>,
    answers: HeapProd<Answer<T>>,
    bell: Arc<Bell>,
    make: F,
}

impl<K: Send, T: Send, F: FnMut(SlotIndex, K) -> Option<T> + Send> Queue for Server<K, T, F> {
    fn do_next(&mut self) -> bool {
        let Some(job) = self.jobs.try_pop() else {
            return false;
        };
        // A panic must neither end a thread that all share, nor leave a request with no answer.
        match job {
            Job::Drop(item) => _ = catch_unwind(AssertUnwindSafe(|| drop(item))),
            Job::Make(slot, key) => {
                let made = catch_unwind(AssertUnwindSafe(|| (self.make)(slot, key)));
                _ = self.answers.try_push((slot, made.ok().flatten()));
                let _guard = lock(&self.bell.guard);
                self.bell.rung.notify_all();
            }
        }
        true
    }
}

/// The audio thread's end of the queues for one kind of thing.
pub struct Channel<K, T> {
    jobs: HeapProd<Job<K, T>>,
    answers: HeapCons<Answer<T>>,
    owed: usize,
    bell: Arc<Bell>,
    _server: Arc<Mutex<dyn Queue>>,
    pool: Arc<Pool>,
}

impl<K: Send + 'static, T: Send + 'static> Channel<K, T> {
    fn new(
        pool: Arc<Pool>,
        priority: Priority,
        make: impl FnMut(SlotIndex, K) -> Option<T> + Send + 'static,
    ) -> Self {
        // A slot has one request and at most three things out, so neither queue can fill.
        let (jobs_out, jobs_in) = HeapRb::new(8 * SLOTS).split();
        let (answers_out, answers_in) = HeapRb::new(SLOTS).split();
        let bell = Arc::new(Bell::default());
        let server: Arc<Mutex<dyn Queue>> = Arc::new(Mutex::new(Server {
            jobs: jobs_in,
            answers: answers_out,
            bell: bell.clone(),
            make,
        }));
        pool.add(&server, priority);
        Self {
            jobs: jobs_out,
            answers: answers_in,
            owed: 0,
            bell,
            _server: server,
            pool,
        }
    }

    fn request(&mut self, slot: SlotIndex, key: K) {
        self.owed += 1;
        self.send(Job::Make(slot, key));
    }

    fn send(&mut self, job: Job<K, T>) {
        _ = self.jobs.try_push(job);
        self.pool.wake();
    }

    fn poll(&mut self) -> Option<Answer<T>> {
        let answer = self.answers.try_pop()?;
        self.owed -= 1;
        Some(answer)
    }

    /// Sleeps until an answer is there, if one is owed.
    pub fn wait(&mut self) {
        let mut guard = lock(&self.bell.guard);
        while self.owed > 0 && self.answers.try_peek().is_none() {
            let woken = self.bell.rung.wait(guard);
            guard = woken.unwrap_or_else(PoisonError::into_inner);
        }
    }
}

pub struct BackgroundLoader {
    pub engines: Channel<Asset, Box<dyn Engine>>,
    /// It is apart so that a delay need not wait for a model.
    pub memory: Channel<usize, Box<[f32]>>,
}

impl BackgroundLoader {
    /// `None` if no thread can be started.
    pub fn new(library: Library) -> Option<Self> {
        let pool = Pool::shared()?;
        let mut maker = EngineMaker::new(library);
        let make_engine = move |slot, asset| maker.make(slot, asset);
        Some(Self {
            engines: Channel::new(pool.clone(), Priority::Low, make_engine),
            memory: Channel::new(pool, Priority::High, |_, samples| make_memory(samples)),
        })
    }
}

impl Loader for BackgroundLoader {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        self.engines.request(slot, asset);
    }

    fn poll(&mut self) -> Option<Delivery> {
        let (slot, engine) = self.engines.poll()?;
        Some(Delivery { slot, engine })
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        self.engines.send(Job::Drop(engine));
    }

    fn request_memory(&mut self, slot: SlotIndex, samples: usize) -> bool {
        self.memory.request(slot, samples);
        true
    }

    fn poll_memory(&mut self) -> Option<MemoryDelivery> {
        let (slot, samples) = self.memory.poll()?;
        Some(MemoryDelivery::new(slot, samples))
    }

    fn retire_memory(&mut self, samples: Box<[f32]>) {
        self.memory.send(Job::Drop(samples));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_panics_is_answered_and_the_next_is_done() {
        let pool = Pool::shared().unwrap();
        let mut channel = Channel::new(pool, Priority::Low, |_, divisor: u32| Some(12 / divisor));
        let slot = SlotIndex::default();
        for (divisor, quotient) in [(0, None), (4, Some(3))] {
            channel.request(slot, divisor);
            channel.wait();
            assert_eq!(channel.poll(), Some((slot, quotient)));
        }
    }
}
