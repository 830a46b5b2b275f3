//! The controller, without the real firmware's faults.

use stomprack_dsp::RATE;
use stomprack_sysex::stegosaurus::{
    Action, CURRENT_PRESET, Header, Message, PRESETS, Preset, SLOTS, Slot, Switch, Trigger,
};
use vmidi::{Channel, Short};

/// A long press is 750 ms.
const LONG: u32 = RATE / 1000 * 750;
/// The two presses of a double one start within 300 ms.
const DOUBLE: u32 = RATE / 1000 * 300;

/// 128 presets and four switches, at 48 kHz. Only [`new`](Self::new) allocates.
#[derive(Clone, Debug)]
pub struct Controller {
    presets: Box<[Preset]>,
    current: u8,
    on: [bool; 4],
    is_down: [bool; 4],
    /// For how many frames each switch's press has been waiting to be told short, long or double.
    undecided: [Option<u32>; 4],
}

impl Controller {
    /// A controller on its first preset. It sends nothing until a switch is pressed.
    pub fn new(preset: impl FnMut(u8) -> Preset) -> Self {
        let mut controller = Self {
            presets: (0..PRESETS as u8).map(preset).collect(),
            current: 0,
            on: [false; 4],
            is_down: [false; 4],
            undecided: [None; 4],
        };
        controller.select(0);
        controller
    }

    /// The 128 presets.
    pub fn presets(&self) -> &[Preset] {
        &self.presets
    }

    /// The current preset, from 0.
    pub fn current(&self) -> u8 {
        self.current
    }

    /// Which of the switches A to D are latched on.
    pub fn on(&self) -> [bool; 4] {
        self.on
    }

    /// Goes to a preset without running any action.
    pub fn select(&mut self, preset: u8) {
        self.current = preset % PRESETS as u8;
        self.undecided = [None; 4];
        self.latch(self.preset().switches.on);
    }

    /// Sets which of the latching switches are on, without running any action.
    pub fn latch(&mut self, on: [bool; 4]) {
        let latching = self.preset().switches.latching;
        self.on = std::array::from_fn(|switch| on[switch] && latching[switch]);
    }

    /// Plays one frame, in which the switches A to D are down or not.
    #[inline]
    pub fn step(&mut self, is_down: [bool; 4], send: &mut impl FnMut(Short)) {
        if is_down == self.is_down && self.undecided == [None; 4] {
            return;
        }
        for (switch, is_down) in is_down.into_iter().enumerate() {
            if let Some(trigger) = self.follow(switch, is_down) {
                self.undecided[switch] = None;
                self.fire(switch, trigger, send);
            }
        }
    }

    /// The kind of press that has just become certain.
    fn follow(&mut self, switch: usize, is_down: bool) -> Option<Trigger> {
        let was_down = std::mem::replace(&mut self.is_down[switch], is_down);
        let frames = match (is_down && !was_down, self.undecided[switch]) {
            (true, Some(_)) => return Some(Trigger::DoublePress),
            (true, None) => 0,
            (false, waited) => waited? + 1,
        };
        self.undecided[switch] = Some(frames);
        let uses = |trigger| matching(*self.preset(), switch, trigger).next().is_some();
        if is_down && uses(Trigger::LongPress) {
            return (frames >= LONG).then_some(Trigger::LongPress);
        }
        (frames >= DOUBLE || !uses(Trigger::DoublePress)).then_some(Trigger::ShortPress)
    }

    fn fire(&mut self, switch: usize, trigger: Trigger, send: &mut impl FnMut(Short)) {
        let preset = *self.preset();
        let latches = preset.switches.latching[switch];
        self.on[switch] ^= latches;
        let goes_off = latches && !self.on[switch];
        for slot in matching(preset, switch, trigger) {
            match slot.action {
                Action::PresetUp => self.enter(self.current + 1, send),
                Action::PresetDown => self.enter(self.current.wrapping_sub(1), send),
                _ => message(slot, goes_off).into_iter().for_each(&mut *send),
            }
        }
    }

    /// A change of preset among these actions is left out, as it could go on for ever.
    fn enter(&mut self, preset: u8, send: &mut impl FnMut(Short)) {
        let mut run = |preset: &Preset, trigger| {
            let slots = preset.slots.iter().filter(|slot| slot.trigger == trigger);
            slots
                .filter_map(|it| message(*it, false))
                .for_each(&mut *send);
        };
        run(self.preset(), Trigger::ExitPreset);
        self.select(preset);
        run(self.preset(), Trigger::EnterPreset);
    }

    fn preset(&self) -> &Preset {
        &self.presets[usize::from(self.current)]
    }

    /// Carries out a request, and gives the id and the reply. Any other SysEx gets none.
    pub fn answer(&mut self, sysex: &[u8]) -> Option<(u16, Message)> {
        let Header { id, code, .. } = Header::of(sysex).ok().filter(|it| it.is_request())?;
        let request = Message::decode(sysex).ok();
        let reply = request.and_then(|(_, request)| self.obey(request));
        Some((id, reply.unwrap_or(Message::Refused { code })))
    }

    fn obey(&mut self, request: Message) -> Option<Message> {
        let parameter = CURRENT_PRESET;
        Some(match request {
            Message::WriteSlot {
                preset,
                slot,
                content,
            } => {
                self.write(preset, slot, content)?;
                Message::SlotWritten
            }
            Message::ReadSlot { preset, slot } => Message::Slot {
                preset,
                slot,
                content: self.presets.get(usize::from(preset))?.slot(slot)?,
            },
            Message::GetPreset { preset } => Message::Preset {
                preset,
                content: *self.presets.get(usize::from(preset))?,
            },
            Message::SetParameter {
                parameter: CURRENT_PRESET,
                value: value @ ..0x80,
            } => {
                self.select(value);
                Message::ParameterSet
            }
            Message::GetParameter {
                parameter: CURRENT_PRESET,
            } => Message::Parameter {
                parameter,
                value: self.current,
            },
            _ => return None,
        })
    }

    fn write(&mut self, number: u8, slot: u8, content: Slot) -> Option<()> {
        let preset = self.presets.get_mut(usize::from(number))?;
        let is_valid = content.channel <= 16
            && content.trigger.name().is_some()
            && content.action.name().is_some()
            && content.switch.name().is_some();
        match usize::from(slot) {
            0 => preset.switches = content.into(),
            slot @ ..=SLOTS if is_valid => preset.slots[slot - 1] = content,
            _ => return None,
        }
        if slot == 0 && number == self.current {
            self.select(number);
        }
        Some(())
    }
}

fn matching(preset: Preset, switch: usize, trigger: Trigger) -> impl Iterator<Item = Slot> {
    let slots = preset.slots.into_iter();
    slots.filter(move |slot| slot.trigger == trigger && slot.switch == Switch::ALL[switch])
}

fn message(slot: Slot, goes_off: bool) -> Option<Short> {
    let (channel, [number, on, off]) = (Channel::from_number(slot.channel)?, slot.data);
    match slot.action {
        Action::ControlChange => Some(Short::ControlChange {
            channel,
            controller: number,
            value: if goes_off { off } else { on },
        }),
        Action::ProgramChange => Some(Short::ProgramChange {
            channel,
            program: number,
        }),
        _ => None,
    }
}
