//! Fields to and from JSON, with errors that name the field.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use serde_json::Value;

use super::Object;
use crate::midi::hex;
use crate::text;

/// Owns the bytes that a message borrows. No message has more than one such field.
pub(super) type Scratch = OnceCell<Vec<u8>>;
pub(super) type Outcome<T> = Result<T, Fault>;

/// What is wrong, and the way to the field, such as `.patch.slots[2].dry`.
#[derive(Debug)]
pub(super) struct Fault {
    path: String,
    cause: String,
}

impl Fault {
    pub(super) fn within(mut self, step: &str) -> Self {
        self.path.insert_str(0, step);
        self
    }
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self {
            path: String::new(),
            cause,
        }
    }
}

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        cause.to_owned().into()
    }
}

impl From<Fault> for String {
    fn from(Fault { path, cause }: Fault) -> Self {
        match path.strip_prefix('.') {
            Some(path) => format!("`{path}`: {cause}"),
            None => cause,
        }
    }
}

/// The fault of a `value` that should have been `wanted`.
pub(super) fn expected(wanted: &str, value: &Value) -> Fault {
    match value {
        Value::Null => format!("is missing; it must be {wanted}").into(),
        _ => format!("must be {wanted}, not {:.40}", value.to_string()).into(),
    }
}

/// The one of `known` that is called `name`.
pub(super) fn choose<T>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = (T, &'static str)> + Clone,
) -> Outcome<T> {
    let found = known
        .clone()
        .into_iter()
        .find(|(_, other)| text::same_name(name, other));
    found.map(|(value, _)| value).ok_or_else(|| {
        text::unknown(
            kind,
            name,
            known.into_iter().map(|(_, name)| name.to_lowercase()),
        )
        .into()
    })
}

/// A value with a JSON form. Null stands for an absent field.
pub(super) trait Json<'a>: Sized {
    fn to_json(&self) -> Value;
    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self>;
}

/// Reads an object's fields.
pub(super) struct Fields<'a> {
    object: &'a Object,
    scratch: &'a Scratch,
    /// Keys that a caller has dealt with.
    taken: Vec<&'static str>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(object: &'a Object, scratch: &'a Scratch) -> Self {
        Self {
            object,
            scratch,
            taken: Vec::new(),
        }
    }

    pub(super) fn of(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        let object = value
            .as_object()
            .ok_or_else(|| expected("an object", value))?;
        Ok(Self::new(object, scratch))
    }

    pub(super) fn besides(mut self, keys: &[&'static str]) -> Self {
        self.taken.extend(keys);
        self
    }

    /// A copy of the fields that no caller has dealt with.
    pub(super) fn unclaimed(&self) -> Object {
        let mut object = self.object.clone();
        object.retain(|key, _| !self.taken.iter().any(|taken| text::same_name(taken, key)));
        object
    }

    /// Refuses any key but these, so that a misspelt one is not passed over.
    pub(super) fn allow(&self, keys: &[&'static str]) -> Outcome<()> {
        let known = keys.iter().chain(&self.taken).map(|key| ((), *key));
        self.object
            .keys()
            .try_for_each(|key| choose("field", key, known.clone()))
    }

    pub(super) fn find(&self, key: &str) -> Option<&'a Value> {
        let loosely = || {
            self.object
                .iter()
                .find(|(other, _)| text::same_name(key, other))
        };
        self.object
            .get(key)
            .or_else(|| loosely().map(|(_, value)| value))
    }

    /// A field that says what kind of thing the object is.
    pub(super) fn name(&self, key: &str) -> Outcome<&'a str> {
        let value = self.find(key).unwrap_or(&Value::Null);
        value
            .as_str()
            .ok_or_else(|| expected("a name", value).within(&format!(".{key}")))
    }

    pub(super) fn get<T: Json<'a>>(&self, key: &str) -> Outcome<T> {
        T::from_json(self.find(key).unwrap_or(&Value::Null), self.scratch)
            .map_err(|fault| fault.within(&format!(".{key}")))
    }
}

/// An object of the fields that are present.
pub(super) fn present<const N: usize>(fields: [(&str, Value); N]) -> Object {
    fields
        .into_iter()
        .filter(|(_, value)| !value.is_null())
        .map(|(key, value)| (key.into(), value))
        .collect()
}

/// Gives structs the form of an object.
macro_rules! records {
    ($($type:ty { $($field:ident),* })*) => {$(
        impl<'a> Json<'a> for $type {
            fn to_json(&self) -> Value {
                json::present([$((stringify!($field), self.$field.to_json())),*]).into()
            }

            fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
                let fields = Fields::of(value, scratch)?;
                fields.allow(&[$(stringify!($field)),*])?;
                Ok(Self { $($field: fields.get(stringify!($field))?),* })
            }
        }
    )*};
}
pub(super) use records;

