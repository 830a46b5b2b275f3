//! The fields that an NRPN reaches. The value goes in controller 6 alone.

use super::{Field, Section};

/// Where the band of each arpeggio type starts.
const ARP_TYPES: [u8; 6] = [0x00, 0x16, 0x2B, 0x40, 0x56, 0x6B];

/// The NRPN of a field. That of a timbre's field acts on whichever timbre is selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nrpn {
    number: u16,
    law: Law,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Law {
    Switch,
    /// The value itself, held between these two.
    Within(u8, u8),
    ArpType,
    Percent,
    Eighths,
    Centred,
}

impl Nrpn {
    /// The NRPN that sets `field`, if there is one.
    pub fn of(field: Field) -> Option<Self> {
        let item = field.item().unwrap_or(0);
        let (high, low, law) = match field.key() {
            _ if field.section() == Section::Global => return None,
            "arp_on" => (0, 0x02, Law::Switch),
            "arp_range" => (0, 0x03, Law::Within(0, 3)),
            "arp_latch" => (0, 0x04, Law::Switch),
            "arp_type" => (0, 0x07, Law::ArpType),
            "arp_gate" => (0, 0x0A, Law::Percent),
            "patch1_source" | "mod_source" => (4, 0x00, Law::Eighths),
            "patch2_source" => (4, 0x01, Law::Eighths),
            "patch3_source" => (4, 0x02, Law::Eighths),
            "patch4_source" => (4, 0x03, Law::Eighths),
            "patch1_destination" => (4, 0x08, Law::Eighths),
            "patch2_destination" => (4, 0x09, Law::Eighths),
            "patch3_destination" => (4, 0x0A, Law::Eighths),
            "patch4_destination" => (4, 0x0B, Law::Eighths),
            "row1_steps" => (4, 0x10 + item, Law::Centred),
            "row2_steps" => (4, 0x20 + item, Law::Centred),
            "band_levels" => (4, 0x10 + item, Law::Within(0, 127)),
            "band_pans" => (4, 0x20 + item, Law::Within(1, 127)),
            _ => return None,
        };
        let number = high << 7 | u16::from(low);
        Some(Self { number, law })
    }

    /// Controller 99 in the upper 7 bits, and controller 98 in the lower.
    pub fn number(self) -> u16 {
        self.number
    }

    /// What to send in controller 6 for a value of the field.
    pub fn data(self, value: i32) -> u8 {
        let value = value.clamp(-64, 127);
        let data = match self.law {
            Law::Switch => value * 127,
            Law::Within(..) => value,
            Law::ArpType => ARP_TYPES[value.clamp(0, 5) as usize].into(),
            Law::Percent => (value * 127 + 50) / 100,
            Law::Eighths => value * 16,
            Law::Centred => value + 64,
        };
        data.clamp(0, 127) as u8
    }

    /// The reverse. The synth scales a step down if its row moves a pitch or the step's length.
    pub fn value(self, data: u8) -> i32 {
        let data = data & 0x7F;
        match self.law {
            Law::Switch => (data >= 0x40).into(),
            Law::Within(least, most) => data.clamp(least, most).into(),
            Law::ArpType => ARP_TYPES.partition_point(|start| *start <= data) as i32 - 1,
            Law::Percent => (i32::from(data) * 100 + 63) / 127,
            Law::Eighths => (data / 16).into(),
            Law::Centred => i32::from(data.max(1)) - 64,
        }
    }
}
