//! WAV files as careless and unusual writers leave them. Each must load as an impulse response too.

use std::fs;

use stomprack_files::audio::Reader;
use stomprack_files::ir;

use super::read;

/// An odd number of 24-bit samples makes an odd chunk.
const SAMPLES: [f32; 3] = [0.5, -0.25, 0.125];
const DATA: [u8; 9] = [0, 0, 0x40, 0, 0, 0xE0, 0, 0, 0x10];

fn sized(name: &[u8; 4], size: u32, content: &[u8]) -> Vec<u8> {
    [name, &size.to_le_bytes()[..], content].concat()
}

fn unpadded(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    sized(name, content.len() as u32, content)
}

fn chunk(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    [unpadded(name, content), vec![0; content.len() % 2]].concat()
}

fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    unpadded(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

/// The start of a `fmt ` chunk at 48 kHz.
fn fields(tag: u16, channels: u16, block: u16, bits: u16) -> Vec<u8> {
    let second = 48_000 * u32::from(block);
    let words = [
        tag,
        channels,
        48_000,
        0,
        second as u16,
        (second >> 16) as u16,
        block,
        bits,
    ];
    words.map(u16::to_le_bytes).concat()
}

fn format(tag: u16, channels: u16, block: u16, bits: u16) -> Vec<u8> {
    chunk(b"fmt ", &fields(tag, channels, block, bits))
}

/// 32 bits a sample, of which `valid` are used.
fn extensible(tag: u8, channels: u16, valid: u8) -> Vec<u8> {
    let extension = [22, 0, valid, 0, 0, 0, 0, 0, tag, 0, 0, 0];
    let guid = b"\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
    chunk(
        b"fmt ",
        &[
            &fields(0xFFFE, channels, 4 * channels, 32)[..],
            &extension,
            guid,
        ]
        .concat(),
    )
}

/// The warnings of a file whose first channel must be [`SAMPLES`], but for that of its other channels.
fn warnings(name: &str, bytes: &[u8]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.wav");
    fs::write(&path, bytes).unwrap();
    let loaded = ir::load(&path).unwrap();
    assert_eq!(loaded.ir.taps(), SAMPLES, "{name}");
    let (samples, reader) = read(&path);
    assert_eq!(samples.len(), SAMPLES.len() * reader.channels(), "{name}");
    loaded
        .warnings
        .iter()
        .map(|warning| warning.cause().to_owned())
        .filter(|cause| !cause.ends_with("only the first channel is played"))
        .collect()
}

#[test]
fn unusual_files_give_the_same_samples_with_no_warning() {
    let (plain, data) = (&format(1, 1, 3, 24)[..], &chunk(b"data", &DATA)[..]);
    let words = |word: fn(f32) -> [u8; 4]| chunk(b"data", &SAMPLES.map(word).concat());
    let top = words(|sample| ((sample * 2f32.powi(31)) as i32).to_le_bytes());
    let stereo = SAMPLES
        .map(|sample| [sample, 1.0].map(f32::to_le_bytes).concat())
        .concat();
    let with_riff_size = |size| sized(b"RIFF", size, &riff(&[plain, data])[8..]);
    let long_sizes = chunk(
        b"ds64",
        &[&[81u64, 9, 3].map(u64::to_le_bytes).concat()[..], &[0; 4]].concat(),
    );
    let rf64 = [
        b"WAVE",
        &long_sizes[..],
        plain,
        &sized(b"data", u32::MAX, &DATA),
        &[0],
        &chunk(b"LIST", b"INFO"),
    ]
    .concat();
    let cases = [
        ("plain", riff(&[plain, data])),
        ("extensible", riff(&[&extensible(1, 1, 24), &top])),
        (
            "extensible float stereo",
            riff(&[&extensible(3, 2, 32), &chunk(b"data", &stereo)]),
        ),
        (
            "float",
            riff(&[&format(3, 1, 4, 32), &words(f32::to_le_bytes)]),
        ),
        ("20 bits", riff(&[&format(1, 1, 3, 20), data])),
        ("24 bits in 32", riff(&[&format(1, 1, 4, 24), &top])),
        ("wrong block size", riff(&[&format(1, 1, 1, 24), data])),
        (
            "extra chunks",
            riff(&[
                &chunk(b"bext", &[b'x'; 603]),
                plain,
                &chunk(b"JUNK", &[]),
                data,
                &chunk(b"LIST", b"INFO"),
            ]),
        ),
        ("data first", riff(&[data, plain])),
        (
            "no pad ahead",
            riff(&[&unpadded(b"bext", &[0; 603]), plain, data]),
        ),
        (
            "no pad, twice",
            riff(&[
                plain,
                &unpadded(b"note", b"a"),
                &unpadded(b"iXML", b"abc"),
                data,
            ]),
        ),
        (
            "no pad at the end",
            riff(&[plain, &unpadded(b"data", &DATA)]),
        ),
        (
            "no pad behind",
            riff(&[plain, &unpadded(b"data", &DATA), &chunk(b"LIST", b"INFO")]),
        ),
        (
            "a space as pad",
            riff(&[&unpadded(b"note", b"a"), b" ", plain, data]),
        ),
        ("RIFF size 0", with_riff_size(0)),
        ("RIFF size short", with_riff_size(36)),
        ("RIFF size long", with_riff_size(9_999)),
        ("streamed", riff(&[plain, &sized(b"data", u32::MAX, &DATA)])),
        ("RF64", sized(b"RF64", u32::MAX, &rf64)),
        ("BW64", sized(b"BW64", u32::MAX, &rf64)),
        (
            "tag ahead",
            [b"ID3\x03\0\0\0\0\0\x02ab", &riff(&[plain, data])[..]].concat(),
        ),
        (
            "tag behind",
            [&riff(&[plain, data])[..], b"TAG", &[b' '; 125]].concat(),
        ),
    ];
    for (name, bytes) in cases {
        assert_eq!(warnings(name, &bytes), [""; 0], "{name}");
    }
}

#[test]
fn a_wrong_length_of_audio_is_mended_with_a_warning() {
    let plain = format(1, 1, 3, 24);
    for (audio, cause) in [
        (sized(b"data", 0, &DATA), "wrong length"),
        (sized(b"data", 300, &DATA), "9 of 300 bytes"),
        (
            sized(b"data", 9, &[&DATA[..], &[0; 21]].concat()),
            "20 stray bytes",
        ),
    ] {
        assert!(warnings(cause, &riff(&[&plain, &audio]))[0].contains(cause));
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let (path, data) = (folder.path().join("a.wav"), chunk(b"data", &DATA));
    let mut no_rate = riff(&[&format(1, 1, 3, 24), &data]);
    no_rate[24..28].fill(0);
    for (bytes, cause) in [
        (vec![], "is empty"),
        (b"<html>Not found</html>".to_vec(), "is not a WAV"),
        (b"OggS\0\x02".to_vec(), "is an Ogg file"),
        (b"PK\x03\x04".to_vec(), "is a zip archive"),
        (riff(&[&data]), "no `fmt` chunk"),
        (riff(&[&format(1, 1, 3, 24)]), "no `data` chunk"),
        (riff(&[&format(1, 0, 3, 24), &data]), "has 0 channels"),
        (riff(&[&format(3, 1, 2, 16), &data]), "has 16-bit samples"),
        (riff(&[&format(0x31, 1, 65, 0), &data]), "format 0x0031"),
        (no_rate, "sample rate of 0"),
    ] {
        fs::write(&path, bytes).unwrap();
        let error = Reader::open(&path).err().expect(cause);
        assert!(
            error.path() == path && error.cause().contains(cause),
            "{error}"
        );
    }
}
