//! What comes out of a pedal besides sound.

use core::fmt;

use stomprack_dsp::graph::SlotIndex;
use stomprack_sysex::pedal::{Reason, Sender};

use crate::{Control, Misfit};

/// Takes a pedal's messages and events, on the audio thread. `()` drops them all.
pub trait Outlet {
    /// Takes a whole SysEx, due `frame` frames into the current call.
    fn send(&mut self, frame: usize, sysex: &[u8]);

    /// Hears of a change, or of one that was refused.
    fn notify(&mut self, _event: Event) {}

    /// Whether `bytes` more would go out now. If not, lists wait and status updates are left out.
    fn has_room(&self, _bytes: usize) -> bool {
        true
    }
}

impl Outlet for () {
    fn send(&mut self, _: usize, _: &[u8]) {}
}

impl<F: FnMut(usize, &[u8])> Outlet for F {
    fn send(&mut self, frame: usize, sysex: &[u8]) {
        self(frame, sysex);
    }
}

/// What caused a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The front end itself: its editor, its host or a footswitch.
    Local,
    /// A SysEx from this sender.
    SysEx(Sender),
    /// A controller, an NRPN, a Program Change, the clock or a universal message.
    Midi,
    /// A CV input.
    Cv,
}

/// Something that a front end may want to show or store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// This control has a new value, and nothing else has changed.
    Moved(Control, Origin),
    /// Any part of the patch may have changed.
    PatchChanged(Origin),
    /// A setting or a controller mapping has changed.
    SetupChanged,
    /// The preset with this number was stored or erased.
    PresetChanged(u8),
    /// A command was not carried out.
    Refused(Refusal),
    /// The slot's model or impulse response could not be prepared.
    EngineFailed(SlotIndex),
    /// The slot's effect gets no delay memory, so the slot passes its input on.
    NoMemory(SlotIndex),
}

impl Event {
    /// What to tell the user, if something has gone wrong.
    pub fn warning(&self) -> Option<Warning> {
        let cause = match *self {
            Self::Refused(refusal) => Cause::Refused(refusal),
            Self::EngineFailed(slot) => Cause::EngineFailed(slot),
            Self::NoMemory(slot) => Cause::NoMemory(slot),
            Self::Moved(..)
            | Self::PatchChanged(_)
            | Self::SetupChanged
            | Self::PresetChanged(_) => return None,
        };
        Some(Warning(cause))
    }
}

/// An [`Event`] that the user should hear of. It can be copied to another thread, and shown there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warning(Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Refused(Refusal),
    EngineFailed(SlotIndex),
    NoMemory(SlotIndex),
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Refused(refusal) => refusal.fmt(out),
            Cause::EngineFailed(slot) => write!(
                out,
                "the model or impulse response of slot {slot} could not be prepared"
            ),
            Cause::NoMemory(slot) => write!(
                out,
                "the effect in slot {slot} is not heard, since no memory is left for it; remove a looper or a delay"
            ),
        }
    }
}

/// Why a command was not carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The pedal could not play the result.
    Misfit(Misfit),
    /// The preset with this number, from 0, is empty or past the last.
    NoPreset(u16),
    /// The message could not be read.
    Unreadable(stomprack_sysex::Error),
    /// This front end does not do that.
    Unsupported,
}

impl Refusal {
    /// The code for it on the wire.
    pub fn reason(&self) -> Reason {
        use stomprack_sysex::Error::{NewerVersion, UnknownCode};
        match self {
            Self::Misfit(Misfit::Missing(..)) | Self::NoPreset(_) => Reason::NotFound,
            Self::Misfit(_) => Reason::DoesNotFit,
            Self::Unreadable(NewerVersion(_)) => Reason::NewerVersion,
            Self::Unreadable(UnknownCode(_)) | Self::Unsupported => Reason::Unsupported,
            Self::Unreadable(_) => Reason::Malformed,
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Misfit(misfit) => misfit.fmt(out),
            Self::NoPreset(number) => write!(out, "there is no preset {}", u32::from(*number) + 1),
            Self::Unreadable(error) => error.fmt(out),
            Self::Unsupported => out.write_str("this device cannot do that"),
        }
    }
}

impl core::error::Error for Refusal {}
