//! Each effect alone in a graph, and a board of eight under several kinds of work. An element is a frame.
#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use stomprack_dsp::graph::{Graph, Memory, Plan, SlotIndex, SlotPlan};
use stomprack_dsp::knob::Position;
use stomprack_dsp::{NoEngines, Voicing, effects};
use stomprack_simd::Width;

const FRAMES: usize = 4_096;
const BOARD: [&str; 8] = [
    "noise_gate",
    "compressor",
    "overdrive",
    "graphic_eq",
    "phaser",
    "chorus",
    "delay",
    "reverb",
];

struct Case<'a> {
    effects: &'a [&'a str],
    voicing: Voicing,
    block: usize,
    level: f32,
    /// What is done to the graph before each block, given the block's number.
    change: fn(&mut Graph, usize),
}

const PLAIN: Case<'_> = Case {
    effects: &BOARD,
    voicing: Voicing::Studio,
    block: 64,
    level: 0.5,
    change: |_, _| (),
};

fn sweep_a_band(graph: &mut Graph, block: usize) {
    let index = SlotIndex::new(3).expect("there are 12 slots");
    let mut slot = graph.plan().slots[index.get()];
    slot.knobs[2] = Position::from_fine(block as u16 * 4);
    graph.set_slot(index, slot);
}

fn reload(graph: &mut Graph, block: usize) {
    if block == 0 {
        let plan = *graph.plan();
        graph.load(&plan);
    }
}

fn time(criterion: &mut Criterion, name: &str, case: &Case<'_>) {
    let mut plan = Plan::default();
    plan.voicing = case.voicing;
    for (index, key) in SlotIndex::all().zip(case.effects) {
        plan.slots[index.get()] = SlotPlan::new(index, effects::by_key(key));
    }
    // The engines of the amp and the cabinet have benchmarks of their own.
    let loader = Box::new(NoEngines::default());
    let mut graph = Graph::new(Memory::on_heap(), loader, Width::best());
    graph.load(&plan);
    let saw: Vec<f32> = (0..FRAMES)
        .map(|frame| (frame % 256) as f32 / 256.0 - 0.5)
        .collect();
    let (mut left, mut right) = (saw.clone(), saw.clone());
    graph.process(&mut left, &mut right);

    let input: Vec<f32> = saw.iter().map(|sample| sample * case.level).collect();
    let mut group = criterion.benchmark_group("effects");
    group.throughput(Throughput::Elements(FRAMES as u64));
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            left.copy_from_slice(&input);
            right.copy_from_slice(&input);
            for (number, (left, right)) in left
                .chunks_mut(case.block)
                .zip(right.chunks_mut(case.block))
                .enumerate()
            {
                (case.change)(&mut graph, number);
                graph.process(black_box(left), black_box(right));
            }
        });
    });
}

fn effects(criterion: &mut Criterion) {
    for info in effects::ALL {
        time(
            criterion,
            info.key,
            &Case {
                effects: &[info.key],
                ..PLAIN
            },
        );
    }
    for (name, case) in [
        (
            "stock overdrive",
            Case {
                effects: &["overdrive"],
                voicing: Voicing::Stock,
                ..PLAIN
            },
        ),
        ("board", PLAIN),
        (
            "board in stock voicing",
            Case {
                voicing: Voicing::Stock,
                ..PLAIN
            },
        ),
        ("board in blocks of 16", Case { block: 16, ..PLAIN }),
        (
            "board in silence",
            Case {
                level: 0.0,
                ..PLAIN
            },
        ),
        (
            "board with a knob moving",
            Case {
                change: sweep_a_band,
                ..PLAIN
            },
        ),
        (
            "board changing patch",
            Case {
                change: reload,
                ..PLAIN
            },
        ),
    ] {
        time(criterion, name, &case);
    }
}

criterion_group!(benches, effects);
criterion_main!(benches);
