//! An MS2000's programs and global settings as objects of named fields.
//!
//! Two more keys make that lose nothing. `unused` lists the `[offset, bits]` that are set and belong
//! to no field. `out_of_range` admits values that the synth does not allow, as a damaged dump has.

use std::ops::RangeInclusive;

use serde_json::{Value, json};
use stomprack_sysex::ms2000::{Field, Global, Kind, NAME_LEN, Program, Section};

use super::index_of;
use crate::messages::Object;
use crate::messages::json::{self, Fault, Fields, Json, Outcome, Scratch};

const EXTRAS: [&str; 2] = ["unused", "out_of_range"];

impl Json<'_> for Program {
    fn to_json(&self) -> Value {
        let name: String = self.name().iter().copied().map(char::from).collect();
        let mut object = json::present([("name", name.into())]);
        let mut rest = self.0;
        rest[..NAME_LEN].fill(0);
        for &section in self.sections() {
            let fields = take_section(section, &mut rest);
            match section.key() {
                Some(key) => _ = object.insert(key.into(), fields.into()),
                None => object.extend(fields),
            }
        }
        with_extras(object, &rest, self.is_in_range())
    }

    fn from_json(value: &Value, scratch: &Scratch) -> Outcome<Self> {
        let fields = Fields::of(value, scratch)?;
        let mut program = Self([0; Self::LEN]);
        let is_lax = read_extras(&fields, &mut program.0)?;
        read_name(&fields, &mut program, is_lax)?;
        read_section(Section::Common, &fields, &mut program.0, is_lax)?;
        let mut keys = [keys_of(Section::Common), EXTRAS.into(), vec!["name"]].concat();
        for &section in program.sections() {
            let Some(key) = section.key() else { continue };
            keys.push(key);
            let mut read = || {
                let inner = Fields::of(fields.find(key).unwrap_or(&Value::Null), scratch)?;
                inner.allow(&keys_of(section))?;
                read_section(section, &inner, &mut program.0, is_lax)
            };
            read().map_err(|fault| fault.within(&format!(".{key}")))?;
        }
        fields.allow(&keys).map(|()| program)
    }
}

impl Json<'_> for Global {
    fn to_json(&self) -> Value {
        let mut rest = self.0;
        let mut fields = Section::Global.fields();
        let is_in_range = fields.all(|field| field.range().contains(&field.read(&self.0)));
        with_extras(take_section(Section::Global, &mut rest), &rest, is_in_range)
    }

    fn from_json(value: &Value, scratch: &Scratch) -> Outcome<Self> {
        let fields = Fields::of(value, scratch)?.besides(&EXTRAS);
        fields.allow(&keys_of(Section::Global))?;
        let mut memory = [0; Self::LEN];
        let is_lax = read_extras(&fields, &mut memory)?;
        read_section(Section::Global, &fields, &mut memory, is_lax).map(|()| Self(memory))
    }
}

/// The section's fields, which are cleared from `memory`.
fn take_section(section: Section, memory: &mut [u8]) -> Object {
    let mut object = Object::new();
    for field in section.fields() {
        let value = match (field.kind(), field.read(memory)) {
            (Kind::Flag, value) => (value != 0).into(),
            (_, value) => field.name_of(value).map_or(value.into(), Value::from),
        };
        field.erase(memory);
        match (object.get_mut(field.key()), field.item()) {
            (Some(Value::Array(list)), _) => list.push(value),
            (_, Some(_)) => _ = object.insert(field.key().into(), json!([value])),
            (_, None) => _ = object.insert(field.key().into(), value),
        }
    }
    object
}

fn with_extras(mut object: Object, rest: &[u8], is_in_range: bool) -> Value {
    let unused = rest.iter().enumerate().filter(|(_, bits)| **bits != 0);
    let unused: Vec<_> = unused.map(|pair| json!(pair)).collect();
    object.extend(json::present([
        ("unused", (!unused.is_empty()).then_some(unused).into()),
        ("out_of_range", (!is_in_range).then_some(true).into()),
    ]));
    object.into()
}

/// Sets the unused bits, and says whether values may be out of range.
fn read_extras(fields: &Fields<'_>, memory: &mut [u8]) -> Outcome<bool> {
    let unused = fields.get::<Option<Vec<[u32; 2]>>>("unused")?;
    for [offset, bits] in unused.unwrap_or_default() {
        let Some((byte, bits)) = memory.get_mut(offset as usize).zip(bits.try_into().ok()) else {
            let cause = format!("[{offset}, {bits}] is not an offset and a byte");
            return Err(Fault::from(cause).within(".unused"));
        };
        *byte = bits;
    }
    Ok(fields.get::<Option<bool>>("out_of_range")? == Some(true))
}

fn read_name(fields: &Fields<'_>, program: &mut Program, is_lax: bool) -> Outcome<()> {
    let name = fields.name("name")?;
    let padded = format!("{name:NAME_LEN$}");
    let bytes: Option<Vec<u8>> = padded.chars().map(|it| it.try_into().ok()).collect();
    match bytes.filter(|bytes| is_lax && bytes.len() == NAME_LEN) {
        Some(bytes) => program.0[..NAME_LEN].copy_from_slice(&bytes),
        None => program.set_name(name).map_err(|_| {
            json::expected("at most 12 ASCII characters", &name.into()).within(".name")
        })?,
    }
    Ok(())
}

fn keys_of(section: Section) -> Vec<&'static str> {
    let mut keys: Vec<_> = section.fields().map(Field::key).collect();
    keys.dedup();
    keys
}

fn read_section(
    section: Section,
    fields: &Fields<'_>,
    memory: &mut [u8],
    is_lax: bool,
) -> Outcome<()> {
    let all: Vec<_> = section.fields().collect();
    for list in all.chunk_by(|a, b| a.key() == b.key()) {
        let value = fields.find(list[0].key()).unwrap_or(&Value::Null);
        let read = |value| read_value(list[0], value, is_lax);
        let numbers = match (list.len(), value.as_array()) {
            (1, _) => read(value).map(|number| vec![number]),
            (count, Some(items)) if items.len() == count => json::items(value, read),
            (count, _) => Err(json::expected(&format!("a list of {count}"), value)),
        };
        let numbers = numbers.map_err(|fault| fault.within(&format!(".{}", list[0].key())))?;
        for (field, number) in list.iter().zip(numbers) {
            field.write(memory, number).map_err(|it| it.to_string())?;
        }
    }
    Ok(())
}

fn read_value(field: Field, value: &Value, is_lax: bool) -> Outcome<i32> {
    match (field.kind(), value) {
        (Kind::Flag, _) => bool::from_json(value, &Scratch::new()).map(i32::from),
        (Kind::Choice(names), Value::String(name)) => index_of(name, names).map(i32::from),
        _ if is_lax => integer(value, field.capacity()),
        _ => integer(value, field.range()),
    }
}

pub(super) fn integer(value: &Value, range: RangeInclusive<i32>) -> Outcome<i32> {
    let whole = json::number(value).filter(|number| number.fract() == 0.0);
    let number = whole.map(|it| it as i32).filter(|it| range.contains(it));
    let (least, most) = range.into_inner();
    number.ok_or_else(|| json::expected(&format!("a whole number from {least} to {most}"), value))
}
