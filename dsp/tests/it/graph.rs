//! Routes, blends, and the ways from one patch to another.

use stomprack_dsp::graph::{Load, Memory, Plan, Route, SlotPlan};
use stomprack_simd::Width;

use crate::measure::{
    SECOND, assert_near, click, decibels, distance, impulse, noise, peak, response, rms, silence,
    sine,
};
use crate::rig::{Rig, index, series, stock, turn};

const HALF: &str = "mixer mix_a=50, mix_b=50";
const WHOLE: &str = "mixer mix_a=100, mix_b=100";
const ECHO: &str = "delay time=100, feedback=80, mix=50";

/// What becomes of a first frame of 0.4 left and 0.2 right. The DC blockers leave that alone.
#[track_caller]
fn assert_gives(plan: &Plan, expected: [f64; 2]) {
    for (channel, expected) in Rig::new(plan).stereo(&[0.4], &[0.2]).iter().zip(expected) {
        assert_near(channel[0].into(), expected, 1e-4);
    }
}

fn edited(mut plan: Plan, slot: usize, edit: impl FnOnce(&mut SlotPlan)) -> Plan {
    edit(&mut plan.slots[slot]);
    plan
}

/// A short note, and then silence.
fn note(frames: usize) -> Vec<f32> {
    let swell = sine(10.0, 1.0, 2_400);
    let note = sine(440.0, 0.3, 2_400)
        .into_iter()
        .zip(swell)
        .map(|(tone, swell)| tone * swell);
    note.chain(silence(frames - 2_400)).collect()
}

#[test]
fn each_channel_takes_its_own_side_of_its_source() {
    let routed = |routes| edited(series(&[HALF, HALF, WHOLE]), 2, |slot| slot.routes = routes);
    assert_gives(&routed([Route::Input, Route::Slot(index(0))]), [0.4, 0.1]);
    assert_gives(&routed([Route::Slot(index(1)), Route::Input]), [0.1, 0.2]);
    assert_gives(
        &routed([Route::Slot(index(2)), Route::Slot(index(7))]),
        [0.0, 0.0],
    );
}

#[test]
fn a_disabled_slot_gives_the_running_signal_whatever_its_routes() {
    let plan = edited(series(&[HALF, HALF, WHOLE]), 1, |slot| {
        (slot.enabled, slot.routes) = (false, [Route::Input; 2])
    });
    assert_gives(&plan, [0.2, 0.1]);
}

#[test]
fn the_mono_sums_come_before_and_after_the_effect_and_the_blend_last() {
    let plan = series(&["mixer mix_a=100, mix_b=0"]);
    assert_gives(&edited(plan, 0, |slot| slot.mono_in = true), [0.3, 0.0]);
    assert_gives(&edited(plan, 0, |slot| slot.mono_out = true), [0.2, 0.2]);
    assert_gives(
        &edited(plan, 0, |slot| {
            (slot.mono_out, slot.dry, slot.wet) = (true, 0.5, 0.25)
        }),
        [0.25, 0.15],
    );
}

#[test]
fn bypass_leaves_only_the_gains() {
    let mut rig = Rig::new(&series(&["fuzz", ECHO]));
    rig.graph.set_gains(4.0, 0.5);
    rig.graph.set_bypass(true);
    assert_eq!(rig.play(&noise(1, 0.25, 500)), noise(1, 0.5, 500));
    let peaks = rig.graph.take_peaks();
    assert_eq!(
        (peaks.input, f64::from(peaks.output)),
        (2.0 * peaks.output, peak(&noise(1, 0.5, 500)))
    );
}

#[test]
fn eight_stock_slots_lose_the_bass_that_studio_slots_keep() {
    let at_low_e = |plan| response(&Rig::new(&plan).play(&impulse(1.0, SECOND)), 82.4);
    assert_near(at_low_e(stock(&[WHOLE; 8])), -6.7, 0.2);
    assert_near(at_low_e(series(&[WHOLE; 8])), 0.0, 0.1);
}

