//! Each SysEx codec, and the device or client that acts on its messages.

use stomprack_devices::gmboop::{Discovery, Fit, Fitter};
use stomprack_devices::ms2000::{Collection, name_of, to_patch};
use stomprack_devices::stegosaurus::{Controller, Setup};
use stomprack_files::{messages, performance, text};
use stomprack_pedal::Patch;
use stomprack_sysex::{self as sysex, Error};
use vmidi::{Message, Parser};

use crate::sound::{self, FACTORY};
use crate::{accepted, assert_printable, nowhere};

/// The pieces of `bytes` that end in F7, well formed or not.
fn pieces(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| *byte == 0xF7)
}

fn each_message(bytes: &[u8], each: impl FnMut(Message<'_>)) {
    Parser::new(vec![0; bytes.len()]).feed(bytes, each);
}

/// `rewrite` decodes a SysEx and encodes it. It must give a whole SysEx, and then the same again.
fn check_codec(bytes: &[u8], rewrite: impl Fn(&[u8], &mut Vec<u8>) -> Result<(), Error>) -> bool {
    let mut any = false;
    for piece in pieces(bytes) {
        let (mut first, mut second) = (Vec::new(), Vec::new());
        if rewrite(piece, &mut first).is_ok() {
            assert!(Message::SysEx(&first).is_well_formed(), "{first:X?}");
            assert_eq!(rewrite(&first, &mut second), Ok(()));
            assert_eq!(first, second);
            check_json(Message::SysEx(&first));
            any = true;
        }
    }
    any
}

/// A message has a line that is safe on a terminal, and JSON that gives the same JSON.
pub fn check_json(message: Message<'_>) {
    assert_printable(&messages::describe(message));
    if let Ok(object) = messages::to_json(message) {
        let bytes = messages::from_json(&object);
        let bytes = bytes.unwrap_or_else(|cause| panic!("{cause}: {object:?}"));
        let again = messages::to_json(Message::parse(&bytes).unwrap());
        assert_eq!(again, Ok(object));
    }
}

pub fn pedal(bytes: &[u8]) -> bool {
    let is_sound = check_codec(bytes, |sysex, out| {
        sysex::pedal::decode(sysex).map(|(sender, message)| message.encode(sender, out))
    });
    FACTORY.with(|library| {
        let mut pedal = performance::offline_pedal(&Patch::default(), library);
        each_message(bytes, |it| pedal.receive(it, &mut sound::check_reply));
        sound::play_block(&mut pedal);
        pedal.flush(&mut sound::check_reply);
        sound::check_saving(pedal.patch(), library);
    });
    is_sound
}

/// Text is taken as a descriptor, and anything else as an instrument's replies and notes for it.
pub fn gmboop(bytes: &[u8]) -> bool {
    use sysex::gmboop::{CHUNK_LEN, Device, Instrument, Message, Protocol};
    let mut discovery = Discovery::new();
    if bytes.is_ascii() {
        let device = Device {
            protocol: Protocol::Version2,
            id: 1,
            name: "",
            firmware: [1; 3],
            instruments: &[Instrument::default()],
        };
        discovery.hear(device.answer(&Message::IdentityRequest).unwrap());
        let total = bytes.len().div_ceil(CHUNK_LEN) as u16;
        for (index, chunk) in (0..total).zip(bytes.chunks(CHUNK_LEN)) {
            let text = str::from_utf8(chunk).unwrap().try_into().unwrap();
            discovery.hear(Message::Descriptor { total, index, text });
        }
    }
    for reply in pieces(bytes).flat_map(Message::decode) {
        discovery.hear(reply);
        discovery.request();
    }
    assert!(discovery.instruments().len() <= 16);
    let mut fitter = Fitter::default();
    fitter.set_instruments(discovery.instruments());
    let notes = [0x90, 0, 1, 0x99, 60, 1, 0x92, 127, 1];
    each_message(&[bytes, &notes].concat(), |message| {
        if let vmidi::Message::Short(short) = message {
            fitter.fit(short, Fit::default(), &mut |sent| {
                assert!(vmidi::Short::parse(&sent.bytes()).is_some());
            });
        }
    });
    let has_descriptor = bytes.is_ascii() && discovery.fault().is_none();
    check_codec(bytes, |sysex, out| {
        Message::decode(sysex).map(|message| message.encode(out))
    }) || has_descriptor
}

/// Text is taken as a set-up file.
pub fn stegosaurus(bytes: &[u8]) -> bool {
    use sysex::stegosaurus::Message;
    let setup = accepted(Setup::from_toml(&text::decode(bytes), nowhere()));
    if let Some(setup) = &setup {
        setup.describe().lines().for_each(assert_printable);
        let again = Setup::from_toml(&setup.to_string(), nowhere());
        assert_eq!(again.as_ref(), Ok(setup));
    }
    let mut controller = Controller::new(|_| Default::default());
    for piece in pieces(bytes) {
        if let Some((id, reply)) = controller.answer(piece) {
            let mut sent = Vec::new();
            reply.encode(id, &mut sent);
            assert!(Message::find_reply(&sent, id).is_some());
        }
        for is_down in [true, false] {
            controller.step([is_down; 4], &mut |sent| {
                assert!(vmidi::Short::parse(&sent.bytes()).is_some());
            });
        }
    }
    Message::find_reply(bytes, 1);
    // The real firmware sends bytes with the top bit set, which the encoder clears.
    check_codec(bytes, |sysex, out| {
        Message::decode(sysex).map(|(id, message)| message.encode(id, out))
    }) || setup.is_some()
}

pub fn ms2000(bytes: &[u8]) -> bool {
    use sysex::ms2000::Message;
    let collection = accepted(Collection::parse(nowhere(), bytes));
    if let Some(collection) = &collection {
        for (_, program) in collection.programs().take(2) {
            assert_printable(&name_of(program));
            FACTORY.with(|library| sound::check_saving(&to_patch(program), library));
        }
    }
    check_codec(bytes, |sysex, out| {
        Message::decode(sysex).map(|(channel, message)| message.encode(channel, out))
    }) || collection.is_some()
}

pub fn universal(bytes: &[u8]) -> bool {
    check_codec(bytes, |sysex, out| {
        sysex::universal::decode(sysex).map(|(device, message)| message.encode(device, out))
    })
}
