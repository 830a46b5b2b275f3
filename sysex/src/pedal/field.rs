//! How each type lies on the wire.

use core::marker::PhantomData;

use crate::wire::septets;
use crate::{Error, Reader, Sink};

/// The most that one byte can count.
const MAX_COUNT: usize = 127;

/// A value with a wire form. Whatever it holds, it writes only data bytes.
pub trait Field<'a>: Sized {
    /// Takes the value from the front of `reader`.
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error>;

    /// Appends the value to `sink`.
    fn write(&self, sink: &mut dyn Sink);
}

/// Defines a struct whose fields lie on the wire in the order given.
macro_rules! record {
    ($(#[$attribute:meta])* $name:ident $(<$life:lifetime>)? { $($(#[$doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name $(<$life>)? {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl<'a> $crate::pedal::field::Field<'a> for $name $(<$life>)? {
            fn read(reader: &mut $crate::Reader<'a>) -> Result<Self, $crate::Error> {
                Ok(Self { $($field: $crate::pedal::field::Field::read(reader)?,)* })
            }

            fn write(&self, sink: &mut dyn $crate::Sink) {
                $($crate::pedal::field::Field::write(&self.$field, sink);)*
            }
        }
    };
}
pub(super) use record;

impl Field<'_> for u8 {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        reader.byte()
    }

    fn write(&self, sink: &mut dyn Sink) {
        sink.put(&[self & 0x7F]);
    }
}

impl Field<'_> for u16 {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        reader.number(2).map(|number| number as u16)
    }

    fn write(&self, sink: &mut dyn Sink) {
        sink.put(&septets::<2>(u32::from(*self).min(0x3FFF)));
    }
}

impl Field<'_> for u32 {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        reader.number(5)
    }

    fn write(&self, sink: &mut dyn Sink) {
        sink.put(&septets::<5>(*self));
    }
}

impl Field<'_> for bool {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        match reader.byte()? {
            byte @ (0 | 1) => Ok(byte == 1),
            _ => Err(Error::Invalid("on or off value")),
        }
    }

    fn write(&self, sink: &mut dyn Sink) {
        u8::from(*self).write(sink);
    }
}

/// A length, then ASCII. Any other character is sent as `?`.
impl<'a> Field<'a> for &'a str {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let length = reader.byte()?;
        read_ascii(reader, length.into())
    }

    fn write(&self, sink: &mut dyn Sink) {
        write_counted(self.chars(), sink, write_ascii);
    }
}

pub(super) fn read_ascii<'a>(reader: &mut Reader<'a>, length: usize) -> Result<&'a str, Error> {
    str::from_utf8(reader.take(length)?).map_err(|_| Error::Invalid("text"))
}

pub(super) fn write_ascii(character: char, sink: &mut dyn Sink) {
    sink.put(&[if character.is_ascii() {
        character as u8
    } else {
        b'?'
    }]);
}

/// A last field, which is absent if the message ends before it.
impl<'a, T: Field<'a>> Field<'a> for Option<T> {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        (!reader.rest().is_empty())
            .then(|| T::read(reader))
            .transpose()
    }

    fn write(&self, sink: &mut dyn Sink) {
        if let Some(value) = self {
            value.write(sink);
        }
    }
}

impl<'a, T: Field<'a> + Copy + Default, const N: usize> Field<'a> for [T; N] {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let mut items = [T::default(); N];
        for item in &mut items {
            *item = T::read(reader)?;
        }
        Ok(items)
    }

    fn write(&self, sink: &mut dyn Sink) {
        self.iter().for_each(|item| item.write(sink));
    }
}

/// Writes a count, then that many items. Items past the 127th are left out.
pub(super) fn write_counted<T>(
    items: impl Iterator<Item = T> + Clone,
    sink: &mut dyn Sink,
    mut write: impl FnMut(T, &mut dyn Sink),
) {
    let items = items.take(MAX_COUNT);
    sink.put(&[items.clone().count() as u8]);
    items.for_each(|item| write(item, sink));
}

/// An iterator over a list in a decoded message. The list was checked, and is read again on demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List<'a, T> {
    count: u8,
    items: Reader<'a>,
    item: PhantomData<T>,
}

impl<'a, T: Field<'a>> Field<'a> for List<'a, T> {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let count = reader.byte()?;
        let mut ahead = *reader;
        for _ in 0..count {
            T::read(&mut ahead)?;
        }
        let items = Reader::new(reader.take(reader.rest().len() - ahead.rest().len())?);
        Ok(Self {
            count,
            items,
            item: PhantomData,
        })
    }

    fn write(&self, sink: &mut dyn Sink) {
        self.count.write(sink);
        sink.put(self.items.rest());
    }
}

impl<'a, T: Field<'a>> Iterator for List<'a, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.count = self.count.checked_sub(1)?;
        T::read(&mut self.items).ok()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count.into(), Some(self.count.into()))
    }
}

impl<'a, T: Field<'a>> ExactSizeIterator for List<'a, T> {}
