//! The work that allocates or waits.

mod shelf;
mod upload;

use alloc::format;
use alloc::string::String;
use core::fmt::Display;

use ringbuf::traits::{Consumer, Observer, Producer};
use stomprack_dsp::{Asset, Delivery, Engine};
use stomprack_pedal::{Catalogue, Message, Patch, Refusal, assets, dsp_kind};
use stomprack_simd::Width;
use stomprack_sysex::pedal::{self as wire, Code, Data, Explanation, Reason, Sender};

use crate::Flash;
use crate::errands::{Change, Desk, Job, PACKET_BYTES, Packet, Port, Reply, Workshop};
use crate::store::{self, Store};
use shelf::Shelf;
use upload::Upload;

/// Why a request is refused.
struct Denial(Reason, String);

impl Denial {
    fn new(reason: Reason, text: impl Display) -> Self {
        Self(reason, format!("{text}"))
    }
}

impl From<store::Error> for Denial {
    fn from(error: store::Error) -> Self {
        let reason = match error {
            store::Error::Full => Reason::NoRoom,
            store::Error::NewerVersion(_) => Reason::NewerVersion,
            _ => Reason::StorageFailed,
        };
        Self::new(reason, error)
    }
}

/// The part that has the flash and the heap. The player interrupts it at will.
pub struct Keeper<F: Flash> {
    shelf: Shelf<F>,
    upload: Option<Upload>,
    /// The first save to fail since the last receipt.
    failure: Option<store::Error>,
    desk: Desk,
    workshop: Workshop,
    use_fast_heap: fn(bool),
}

impl<F: Flash> Keeper<F> {
    pub(crate) fn new(
        store: Result<Store<F>, store::Error>,
        factory: &'static [u8],
        desk: Desk,
        workshop: Workshop,
        use_fast_heap: fn(bool),
    ) -> Self {
        Self {
            shelf: Shelf::new(store, factory),
            upload: None,
            failure: None,
            desk,
            workshop,
            use_fast_heap,
        }
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.shelf.catalogue()
    }

    /// Does the most urgent job, and says whether there was one.
    pub fn work(&mut self) -> bool {
        self.workshop.retired.clear();
        if let Some((slot, asset)) = self.workshop.orders.try_pop() {
            let engine = self.engine(asset);
            _ = self.workshop.deliveries.try_push(Delivery { slot, engine });
            return true;
        }
        !self.desk.replies.is_full() && self.take_job()
    }

    #[inline(never)]
    fn engine(&mut self, mut asset: Asset) -> Option<alloc::boxed::Box<dyn Engine>> {
        let stored = self.shelf.read(asset.kind, asset.checksum).ok()?;
        // That changes nothing in a patch that fits, and bounds the memory of a slot that is off.
        asset.options.pedal_size = true;
        (self.use_fast_heap)(true);
        let engine = assets::engine(asset.kind, &stored, asset.options, Width::best());
        (self.use_fast_heap)(false);
        engine.ok()
    }

    #[inline(never)]
    fn take_job(&mut self) -> bool {
        let Some(job) = self.desk.jobs.try_pop() else {
            return false;
        };
        match &job {
            Job::SavePreset(number, patch) => {
                self.save(|it| it.save_preset(*number, patch.as_ref()))
            }
            Job::SaveState(state) => self.save(|it| it.save_state(state)),
            Job::SaveSetup(setup) => self.save(|it| it.save_setup(setup)),
            Job::Confirm(receipt) => match self.failure.take() {
                None => self.acknowledge(receipt.port, receipt.code, receipt.detail, None),
                Some(error) => self.refuse(receipt.port, receipt.code, error.into()),
            },
            Job::Request(port, sysex, playing) => {
                if let (Err(denial), Ok((_, code))) =
                    (self.serve(*port, sysex, playing), wire::header(sysex))
                {
                    self.refuse(*port, code, denial);
                }
            }
        }
        true
    }

    fn save(&mut self, write: impl FnOnce(&mut Store<F>) -> Result<(), store::Error>) {
        let outcome = self.shelf.store().and_then(write);
        self.failure = self.failure.or(outcome.err());
    }

    fn serve(&mut self, port: Port, sysex: &[u8], playing: &Patch) -> Result<(), Denial> {
        let (_, message) = wire::decode(sysex)
            .map_err(|error| Denial::new(Refusal::Unreadable(error).reason(), error))?;
        let no_upload = || Denial::new(Reason::OutOfOrder, "no upload has begun");
        let (detail, change) = match message {
            Message::UploadBegin {
                kind,
                size,
                checksum,
                name,
            } => {
                self.upload = None;
                self.shelf.store()?;
                self.upload = Some(Upload::begin(dsp_kind(kind), name, size, checksum)?);
                (0, None)
            }
            Message::UploadChunk {
                offset,
                checksum,
                data,
            } => {
                let upload = self.upload.as_mut().ok_or_else(no_upload)?;
                (upload.add(offset, checksum, data)?, None)
            }
            Message::UploadEnd => {
                let (entry, stored) = self.upload.take().ok_or_else(no_upload)?.finish()?;
                self.shelf.add(entry, &stored, playing)?
            }
            Message::EraseAsset { kind, index } => {
                let change = self.shelf.erase(dsp_kind(kind), index.into(), playing)?;
                (index.into(), Some(change))
            }
            Message::RequestAssetChunk {
                kind,
                index,
                offset,
            } => {
                let mut room = [0; Data::MAX_BYTES];
                let bytes =
                    self.shelf
                        .read_part(dsp_kind(kind), index.into(), offset, &mut room)?;
                if let Some(data) = Data::new(bytes) {
                    let chunk = Message::AssetChunk {
                        kind,
                        index,
                        offset,
                        checksum: crc32fast::hash(bytes),
                        data,
                    };
                    self.reply(port, &chunk, None);
                }
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.acknowledge(port, message.code(), detail, change);
        Ok(())
    }

    fn acknowledge(&mut self, port: Port, code: Code, detail: u32, change: Option<Change>) {
        self.reply(port, &Message::Ack { code, detail }, change);
    }

    fn refuse(&mut self, port: Port, code: Code, Denial(reason, text): Denial) {
        let text = Explanation::truncated(&text);
        self.reply(port, &Message::Refused { code, reason, text }, None);
    }

    fn reply(&mut self, port: Port, message: &Message<'_>, change: Option<Change>) {
        let mut room = [0; PACKET_BYTES];
        let bytes = message.encode_into(Sender::DEVICE, &mut room);
        if let Some(sysex) = bytes.and_then(|bytes| Packet::from_slice(bytes).ok()) {
            _ = self.desk.replies.try_push(Reply {
                change,
                port,
                sysex,
            });
        }
    }
}
