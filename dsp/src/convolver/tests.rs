use alloc::vec;
use alloc::vec::Vec;

use super::*;
use crate::AssetOptions;

/// Lengths on both sides of each change of plan.
const LENGTHS: [usize; 11] = [
    1, 31, 32, 33, 1_056, 1_057, 2_048, 4_320, 4_321, 34_784, 34_785,
];

fn noise(count: usize, mut state: u32) -> Vec<f32> {
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) as f32 / (1 << 24) as f32 - 0.5
    };
    (0..count).map(|_| next()).collect()
}

fn play(mut convolver: Convolver, input: &[f32], sizes: &[usize]) -> Vec<f32> {
    let mut samples = input.to_vec();
    let (mut rest, mut sizes) = (&mut samples[..], sizes.iter().cycle());
    while !rest.is_empty() {
        let size = rest.len().min(*sizes.next().unwrap());
        convolver.process(rest.split_off_mut(..size).unwrap());
    }
    samples
}

fn bits(samples: &[f32]) -> Vec<u32> {
    samples.iter().map(|sample| sample.to_bits()).collect()
}

fn options(own_level: bool, pedal_size: bool) -> AssetOptions {
    AssetOptions {
        own_level,
        pedal_size,
        size: None,
    }
}

#[test]
fn the_output_is_the_convolution_sum_with_no_latency() {
    for length in LENGTHS.into_iter().chain([MAX_TAPS]) {
        let (taps, input) = (noise(length, 1), noise(length + 40_000, 2));
        let output = play(Convolver::new(&taps, 0.5), &input, &[64]);
        // −100 dB of the output's level.
        let tolerance = 1e-5 * libm::sqrt(length as f64) / 24.0;
        for frame in (0..100).chain((0..input.len()).step_by(input.len() / 200)) {
            let pairs = taps.iter().zip(input[..=frame].iter().rev());
            let sum: f64 = pairs.map(|(a, b)| f64::from(*a) * f64::from(*b)).sum();
            let error = (f64::from(output[frame]) - 0.5 * sum).abs();
            assert!(
                error < tolerance,
                "{error} at frame {frame} of {length} taps"
            );
        }
    }
}

#[test]
fn every_width_and_cutting_gives_the_same_bits() {
    for length in [20, PEDAL_TAPS, 36_000] {
        let (taps, input) = (noise(length, 3), noise(length + 2_000, 4));
        let expected = bits(&play(Convolver::new(&taps, 1.0), &input, &[8_192]));
        for width in Width::available() {
            let convolver = Convolver::with_width(&taps, 1.0, width);
            let output = play(convolver, &input, &[0, 1, 48, 63, 1, 7, 500]);
            assert!(bits(&output) == expected, "{length} taps, {width:?}");
        }
    }
}

#[test]
fn faint_input_and_faults_are_silence_and_a_burst_ends_in_zeros() {
    let convolver = Convolver::new(&noise(5_000, 5), 1.0);
    let mut input = vec![1e-30; 12_000];
    input[..4].copy_from_slice(&[f32::NAN, f32::NEG_INFINITY, 1e30, 1e-40]);
    assert!(bits(&play(convolver.clone(), &input, &[64])) == [0; 12_000]);
    input[..100].fill(1.0);
    let output = play(convolver, &input, &[64]);
    assert!(output[5_000] != 0.0 && bits(&output[9_000..]) == [0; 3_000]);
}

#[test]
fn no_tick_has_more_than_one_step_over_its_share_of_the_work() {
    for shape in LENGTHS.into_iter().chain([MAX_TAPS]).flat_map(plan::stages) {
        let transforms = 2 * shape.passes() * shape.ticks();
        assert_eq!(shape.steps_due(shape.ticks()), transforms + shape.rows());
        let (forward, product) = (transforms / 2, shape.product());
        let work = |ticks| {
            let steps = shape.steps_due(ticks);
            let products = steps.saturating_sub(forward).min(shape.rows());
            products * product + (steps - products) * shape::BUTTERFLY
        };
        let most = work(shape.ticks()) / shape.ticks() + product.max(shape::BUTTERFLY);
        assert!((0..shape.ticks()).all(|tick| work(tick + 1) - work(tick) <= most));
    }
}

#[test]
fn the_pedals_longest_response_fits_its_budget() {
    assert!(cost(PEDAL_TAPS) < 700 && memory(PEDAL_TAPS) < 44 << 10);
}

#[test]
fn levelling_undoes_a_plain_gain_and_ignores_delay_and_polarity() {
    let gain = |taps: &[f32]| Ir::new(taps.to_vec()).unwrap().levelling_gain();
    assert_eq!(gain(&[1.0]), 1.0);
    assert!((gain(&[0.0, 0.0, -8.0]) - 0.125).abs() < 1e-6);
    let ir = Ir::new(vec![8.0]).unwrap();
    assert_eq!(
        play(
            ir.engine(options(false, false), Width::best()),
            &[0.5],
            &[1]
        ),
        [0.5]
    );
    assert_eq!(
        play(ir.engine(options(true, false), Width::best()), &[0.5], &[1]),
        [4.0]
    );
}

