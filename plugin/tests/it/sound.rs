//! What comes out of the main output.

use clack_extensions::tail::TailLength;
use stomprack_files::performance::offline_pedal;
use stomprack_link::testing::wait_until;
use stomprack_pedal::Message;
use stomprack_plugin::Param;
use stomprack_sysex::pedal::Sender;
use vmidi::{Mode, Word};

use crate::allocations;
use crate::host::Host;
use crate::support::*;
use crate::take::{Sent, Take};

#[test]
fn the_counter_sees_the_plugins_allocations() {
    let mut host = Host::new();
    // Reading a state takes the plugin a buffer, and this host none.
    assert!(allocations::count(|| host.load(b"something else")).1 > 0);
}

#[test]
fn audio_and_vmidi_words_give_the_pedals_own_samples_to_the_bit() {
    for mode in [Mode::Scaled, Mode::Raw] {
        let (state, library) = board();
        let mut pedal = offline_pedal(state.patch(), &library);
        let mut take = Take::of(noise(24_000, 1));
        (take.audio[1], take.words) = (noise(24_000, 2), vec![0.0; 24_000]);
        let (mut expected, mut played) = (take.audio.clone(), 0);
        for (value, start) in (0..).step_by(3).zip((100..24_000).step_by(777)) {
            let bytes = sysex(
                Sender::EDITOR,
                &Message::SetParam {
                    slot: 0,
                    id: 0,
                    value,
                },
            );
            let message = vmidi::Message::SysEx(&bytes);
            let words: Vec<_> = Word::split(message)
                .map(|word| word.to_sample(mode))
                .collect();
            take.words[start..][..words.len()].copy_from_slice(&words);
            let ([left, right], last) = (&mut expected, start + words.len() - 1);
            pedal.process(&mut left[played..last], &mut right[played..last], &mut ());
            pedal.receive(message, &mut ());
            played = last;
        }
        let [left, right] = &mut expected;
        pedal.process(&mut left[played..], &mut right[played..], &mut ());

        let mut host = Host::new();
        assert!(host.load(&state.to_bytes()));
        host.start(48_000);
        let raw = Sent::Param(Param::RawVmidi, u8::from(mode == Mode::Raw).into());
        host.play(&Take::silence(1).with(0, raw));
        host.start(48_000);
        assert_same_bits(&host.play(&take).audio, &expected);
        assert_eq!(host.latency(), 0);
    }
}

#[test]
fn every_block_size_gives_the_same_samples() {
    let (state, _) = board();
    let take = Take::of(noise(9_000, 1)).with(4_001, Sent::Param(knob(0, 0), 0.9));
    for rate in [48_000, 44_100] {
        let expected = Host::playing(&state, rate).play(&take).audio;
        for blocks in [&[1][..], &[48], &[63], &[8_192], &[0, 700, 1, 0, 33, 257]] {
            let mut host = Host::playing(&state, rate);
            host.blocks = blocks.into();
            assert_same_bits(&host.play(&take).audio, &expected);
        }
    }
}

#[test]
fn a_reset_repeats_the_sound() {
    let (mut host, take) = (Host::playing(&board().0, 44_100), Take::of(noise(8_000, 1)));
    let first = host.play(&take).audio;
    host.reset();
    assert_same_bits(&host.play(&take).audio, &first);
}

#[test]
fn a_reset_keeps_the_amp_and_the_latency_and_asks_the_host_for_nothing() {
    let mut host = Host::playing(&amp(1, 44_100), 48_000);
    let take = Take::of(noise(480, 1));
    let first = host.play(&take).audio;
    let (latency, rescans) = (host.latency(), host.rescans());
    host.reset();
    assert!(!host.was_asked_to_call_back());
    let heard = host.play(&take);
    assert_same_bits(&heard.audio, &first);
    assert!(heard.reports.is_empty() && heard.sysex.is_empty() && !host.was_asked_to_restart());
    assert!(latency > 0);
    assert_eq!((host.latency(), host.rescans()), (latency, rescans));
}

#[test]
fn an_amp_that_is_chosen_live_arrives_with_no_allocation_on_the_audio_thread() {
    let mut host = Host::playing(&state(""), 48_000);
    let take = Take::of(sine(4_800, 100.0, 48_000));
    let level = |host: &mut Host| level_at(&host.play(&take).audio[0], 300.0, 48_000);
    let mut fresh = Host::playing(&state(""), 48_000);
    let lead = Take::silence(1).with(0, Sent::Midi(vec![0xC0, 2]));
    fresh.play(&lead);
    fresh.start(48_000);
    let expected = [(); 10].map(|()| level(&mut fresh))[9];
    assert!(expected > -60.0, "the preset distorts");
    host.play(&lead);
    wait_until("it sounds as if it had been there from the start", || {
        (level(&mut host) - expected).abs() < 0.1
    });
}

