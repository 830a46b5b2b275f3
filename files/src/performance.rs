//! A pedal that plays offline: it takes timed messages, and keeps what it sends.

use stomprack_dsp::RATE;
use stomprack_dsp::graph::Memory;
use stomprack_pedal::{Outlet, Patch, Pedal, Role, Warning};

use crate::audio::Processor;
use crate::library::{Library, wait_until_ready};
use crate::midi::{Event, Time};

/// A pedal on the desktop with `patch` in force, the factory presets, and an inline loader.
pub fn offline_pedal(patch: &Patch, library: &Library) -> Pedal {
    let mut pedal = library.new_pedal(Role::Device, Memory::on_demand(), library.inline_loader());
    // Only the firmware refuses a patch.
    _ = pedal.load(patch, &mut ());
    wait_until_ready(&mut pedal);
    pedal
}

/// A pedal and the messages that it is to get, for [`stream`](crate::audio::stream).
pub struct Performance<'a> {
    pedal: Pedal,
    due: &'a [Event],
    sent: Option<Vec<Event>>,
    warnings: Vec<Warning>,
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
            warnings: Vec::new(),
            frame: 0,
            lead_in: 0,
        }
    }

    /// How many messages have not come due.
    pub fn unplayed(&self) -> usize {
        self.due.len()
    }

    /// Each slot that could not play so far, and why.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// All that the pedal sent or still had to send.
    pub fn finish(mut self) -> Vec<Event> {
        self.call(0, |pedal, outlet| pedal.flush(outlet));
        self.sent.unwrap_or_default()
    }

    /// Calls the pedal as of `ahead` frames from now.
    fn call(&mut self, ahead: u64, call: impl FnOnce(&mut Pedal, &mut dyn Outlet)) {
        let mut recorder = Recorder {
            sent: self.sent.as_mut(),
            warnings: &mut self.warnings,
            frame: self.frame + ahead,
            lead_in: self.lead_in,
        };
        call(&mut self.pedal, &mut recorder);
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

/// Keeps what the pedal says in a call that starts at `frame`.
struct Recorder<'a> {
    sent: Option<&'a mut Vec<Event>>,
    warnings: &'a mut Vec<Warning>,
    frame: u64,
    lead_in: u64,
}

impl Outlet for Recorder<'_> {
    fn send(&mut self, offset: usize, sysex: &[u8]) {
        if let Some(sent) = &mut self.sent {
            let frame = (self.frame + offset as u64).saturating_sub(self.lead_in);
            let time = Time::from_frame(frame, RATE);
            sent.extend(Event::new(time, vmidi::Message::SysEx(sysex)));
        }
    }

    fn notify(&mut self, event: stomprack_pedal::Event) {
        // A refused message is answered on the wire, as a device answers it.
        if matches!(event, stomprack_pedal::Event::Refused(_)) {
            return;
        }
        if let Some(warning) = event.warning()
            && !self.warnings.contains(&warning)
        {
            self.warnings.push(warning);
        }
    }
}

impl Processor<2> for Performance<'_> {
    fn rate(&self) -> Option<u32> {
        Some(RATE)
    }

    fn start(&mut self, lead_in: u32) {
        self.lead_in = lead_in.into();
        self.deliver(0);
        wait_until_ready(&mut self.pedal);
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
