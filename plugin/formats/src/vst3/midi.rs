//! VST3 has no events for controllers and Program Change. A host sends them as hidden parameters.

use vmidi::{Channel, Short};
use vst3::Steinberg::Vst::ControllerNumbers_::kCtrlProgramChange;
use vst3::Steinberg::Vst::IMidiMappingTrait;
use vst3::Steinberg::{kResultFalse, tresult};

use super::{Plugin, give};

const FIRST_ID: u32 = 0x5000;
/// Those from here on are channel mode messages. Program Change takes the next place.
const CONTROLLERS: u8 = 120;

/// One for all channels, because some hosts take minutes to load a plugin that has one for each.
#[derive(Clone, Copy)]
pub struct Carrier(u8);

impl Carrier {
    pub const COUNT: usize = CONTROLLERS as usize + 1;
    /// The value that they all show. Hosts send values back unasked, and no controller has this one.
    pub const IDLE: f64 = 1.0 / 512.0;

    pub fn at(index: usize) -> Option<Self> {
        (index < Self::COUNT).then_some(Self(index as u8))
    }

    pub fn from_id(id: u32) -> Option<Self> {
        Self::at(id.checked_sub(FIRST_ID)? as usize)
    }

    pub fn id(self) -> u32 {
        FIRST_ID + u32::from(self.0)
    }

    pub fn name(self) -> String {
        match self.0 {
            CONTROLLERS => "MIDI Program Change".into(),
            controller => format!("MIDI CC {controller}"),
        }
    }

    /// Each controller has a queue of its own, so the order of an NRPN's parts must be restored.
    pub fn rank(self) -> u8 {
        match self.0 {
            CONTROLLERS => 0,
            99 | 101 => 1,
            98 | 100 => 2,
            6 => 3,
            _ => 4,
        }
    }

    pub fn message(self, share: f64, channel: Channel) -> Option<Short> {
        let value = ((share * 127.0).round() as u8).min(127);
        (share != Self::IDLE).then_some(match self.0 {
            CONTROLLERS => Short::ProgramChange {
                channel,
                program: value,
            },
            controller => Short::ControlChange {
                channel,
                controller,
                value,
            },
        })
    }
}

impl IMidiMappingTrait for Plugin {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: i32,
        channel: i16,
        controller: i16,
        id: *mut u32,
    ) -> tresult {
        let ours = self.product.midi_channel();
        let carrier = match u8::try_from(controller) {
            _ if bus != 0 || ours.is_some_and(|ours| channel != i16::from(ours.index())) => None,
            Ok(number @ ..CONTROLLERS) => Some(Carrier(number)),
            _ => (controller == kCtrlProgramChange as i16).then_some(Carrier(CONTROLLERS)),
        };
        // SAFETY: the host's pointer.
        carrier.map_or(kResultFalse, |it| unsafe { give(id, Some(it.id())) })
    }
}