#[test]
fn twelve_delays_each_have_a_line_of_their_own() {
    let output =
        Rig::new(&stock(&["delay time=10, feedback=0, mix=100"; 12])).play(&impulse(0.5, 9_600));
    assert_eq!(
        output.iter().position(|&sample| sample != 0.0),
        Some(12 * 480)
    );
}

type Change = fn(&mut Rig);

const CHANGES: [(&str, Change); 13] = [
    ("type", |rig| {
        rig.edit(0, |slot| *slot = series(&["phaser"]).slots[0])
    }),
    ("off", |rig| rig.edit(0, |slot| slot.effect = None)),
    ("enable", |rig| {
        rig.edit(1, |slot| slot.enabled = !slot.enabled)
    }),
    ("route", |rig| {
        rig.edit(1, |slot| slot.routes = [Route::Input; 2])
    }),
    ("no route", |rig| {
        rig.edit(1, |slot| slot.routes = [Route::Silence; 2])
    }),
    ("mono", |rig| {
        rig.edit(0, |slot| (slot.mono_in, slot.mono_out) = (true, true))
    }),
    ("blend", |rig| {
        rig.edit(0, |slot| (slot.dry, slot.wet) = (1.0, 0.1))
    }),
    ("gains", |rig| rig.graph.set_gains(0.5, 0.5)),
    ("bypass", |rig| rig.graph.set_bypass(true)),
    ("tempo", |rig| rig.graph.set_tempo(Some(999.0))),
    ("tuner", |rig| {
        rig.edit(11, |slot| slot.effect = series(&["tuner"]).slots[0].effect)
    }),
    ("patch", |rig| {
        rig.graph.load(&series(&["reverb", "cabinet_ir"]))
    }),
    ("other patch", |rig| {
        rig.graph.load(&stock(&["neural_amp", "delay time=20"]))
    }),
];

/// A tone that starts softly, while the changes come `gap` frames apart.
fn play_changes(changes: &[Change], gap: usize, blocks: &'static [usize]) -> Vec<f32> {
    let mut rig = Rig::new(&series(&["chorus", "delay time=30, mix=30"]));
    rig.blocks = blocks;
    let mut tone = sine(220.0, 0.3, 14_000 + gap * changes.len());
    (0..2_000).for_each(|frame| tone[frame] *= frame as f32 / 2_000.0);
    let mut output = rig.play(&tone[..6_007]);
    for change in changes {
        change(&mut rig);
        output.extend(rig.play(&tone[output.len()..][..gap]));
    }
    output.extend(rig.play(&tone[output.len()..]));
    output
}

#[test]
fn every_change_starts_on_its_frame_and_none_clicks() {
    let still = play_changes(&[|_| ()], 1, &[64]);
    for (name, change) in CHANGES {
        let output = play_changes(&[change], 1, &[64]);
        assert!(
            output[..6_007] == still[..6_007] && output[..6_030] != still[..6_030],
            "{name}"
        );
        assert!(
            click(&output, 5_000) < -70.0,
            "{name} clicks at {}",
            click(&output, 5_000)
        );
    }
}

#[test]
fn a_change_during_another_neither_clicks_nor_depends_on_the_block_size() {
    for (first, second) in CHANGES
        .iter()
        .flat_map(|first| CHANGES.map(|second| (first, second)))
    {
        for gap in [250, 700] {
            let output = play_changes(&[first.1, second.1, first.1], gap, &[64]);
            let names = (first.0, second.0, gap);
            assert!(
                click(&output, 5_000) < -60.0,
                "{names:?} clicks at {}",
                click(&output, 5_000)
            );
            assert!(
                output == play_changes(&[first.1, second.1, first.1], gap, &[23, 100]),
                "{names:?}"
            );
        }
    }
}

#[test]
fn after_a_storm_of_changes_it_plays_what_was_last_asked() {
    let last = series(&["cabinet_ir", HALF]);
    let mut rig = Rig::new(&series(&["chorus", ECHO]));
    for (round, chance) in noise(5, 1e4, 400).into_iter().enumerate() {
        rig.play(&silence(round * 7 % 300 + 1));
        CHANGES[chance.abs() as usize % CHANGES.len()].1(&mut rig);
    }
    rig.graph.load(&last);
    rig.graph.set_bypass(false);
    rig.play(&silence(5_000));
    let input = noise(1, 0.3, 1_000);
    assert_eq!(rig.play(&input), Rig::new(&last).play(&input));
}