/// Defines `$split`, from a message to its name and fields, and `$join`, the reverse.
/// A row is a name, the fields, and the shape that both matches and builds the message.
macro_rules! messages {
    ($type:ty, $split:ident, $join:ident; $($name:ident [$($field:ident),*] ($($shape:tt)*);)*) => {
        #[allow(unreachable_patterns, clippy::needless_lifetimes, clippy::extra_unused_lifetimes, reason = "only some of the types may grow, or borrow")]
        fn $split<'a>(message: &$type) -> Option<(String, Object)> {
            match message {
                $($($shape)* => Some((
                    stringify!($name).to_lowercase(),
                    json::present([$((stringify!($field), $field.to_json())),*]),
                )),)*
                _ => None,
            }
        }

        #[allow(clippy::needless_lifetimes, reason = "only some of the types borrow")]
        fn $join<'a>(fields: &Fields<'a>) -> Outcome<$type> {
            match json::choose("message", fields.name("message")?, [$((stringify!($name), stringify!($name))),*])? {
                $(stringify!($name) => {
                    fields.allow(&["message", $(stringify!($field)),*])?;
                    $(let $field = fields.get(stringify!($field))?;)*
                    Ok($($shape)*)
                })*
                _ => unreachable!("the name is one of the rows"),
            }
        }
    };
}
pub(super) use messages;

/// A number, which may have been typed in quotes.
pub(super) fn number(value: &Value) -> Option<f64> {
    value
        .as_f64()
        .or_else(|| value.as_str()?.trim().replace(',', ".").parse().ok())
}

pub(super) fn whole(value: &Value, range: RangeInclusive<u32>) -> Outcome<u32> {
    let (least, most) = range.into_inner();
    let fits = |number: &f64| {
        number.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(number)
    };
    let fault = || expected(&format!("a whole number from {least} to {most}"), value);
    number(value)
        .filter(fits)
        .map(|number| number as u32)
        .ok_or_else(fault)
}

macro_rules! numbers {
    ($($type:ty: $most:expr),*) => {$(
        impl Json<'_> for $type {
            fn to_json(&self) -> Value {
                (*self).into()
            }

            fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
                whole(value, 0..=$most).map(|number| number as Self)
            }
        }
    )*};
}
numbers!(u8: 0x7F, u16: 0x3FFF, u32: u32::MAX);

impl Json<'_> for bool {
    fn to_json(&self) -> Value {
        (*self).into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        value
            .as_bool()
            .ok_or_else(|| expected("true or false", value))
    }
}

impl<'a> Json<'a> for &'a str {
    fn to_json(&self) -> Value {
        (*self).into()
    }

    fn from_json(value: &'a Value, _: &Scratch) -> Outcome<Self> {
        let text = value
            .as_str()
            .filter(|text| text.is_ascii() && text.len() < 0x80);
        text.ok_or_else(|| expected("text of at most 127 ASCII characters", value))
    }
}

impl<'a, T: Json<'a>> Json<'a> for Option<T> {
    fn to_json(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_json)
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        (!value.is_null())
            .then(|| T::from_json(value, scratch))
            .transpose()
    }
}

/// Reads each item of a list with `read`.
pub(super) fn items<'a, T>(
    value: &'a Value,
    mut read: impl FnMut(&'a Value) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    let items = value.as_array().ok_or_else(|| expected("a list", value))?;
    let read = |(index, item)| read(item).map_err(|fault| fault.within(&format!("[{index}]")));
    items.iter().enumerate().map(read).collect()
}

impl<'a, T: Json<'a>> Json<'a> for Vec<T> {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        items(value, |item| T::from_json(item, scratch))
    }
}

impl<'a, T: Json<'a>, const N: usize> Json<'a> for [T; N] {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        let wrong = |items: Vec<T>| format!("must have {N} items, not {}", items.len()).into();
        Vec::from_json(value, scratch)?.try_into().map_err(wrong)
    }
}

/// Bytes as text, such as `F0 7D F7`.
pub(super) struct Hex(pub(super) Vec<u8>);

impl Json<'_> for Hex {
    fn to_json(&self) -> Value {
        hex::spell(&self.0).into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        let text = value
            .as_str()
            .ok_or_else(|| expected("hexadecimal text", value))?;
        let bytes: Result<_, _> = text.lines().flat_map(hex::scan).collect();
        bytes
            .map(Self)
            .map_err(|word| format!("`{word:.20}` is not hexadecimal").into())
    }
}
