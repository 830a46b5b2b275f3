//! The common shapes of amp model. An element is a frame.
#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use stomprack_neural::{Player, Shape, random};
use stomprack_simd::Width;

const FRAMES: usize = 4_096;

fn models(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("model");
    group.throughput(Throughput::Elements(FRAMES as u64));
    let sound: Vec<_> = (0..FRAMES)
        .map(|frame| 0.2 * (0.03 * frame as f32).sin())
        .collect();
    let silence = vec![0.0; FRAMES];
    for shape in Shape::ALL.iter().filter(|shape| **shape != Shape::A2) {
        let model = random(*shape, 1);
        let vectors = Width::available().filter(|width| *width != Width::SCALAR);
        let widths = vectors.map(|width| (width.name(), width, 64, &sound));
        let others = [
            ("block 16", Width::best(), 16, &sound),
            ("silence", Width::best(), 64, &silence),
        ];
        for (name, width, block, input) in widths.chain(others) {
            let (mut player, mut samples) = (
                Player::with_width(model.largest(), 48_000, width),
                input.clone(),
            );
            group.bench_function(BenchmarkId::new(format!("{shape:?}"), name), |bencher| {
                bencher.iter(|| {
                    samples.copy_from_slice(input);
                    for block in samples.chunks_mut(block) {
                        player.process(black_box(block));
                    }
                });
            });
        }
    }
    group.finish();
}

criterion_group!(benches, models);
criterion_main!(benches);
