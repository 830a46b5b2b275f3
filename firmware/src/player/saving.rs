//! What has changed since it was last written to flash, and when to write it.

use ringbuf::traits::Producer;
use stomprack_dsp::RATE;
use stomprack_pedal::{Event, Pedal};

use crate::BLOCK;
use crate::queues::{Job, JobSender, Receipt};
use crate::store::State;

const SECOND: u32 = RATE / BLOCK as u32;
/// The state is saved once it has been left alone for this many blocks,
const QUIET: u32 = 2 * SECOND;
/// or after this many, if an LFO or a clock never leaves it alone.
const OVERDUE: u32 = 30 * SECOND;

#[derive(Default)]
pub struct Unsaved {
    /// A bit for each.
    presets: u128,
    setup: bool,
    state: bool,
    receipts: heapless::Deque<Receipt, 8>,
    revision: u32,
    /// The blocks since the first and since the last change that is not yet saved.
    ages: Option<(u32, u32)>,
}

impl Unsaved {
    pub fn new(revision: u32) -> Self {
        Self {
            revision,
            ..Self::default()
        }
    }

    pub fn note(&mut self, event: Event) {
        match event {
            Event::PresetChanged(number) => self.presets |= 1 << number,
            Event::SetupChanged => self.setup = true,
            _ => {}
        }
    }

    /// Saves everything, and then has `receipt` sent. False if too many are waiting.
    pub fn promise(&mut self, receipt: Receipt) -> bool {
        self.state = true;
        self.receipts.push_back(receipt).is_ok()
    }

    /// Call it once a block.
    pub fn watch(&mut self, revision: u32) {
        if core::mem::replace(&mut self.revision, revision) != revision {
            self.ages = Some((self.ages.map_or(0, |(first, _)| first), 0));
        }
        if let Some((first, last)) = &mut self.ages {
            (*first, *last) = (first.saturating_add(1), last.saturating_add(1));
            self.state |= *last >= QUIET || *first >= OVERDUE;
        }
    }

    /// Queues one job, for which there must be room. False if there is none to do.
    #[inline(never)]
    pub fn hand_over(&mut self, pedal: &Pedal, keeper: &mut JobSender) -> bool {
        let job = if self.presets != 0 {
            let number = self.presets.trailing_zeros() as usize;
            self.presets &= self.presets - 1;
            Job::SavePreset(number as u8, pedal.presets()[number])
        } else if core::mem::take(&mut self.setup) {
            Job::SaveSetup(*pedal.setup())
        } else if core::mem::take(&mut self.state) {
            self.ages = None;
            Job::SaveState(State {
                patch: *pedal.patch(),
                preset: pedal.preset(),
                bypassed: pedal.is_bypassed(),
            })
        } else if let Some(receipt) = self.receipts.pop_front() {
            Job::Confirm(receipt)
        } else {
            return false;
        };
        _ = keeper.jobs.try_push(job);
        true
    }
}
