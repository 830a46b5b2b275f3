//! What belongs to the device, and stays as it is when the patch changes.

use stomprack_dsp::MAX_KNOBS;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_sysex::Error;
use stomprack_sysex::gmboop::Protocol;
use stomprack_sysex::pedal::{Bundle, BundleWriter, CcMap, Message, Setting};
use vmidi::Channel;

use crate::{Control, SlotControl};

/// The two layouts of EFFECT_META and STATUS_UPDATE.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// As in the protocol document.
    #[default]
    A,
    /// With effect flags and read-only values.
    B,
}

/// How an instrument's strings are tuned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tuning {
    /// As shown to people.
    pub name: &'static str,
    /// The MIDI note of each open string, from the one nearest the player.
    pub notes: &'static [u8],
}

/// The tunings that [`Setting::Tuning`] chooses from. New ones go at the end.
pub const TUNINGS: [Tuning; 9] = {
    const fn tuning(name: &'static str, notes: &'static [u8]) -> Tuning {
        Tuning { name, notes }
    }
    [
        tuning("Standard", &[40, 45, 50, 55, 59, 64]),
        tuning("Drop D", &[38, 45, 50, 55, 59, 64]),
        tuning("E flat", &[39, 44, 49, 54, 58, 63]),
        tuning("D standard", &[38, 43, 48, 53, 57, 62]),
        tuning("DADGAD", &[38, 45, 50, 55, 57, 62]),
        tuning("Open G", &[38, 43, 50, 55, 59, 62]),
        tuning("Open D", &[38, 45, 50, 54, 57, 62]),
        tuning("Bass", &[28, 33, 38, 43]),
        tuning("Five-string bass", &[23, 28, 33, 38, 43]),
    ]
};

/// The controllers from here on are channel mode messages.
const CONTROLLERS: usize = 120;

/// A device's settings and its controller mappings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// The channel that it listens on, or `None` for all.
    pub channel: Option<Channel>,
    /// The dialect that it sends.
    pub dialect: Dialect,
    /// The version of GMBoop that it answers with.
    pub gmboop: Protocol,
    tuning: u8,
    controllers: [Option<CcMap>; CONTROLLERS],
}

impl Default for Setup {
    fn default() -> Self {
        let mut setup = Self::UNMAPPED;
        let singles = [
            (7, Control::Volume),
            (11, Control::Cv(0)),
            (14, Control::Focus),
            (69, Control::Snapshot),
            (80, Control::Footswitch(0)),
            (81, Control::Footswitch(1)),
            (82, Control::Tap),
            (83, Control::Bypass),
        ];
        let slots = |control| SlotIndex::all().map(move |slot| Control::Slot(slot, control));
        let toggles = (20..).zip(slots(SlotControl::Toggle));
        let knobs = (70..).zip((0..MAX_KNOBS as u8).map(Control::FocusKnob));
        let switches = (102..).zip(slots(SlotControl::Enabled));
        for (controller, control) in singles
            .into_iter()
            .chain(toggles)
            .chain(knobs)
            .chain(switches)
        {
            setup.controllers[controller] = Some(Self::whole_range(control));
        }
        setup
    }
}

impl Setup {
    const UNMAPPED: Self = Self {
        channel: None,
        dialect: Dialect::A,
        gmboop: Protocol::Version1,
        tuning: 0,
        controllers: [None; CONTROLLERS],
    };

    /// A mapping that moves `control` over all of its range.
    pub fn whole_range(control: Control) -> CcMap {
        CcMap {
            target: control.target(),
            from: Position::MIN.fine(),
            to: Position::MAX.fine(),
        }
    }

    /// False for Bank Select, the controllers that carry an NRPN, and channel mode messages.
    pub fn can_map(controller: u8) -> bool {
        !matches!(controller, 0 | 6 | 32 | 38 | 96..=101 | 120..)
    }

    /// The tuning of the player's instrument.
    pub fn tuning(&self) -> &'static Tuning {
        &TUNINGS[usize::from(self.tuning)]
    }

    /// What `controller` moves.
    pub fn mapping(&self, controller: u8) -> Option<CcMap> {
        *self.controllers.get(usize::from(controller))?
    }

    /// Every mapped controller, in order.
    pub fn mappings(&self) -> impl Iterator<Item = (u8, CcMap)> {
        (0..CONTROLLERS as u8)
            .filter_map(|controller| Some((controller, self.mapping(controller)?)))
    }

    /// Carries out a SET_SETTING or SET_CC_MAP. Returns false for any other message, and for a
    /// value that the setting cannot have.
    pub fn apply(&mut self, message: &Message<'_>) -> bool {
        match *message {
            Message::SetCcMap { controller, map } if Self::can_map(controller) => {
                self.controllers[usize::from(controller)] = map;
            }
            Message::SetSetting { key, value } => match (key, value) {
                (Setting::MidiChannel, 0..=16) => self.channel = Channel::from_number(value as u8),
                (Setting::Dialect, 0) => self.dialect = Dialect::A,
                (Setting::Dialect, 1) => self.dialect = Dialect::B,
                (Setting::GmboopVersion, 1) => self.gmboop = Protocol::Version1,
                (Setting::GmboopVersion, 2) => self.gmboop = Protocol::Version2,
                (Setting::Tuning, _) if usize::from(value) < TUNINGS.len() => {
                    self.tuning = value as u8
                }
                _ => return false,
            },
            _ => return false,
        }
        true
    }

    /// The stored form, at the front of `buffer`. [`Bundle::MAX_BYTES`] is always enough.
    pub fn to_bundle<'a>(&self, buffer: &'a mut [u8]) -> Result<Bundle<'a>, Error> {
        let mut writer = BundleWriter::new(buffer);
        let is_version_2 = self.gmboop == Protocol::Version2;
        for (key, value) in [
            (
                Setting::MidiChannel,
                self.channel.map_or(0, Channel::number),
            ),
            (Setting::Dialect, self.dialect as u8),
            (Setting::GmboopVersion, 1 + u8::from(is_version_2)),
            (Setting::Tuning, self.tuning),
        ] {
            let value = value.into();
            writer.push(&Message::SetSetting { key, value });
        }
        for (controller, map) in self.mappings() {
            let map = Some(map);
            writer.push(&Message::SetCcMap { controller, map });
        }
        writer.finish()
    }

    /// The reverse of [`to_bundle`](Self::to_bundle).
    pub fn from_bundle(bundle: Bundle<'_>) -> Self {
        let mut setup = Self::UNMAPPED;
        for record in bundle.records() {
            setup.apply(&record);
        }
        setup
    }
}
