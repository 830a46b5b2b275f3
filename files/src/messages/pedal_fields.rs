//! The JSON form of each type that the pedal's messages carry.

use serde_json::Value;
use stomprack_sysex::pedal::{
    self, AssetKind, Button, CcMap, Choice, Code, CvMap, Data, EffectInfo, EffectMeta, Gains,
    KnobInfo, KnobRange, Levels, List, Message, Pair, Patch, Q16, Readout, Reason, Sender, Setting,
    Slot, SlotReadouts, Switch, Target, Text, Voicing,
};

use super::json::{self, Fields, Hex, Json, Outcome, Scratch, expected};

json::records! {
    Patch { slot_count, slots, buttons, gains }
    Slot { index, effect, enabled, left, right, sum_to_mono, dry, wet, policy, pair_count, pairs }
    Pair { id, value }
    Button { slot, mode }
    Gains { input, output }
    CvMap { input, target, from, to }
    CcMap { target, from, to }
    Levels { input_peak, output_peak, mean_cpu, peak_cpu }
    Readout { id, value }
    OwnedReadouts { slot, values }
    OwnedMeta<'a> { effect, name, short_name, description, flags, knobs }
    KnobInfo<'a, Counted<Choice<'a>>> { id, kind, flags, name, description, prefix, suffix, range, options }
    KnobRange { min, max, step }
    Choice<'a> { value, name }
}

/// The shortest decimal that gives the same bits.
impl Json<'_> for Q16 {
    fn to_json(&self) -> Value {
        let exact = self.to_f64();
        let rounded = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5].map(|scale| (exact * scale).round() / scale);
        rounded
            .into_iter()
            .find(|number| Self::from_f64(*number) == *self)
            .unwrap_or(exact)
            .into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        let number = json::number(value).filter(|number| (-32768.0..32768.0).contains(number));
        number
            .map(Self::from_f64)
            .ok_or_else(|| expected("a number from -32768 to below 32768", value))
    }
}

/// True or false, or the byte if that is neither 0 nor 1.
impl Json<'_> for Switch {
    fn to_json(&self) -> Value {
        if self.0 > 1 {
            self.0.into()
        } else {
            self.is_on().into()
        }
    }

    fn from_json(value: &Value, scratch: &Scratch) -> Outcome<Self> {
        match value {
            Value::Number(_) => u8::from_json(value, scratch).map(Self),
            _ => bool::from_json(value, scratch).map(Self::from),
        }
    }
}

impl Json<'_> for Target {
    fn to_json(&self) -> Value {
        self.0.into()
    }

    fn from_json(value: &Value, scratch: &Scratch) -> Outcome<Self> {
        u16::from_json(value, scratch).map(Self)
    }
}

/// Gives types the form of a name, or of a number where there is no name.
macro_rules! named {
    ($($type:ident $kind:literal $number:ident $new:ident;)*) => {$(
        impl Json<'_> for $type {
            fn to_json(&self) -> Value {
                let known = Self::ALL.iter().find(|(value, _)| value == self);
                known.map_or(self.$number().into(), |(_, name)| name.to_lowercase().into())
            }

            fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
                if let Some(name) = value.as_str() {
                    return json::choose($kind, name, Self::ALL.iter().copied());
                }
                let number = value.as_u64().filter(|number| number & 0x80 == 0);
                let known = number.and_then(|number| Self::$new(number.try_into().ok()?));
                known.ok_or_else(|| expected(concat!("the name of a ", $kind), value))
            }
        }
    )*};
}
named! {
    Code "message" number new;
    Voicing "voicing" byte from_byte;
    AssetKind "kind" byte from_byte;
    Setting "setting" byte from_byte;
    Reason "reason" byte from_byte;
}

impl<const N: usize> Json<'_> for Text<N> {
    fn to_json(&self) -> Value {
        self.as_str().into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        value
            .as_str()
            .and_then(Self::new)
            .ok_or_else(|| expected(&format!("text of at most {N} bytes"), value))
    }
}

impl<'a> Json<'a> for Data<'a> {
    fn to_json(&self) -> Value {
        Hex(self.iter().collect()).to_json()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        let Hex(bytes) = Hex::from_json(value, scratch)?;
        Data::new(scratch.get_or_init(|| bytes))
            .ok_or_else(|| format!("must have at most {} bytes", Data::MAX_BYTES).into())
    }
}

/// A list whose length is sent in one data byte.
#[derive(Clone)]
struct Counted<T>(Vec<T>);

impl<'a, T: Json<'a>> Json<'a> for Counted<T> {
    fn to_json(&self) -> Value {
        self.0.to_json()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        let items = Vec::from_json(value, scratch)?;
        (items.len() < 0x80)
            .then_some(Self(items))
            .ok_or("must have at most 127 items".into())
    }
}

impl<T> IntoIterator for Counted<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A [`List`] comes only from decoding, so the whole message is written and read back.
fn read_back(scratch: &Scratch, write: impl FnOnce(&mut Vec<u8>)) -> Option<Message<'_>> {
    let mut bytes = Vec::new();
    write(&mut bytes);
    pedal::decode(scratch.get_or_init(|| bytes))
        .ok()
        .map(|(_, message)| message)
}

struct OwnedReadouts {
    slot: u8,
    values: Counted<Readout>,
}

impl<'a> Json<'a> for List<'a, SlotReadouts<'a>> {
    fn to_json(&self) -> Value {
        self.map(|SlotReadouts { slot, values }| {
            OwnedReadouts {
                slot,
                values: Counted(values.collect()),
            }
            .to_json()
        })
        .collect()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        let Counted::<OwnedReadouts>(slots) = Json::from_json(value, scratch)?;
        let slots = slots.iter().map(|each| (each.slot, each.values.clone()));
        match read_back(scratch, |bytes| {
            pedal::encode_status(Sender::EDITOR, Levels::default(), slots, bytes)
        }) {
            Some(Message::StatusUpdate {
                readouts: Some(readouts),
                ..
            }) => Ok(readouts),
            _ => Err("cannot be sent".into()),
        }
    }
}

struct OwnedMeta<'a> {
    effect: u8,
    name: &'a str,
    short_name: &'a str,
    description: &'a str,
    flags: Option<u8>,
    knobs: Counted<KnobInfo<'a, Counted<Choice<'a>>>>,
}

impl<'a> Json<'a> for EffectMeta<'a> {
    fn to_json(&self) -> Value {
        let EffectInfo {
            effect,
            name,
            short_name,
            description,
            flags,
        } = self.info;
        let knobs = self.knobs.map(|knob| KnobInfo {
            id: knob.id,
            kind: knob.kind,
            flags: knob.flags,
            name: knob.name,
            description: knob.description,
            prefix: knob.prefix,
            suffix: knob.suffix,
            range: knob.range,
            options: knob.options.map(|options| Counted(options.collect())),
        });
        let knobs = Counted(knobs.collect());
        OwnedMeta {
            effect,
            name,
            short_name,
            description,
            flags,
            knobs,
        }
        .to_json()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        let OwnedMeta {
            effect,
            name,
            short_name,
            description,
            flags,
            knobs,
        } = Json::from_json(value, scratch)?;
        if short_name.len() > 3 {
            return Err("`short_name` must have at most 3 characters".into());
        }
        let info = EffectInfo {
            effect,
            name,
            short_name,
            description,
            flags,
        };
        match read_back(scratch, |bytes| {
            pedal::encode_effect_meta(Sender::EDITOR, &info, knobs, bytes)
        }) {
            Some(Message::EffectMeta { meta }) => Ok(meta),
            _ => Err("cannot be sent".into()),
        }
    }
}
