//! Files written by SoX and LAME.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use flac_codec::encode::FlacSampleWriter;
use stomprack_files::audio::{Format, Reader, Summary, Writer};
use tempfile::TempDir;

use super::{read, sine, worst_difference, write};

/// No multiple of any codec's block.
const FRAMES: usize = 10_001;

/// A folder with `source.wav`, which has a different tone on each channel.
struct Studio {
    folder: TempDir,
    source: Vec<f32>,
}

impl Studio {
    fn new(channels: usize, frames: usize) -> Self {
        let tone = |channel| sine(300.0 + 170.0 * channel as f64, 44_100, frames);
        let tones: Vec<_> = (0..channels).map(tone).collect();
        let frame = |index| tones.iter().map(move |tone: &Vec<f32>| 0.5 * tone[index]);
        let source: Vec<_> = (0..frames).flat_map(frame).collect();
        let folder = tempfile::tempdir().unwrap();
        write(&folder.path().join("source.wav"), 44_100, channels, &source);
        Self { folder, source }
    }

    /// Runs a command, and gives the path that is its last word.
    fn run(&self, line: &str) -> PathBuf {
        let words: Vec<_> = line.split_whitespace().collect();
        let mut command = Command::new(words[0]);
        let output = command.args(&words[1..]).current_dir(&self.folder).output();
        let output = output.expect("`./test` installs sox and lame");
        assert!(output.status.success(), "{line}: {output:?}");
        self.folder.path().join(words[words.len() - 1])
    }

    fn sox(&self, output: &str) -> PathBuf {
        self.run(&format!("sox --no-dither source.wav {output}"))
    }

    fn lame(&self, options: &str) -> PathBuf {
        self.sox("-b 16 plain.wav");
        self.run(&format!("lame --quiet {options} plain.wav out.mp3"))
    }
}

fn measure(path: &Path) -> stomprack_files::Result<Summary> {
    Summary::measure(Reader::open(path)?, |_| ())
}

#[test]
fn every_encoding_gives_the_source_to_within_its_step() {
    let step = |bits: i32| 2f32.powi(1 - bits);
    let cases = [
        ("-b 8 a.wav", Format::Wav, step(8)),
        ("-b 16 a.wav", Format::Wav, step(16)),
        ("-b 24 a.wav", Format::Wav, step(24)),
        ("-b 24 -t wavpcm a.wav", Format::Wav, step(24)),
        ("-b 32 -e signed a.wav", Format::Wav, step(24)),
        ("-b 32 -e float a.wav", Format::Wav, step(24)),
        ("-b 64 -e float a.wav", Format::Wav, step(24)),
        ("-b 16 --endian big a.wav", Format::Wav, step(16)),
        ("-b 24 --endian big a.wav", Format::Wav, step(24)),
        ("-e a-law a.wav", Format::Wav, step(6)),
        ("-e mu-law a.wav", Format::Wav, step(6)),
        ("-b 24 a.w64", Format::Wav, step(24)),
        ("-b 8 a.aiff", Format::Aiff, step(8)),
        ("-b 16 a.aiff", Format::Aiff, step(16)),
        ("-b 24 a.aiff", Format::Aiff, step(24)),
        ("-b 16 a.aifc", Format::Aiff, step(16)),
        ("-b 32 -e float a.aifc", Format::Aiff, step(24)),
        ("-b 64 -e float a.aifc", Format::Aiff, step(24)),
        ("-b 16 a.flac", Format::Flac, step(16)),
        ("-b 24 a.flac", Format::Flac, step(24)),
        ("-b 16 -t flac misnamed.wav", Format::Flac, step(16)),
    ];
    for channels in [1, 2, 6] {
        let studio = Studio::new(channels, FRAMES);
        for (output, format, step) in cases {
            let (samples, reader) = read(&studio.sox(output));
            let found = (
                reader.format(),
                reader.rate(),
                reader.channels(),
                samples.len(),
            );
            assert_eq!(
                found,
                (format, 44_100, channels, channels * FRAMES),
                "{output}"
            );
            assert_eq!(reader.warnings(), [], "{output}");
            let error = worst_difference(&samples, &studio.source);
            assert!(error <= step, "{output}, {channels} channels: {error}");
        }
    }
}

