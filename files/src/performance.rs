//! A pedal that plays offline: it takes timed messages, and keeps what it sends.

use stomprack_dsp::RATE;
use stomprack_dsp::graph::Memory;
use stomprack_pedal::{Config, Patch, Pedal, Role};

use crate::audio::Processor;
use crate::library::Library;
use crate::midi::{Event, Time};

/// A pedal on the desktop with `patch` in force, the factory presets, and an inline loader.
pub fn offline_pedal(patch: &Patch, library: &Library) -> Pedal {
    let mut config = Config::new(Role::Device, Memory::on_heap(), library.inline_loader());
    config.catalogue = library.catalogue();
    let mut pedal = Pedal::new(config);
    pedal
        .presets_mut()
        .copy_from_slice(&crate::patch::factory_bank());
    // Only the firmware refuses a patch.
    _ = pedal.load(patch, &mut ());
    pedal.prepare();
    pedal
}

/// A pedal and the messages that it is to get, for [`stream`](crate::audio::stream).
pub struct Performance<'a> {
    pedal: Pedal,
    due: &'a [Event],
    sent: Option<Vec<Event>>,
    frame: u64,
    lead_in: u64,
}

impl<'a> Performance<'a> {
    /// `events` are in order of time. With `records`, the pedal's own messages are kept.
    pub fn new(pedal: Pedal, events: &'a [Event], records: bool) -> Self {
        Self {
            pedal,
            due: events,
            sent: records.then(Vec::new),
            frame: 0,
            lead_in: 0,
        }
    }

    /// How many messages have not come due.
    pub fn unplayed(&self) -> usize {
        self.due.len()
    }

    /// All that the pedal sent or still had to send.
    pub fn finish(mut self) -> Vec<Event> {
        self.call(0, |pedal, outlet| pedal.flush(outlet));
        self.sent.unwrap_or_default()
    }

    /// Calls the pedal as of `ahead` frames from now.
    fn call(
        &mut self,
        ahead: u64,
        call: impl FnOnce(&mut Pedal, &mut dyn stomprack_pedal::Outlet),
    ) {
        call(&mut self.pedal, &mut |offset: usize, sysex: &[u8]| {
            if let Some(sent) = &mut self.sent {
                let frame = (self.frame + ahead + offset as u64).saturating_sub(self.lead_in);
                sent.extend(Event::new(
                    Time::from_frame(frame, RATE),
                    vmidi::Message::SysEx(sysex),
                ));
            }
        });
    }

    /// What is due at the very start comes before the resampler's lead-in.
    fn frames_to_next(&self) -> Option<u64> {
        let frame = match self.due.first()?.time.frame(RATE) {
            0 => 0,
            frame => frame.saturating_add(self.lead_in),
        };
        Some(frame.saturating_sub(self.frame))
    }

    /// Gives the pedal what is due now, and what it can take early. Says for how many of the next
    /// `frames` it can then play.
    fn deliver(&mut self, frames: u64) -> u64 {
        while let (Some(wait), [event, later @ ..]) = (self.frames_to_next(), self.due) {
            let message = event.message();
            if wait > 0 && wait >= frames.min(self.pedal.leeway(message) as u64) {
                return wait.min(frames);
            }
            self.due = later;
            self.call(wait, |pedal, outlet| pedal.receive(message, outlet));
        }
        frames
    }
}

impl Processor<2> for Performance<'_> {
    fn rate(&self) -> Option<u32> {
        Some(RATE)
    }

    fn start(&mut self, lead_in: u32) {
        self.lead_in = lead_in.into();
        self.deliver(0);
        self.pedal.prepare();
    }

    fn process(&mut self, [left, right]: [&mut [f32]; 2]) {
        let mut start = 0;
        while start < left.len() {
            let count = self.deliver((left.len() - start) as u64);
            let range = start..start + count as usize;
            start = range.end;
            self.call(0, |pedal, outlet| {
                pedal.process(&mut left[range.clone()], &mut right[range], outlet)
            });
            self.frame += count;
        }
    }

    fn longest_silence(&self) -> u64 {
        match self.due {
            [] => self.pedal.longest_gap().into(),
            _ => u64::MAX,
        }
    }

    fn latency(&self) -> u32 {
        self.pedal.latency()
    }
}
