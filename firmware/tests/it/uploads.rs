//! Models and impulse responses on their way in and out.

use stomprack_dsp::AssetKind::Model;
use stomprack_firmware::Flash;
use stomprack_neural::{Shape, random};
use stomprack_pedal::{Message, Name};
use stomprack_sysex::pedal::{self as wire, AssetKind, Data, Reason};

use crate::bench::{Answer, Bench, USB, small_flash};

const KIND: AssetKind = AssetKind::Model;

fn begin(name: &str, stored: &[u8]) -> Message<'static> {
    Message::UploadBegin {
        kind: KIND,
        size: stored.len() as u32,
        checksum: crc32fast::hash(stored),
        name: Name::truncated(name),
    }
}

fn chunks(stored: &[u8]) -> impl Iterator<Item = Message<'_>> {
    let offsets = (0..).step_by(Data::MAX_BYTES);
    let chunk = |(offset, bytes)| Message::UploadChunk {
        offset,
        checksum: crc32fast::hash(bytes),
        data: Data::new(bytes).unwrap(),
    };
    offsets.zip(stored.chunks(Data::MAX_BYTES)).map(chunk)
}

fn upload(bench: &mut Bench<impl Flash>, name: &str, stored: &[u8]) -> Answer {
    bench.ask(&begin(name, stored))?;
    chunks(stored).try_for_each(|chunk| bench.ask(&chunk).map(drop))?;
    bench.ask(&Message::UploadEnd)
}

fn download(bench: &mut Bench<impl Flash>, index: u32) -> Vec<u8> {
    let mut stored = Vec::new();
    loop {
        let (kind, index, offset) = (KIND, index as u16, stored.len() as u32);
        bench.send(
            USB,
            &Message::RequestAssetChunk {
                kind,
                index,
                offset,
            },
        );
        bench.wait(3);
        for bytes in bench.sent(USB) {
            if let Ok((_, Message::AssetChunk { data, .. })) = wire::decode(&bytes) {
                stored.extend(data.iter());
            }
        }
        if stored.len() == offset as usize {
            return stored;
        }
    }
}

/// The names and checksums of the uploaded models.
fn listed(bench: &Bench<impl Flash>) -> Vec<(String, u32)> {
    let entries = bench.pedal().catalogue().entries(Model).iter();
    let uploads = entries.filter(|entry| !entry.factory);
    uploads
        .map(|it| (it.name.to_string(), it.checksum))
        .collect()
}

fn gru(seed: u32) -> Vec<u8> {
    random(Shape::Gru, seed).to_bytes()
}

#[test]
fn uploads_replace_their_namesakes_and_keep_their_order_after_a_power_cut() {
    let mut image = small_flash();
    let mut bench = Bench::new(&mut image);
    let first = upload(&mut bench, "A", &gru(1)).unwrap();
    upload(&mut bench, "B", &gru(2)).unwrap();
    upload(&mut bench, "C", &gru(3)).unwrap();
    assert_eq!(upload(&mut bench, "Twin", &gru(2)), Ok(first + 1));
    assert_eq!(upload(&mut bench, "A", &gru(4)), Ok(first + 2));
    let (kind, index) = (KIND, first as u16);
    bench.ask(&Message::EraseAsset { kind, index }).unwrap();
    let wanted = [("C", 3), ("A", 4)].map(|it| (it.0.into(), crc32fast::hash(&gru(it.1))));
    assert_eq!(listed(&bench), wanted);

    let mut bench = Bench::new(&mut image);
    assert_eq!(listed(&bench), wanted);
    assert_eq!(download(&mut bench, first + 1), gru(4));
}

#[test]
fn a_faulty_upload_is_refused_with_its_reason_and_leaves_the_old_model() {
    let (mut image, new) = (small_flash(), gru(2));
    let mut bench = Bench::new(&mut image);
    let index = upload(&mut bench, "Amp", &gru(1)).unwrap();
    let parts: Vec<_> = chunks(&new).collect();
    let mut refusal = |messages: &[Message<'_>]| {
        let answers = messages.iter().map(|message| bench.ask(message));
        answers.filter_map(Result::err).next().map(|it| it.0)
    };
    let (start, end) = (begin("Amp", &new), Message::UploadEnd);
    assert_eq!(refusal(&[parts[0]]), Some(Reason::OutOfOrder));
    assert_eq!(refusal(&[start, parts[1]]), Some(Reason::OutOfOrder));
    assert_eq!(refusal(&[start, parts[0], parts[0], parts[1]]), None);
    assert_eq!(refusal(&[end]), Some(Reason::OutOfOrder));
    let damaged = Message::UploadChunk {
        offset: 0,
        checksum: 1,
        data: Data::new(&[1, 2, 3]).unwrap(),
    };
    assert_eq!(refusal(&[start, damaged]), Some(Reason::BadChecksum));
    let mislabelled = [&[begin("Amp", &gru(3))], &parts[..], &[end]].concat();
    assert_eq!(refusal(&mislabelled), Some(Reason::BadChecksum));
    assert_eq!(
        refusal(&[begin("Amp", &[0; 9]), parts[0]]),
        Some(Reason::OutOfRange)
    );
    let huge = vec![0; stomprack_pedal::assets::PEDAL_STORED_BYTES + 1];
    assert_eq!(refusal(&[begin("Amp", &huge)]), Some(Reason::NoRoom));

    let mut reason = |stored: &[u8]| upload(&mut bench, "Amp", stored).unwrap_err().0;
    assert_eq!(reason(b"no model at all"), Reason::Malformed);
    assert_eq!(
        reason(&random(Shape::A2Full, 1).to_bytes()),
        Reason::DoesNotFit
    );
    assert_eq!(download(&mut bench, index), gru(1));
}

#[test]
fn a_model_that_has_decayed_in_the_flash_can_be_sent_again() {
    let (mut image, stored) = (small_flash(), gru(1));
    let index = upload(&mut Bench::new(&mut image), "Amp", &stored).unwrap();
    let start = image.windows(32).position(|it| it == &stored[..32]);
    image[start.unwrap() + 500] ^= 1;
    let mut bench = Bench::new(&mut image);
    assert_eq!(upload(&mut bench, "Amp", &stored), Ok(index));
    assert_eq!(download(&mut bench, index), stored);
}