#[test]
fn adpcm_decodes_as_sox_decodes_it() {
    for channels in [1, 2] {
        let studio = Studio::new(channels, FRAMES);
        for output in ["-e ima-adpcm a.wav", "-e ms-adpcm a.wav"] {
            let (samples, _) = read(&studio.sox(output));
            let (theirs, _) = read(&studio.run("sox a.wav -e signed -b 16 theirs.wav"));
            // SoX keeps the padding of the last block, and rounds IMA's steps another way.
            assert!((channels * FRAMES..=theirs.len()).contains(&samples.len()));
            let error = worst_difference(&samples, &theirs[..samples.len()]);
            assert!(error < 0.005, "{output}, {channels} channels: {error}");
        }
    }
}

#[test]
fn an_mp3_has_the_length_and_timing_of_its_source() {
    for channels in [1, 2] {
        let studio = Studio::new(channels, FRAMES);
        for options in ["-b 256", "-V 0", "-V 0 --add-id3v2 --pad-id3v2 --tt Riff"] {
            let (samples, reader) = read(&studio.lame(options));
            assert_eq!((reader.format(), reader.warnings()), (Format::Mp3, vec![]));
            assert_eq!(samples.len(), studio.source.len(), "{options}");
            // One frame out of step would be 0.021.
            let error = worst_difference(&samples[2_000..8_000], &studio.source[2_000..8_000]);
            assert!(error < 0.01, "{options}: {error}");
        }
    }
}

#[test]
fn an_mp3_with_no_length_tag_is_read_to_its_end() {
    let summary = measure(&Studio::new(1, FRAMES).lame("-V 2 -t")).unwrap();
    // The codec's delay and padding come to less than three of its frames.
    assert!((FRAMES..FRAMES + 3 * 1_152).contains(&(summary.frames as usize)));
    assert!((summary.peak - 0.5).abs() < 0.1);
}

#[test]
fn an_mp3_with_a_wrong_length_tag_is_read_to_its_end_with_a_warning() {
    let studio = Studio::new(1, FRAMES);
    let path = studio.lame("-V 2");
    let (whole, _) = read(&path);
    let mut bytes = fs::read(&path).unwrap();
    let count_at = 8 + bytes.windows(4).position(|tag| tag == b"Xing").unwrap();
    for packets in [0_u32, 1, 2, 5] {
        bytes[count_at..count_at + 4].copy_from_slice(&packets.to_be_bytes());
        // A changed tag keeps its delay only if it has no checksum to fail.
        let checksum_at = 34 + bytes.windows(4).position(|tag| tag == b"LAME").unwrap();
        bytes[checksum_at..checksum_at + 2].fill(0);
        fs::write(&path, &bytes).unwrap();
        let (samples, reader) = read(&path);
        assert!(
            (FRAMES..FRAMES + 3 * 1_152).contains(&samples.len()),
            "{packets}"
        );
        assert!(
            samples.windows(FRAMES).any(|part| part == whole),
            "{packets}"
        );
        let [warning] = &reader.warnings()[..] else {
            panic!("{:?}", reader.warnings());
        };
        assert!(warning.cause().contains("wrong length"), "{warning}");
    }
}

#[test]
fn a_32_bit_flac_is_read_with_its_33_bit_side_channel() {
    // Opposite channels at nearly full scale make the encoder store their difference.
    let tone = sine(300.0, 48_000, FRAMES);
    let level = |sample: f32| (f64::from(sample) * 2e9) as i32;
    let integers: Vec<_> = tone
        .iter()
        .flat_map(|sample| [level(*sample), -level(*sample)])
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    let options = flac_codec::encode::Options::best();
    let mut encoder = FlacSampleWriter::new(file.as_file(), options, 48_000, 32, 2, None).unwrap();
    encoder.write(&integers).unwrap();
    encoder.finalize().unwrap();

    let (samples, reader) = read(file.path());
    let wanted = integers
        .iter()
        .map(|integer| *integer as f32 / 2f32.powi(31));
    assert!(samples.iter().copied().eq(wanted));
    assert_eq!(reader.warnings(), []);
}

#[test]
fn a_flac_that_is_cut_before_its_first_frame_ends_is_refused() {
    let studio = Studio::new(2, FRAMES);
    let path = studio.sox("-b 16 a.flac");
    fs::write(&path, &fs::read(&path).unwrap()[..300]).unwrap();
    let refusal = measure(&path).unwrap_err();
    assert_eq!(refusal.cause(), "ends before any audio is found");
}

#[test]
fn a_piece_of_a_flac_stream_is_read_from_its_first_whole_frame() {
    let studio = Studio::new(2, 3 * FRAMES);
    let path = studio.sox("-b 16 a.flac");
    let (whole, _) = read(&path);
    let bytes = fs::read(&path).unwrap();
    fs::write(&path, &bytes[bytes.len() / 2..]).unwrap();
    let (part, reader) = read(&path);
    assert!(part.len() > whole.len() / 4 && whole.ends_with(&part));
    assert_eq!((reader.rate(), reader.warnings()), (44_100, vec![]));
}

