//! The load must not rise once the input has stopped. What makes it rise is arithmetic on subnormal
//! numbers, which x86 records in a flag, so this needs no clock.

use std::arch::asm;
use std::hint::black_box;

use stomprack_dsp::convolver::Ir;
use stomprack_dsp::graph::{Graph, Memory, SlotIndex};
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, EffectInfo, STEP, Voicing, effects};
use stomprack_files::audio::Resampler;
use stomprack_files::library::Library;
use stomprack_neural::{Shape, random};
use stomprack_pedal::{Patch, Slot};
use stomprack_rack::{Cable, Context, Jack, ModuleSpec, Rack, modules};
use stomprack_simd::Width;

const BURST_STEPS: usize = 200;
const STEPS_A_SECOND: usize = 48_000 / STEP;

/// Whether `work` had a subnormal operand, with flush-to-zero and denormals-are-zero off.
#[expect(unsafe_code, reason = "the flag is in a control register")]
fn meets_subnormals(work: impl FnOnce()) -> bool {
    const POWER_ON: u32 = 0x1F80;
    const DENORMAL_OPERAND: u32 = 0x2;
    let mut status = POWER_ON;
    // SAFETY: these are the modes that Rust assumes, and only the flags change.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &status) };
    work();
    // SAFETY: it writes the four bytes of `status`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &mut status) };
    status & DENORMAL_OPERAND != 0
}

/// Plays a burst and then `seconds` of silence. A filter's state is zeroed only at the end of a step,
/// so one that dies fast may dip into the subnormals on the way. That may touch one step in a
/// hundred, and none in the last sixth.
fn fault_within(
    seconds: usize,
    name: &str,
    mut play: impl FnMut(&mut [f32], &mut [f32]),
) -> Option<String> {
    for step in 0..BURST_STEPS {
        let saw = |frame| ((step * STEP + frame) % 331) as f32 / 331.0 - 0.4;
        let mut right: [f32; STEP] = std::array::from_fn(saw);
        play(&mut right.map(|sample| 0.7 * sample), &mut right);
    }
    let is_slow = |_: &usize| meets_subnormals(|| play(&mut [0.0; STEP], &mut [0.0; STEP]));
    let steps = seconds * STEPS_A_SECOND;
    let slow: Vec<_> = (0..steps).filter(is_slow).collect();
    let (count, last) = (slow.len(), *slow.last()?);
    (count > steps / 100 || last > steps * 5 / 6)
        .then(|| format!("{name}: {count} of {steps} steps, up to step {last}"))
}

fn fault_of(name: &str, play: impl FnMut(&mut [f32], &mut [f32])) -> Option<String> {
    fault_within(60, name, play)
}

fn fault_of_slot(name: &str, slot: Slot, voicing: Voicing, library: &Library) -> Option<String> {
    let mut patch = Patch::default();
    (patch.slots[0], patch.voicing) = (slot, voicing);
    let mut graph = Graph::new(Memory::on_heap(), library.inline_loader(), Width::best());
    graph.load(&patch.plan(&library.catalogue()));
    fault_of(name, |left, right| graph.process(left, right))
}

fn slot(effect: &EffectInfo) -> Slot {
    Slot::new(SlotIndex::default(), effect)
}

#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = Option<String>>) {
    let faults: Vec<_> = faults.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_plain_decay_is_caught() {
    let mut level = 0.0_f32;
    let decay = |left: &mut [f32], _: &mut [f32]| level = black_box(0.9 * level + left[9].abs());
    assert!(fault_of("one pole", decay).is_some());
}

#[test]
fn no_effect_lingers_in_subnormals() {
    let (library, mut faults) = (Library::new(), Vec::new());
    for effect in effects::ALL {
        // At their defaults, equalisers are flat and some loops are open.
        let mut turned = slot(effect);
        for id in 0..effect.knobs.len() as u8 {
            turned.set_knob(id, Position::from_wire(90));
        }
        for (slot, voicing) in [(slot(effect), Voicing::Stock), (turned, Voicing::Studio)] {
            let name = format!("{} in {voicing:?} voicing", effect.name);
            faults.push(fault_of_slot(&name, slot, voicing, &library));
        }
    }
    assert_none(faults);
}

#[test]
fn no_model_or_impulse_response_lingers_in_subnormals() {
    let library = Library::new();
    let models = [Shape::Nano, Shape::A2Lite, Shape::Lstm, Shape::Gru].map(|shape| {
        let stored = random(shape, 1).to_bytes();
        ("neural_amp", AssetKind::Model, format!("{shape:?}"), stored)
    });
    // The longer one's own taps go down to zero through the subnormals.
    let responses = [2_048_u16, 48_000].map(|length| {
        let tap = |at: u16| (f32::from(at) / -400.0).exp() * f32::from(at).cos();
        let stored = Ir::new((0..length).map(tap).collect()).unwrap().to_bytes();
        (
            "cabinet_ir",
            AssetKind::Ir,
            format!("{length} taps"),
            stored,
        )
    });
    let files = models.into_iter().chain(responses);
    assert_none(files.map(|(effect, kind, name, stored)| {
        let mut slot = slot(effects::by_key(effect).unwrap());
        slot.asset = Some(library.add_stored(kind, &name, &stored).unwrap());
        fault_of_slot(&name, slot, Voicing::Studio, &library)
    }));
}

/// It has no feedback, so once the echoes within it are zero there is no more to wait for.
#[test]
fn the_resampler_stays_clear_of_subnormals_around_a_dying_echo() {
    let (library, mut patch) = (Library::new(), Patch::default());
    patch.slots[0] = slot(effects::by_key("flanger").unwrap());
    let mut graph = Graph::new(Memory::on_heap(), library.inline_loader(), Width::best());
    graph.load(&patch.plan(&library.catalogue()));
    let (mut resampler, mut last) = (Resampler::new(44_100, 48_000).unwrap(), 1.0);
    assert_none([fault_within(3, "44.1 kHz", |left, right| {
        resampler.process([left, right], |[left, right]| graph.process(left, right));
        last = left[0];
    })]);
    assert_eq!(last, 0.0);
}

#[test]
fn no_module_of_the_rack_lingers_in_subnormals() {
    assert_none(modules::ALL.iter().map(|kind| {
        let text = "module = [{ id = 'source', type = 'audio_in' }]";
        let mut rack = Rack::parse("silence.toml".as_ref(), text).unwrap();
        let module = ModuleSpec::new("it", kind.key).unwrap();
        let mut inputs = module.layout().inputs;
        inputs.retain(|port| !port.is_vmidi());
        // A recorder would write a file.
        if inputs.is_empty() || kind.key == "recorder" {
            return None;
        }
        rack.add(module).unwrap();
        for port in inputs {
            let (from, to) = (Jack::new("source", "left"), Jack::new("it", port.key));
            rack.connect(&Cable { from, to }).unwrap();
        }
        let (mut engine, _handle) = stomprack_rack::start(&rack, Context::offline());
        fault_of(kind.name, |left, right| {
            engine.process(left, right, &mut |_, _| {});
        })
    }));
}
