//! What holds for every effect in the list, in both voicings.

use std::collections::HashSet;

use stomprack_dsp::graph::{Memory, Plan};
use stomprack_dsp::knob::Position;
use stomprack_dsp::{EffectInfo, MAX_KNOBS, MAX_READOUTS, effects};
use stomprack_simd::Width;

use crate::measure::{SECOND, click, noise, peak, silence, sine};
use crate::rig::{Rig, index, series, stock};

fn patches() -> impl Iterator<Item = (&'static EffectInfo, Plan)> {
    effects::ALL
        .iter()
        .flat_map(|&info| [(info, series(&[info.key])), (info, stock(&[info.key]))])
}

/// Knobs anywhere, and often at an end of their travel.
fn random_knobs(seed: u32) -> [Position; MAX_KNOBS] {
    let shares = noise(seed, 0.75, 2 * MAX_KNOBS);
    std::array::from_fn(|id| Position::from_share(0.5 + f64::from(shares[MAX_KNOBS + id])))
}

/// Plays noise and tones while every knob jumps, at odd moments. Gives the bits of all that it saw.
fn perform(rig: &mut Rig) -> Vec<u32> {
    let mut seen = Vec::new();
    for (seed, frames) in (1..).zip([2_500, 1, 77, 3_001, 300, 4_999, 650, 2_222, 6_000]) {
        let tone = sine(110.0 * f64::from(seed), 0.4, frames);
        seen.extend(
            rig.stereo(&tone, &noise(seed, 0.02 * seed as f32, frames))
                .concat(),
        );
        seen.extend(rig.graph.readouts(index(0)).unwrap());
        rig.edit(0, |slot| {
            (slot.knobs, slot.dry) = (random_knobs(seed), (seed % 2) as f32)
        });
    }
    seen.into_iter().map(f32::to_bits).collect()
}

#[test]
fn any_block_size_gives_the_same_bits() {
    for (info, plan) in patches() {
        let expected = perform(&mut Rig::new(&plan));
        for blocks in [&[1][..], &[32], &[48], &[63], &[8_192], &[0, 5, 17, 100, 3]] {
            let mut rig = Rig::new(&plan);
            rig.blocks = blocks;
            assert!(
                perform(&mut rig) == expected,
                "{} in blocks of {blocks:?}",
                info.name
            );
        }
    }
}

#[test]
fn every_vector_width_gives_the_same_bits() {
    for (info, plan) in patches() {
        let expected = perform(&mut Rig::new(&plan));
        for width in Width::available() {
            let mut rig = Rig::with(&plan, Memory::on_heap(), width);
            rig.blocks = &[64, 37];
            assert!(
                perform(&mut rig) == expected,
                "{} on {}",
                info.name,
                width.name()
            );
        }
    }
}

#[test]
fn rubbish_in_the_lent_memory_is_never_heard() {
    for (info, plan) in patches() {
        let memory = Memory::lent(&mut [], vec![f32::NAN; info.memory + 16].leak());
        let mut rig = Rig::with(&plan, memory, Width::best());
        rig.blocks = &[64, 37];
        assert!(
            perform(&mut rig) == perform(&mut Rig::new(&plan)),
            "{}",
            info.name
        );
    }
}

#[test]
fn a_reset_repeats_the_performance() {
    for (info, plan) in patches() {
        let mut rig = Rig::new(&plan);
        let first = perform(&mut rig);
        rig.graph.reset();
        rig.graph.load(&plan);
        assert!(perform(&mut rig) == first, "{}", info.name);
    }
}

#[test]
fn what_is_not_a_number_counts_as_silence() {
    for (info, plan) in patches() {
        let (mut clean, mut spoilt) = (sine(220.0, 0.3, 4_000), sine(220.0, 0.3, 4_000));
        for (frame, fault) in [
            (100, f32::NAN),
            (900, f32::INFINITY),
            (901, -1e30),
            (2_000, 1e-40),
        ] {
            (clean[frame], spoilt[frame]) = (0.0, fault);
        }
        assert!(
            Rig::new(&plan).play(&spoilt) == Rig::new(&plan).play(&clean),
            "{}",
            info.name
        );
    }
}

#[test]
fn silence_gives_silence_even_while_knobs_move() {
    for (info, plan) in patches() {
        let mut rig = Rig::new(&plan);
        for seed in 0..6 {
            assert_eq!(peak(&rig.play(&silence(1_000))), 0.0, "{}", info.name);
            rig.edit(0, |slot| slot.knobs = random_knobs(seed));
        }
    }
}

#[test]
fn wild_knobs_keep_it_stable_and_its_readouts_in_range() {
    for (info, plan) in patches() {
        let mut rig = Rig::new(&plan);
        for seed in 0..150 {
            rig.edit(0, |slot| slot.knobs = random_knobs(seed));
            let output = rig.play(&noise(seed, 0.1, 1 + (seed as usize * 37) % 900));
            assert!(
                peak(&output) < 1e3,
                "{} reached {}",
                info.name,
                peak(&output)
            );
            for (readout, value) in info.readouts.iter().zip(rig.readouts()) {
                assert!(
                    (readout.range.0..=readout.range.1).contains(&value),
                    "{} shows {value}",
                    info.name
                );
            }
        }
    }
}