#[test]
fn a_change_to_another_slot_leaves_a_tail_untouched() {
    let (plan, input) = (series(&[HALF, ECHO]), note(SECOND));
    let output =
        Rig::new(&plan).play_with(&input, 20_000, |rig| rig.edit(5, |slot| slot.wet = 0.3));
    assert!(rms(&output[30_000..]) > 1e-3 && output == Rig::new(&plan).play(&input));
}

#[test]
fn echoes_and_reverb_ring_out_across_a_change_of_patch() {
    for effect in [
        ECHO,
        "tape_delay time=100, feedback=80",
        "sweep_delay time=100, feedback=80",
        "reverb",
        "hall",
        "plate",
    ] {
        let (plan, input) = (
            series(&["compressor", effect, "graphic_eq band_400=6"]),
            note(SECOND),
        );
        let still = Rig::new(&plan).play(&input);
        let output =
            Rig::new(&plan).play_with(&input, 9_000, |rig| rig.graph.load(&series(&["fuzz"])));
        assert!(peak(&still[20_000..]) > 1e-4, "{effect}");
        assert!(
            distance(&output, &still) < 1e-5,
            "{effect}: {}",
            distance(&output, &still)
        );
    }
}

#[test]
fn the_old_patch_hears_nothing_new_and_is_let_go_once_it_is_quiet() {
    let mut rig = Rig::new(&series(&["delay time=100, feedback=0, mix=100"]));
    rig.play_with(&silence(2_500), 1_000, |rig| {
        rig.graph.load(&Plan::default())
    });
    assert_eq!(rig.graph.longest_gap(), 4_800);
    assert_eq!(rig.play(&note(SECOND)), note(SECOND));
    assert_eq!(rig.graph.longest_gap(), 0);
}

#[test]
fn a_disabled_slot_rings_out_only_if_it_has_trails() {
    for trails in [false, true] {
        let (plan, input) = (
            edited(series(&[ECHO]), 0, |slot| slot.trails = trails),
            note(SECOND),
        );
        let mut rig = Rig::new(&plan);
        let output = rig.play_with(&input, 3_000, |rig| {
            rig.edit(0, |slot| slot.enabled = false)
        });
        let expected = if trails {
            Rig::new(&plan).play(&input)
        } else {
            silence(SECOND)
        };
        assert_eq!(output[4_000..], expected[4_000..]);
    }
}

#[test]
fn a_slot_with_trails_rings_out_across_bypass_and_hears_nothing_meanwhile() {
    for trails in [false, true] {
        let plan = edited(series(&[HALF, ECHO, HALF]), 1, |slot| slot.trails = trails);
        let mut rig = Rig::new(&plan);
        let played = [note(10_000), note(20_000)].concat();
        let output = rig.play_with(&played, 3_000, |rig| rig.graph.set_bypass(true));
        let tail = if trails {
            Rig::new(&plan).play(&note(30_000))
        } else {
            silence(30_000)
        };
        let expected: Vec<f32> = tail
            .iter()
            .zip(&played)
            .map(|(tail, played)| tail + played)
            .collect();
        assert!(
            distance(&output[4_000..], &expected[4_000..]) < 1e-4,
            "{trails}"
        );
    }
}

#[test]
fn a_loop_is_no_part_of_a_tail() {
    let mut plan = series(&[ECHO, "looper action=record"]);
    plan.slots[0].trails = true;
    let changes: [Change; 2] = [
        |rig| rig.graph.set_bypass(true),
        |rig| rig.graph.load(&Plan::default()),
    ];
    for change in changes {
        let mut rig = Rig::new(&plan);
        rig.play_with(&note(12_000), 9_600, |rig| {
            rig.edit(1, |slot| turn(slot, "action=play"))
        });
        change(&mut rig);
        let output = rig.play(&silence(4 * SECOND));
        assert!(peak(&output[2_000..9_600]) > 0.01 && peak(&output[3 * SECOND..]) < 1e-3);
    }
}

