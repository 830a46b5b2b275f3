use std::collections::VecDeque;

use stomprack_files::audio::{Options, Processor, Reader, Report, stream};

use super::{bits, noise, read, sine, worst_difference, write};

/// Adds one echo at 48 kHz.
struct Echo(VecDeque<f32>);

impl Processor<1> for Echo {
    fn rate(&self) -> Option<u32> {
        Some(48_000)
    }

    fn process(&mut self, [block]: [&mut [f32]; 1]) {
        for sample in block {
            self.0.push_back(*sample);
            *sample += self.0.pop_front().unwrap();
        }
    }

    fn longest_silence(&self) -> u64 {
        self.0.len() as u64
    }
}

fn play(input: &[f32], rate: u32, tail: Option<f64>, block: usize) -> (Vec<f32>, Report) {
    let folder = tempfile::tempdir().unwrap();
    let (from, to) = (folder.path().join("in.wav"), folder.path().join("out.wav"));
    write(&from, rate, 1, input);
    let mut options = Options::default();
    (options.tail, options.block) = (tail, block);
    let mut echo = Echo(vec![0.0; 12_000].into());
    let reader = Reader::open(&from).unwrap();
    let report = stream(reader, &mut echo, &to, options, &mut |_| ()).unwrap();
    let (samples, reader) = read(&to);
    assert_eq!((reader.rate(), report.frames), (rate, samples.len() as u64));
    (samples, report)
}

#[test]
fn with_no_tail_the_output_lines_up_with_the_input_at_any_rate() {
    for rate in [44_100, 48_000, 96_000] {
        let tone = sine(1_000.0, rate, 1_000);
        let (output, _) = play(&tone, rate, Some(0.0), 256);
        assert_eq!(output.len(), tone.len());
        assert!(worst_difference(&output[200..800], &tone[200..800]) < 1e-4);
    }
}

#[test]
fn an_echo_after_a_silence_is_waited_for() {
    let (output, _) = play(&[1.0, 0.0], 48_000, None, 256);
    assert_eq!(output[12_000], 1.0);
    assert!(output.len() < 12_010);
}

#[test]
fn a_tail_that_is_asked_for_has_that_length() {
    assert_eq!(play(&[1.0; 10], 48_000, Some(0.5), 64).0.len(), 24_010);
}

#[test]
fn the_block_size_changes_neither_the_samples_nor_the_length() {
    let [short, long] = [63, 8_192].map(|block| play(&noise(500), 44_100, None, block).0);
    assert_eq!(bits(&short), bits(&long));
}

#[test]
fn samples_that_are_not_numbers_play_as_silence_with_a_warning() {
    let (output, report) = play(&[0.5, f32::NAN, f32::INFINITY], 48_000, Some(0.0), 64);
    assert_eq!(output, [0.5, 0.0, 0.0]);
    assert!(report.warnings[0].cause().starts_with("2 NaN"));
}
