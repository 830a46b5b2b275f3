use assert_no_alloc::{assert_no_alloc, violation_count};
use stomprack_files::audio::Resampler;

use super::{bits, gain_at, noise, sine, worst_difference};

/// 47,999 Hz has too many phases to store, so it is interpolated.
const HOST_RATES: [u32; 6] = [22_050, 44_100, 47_999, 88_200, 96_000, 192_000];

fn round_trip(rate: u32, samples: &mut [f32]) -> usize {
    let mut resampler = Resampler::<1>::new(rate, 48_000).unwrap();
    resampler.process([samples], |_| ());
    resampler.latency() as usize
}

#[test]
fn a_tone_comes_back_exactly_the_reported_latency_later() {
    for rate in HOST_RATES {
        let tone = sine(5_000.0, rate, 1_500);
        let mut output = tone.clone();
        let latency = round_trip(rate, &mut output);
        let error = worst_difference(&output[500 + latency..][..500], &tone[500..1_000]);
        assert!(error < 1e-4, "{error} at {rate} Hz");
    }
}

#[test]
fn the_round_trip_is_flat_to_18_khz_where_the_rate_allows() {
    for rate in HOST_RATES {
        let mut response = vec![0.0; 800];
        response[0] = 1.0;
        round_trip(rate, &mut response);
        let top = (0.42 * f64::from(rate)).min(18_000.0);
        for hertz in (0..=36).map(|step| top * f64::from(step) / 36.0) {
            let gain = gain_at(&response, hertz, rate);
            assert!(gain.abs() < 0.02, "{gain} dB at {hertz} of {rate} Hz");
        }
    }
}

#[test]
fn what_the_inner_rate_cannot_hold_is_90_db_down() {
    for hertz in [24_100.0, 30_000.0, 47_000.0] {
        let mut tone = sine(hertz, 96_000, 1_000);
        round_trip(96_000, &mut tone);
        assert!(worst_difference(&tone[500..], &[0.0; 500]) < 3.2e-5);
    }
}

#[test]
fn any_cutting_gives_the_same_samples_without_allocating() {
    for rate in HOST_RATES {
        let mut resampler = Resampler::<1>::new(rate, 48_000).unwrap();
        let mut play = |sizes: &[usize]| {
            let (mut samples, mut inner_frames) = (noise(1_500), 0);
            assert_no_alloc(|| {
                resampler.reset();
                let (mut rest, mut sizes) = (&mut samples[..], sizes.iter().cycle());
                while !rest.is_empty() {
                    let size = rest.len().min(*sizes.next().unwrap());
                    let block = rest.split_off_mut(..size).unwrap();
                    resampler.process([block], |[inner]| inner_frames += inner.len());
                }
            });
            assert_eq!(inner_frames, (1_500 * 48_000usize).div_ceil(rate as usize));
            bits(&samples)
        };
        assert_eq!(play(&[8_192]), play(&[0, 1, 48, 63, 1, 1, 300]));
    }
    assert_eq!(violation_count(), 0);
}

#[test]
fn equal_rates_pass_every_bit_with_no_latency() {
    let words = [-16_777_215.0, -0.0, 1e-40, f32::NAN];
    let mut samples = words;
    assert_eq!(round_trip(48_000, &mut samples), 0);
    assert_eq!(bits(&samples), bits(&words));
}

#[test]
fn an_absurd_rate_is_refused_with_the_range() {
    let error = Resampler::<1>::new(0, 48_000).unwrap_err();
    assert!(error.to_string().contains("1000 to 768000 Hz"));
}