#[test]
fn mono_tracks_get_the_stereo_sound_or_its_mean() {
    let ((state, _), take) = (board(), Take::of(noise(8_000, 1)));
    let [left, right] = Host::playing(&state, 48_000).play(&take).audio;
    let mean: Vec<_> = left
        .iter()
        .zip(&right)
        .map(|(l, r)| (l + r) / 2.0)
        .collect();
    assert_ne!(left, right);
    for (id, channels, expected) in [(1, [1, 2], vec![left, right]), (2, [1, 1], vec![mean])] {
        let mut host = Host::new();
        assert_eq!(host.select_layout(id), channels);
        assert!(host.load(&state.to_bytes()));
        host.start(48_000);
        assert_same_bits(&host.play(&take).audio, &expected);
    }
}

#[test]
fn the_reported_latency_is_the_measured_one() {
    let mut host = Host::new();
    for rate in [22_050, 44_100, 48_000, 88_200, 96_000, 192_000] {
        host.start(rate);
        let heard = host.play(&Take::of(impulse(1_000, 100)));
        assert_eq!(
            loudest_frame(&heard.audio[0]),
            100 + host.latency(),
            "at {rate} Hz"
        );
        assert_eq!(host.latency() == 0, rate == 48_000);
    }
}

#[test]
fn a_model_for_another_rate_asks_for_a_restart_and_then_counts_in_the_latency() {
    let take = Take::of(impulse(8_000, 6_000));
    let mut host = Host::playing(&amp(1, 48_000), 48_000);
    let undelayed = loudest_frame(&host.play(&take).audio[0]);
    assert!(!host.was_asked_to_restart());
    assert!(host.load(&amp(1, 44_100).to_bytes()));
    wait_until("the model has arrived", || {
        host.play(&take);
        host.was_asked_to_restart()
    });
    host.start(48_000);
    let delay = loudest_frame(&host.play(&take).audio[0]) - undelayed;
    assert!(delay > 50 && delay.abs_diff(host.latency()) <= 1, "{delay}");
}

#[test]
fn the_tone_does_not_change_with_the_rate() {
    const TONES: [f64; 6] = [110.0, 830.0, 3_170.0, 7_010.0, 12_530.0, 18_000.0];
    let mut host = Host::playing(&amp(1, 48_000), 48_000);
    let mut levels = |rate: u32| {
        let (frames, tenth) = (rate as usize / 5, rate as usize / 10);
        let tones = TONES.map(|hertz| sine(frames, hertz, rate));
        let chord = (0..frames).map(|frame| tones.iter().map(|tone| tone[frame] / 4.0).sum());
        host.start(rate);
        let [left, _] = host.play(&Take::of(chord.collect())).audio;
        TONES.map(|hertz| level_at(&left[tenth..], hertz, rate))
    };
    let expected = levels(48_000);
    assert!(expected.iter().all(|level| *level > -70.0), "{expected:?}");
    for rate in [44_100, 96_000, 192_000] {
        for (level, expected) in levels(rate).into_iter().zip(expected) {
            assert!(
                (level - expected).abs() < 0.25,
                "{level} for {expected} dB at {rate} Hz"
            );
        }
    }
}

#[test]
fn bypass_fades_to_the_input_at_the_same_latency() {
    let input = sine(8_000, 220.0, 44_100);
    let mut host = Host::playing(&state("input = 6"), 44_100);
    let take = Take::of(input.clone()).with(2_000, Sent::Param(Param::Bypass, 1.0));
    let [left, _] = host.play(&take).audio;
    let start = 3_000 - host.latency();
    assert!(peak(&left[..2_000]) > 0.49);
    assert_eq!(left[3_000..], input[start..][..5_000]);
    // The steepest step of the louder sine is 0.0157.
    assert!(
        left[500..]
            .windows(2)
            .all(|pair| (pair[1] - pair[0]).abs() < 0.017)
    );
}

#[test]
fn a_synced_delay_follows_the_hosts_tempo() {
    let echo = state("[[slot]]\neffect = 'delay'\nsynced = true\ndivision = '1'\nmix = 100");
    for (tempo, frames) in [(240.0, 12_000), (180.0, 16_000)] {
        let mut take = Take::of(impulse(20_000, 0));
        take.tempo = Some(tempo);
        let [left, _] = Host::playing(&echo, 48_000).play(&take).audio;
        assert!(
            loudest_frame(&left).abs_diff(frames) <= 2,
            "{}",
            loudest_frame(&left)
        );
    }
}