#[test]
fn a_change_of_patch_is_never_louder_than_the_louder_of_the_two() {
    let patch = |drive: &str, input, output| {
        let mut plan = series(&[drive, "reverb"]);
        (plan.input_gain, plan.output_gain) = (input, output);
        plan
    };
    let (hot, cool) = (
        patch("fuzz level=20", 8.0, 0.1),
        patch("overdrive drive=0", 0.1, 3.0),
    );
    for input in [
        sine(220.0, 0.3, SECOND),
        sine(331.0, 0.3, SECOND),
        noise(1, 0.3, SECOND),
    ] {
        let louder = [hot, cool]
            .map(|plan| peak(&Rig::new(&plan).play(&input)))
            .into_iter()
            .fold(0.0, f64::max);
        for (from, to) in [(hot, cool), (cool, hot)] {
            let output = Rig::new(&from).play_with(&input, 24_055, |rig| rig.graph.load(&to));
            assert!(
                decibels(peak(&output) / louder) < 1.0,
                "{}",
                decibels(peak(&output) / louder)
            );
        }
    }
}

#[test]
fn a_tail_is_faded_out_if_the_pedal_could_not_run_it_beside_the_new_patch() {
    let mut heavy = series(&["neural_amp"]);
    heavy.slots[0].asset.as_mut().unwrap().cost +=
        Load::PEDAL.instructions - heavy.load().instructions;
    assert!(heavy.load().fits_pedal());
    let output =
        Rig::new(&series(&["hall"])).play_with(&note(SECOND), 9_000, |rig| rig.graph.load(&heavy));
    assert!(
        peak(&output[8_000..9_000]) > 1e-3
            && peak(&output[10_000..]) == 0.0
            && click(&output, 8_000) < -60.0
    );
}

#[test]
fn a_tail_gives_up_its_memory_to_the_new_patch() {
    let plan = series(&["delay time=10, feedback=0, mix=100"]);
    let memory = Memory::lent(&mut [], silence(plan.load().memory + 16).leak());
    let mut rig = Rig::with(&series(&[ECHO]), memory, Width::best());
    rig.play_with(&note(12_000), 3_000, |rig| rig.graph.load(&plan));
    assert_eq!(
        rig.play(&impulse(0.5, 1_000)),
        Rig::new(&plan).play(&impulse(0.5, 1_000))
    );
}

#[test]
fn a_new_model_fades_in_after_the_old_has_faded_out() {
    let (plan, tone) = (series(&["neural_amp"]), sine(220.0, 0.1, 12_000));
    let swap = |slot: &mut SlotPlan| slot.asset.as_mut().unwrap().checksum = 3;
    let output = Rig::new(&plan).play_with(&tone, 5_000, |rig| rig.edit(0, swap));
    assert!(click(&output, 4_000) < -70.0 && peak(&output[5_500..5_560]) < 0.01);
    assert_near(
        rms(&output[9_600..]) / rms(&output[2_400..4_800]),
        3.0,
        0.01,
    );
}

#[test]
fn a_model_that_fails_is_reported_once_and_its_slot_passes_the_signal() {
    let mut rig = Rig::new(&edited(series(&["neural_amp output=20"]), 0, |slot| {
        slot.asset.as_mut().unwrap().checksum = 0
    }));
    assert_eq!(rig.play(&noise(1, 0.3, 500)), noise(1, 0.3, 500));
    assert_eq!(
        [rig.graph.take_failure(), rig.graph.take_failure()],
        [Some(index(0)), None]
    );
}

#[test]
fn a_tuner_in_any_slot_mutes_the_output_and_hears_the_input() {
    let mut rig = Rig::new(&series(&["pitch shift=5, mix=100", "tuner", "reverb"]));
    assert_eq!(peak(&rig.play(&sine(440.0, 0.3, 12_000))), 0.0);
    assert_eq!(rig.graph.readouts(index(1)).unwrap()[0], 9.0);
}
