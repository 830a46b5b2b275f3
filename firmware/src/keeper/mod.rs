//! The work that allocates or waits.

mod library;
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
use crate::queues::{Change, Job, JobReceiver, LoaderWorker, PACKET_BYTES, Packet, Port, Reply};
use crate::store::{self, Store};
use library::AssetLibrary;
use upload::Upload;

/// Why a request is refused.
struct RefusalReply {
    reason: Reason,
    text: String,
}

impl RefusalReply {
    fn new(reason: Reason, text: impl Display) -> Self {
        let text = format!("{text}");
        Self { reason, text }
    }
}

impl From<store::Error> for RefusalReply {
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
    library: AssetLibrary<F>,
    upload: Option<Upload>,
    /// The first save to fail since the last receipt.
    failure: Option<store::Error>,
    player: JobReceiver,
    loader: LoaderWorker,
    use_fast_heap: fn(bool),
}

impl<F: Flash> Keeper<F> {
    pub(crate) fn new(
        store: Result<Store<F>, store::Error>,
        factory: &'static [u8],
        player: JobReceiver,
        loader: LoaderWorker,
        use_fast_heap: fn(bool),
    ) -> Self {
        Self {
            library: AssetLibrary::new(store, factory),
            upload: None,
            failure: None,
            player,
            loader,
            use_fast_heap,
        }
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.library.catalogue()
    }

    /// Does the most urgent job, and says whether there was one.
    pub fn work(&mut self) -> bool {
        self.loader.retired_in.clear();
        if let Some((slot, asset)) = self.loader.requests_in.try_pop() {
            let engine = self.engine(asset);
            _ = self
                .loader
                .deliveries_out
                .try_push(Delivery { slot, engine });
            return true;
        }
        !self.player.replies.is_full() && self.take_job()
    }

    #[inline(never)]
    fn engine(&mut self, mut asset: Asset) -> Option<alloc::boxed::Box<dyn Engine>> {
        let stored = self.library.read(asset.kind, asset.checksum).ok()?;
        // That changes nothing in a patch that fits, and bounds the memory of a slot that is off.
        asset.options.pedal_size = true;
        (self.use_fast_heap)(true);
        let engine = assets::engine(asset.kind, &stored, asset.options, Width::best());
        (self.use_fast_heap)(false);
        engine.ok()
    }

    #[inline(never)]
    fn take_job(&mut self) -> bool {
        let Some(job) = self.player.jobs.try_pop() else {
            return false;
        };
        match &job {
            Job::SavePreset(number, patch) => {
                self.save(|store| store.save_preset(*number, patch.as_ref()))
            }
            Job::SaveState(state) => self.save(|store| store.save_state(state)),
            Job::SaveSetup(setup) => self.save(|store| store.save_setup(setup)),
            Job::Confirm(receipt) => match self.failure.take() {
                None => self.acknowledge(receipt.port, receipt.code, receipt.detail, None),
                Some(error) => self.refuse(receipt.port, receipt.code, error.into()),
            },
            Job::Request(port, sysex, playing) => {
                if let (Err(refusal), Ok((_, code))) =
                    (self.serve(*port, sysex, playing), wire::header(sysex))
                {
                    self.refuse(*port, code, refusal);
                }
            }
        }
        true
    }

    fn save(&mut self, write: impl FnOnce(&mut Store<F>) -> Result<(), store::Error>) {
        let outcome = self.library.store().and_then(write);
        self.failure = self.failure.or(outcome.err());
    }

    fn serve(&mut self, port: Port, sysex: &[u8], playing: &Patch) -> Result<(), RefusalReply> {
        let (_, message) = wire::decode(sysex)
            .map_err(|error| RefusalReply::new(Refusal::Unreadable(error).reason(), error))?;
        let no_upload = || RefusalReply::new(Reason::OutOfOrder, "no upload has begun");
        let (detail, change) = match message {
            Message::UploadBegin {
                kind,
                size,
                checksum,
                name,
            } => {
                self.upload = None;
                self.library.store()?;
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
                self.library.add(entry, &stored, playing)?
            }
            Message::EraseAsset { kind, index } => {
                let change = self.library.erase(dsp_kind(kind), index.into(), playing)?;
                (index.into(), Some(change))
            }
            Message::RequestAssetChunk {
                kind,
                index,
                offset,
            } => {
                let mut room = [0; Data::MAX_BYTES];
                let bytes =
                    self.library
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

    fn refuse(&mut self, port: Port, code: Code, refusal: RefusalReply) {
        let reason = refusal.reason;
        let text = Explanation::truncated(&refusal.text);
        self.reply(port, &Message::Refused { code, reason, text }, None);
    }

    fn reply(&mut self, port: Port, message: &Message<'_>, change: Option<Change>) {
        let mut room = [0; PACKET_BYTES];
        let bytes = message.encode_into(Sender::DEVICE, &mut room);
        if let Some(sysex) = bytes.and_then(|bytes| Packet::from_slice(bytes).ok()) {
            _ = self.player.replies.try_push(Reply {
                change,
                port,
                sysex,
            });
        }
    }
}
