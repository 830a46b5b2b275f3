//! What outlasts a power cut: presets, the last state, the set-up, and uploads.
//!
//! | part | holds |
//! |---|---|
//! | the first page | `STOMPRCK`, the format's version, and the number of pages of records |
//! | a seventh of the flash | records, in a `sequential-storage` 8 map with 16-bit keys |
//! | the rest | models and impulse responses, each in whole sectors that a record points to |
//!
//! Every change ends in the writing of one record, so a cut leaves the old item or the new one.

mod assets;
mod pages;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

pub use assets::Label;
use embassy_futures::block_on;
use pages::{PAGE, Pages};
use sequential_storage::cache::key_pointers::HeapKeyPointers;
use sequential_storage::cache::page_states::HeapPageStates;
use sequential_storage::cache::{Cache, Uncached};
use sequential_storage::map::{MapConfig, MapStorage};
use stomprack_pedal::{PRESETS, Patch, Setup};
use stomprack_sysex::pedal::Bundle;

use crate::{Flash, FlashFault};

/// The bytes of flash that a pedal has for data.
pub const FLASH_BYTES: u32 = 7 << 20;

const MAGIC: [u8; 8] = *b"STOMPRCK";
const VERSION: u8 = 1;
const FEWEST_PAGES: u32 = 2;

// The keys. A preset's is its number. An empty record stands for an erased item.
const STATE: u16 = 128;
const SETUP: u16 = 129;
const ASSETS: core::ops::Range<u16> = 256..512;

const NO_PRESET: u8 = 0xFF;
/// A key, the state's two bytes and a bundle.
const LONGEST_RECORD: usize = 4 + Bundle::MAX_BYTES;

/// Why the flash could not be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chip did not do as it was told.
    #[error("the flash memory has failed")]
    Fault,
    /// What was read is not what was written.
    #[error("the data in the flash memory is damaged")]
    Damaged,
    /// There is no room.
    #[error("the flash memory is full; erase a model or IR")]
    Full,
    /// The flash is left as it is, for the firmware that knows this version.
    #[error(
        "the flash memory is in format {0}, and this firmware knows format {VERSION}; update it"
    )]
    NewerVersion(u8),
}

impl From<FlashFault> for Error {
    fn from(_: FlashFault) -> Self {
        Self::Fault
    }
}

impl From<sequential_storage::Error<FlashFault>> for Error {
    fn from(error: sequential_storage::Error<FlashFault>) -> Self {
        match error {
            sequential_storage::Error::Storage { .. } => Self::Fault,
            sequential_storage::Error::FullStorage => Self::Full,
            _ => Self::Damaged,
        }
    }
}

/// What the pedal comes back with after a power cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State {
    /// As it was played, stored or not.
    pub patch: Patch,
    /// The preset that was last recalled or stored.
    pub preset: Option<u8>,
    /// Global bypass.
    pub bypassed: bool,
}

/// The records as they were at power-on. One that cannot be read counts as missing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents(BTreeMap<u16, Vec<u8>>);

impl Contents {
    /// The stored presets, by number from 0.
    pub fn presets(&self) -> impl Iterator<Item = (u8, Patch)> {
        self.0.range(..PRESETS as u16).filter_map(|(key, bytes)| {
            Some((*key as u8, Patch::from_bundle(Bundle::parse(bytes).ok()?)))
        })
    }

    /// The last state.
    pub fn state(&self) -> Option<State> {
        let ([preset, flags], bundle) = self.0.get(&STATE)?.split_first_chunk()?;
        Some(State {
            patch: Patch::from_bundle(Bundle::parse(bundle).ok()?),
            preset: (*preset != NO_PRESET).then_some(*preset),
            bypassed: flags & 1 != 0,
        })
    }

    /// The settings and controller mappings.
    pub fn setup(&self) -> Option<Setup> {
        Some(Setup::from_bundle(Bundle::parse(self.0.get(&SETUP)?).ok()?))
    }
}

type Records<F> =
    MapStorage<u16, Pages<F>, Cache<HeapPageStates, Uncached, HeapKeyPointers<u16>, u16>>;

/// The flash, in use.
pub struct Store<F: Flash> {
    records: Records<F>,
    buffer: Vec<u8>,
    /// Oldest first.
    assets: Vec<assets::Record>,
    /// Where the room for them starts.
    assets_start: u32,
    /// The state's record, which is not written again unchanged.
    state: Vec<u8>,
}