#[test]
fn the_tail_is_unbounded_only_with_a_delay_or_a_reverb() {
    assert_eq!(
        Host::playing(&board().0, 48_000).tail(),
        TailLength::Infinite
    );
    let mut host = Host::playing(
        &state("[[slot]]\neffect = 'flanger'\nfeedback = 90"),
        48_000,
    );
    let TailLength::Finite(tail) = host.tail() else {
        panic!("a flanger dies away");
    };
    let [left, _] = host
        .play(&Take::of(impulse(tail as usize + 1_000, 0)))
        .audio;
    assert!(peak(&left[tail as usize..]) < 1e-5);
}

#[test]
fn models_swap_without_a_pop_and_then_sound_as_if_freshly_loaded() {
    let amps = [1, 2, 3].map(|seed| amp(seed, 48_000));
    let take = Take::of(noise(4_000, 1));
    let mut host = Host::bouncing(&amps[0], 48_000);
    // This walk takes every ordered pair.
    for next in [1, 2, 0, 2, 1, 0].map(|index| &amps[index]) {
        host.reset();
        let before = host.play(&Take::silence(1_000)).audio;
        assert!(host.load(&next.to_bytes()));
        let after = host.play(&Take::silence(9_600)).audio;
        assert!(peak(&before[0]).max(peak(&after[0])) < 0.001);
        let [swapped, _] = host.play(&take).audio;
        let [fresh, _] = Host::playing(next, 48_000).play(&take).audio;
        let errors: Vec<_> = swapped.iter().zip(&fresh).map(|(a, b)| a - b).collect();
        assert!(
            peak(&errors) < 1e-5 && peak(&fresh) > 0.01,
            "{}",
            peak(&errors)
        );
    }
}

#[test]
fn a_program_change_brings_its_gains_and_no_burst() {
    let rest = "[[slot]]\neffect = 'overdrive'\ndrive = DRIVE\n[[slot]]\neffect = 'reverb'";
    let [hot, clean] = [("24", "-12", "100"), ("0", "12", "0")].map(|(input, output, drive)| {
        state(&format!(
            "input = {input}\noutput = {output}\n{}",
            rest.replace("DRIVE", drive)
        ))
    });
    let take = Take::of(
        sine(48_000, 220.0, 48_000)
            .iter()
            .map(|it| it / 8.0)
            .collect(),
    );
    let loudness = |state| peak(&Host::playing(state, 48_000).play(&take).audio[0]);
    let louder = loudness(&hot).max(loudness(&clean));
    for (from, to) in [(&hot, &clean), (&clean, &hot)] {
        let mut host = Host::playing(from, 48_000);
        let take = take.clone().with(0, write_preset(90, to.patch()));
        let heard = host.play(&take.with(24_000, Sent::Midi(vec![0xC0, 90])));
        assert!(peak(&heard.audio[0]) <= louder * 10_f32.powf(1.0 / 20.0));
        assert_eq!(host.state().patch(), to.patch());
    }
}

#[test]
fn an_echo_rings_on_across_a_program_change() {
    let echo = state("[[slot]]\neffect = 'delay'\ntime = 200\nsynced = false\nfeedback = 60");
    let take = Take::of(impulse(24_000, 0)).with(0, write_preset(90, state("").patch()));
    let [kept, _] = Host::playing(&echo, 48_000).play(&take).audio;
    let mut host = Host::playing(&echo, 48_000);
    let [changed, _] = host
        .play(&take.with(2_000, Sent::Midi(vec![0xC0, 90])))
        .audio;
    assert!(host.state().patch().slots[0].info().is_none());
    let (kept, changed) = (peak(&kept[15_000..]), peak(&changed[15_000..]));
    assert!(
        kept > 0.01 && (changed / kept - 1.0).abs() < 0.01,
        "{changed} for {kept}"
    );
}

/// Subnormal numbers are what slows a processor down, and a decay would pass through them.
#[test]
fn a_decay_reaches_zero_without_subnormals() {
    let quick = "[[slot]]\neffect = 'overdrive'\n[[slot]]\neffect = 'phaser'\n\
                 [[slot]]\neffect = 'delay'\ntime = 10\nsynced = false\nfeedback = 30";
    let mut burst = noise(1_000, 1);
    burst.resize(4 * 44_100, 0.0);
    let [left, _] = Host::playing(&state(quick), 44_100)
        .play(&Take::of(burst))
        .audio;
    assert!(!left.iter().any(|sample| sample.is_subnormal()));
    assert_eq!(peak(&left[left.len() - 1_000..]), 0.0);
}
