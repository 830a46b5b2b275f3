//! The convolver, from a cabinet's length to the longest room. An element is a frame.
#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use stomprack_dsp::Engine;
use stomprack_dsp::convolver::{Convolver, MAX_TAPS, PEDAL_TAPS};

/// The largest partition, so that every pass does the same work.
const FRAMES: usize = 16_384;
const HALF_SECOND: usize = 24_000;

fn chirp(length: usize) -> Vec<f32> {
    (0..length)
        .map(|frame| 0.1 * (1e-4 * (frame as f32).powi(2)).sin())
        .collect()
}

fn convolver(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("convolver");
    group.throughput(Throughput::Elements(FRAMES as u64));
    let (sound, silence) = (chirp(FRAMES), vec![0.0; FRAMES]);
    let lengths =
        [1_024, PEDAL_TAPS, HALF_SECOND, MAX_TAPS].map(|taps| ("block 64", taps, 64, &sound));
    let others = [
        ("block 16", HALF_SECOND, 16, &sound),
        ("silence", HALF_SECOND, 64, &silence),
    ];
    for (name, taps, block, input) in lengths.into_iter().chain(others) {
        let (mut convolver, mut samples) = (Convolver::new(&chirp(taps), 1.0), input.clone());
        group.bench_function(BenchmarkId::new(name, taps), |bencher| {
            bencher.iter(|| {
                samples.copy_from_slice(input);
                for block in samples.chunks_mut(block) {
                    convolver.process(black_box(block));
                }
            });
        });
    }
    group.finish();
}

criterion_group!(benches, convolver);
criterion_main!(benches);