impl<F: Flash> Store<F> {
    /// Reads `flash`. One that no Stomprack has written to is made empty.
    pub fn open(mut flash: F) -> Result<(Self, Contents), Error> {
        let count = match read_header(&mut flash)? {
            Some(count) => count,
            None => format(&mut flash)?,
        };
        let keys = HeapKeyPointers::new(ASSETS.end.into());
        let cache = Cache::new(HeapPageStates::new(count as usize), Uncached, keys);
        let pages = Pages::open(flash, count)?;
        let config = MapConfig::try_new(pages.range()).map_err(|_| Error::Damaged)?;
        let mut store = Self {
            records: MapStorage::new(pages, config, cache),
            buffer: vec![0; LONGEST_RECORD],
            assets: Vec::new(),
            assets_start: (1 + count) * PAGE,
            state: Vec::new(),
        };
        let contents = block_on(store.read_all())?;
        let room = store.assets_start..store.flash().size();
        store.assets = assets::records(&contents, room);
        store.state = contents.0.get(&STATE).cloned().unwrap_or_default();
        Ok((store, contents))
    }

    async fn read_all(&mut self) -> Result<Contents, Error> {
        let mut newest = BTreeMap::new();
        let mut records = self.records.fetch_all_items(&mut self.buffer).await?;
        while let Some((key, bytes)) = records.next::<&[u8]>(&mut self.buffer).await? {
            match bytes {
                [] => newest.remove(&key),
                _ => newest.insert(key, bytes.to_vec()),
            };
        }
        Ok(Contents(newest))
    }

    /// Stores or erases the preset with this number, from 0 to 127.
    pub fn save_preset(&mut self, number: u8, patch: Option<&Patch>) -> Result<(), Error> {
        assert!(usize::from(number) < PRESETS);
        let bytes = patch.map(|patch| bundled(|room| patch.to_bundle(room)));
        self.put(number.into(), &bytes.transpose()?.unwrap_or_default())
    }

    /// Stores the state, unless it is as before.
    pub fn save_state(&mut self, state: &State) -> Result<(), Error> {
        let mut record = vec![state.preset.unwrap_or(NO_PRESET), state.bypassed.into()];
        record.extend(bundled(|room| state.patch.to_bundle(room))?);
        if record != self.state {
            // After a failure, either may be in the flash.
            self.state.clear();
            self.put(STATE, &record)?;
            self.state = record;
        }
        Ok(())
    }

    /// Stores the settings and controller mappings.
    pub fn save_setup(&mut self, setup: &Setup) -> Result<(), Error> {
        self.put(SETUP, &bundled(|room| setup.to_bundle(room))?)
    }

    /// Writes any record, so that a fuzzer gets past the checksums.
    #[doc(hidden)]
    pub fn put(&mut self, key: u16, bytes: &[u8]) -> Result<(), Error> {
        Ok(block_on(self.records.store_item(
            &mut self.buffer,
            &key,
            &bytes,
        ))?)
    }

    fn flash(&mut self) -> &mut F {
        &mut self.records.flash().flash
    }
}

fn bundled(
    write: impl FnOnce(&mut [u8]) -> Result<Bundle<'_>, stomprack_sysex::Error>,
) -> Result<Vec<u8>, Error> {
    let mut room = vec![0; Bundle::MAX_BYTES];
    let bundle = write(&mut room).map_err(|_| Error::Full)?;
    Ok(bundle.as_bytes().to_vec())
}

/// The number of pages of records, if this is a Stomprack's flash.
fn read_header(flash: &mut impl Flash) -> Result<Option<u32>, Error> {
    let mut header = [0; MAGIC.len() + 3];
    flash.read(0, &mut header)?;
    let [magic @ .., version, low, high] = header;
    let count = u16::from_le_bytes([low, high]).into();
    match version {
        _ if magic != MAGIC => Ok(None),
        VERSION if (FEWEST_PAGES..flash.size() / PAGE).contains(&count) => Ok(Some(count)),
        0..=VERSION => Err(Error::Damaged),
        newer => Err(Error::NewerVersion(newer)),
    }
}

/// The magic goes in last, so that formatting starts again if it is cut off.
fn format(flash: &mut impl Flash) -> Result<u32, Error> {
    let count = (flash.size() / PAGE / 7).max(FEWEST_PAGES);
    pages::clear(flash, 0..(1 + count) * PAGE)?;
    let [low, high] = (count as u16).to_le_bytes();
    pages::write(flash, MAGIC.len() as u32, &[VERSION, low, high])?;
    pages::write(flash, 0, &MAGIC)?;
    Ok(count)
}
