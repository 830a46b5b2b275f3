//! Tempo from taps and from MIDI clock. Time is the pedal's frame count.

use stomprack_dsp::RATE;

const FRAMES_A_MINUTE: f32 = 60.0 * RATE as f32;
const SECOND: u64 = RATE as u64;

#[derive(Default)]
pub struct Taps {
    last: Option<u64>,
    /// The running mean, in frames.
    interval: Option<f32>,
}

impl Taps {
    /// Takes a tap, and gives the tempo if it is one of a run.
    pub fn tap(&mut self, now: u64) -> Option<f32> {
        let interval = self.last.replace(now).map(|last| now - last);
        let counted = interval.filter(|frames| (SECOND / 10..=2 * SECOND).contains(frames));
        self.interval = counted.map(|new| match self.interval {
            Some(old) => (3.0 * old + new as f32) / 4.0,
            None => new as f32,
        });
        Some((FRAMES_A_MINUTE / self.interval?).clamp(40.0, 240.0))
    }
}

#[derive(Default)]
pub struct Clock {
    last: Option<u64>,
    beat_start: u64,
    pulses: u8,
}

impl Clock {
    const PULSES_A_BEAT: u8 = 24;
    /// A longer wait than this between pulses is a stop, not a tempo.
    const LONGEST_PULSE: u64 = SECOND / 4;
    /// A millisecond of jitter moves a beat by half of this, and must not move a delay's time.
    const JITTER: f32 = 0.004;

    /// Takes a pulse. After each beat, gives the tempo if it is no longer `current`.
    pub fn pulse(&mut self, now: u64, current: Option<f32>) -> Option<f32> {
        let running = self.is_running(now);
        self.last = Some(now);
        self.pulses += 1;
        if running && self.pulses < Self::PULSES_A_BEAT {
            return None;
        }
        let beat = now - core::mem::replace(&mut self.beat_start, now);
        self.pulses = 0;
        let tempo = (running && beat > 0).then(|| FRAMES_A_MINUTE / beat as f32)?;
        let steady = current.is_some_and(|old| (tempo - old).abs() < old * Self::JITTER);
        (!steady).then_some(tempo)
    }

    pub fn is_running(&self, now: u64) -> bool {
        self.last
            .is_some_and(|last| now - last <= Self::LONGEST_PULSE)
    }
}