#[test]
fn the_desktop_at_the_pedals_size_has_the_bits_of_the_uploaded_cut() {
    let (ir, input) = (Ir::new(noise(5_000, 6)).unwrap(), noise(3_000, 7));
    let uploaded = Ir::from_bytes(&ir.for_pedal().to_bytes()).unwrap();
    assert_eq!(uploaded.taps().len(), PEDAL_TAPS);
    assert_eq!(uploaded.taps()[..1_792], ir.taps()[..1_792]);
    assert!(uploaded.taps()[PEDAL_TAPS - 1].abs() < 1e-4);
    assert_eq!(uploaded.for_pedal(), uploaded);
    let desktop = play(
        ir.engine(options(false, true), Width::best()),
        &input,
        &[64],
    );
    let pedal = play(
        uploaded.engine(options(false, false), Width::best()),
        &input,
        &[32],
    );
    assert!(bits(&desktop) == bits(&pedal));
    assert_eq!(ir.cost(options(false, true)), cost(PEDAL_TAPS));
}

#[test]
fn a_cut_that_leaves_only_noise_is_raised_by_12_db_at_most() {
    let mut taps = vec![1e-6; 3_000];
    taps[2_500] = 1.0;
    let ir = Ir::new(taps).unwrap();
    assert_eq!(ir.for_pedal().levelling_gain(), 4.0 * ir.levelling_gain());
}

/// Taps of 1 and −0.5, and a gain of 2.
const VERSION_1: &[u8] = b"SRIR\x01\0\0\0\x02\0\0\0\0\0\0\x40\0\0\x80\x3F\0\0\0\xBF";

#[test]
fn version_1_opens_and_is_written_back_the_same() {
    let ir = Ir::from_bytes(VERSION_1).unwrap();
    assert_eq!((ir.taps(), ir.levelling_gain()), (&[1.0, -0.5][..], 2.0));
    assert_eq!(ir.to_bytes(), VERSION_1);
    assert_eq!(ir.checksum(), crc32fast::hash(VERSION_1));
    assert_eq!(Ir::stored_len(&VERSION_1[..16]), Ok(24));
}

#[test]
fn damaged_bytes_are_refused_with_the_cause() {
    let changed = |at: usize, word: u32| {
        let mut bytes = VERSION_1.to_vec();
        bytes[at..at + 4].copy_from_slice(&word.to_le_bytes());
        Ir::from_bytes(&bytes).unwrap_err()
    };
    assert_eq!(changed(0, 0), IrError::Foreign);
    assert_eq!(changed(4, 2), IrError::Version(2));
    assert_eq!(changed(8, u32::MAX), IrError::Length(u32::MAX as usize));
    assert_eq!(
        changed(8, 3),
        IrError::Size {
            found: 24,
            expected: 28
        }
    );
    assert_eq!(changed(12, 0), IrError::Level);
    assert_eq!(changed(20, f32::NAN.to_bits()), IrError::Tap(1));
    assert!((0..24).all(|length| Ir::from_bytes(&VERSION_1[..length]).is_err()));
    assert_eq!(Ir::new(vec![0.0; 9]), Err(IrError::Level));
}

#[test]
fn the_factory_cabinets_keep_their_places_and_checksums_and_fit_the_pedal() {
    let pinned = [
        ("1x12 Open", 0x88A4_E349),
        ("2x12 Open", 0x9702_6BE7),
        ("4x12 Vintage", 0xD73A_E6D2),
        ("4x12 Modern", 0xF1B6_82C3),
        ("2x12 Closed", 0xE552_FEDB),
        ("4x10 Open", 0x4A0D_3F47),
        ("1x8 Practice", 0x21CA_6EEE),
        ("1x15 Bass", 0xEF68_BB59),
        ("8x10 Bass", 0x1D8B_CCDC),
    ];
    assert_eq!(FACTORY.len(), pinned.len());
    for (cabinet, pinned) in FACTORY.iter().zip(pinned) {
        let ir = Ir::from_bytes(cabinet.bytes).unwrap();
        assert_eq!((cabinet.name, ir.checksum()), pinned);
        assert!(ir.taps().len() <= PEDAL_TAPS);
        assert!((ir.levelling_gain() - 1.0).abs() < 0.01);
    }
}

/// The Cortex-M7 gave this hash in QEMU. Patches sound the same only while it holds.
#[test]
fn the_bits_of_the_output_are_pinned() {
    let engine = Ir::new(noise(PEDAL_TAPS, 1))
        .unwrap()
        .engine(options(false, false), Width::best());
    let output = bits(&play(engine, &noise(8_192, 2), &[32]));
    let hash = output
        .iter()
        .fold(0u32, |hash, word| hash.wrapping_mul(16_777_619) ^ word);
    assert_eq!(hash, 0x620F_3866);
}
