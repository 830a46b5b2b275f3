//! Files written by SoX and LAME.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use stomprack_files::audio::{Format, Reader, Summary};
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