#[test]
fn a_written_flac_is_what_sox_reads_and_its_clipping_is_told() {
    let studio = Studio::new(2, FRAMES);
    let path = studio.folder.path().join("ours.FLAC");
    let mut writer = Writer::create(&path, 44_100, 2).unwrap();
    writer.write(&studio.source).unwrap();
    assert_eq!(writer.warnings(), []);
    writer.write(&[1.5, -2.0]).unwrap();
    assert!(
        writer.warnings()[0]
            .cause()
            .starts_with("2 samples over full scale")
    );
    writer.finish().unwrap();

    let (theirs, _) = read(&studio.run("sox -t flac ours.FLAC -b 24 theirs.wav"));
    let wanted = [&studio.source[..], &[1.0, -1.0]].concat();
    assert!(worst_difference(&theirs, &wanted) <= 2f32.powi(-23));
    assert_eq!(read(&path).0, theirs);

    write(&path, 44_100, 2, &[]);
    assert_eq!(measure(&path).unwrap().frames, 0);
}

#[test]
fn one_channel_is_read_as_a_mono_file() {
    let studio = Studio::new(3, FRAMES);
    let path = studio.folder.path().join("source.wav");
    let mut reader = Reader::open(&path).unwrap().only_channel(2).unwrap();
    let mut samples = Vec::new();
    while let Some(block) = reader.next_block().unwrap() {
        samples.extend_from_slice(block);
    }
    assert!(samples.iter().eq(studio.source.iter().skip(1).step_by(3)));
    let refusal = Reader::open(&path).unwrap().only_channel(4).err().unwrap();
    assert_eq!(
        (reader.channels(), refusal.cause()),
        (1, "has no channel 4; it has 3")
    );
}

#[test]
fn a_file_that_is_cut_short_gives_what_is_there_with_a_warning() {
    let studio = Studio::new(2, 3 * FRAMES);
    let paths = ["-b 16 a.wav", "-b 16 a.aiff", "-b 16 a.flac"].map(|output| studio.sox(output));
    for path in paths.into_iter().chain([studio.lame("-b 128")]) {
        let ((whole, _), bytes) = (read(&path), fs::read(&path).unwrap());
        fs::write(&path, &bytes[..bytes.len() * 2 / 3]).unwrap();
        let (part, reader) = read(&path);
        assert!(
            part.len() > whole.len() / 3 && whole.starts_with(&part),
            "{path:?}"
        );
        assert!(
            reader.warnings()[0].cause().contains("cut short"),
            "{path:?}"
        );
    }
}

#[test]
fn a_damaged_flac_keeps_its_time_and_says_where() {
    let studio = Studio::new(1, 3 * FRAMES);
    let path = studio.sox("-b 16 a.flac");
    let ((whole, _), mut bytes) = (read(&path), fs::read(&path).unwrap());
    let middle = bytes.len() / 2;
    bytes[middle] ^= 0xFF;
    fs::write(&path, bytes).unwrap();
    let (samples, reader) = read(&path);
    assert!(samples.len() == whole.len() && samples.ends_with(&whole[25_000..]));
    assert!(reader.warnings()[0].cause().starts_with("is damaged at 0."));
}

#[test]
fn no_fault_in_a_header_panics_or_makes_up_much_audio() {
    let studio = Studio::new(2, 100);
    let outputs = [
        "-b 24 a.wav",
        "-e ms-adpcm b.wav",
        "-e ima-adpcm c.wav",
        "a.w64",
        "a.aifc",
        "-b 16 a.flac",
    ];
    for path in outputs
        .map(|output| studio.sox(output))
        .into_iter()
        .chain([studio.lame("-b 64")])
    {
        let whole = fs::read(&path).unwrap();
        for at in 0..whole.len().min(100) {
            let changed = [0, 0xFF].map(|byte| [&whole[..at], &[byte], &whole[at + 1..]].concat());
            for bytes in changed.iter().map(Vec::as_slice).chain([&whole[..at]]) {
                fs::write(&path, bytes).unwrap();
                match measure(&path) {
                    Ok(summary) => assert!(summary.frames < 10_000, "{path:?}, byte {at}"),
                    Err(error) => assert_eq!(error.path(), path),
                }
            }
        }
    }
}
