//! What every codec reads from and writes to.

/// Why bytes are not a message of some device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The header is another device's.
    #[error("the message is for another device")]
    OtherDevice,
    /// The header is right, but the function code is not known.
    #[error("the message code 0x{0:02X} is not known")]
    UnknownCode(u8),
    /// The message ends before its last field.
    #[error("the message is cut short")]
    CutShort,
    /// Bytes follow the last field.
    #[error("the message has {0} bytes too many")]
    LeftOver(usize),
    /// The named field holds a value that it cannot have.
    #[error("the message has an impossible {0}")]
    Invalid(&'static str),
    /// The content is in this version of its format, which is newer than ours.
    #[error("the message is in format {0}, which needs a newer Stomprack")]
    NewerVersion(u8),
    /// The content is over its limit, or does not fit the memory given for it.
    #[error("the message is too long")]
    TooLong,
}

/// Takes the bytes of a message as they are encoded.
pub trait Sink {
    /// Appends `bytes`.
    fn put(&mut self, bytes: &[u8]);
}

/// Any growing collection of bytes is a sink, `Vec<u8>` above all.
impl<T: for<'a> Extend<&'a u8>> Sink for T {
    fn put(&mut self, bytes: &[u8]) {
        self.extend(bytes);
    }
}

/// A sink over borrowed memory, for the audio thread. It notes an overflow and never panics.
#[derive(Debug)]
pub struct SliceSink<'a> {
    buffer: &'a mut [u8],
    len: usize,
}

impl<'a> SliceSink<'a> {
    /// Starts writing at the front of `buffer`.
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, len: 0 }
    }

    /// All that was written, or `None` if it did not fit.
    pub fn finish(self) -> Option<&'a [u8]> {
        self.buffer.get(..self.len)
    }
}

impl Sink for SliceSink<'_> {
    fn put(&mut self, bytes: &[u8]) {
        let end = self.len.saturating_add(bytes.len());
        match (self.buffer.get_mut(self.len..end), bytes) {
            // Most fields are one byte, which is not worth a call.
            (Some([room]), [byte]) => *room = *byte,
            (Some(room), _) => room.copy_from_slice(bytes),
            (None, _) => {}
        }
        self.len = end;
    }
}

/// Takes fields from the front of a payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Reads `payload` as it is.
    pub fn new(payload: &'a [u8]) -> Self {
        Self(payload)
    }

    /// Reads what lies between `header`, which starts with F0, and the closing F7.
    /// Every byte there must have its top bit clear.
    pub fn framed(message: &'a [u8], header: &[u8]) -> Result<Self, Error> {
        let rest = message.strip_prefix(header).ok_or(Error::OtherDevice)?;
        let payload = rest.strip_suffix(&[0xF7]).ok_or(Error::CutShort)?;
        if !payload.is_ascii() {
            return Err(Error::Invalid("data byte"));
        }
        Ok(Self(payload))
    }

    /// The next byte.
    pub fn byte(&mut self) -> Result<u8, Error> {
        self.array().map(|[byte]| byte)
    }

    /// The next `N` bytes.
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (head, rest) = self.0.split_first_chunk().ok_or(Error::CutShort)?;
        self.0 = rest;
        Ok(*head)
    }

    /// The next `count` bytes.
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        self.0.split_off(..count).ok_or(Error::CutShort)
    }

    /// A number of `count` bytes, 7 bits to each, least significant first. Bits past 31 are ignored.
    pub fn number(&mut self, count: usize) -> Result<u32, Error> {
        let bytes = self.take(count)?.iter().rev();
        Ok(bytes.fold(0, |sum, byte| sum << 7 | u32::from(byte & 0x7F)))
    }

    /// What has not been read.
    pub fn rest(&self) -> &'a [u8] {
        self.0
    }

    /// Checks that everything has been read.
    pub fn end(&self) -> Result<(), Error> {
        match self.0.len() {
            0 => Ok(()),
            count => Err(Error::LeftOver(count)),
        }
    }
}

/// The reverse of [`Reader::number`].
pub(crate) fn septets<const N: usize>(number: u32) -> [u8; N] {
    core::array::from_fn(|index| (number >> (7 * index)) as u8 & 0x7F)
}

/// Writes data bytes. Dropping their top bits keeps a bad field from ending the message early.
pub(crate) fn put(out: &mut impl Sink, bytes: &[u8]) {
    bytes.iter().for_each(|byte| out.put(&[byte & 0x7F]));
}