/// The output stage zeroes only what is below 1e-20, so this finds any loop that sticks above that.
#[test]
fn every_tail_ends_in_true_silence() {
    for (info, plan) in patches() {
        let mut rig = Rig::new(&plan);
        rig.play(&noise(1, 0.5, 2_000));
        let second = silence(SECOND);
        let ends = (0..40).any(|_| peak(&rig.play(&second)) == 0.0);
        assert!(ends, "{}", info.name);
    }
}

/// A drive has highs of its own, so a click is what passes both −60 dBFS and those.
#[test]
fn no_jump_of_a_knob_clicks() {
    const JUMP: usize = 12_055;
    let tone = sine(220.0, 0.3, 2 * JUMP);
    let mut faults = Vec::new();
    for (info, plan) in patches() {
        for (id, knob) in info.knobs.iter().enumerate() {
            let at = |position| {
                let mut plan = plan;
                plan.slots[0].knobs[id] = position;
                Rig::new(&plan)
            };
            let still = |position| click(&at(position).play(&tone), JUMP);
            let limit = (still(Position::MIN).max(still(Position::MAX)) + 6.0).max(-60.0);
            for (from, to) in [
                (Position::MIN, Position::MAX),
                (Position::MAX, Position::MIN),
            ] {
                // The tone fades in, or its own start would come back as an echo.
                let swell =
                    |(frame, sample): (usize, &f32)| sample * (frame as f32 / 2_000.0).min(1.0);
                let tone: Vec<f32> = tone.iter().enumerate().map(swell).collect();
                let output =
                    at(from).play_with(&tone, JUMP, |rig| rig.edit(0, |slot| slot.knobs[id] = to));
                if click(&output, JUMP) > limit {
                    faults.push((info.name, knob.name, to, click(&output, JUMP), limit));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}

/// These effects move a read head, so whether a jump clicks depends on where it finds that head.
#[test]
fn no_jump_of_a_knob_that_moves_a_head_clicks_at_any_moment() {
    const BETWEEN_JUMPS: usize = 9_001;
    let mut tone = sine(220.0, 0.3, 60 * BETWEEN_JUMPS);
    for (frame, sample) in tone[..4_000].iter_mut().enumerate() {
        *sample *= frame as f32 / 4_000.0;
    }
    let mut faults = Vec::new();
    for (effect, key) in [
        ("flanger", "delay"),
        ("flanger depth=100", "delay"),
        ("flanger delay=7", "depth"),
        ("chorus depth=100", "delay"),
        ("pitch", "shift"),
        ("pitch shift=24", "bend"),
        ("pitch shift=-24", "bend"),
        ("tape_delay", "time"),
    ] {
        let plan = series(&[effect]);
        let knobs = plan.slots[0].effect.unwrap().knobs;
        let id = knobs.iter().position(|knob| knob.key == key).unwrap();
        let ends = [Position::MIN, Position::MAX].into_iter().cycle();
        let mut rig = Rig::new(&plan);
        let mut output = Vec::new();
        for (piece, end) in tone.chunks(BETWEEN_JUMPS).zip(ends) {
            rig.edit(0, |slot| slot.knobs[id] = end);
            // The right side sweeps furthest.
            let [_, right] = rig.stereo(piece, piece);
            output.extend(right);
        }
        let click = click(&output, BETWEEN_JUMPS);
        if click > -60.0 {
            faults.push((effect, key, click));
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn switching_it_on_and_off_does_not_click() {
    let tone = sine(220.0, 0.3, 20_000);
    for (info, plan) in patches() {
        let own = click(&Rig::new(&plan).play(&tone), 16_000);
        let mut rig = Rig::new(&Plan::default());
        rig.graph.load(&{
            let mut off = plan;
            off.slots[0].enabled = false;
            off
        });
        let mut output = Vec::new();
        for piece in tone.chunks(5_013) {
            output.extend(rig.play(piece));
            rig.edit(0, |slot| slot.enabled = !slot.enabled);
        }
        let click = click(&output, 5_000);
        assert!(
            click < (own + 6.0).max(-60.0),
            "{} clicks at {click} dBFS",
            info.name
        );
    }
}

#[test]
fn its_table_fits_the_wire_and_the_patch_file() {
    let is_text = |text: &str| text.is_ascii() && (1..=80).contains(&text.len());
    let mut names = HashSet::new();
    for info in effects::ALL {
        assert!(
            is_text(info.name) && is_text(info.about) && info.short.len() == 3,
            "{}",
            info.name
        );
        assert!(info.knobs.len() <= MAX_KNOBS && info.readouts.len() <= MAX_READOUTS);
        for name in [info.id.to_string(), info.key.into(), info.short.into()] {
            assert!(names.insert(name), "{} repeats a name", info.name);
        }
        for knob in info.knobs {
            assert!(is_text(knob.name) && is_text(knob.about), "{}", knob.name);
            assert!(names.insert(format!("{}.{}", info.key, knob.key)));
            for position in (0..=127).map(Position::from_wire) {
                let text = knob.show_exactly(position).to_string();
                let read = knob.parse(&text).expect(&text);
                let alike = knob.value(read) == knob.value(position)
                    || knob.is_off(read) && knob.is_off(position);
                assert!(alike, "{} {text}", knob.name);
            }
        }
    }
}
