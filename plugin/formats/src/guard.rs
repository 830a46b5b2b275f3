//! Keeps a product's panics from the host, which they would end, with the user's project.
//!
//! The adapters reach a product only through [`Guarded`] and [`GuardedAudio`].

use std::any::Any;
use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use crate::parameter::Table;
use crate::{Audio, Descriptor, Error, MAX_BUSES, Ports, Product, lock};

/// After this many panics in one activation, the audio side is not called again.
const MOST_AUDIO_PANICS: u32 = 3;
/// A host's stream that is longer than this has no end.
const LONGEST_STATE: u64 = 1 << 31;

pub struct Guarded {
    pub descriptor: &'static Descriptor,
    pub table: Table,
    /// `None` only while it is dropped.
    product: Option<Arc<dyn Product>>,
    /// What was last saved or loaded.
    last_state: Mutex<Option<Vec<u8>>>,
    last_fault: Mutex<Fault>,
}

#[derive(Default)]
struct Fault {
    text: String,
    is_unlogged: bool,
}

impl Guarded {
    pub fn create(descriptor: &'static Descriptor) -> Result<Arc<Self>, Error> {
        let create = || {
            let buses = descriptor.inputs.len().max(descriptor.outputs.len());
            assert!(buses <= MAX_BUSES, "the descriptor has too many buses");
            let product = (descriptor.create)();
            Arc::new(Self {
                descriptor,
                table: Table::of(&*product),
                product: Some(product),
                last_state: Mutex::default(),
                last_fault: Mutex::default(),
            })
        };
        catch_unwind(create).map_err(|panic| describe(descriptor, &*panic).into())
    }

    /// Does `work`. If it panics, the user is told and this gives `None`.
    pub fn call<T>(&self, work: impl FnOnce(&dyn Product) -> T) -> Option<T> {
        let product = self.product.as_deref()?;
        match catch_unwind(AssertUnwindSafe(|| work(product))) {
            Ok(result) => Some(result),
            Err(panic) => {
                self.report(describe(self.descriptor, &*panic));
                None
            }
        }
    }

    /// Tells the user of a fault.
    pub fn report(&self, text: String) {
        let mut last = lock(&self.last_fault);
        // A host may make the same call a thousand times over.
        if last.text == text {
            return;
        }
        last.text.clone_from(&text);
        last.is_unlogged = true;
        drop(last);
        if let Some(product) = &self.product {
            // If this panics too, the standard error stream still has both.
            _ = catch_unwind(AssertUnwindSafe(|| product.show_fault(&text)));
        }
    }

    /// The last fault, once, for a host that keeps a log.
    pub fn take_fault(&self) -> Option<String> {
        let mut last = lock(&self.last_fault);
        let is_unlogged = std::mem::take(&mut last.is_unlogged);
        is_unlogged.then(|| last.text.clone())
    }

    pub fn value(&self, id: u32) -> Option<f64> {
        self.call(|product| product.value(id))?
    }

    pub fn text(&self, id: u32, value: f64) -> Option<String> {
        self.call(|product| product.text(id, value))?
    }

    pub fn parse(&self, id: u32, text: &str) -> Option<f64> {
        self.call(|product| product.parse(id, text))?
    }

    pub fn latency(&self) -> u32 {
        self.call(|product| product.latency()).unwrap_or(0)
    }

    /// A host that is given no state saves its project with none. So after a panic this gives the
    /// last good one.
    pub fn save(&self) -> Option<Vec<u8>> {
        let saved = self.call(|product| product.save());
        let mut last = lock(&self.last_state);
        if saved.is_some() {
            *last = saved;
        }
        last.clone()
    }

    /// A panic may come halfway through, so after one the state from before is loaded again.
    pub fn load(&self, stream: impl Read) -> Result<(), Error> {
        let mut state = Vec::new();
        stream.take(LONGEST_STATE).read_to_end(&mut state)?;
        let before = self.save();
        let Some(loaded) = self.call(|product| product.load(&state)) else {
            if let Some(before) = before {
                self.call(|product| product.load(&before));
            }
            return Err(self.last_error());
        };
        loaded?;
        *lock(&self.last_state) = Some(state);
        Ok(())
    }

    pub fn activate(self: &Arc<Self>, rate: f64) -> Result<GuardedAudio, Error> {
        let activated = self.call(|product| product.activate(rate));
        Ok(GuardedAudio {
            audio: Some(activated.ok_or_else(|| self.last_error())??),
            product: self.clone(),
            panics: 0,
            has_new_panic: false,
            owes_reset: false,
        })
    }

    fn last_error(&self) -> Error {
        lock(&self.last_fault).text.as_str().into()
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        let product = self.product.take();
        _ = catch_unwind(AssertUnwindSafe(|| drop(product)));
    }
}

fn describe(descriptor: &Descriptor, panic: &(dyn Any + Send)) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let literal = panic.downcast_ref::<&str>().copied();
    let cause = formatted.or(literal).unwrap_or("no cause was given");
    format!("{} had an internal error: {cause}", descriptor.name)
}

pub struct GuardedAudio {
    /// `None` only while it is dropped.
    audio: Option<Box<dyn Audio>>,
    product: Arc<Guarded>,
    panics: u32,
    has_new_panic: bool,
    owes_reset: bool,
}

impl GuardedAudio {
    /// Does `work`. It gives `None` if that panics, or if too many calls have.
    pub fn call<T>(&mut self, work: impl FnOnce(&mut dyn Audio) -> T) -> Option<T> {
        if self.has_given_up() {
            return None;
        }
        let audio = self.audio.as_deref_mut()?;
        let result = self.product.call(|_| work(audio));
        if result.is_none() {
            self.note_panic();
        }
        result
    }

    fn has_given_up(&self) -> bool {
        self.panics >= MOST_AUDIO_PANICS
    }

    fn note_panic(&mut self) {
        self.panics += 1;
        self.has_new_panic = true;
        // Half a block may have been played.
        self.owes_reset = true;
        if self.has_given_up() {
            self.product.call(|product| product.note_stopped());
            self.product.report(format!(
                "{} passes its input unchanged after repeated internal errors. Save the project \
                 and open it again.",
                self.product.descriptor.name
            ));
        }
    }

    /// Call it before a block's events are scheduled, since a reset carries those out at once.
    pub fn start_block(&mut self) {
        if std::mem::take(&mut self.owes_reset) {
            self.call(|audio| audio.reset());
        }
    }

    /// A block with a panic is silent.
    pub fn process(&mut self, ports: &Ports<'_>) {
        if self.has_given_up() {
            ports.pass_through();
        } else if self.call(|audio| audio.process(ports)).is_none() {
            ports.silence();
        }
    }

    pub fn take_need_for_main_thread(&mut self) -> bool {
        let has_notices = self.call(|audio| audio.take_need_for_main_thread());
        let has_new_panic = std::mem::take(&mut self.has_new_panic);
        has_new_panic || has_notices == Some(true)
    }
}

impl Drop for GuardedAudio {
    fn drop(&mut self) {
        let audio = self.audio.take();
        self.product.call(|_| drop(audio));
    }
}
