//! VST3 has no events for controllers and Program Change. A host sends them as hidden parameters.

use vmidi::{Channel, Short};
use vst3::Steinberg::Vst::ControllerNumbers_::kCtrlProgramChange;
use vst3::Steinberg::Vst::IMidiMappingTrait;
use vst3::Steinberg::{kResultFalse, tresult};

use super::{Plugin, give};
use crate::{Audio, Event};

const FIRST_ID: u32 = 0x5000;
/// Those from here on are channel mode messages. Program Change takes the next place.
const CONTROLLERS: u8 = 120;
/// Some hosts stop asking for mappings at the first refusal, so unwanted MIDI is mapped to this.
pub const UNUSED_ID: u32 = 0x50FF;
const POINTS_IN_A_BLOCK: usize = 8_192;

/// One for all channels, because some hosts take minutes to load a plugin that has one for each.
#[derive(Clone, Copy)]
pub struct MidiParameter(u8);

impl MidiParameter {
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
    fn rank(self) -> u8 {
        match self.0 {
            CONTROLLERS => 0,
            99 | 101 => 1,
            98 | 100 => 2,
            6 => 3,
            _ => 4,
        }
    }

    /// A host that sends [`IDLE`](Self::IDLE) back may have rounded it.
    fn is_idle(share: f64) -> bool {
        share > 0.0 && share < 0.5 / 127.0
    }

    fn message(self, share: f64, channel: Channel) -> Short {
        let value = ((share * 127.0).round() as u8).min(127);
        match self.0 {
            CONTROLLERS => Short::ProgramChange {
                channel,
                program: value,
            },
            controller => Short::ControlChange {
                channel,
                controller,
                value,
            },
        }
    }
}

/// Puts one block's controllers back in the order that they were played.
pub struct ControllerQueue {
    points: Vec<Point>,
    /// How many parameters the points are for.
    parameters: usize,
    lost: usize,
}

struct Point {
    frame: usize,
    /// How many points of the same parameter come before it in its frame.
    turn: u32,
    parameter: MidiParameter,
    share: f64,
}

impl ControllerQueue {
    pub fn new() -> Self {
        Self {
            points: Vec::with_capacity(POINTS_IN_A_BLOCK),
            parameters: 0,
            lost: 0,
        }
    }

    pub fn add(&mut self, parameter: MidiParameter, points: impl Iterator<Item = (usize, f64)>) {
        let mut last_frame = None;
        let mut turn = 0;
        for (frame, share) in points.filter(|(_, share)| !MidiParameter::is_idle(*share)) {
            turn = if last_frame == Some(frame) {
                turn + 1
            } else {
                0
            };
            last_frame = Some(frame);
            if self.points.len() == POINTS_IN_A_BLOCK {
                self.lost += 1;
                continue;
            }
            self.points.push(Point {
                frame,
                turn,
                parameter,
                share,
            });
        }
        if last_frame.is_some() {
            self.parameters += 1;
        }
    }

    pub fn schedule(&mut self, audio: &mut dyn Audio) {
        // No one plays every controller and a Program Change at once: the host is writing back.
        if std::mem::take(&mut self.parameters) >= MidiParameter::COUNT {
            self.points.clear();
        }
        let order = |point: &Point| (point.frame, point.turn, point.parameter.rank());
        self.points.sort_unstable_by_key(order);
        let channel = audio.midi_channel();
        for point in self.points.drain(..) {
            let short = point.parameter.message(point.share, channel);
            audio.schedule(point.frame, Event::Midi(short.into()));
        }
        if self.lost > 0 {
            audio.note_lost_input(std::mem::take(&mut self.lost));
        }
    }
}

impl IMidiMappingTrait for Plugin {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: i32,
        channel: i16,
        controller: i16,
        place: *mut u32,
    ) -> tresult {
        const PROGRAM_CHANGE: i16 = kCtrlProgramChange as i16;
        if bus != 0 || !(0..=PROGRAM_CHANGE).contains(&controller) {
            return kResultFalse;
        }
        let ours = self.product.call(|product| product.midi_channel());
        let is_heard = ours
            .flatten()
            .is_none_or(|ours| channel == i16::from(ours.index()));
        let id = match controller as u8 {
            _ if !is_heard => UNUSED_ID,
            _ if controller == PROGRAM_CHANGE => MidiParameter(CONTROLLERS).id(),
            number @ ..CONTROLLERS => MidiParameter(number).id(),
            _ => UNUSED_ID,
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, Some(id)) }
    }
}
