//! Neural Amp: a model between two gains, and a three-band tone stack after it.

use stomprack_simd::{Lanes, Simd};

use crate::AssetKind;
use crate::Engine;
use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Law, Unit};
use crate::parts::biquad::{Cascade, Design};
use crate::parts::math::gain;

const fn level(name: &'static str, key: &'static str, most: f32) -> Knob {
    Knob::linear(name, key, (-most, most, Unit::Decibels), 64)
}

const KNOBS: [Knob; 8] = [
    Knob::new(
        "Model",
        "model",
        Law::Library(AssetKind::Model),
        Unit::None,
        0,
    )
    .about("The amp model"),
    level("Input", "input", 20.0).about("Gain into the model: more is dirtier"),
    level("Output", "output", 20.0).about("Gain after the model"),
    level("Bass", "bass", 12.0).about("Shelf below 200 Hz"),
    level("Mid", "mid", 12.0).about("Peak at 800 Hz"),
    level("Treble", "treble", 12.0).about("Shelf above 3 kHz"),
    Knob::percent("Control 1", "control_1", 64)
        .optional()
        .about("The model's own first knob, if it has one"),
    Knob::percent("Control 2", "control_2", 64)
        .optional()
        .about("The model's own second knob, if it has one"),
];

pub struct NeuralAmp {
    gains: Glides<2>,
    controls: Glides<2>,
    tone: Cascade<3, false>,
}

fn targets(settings: &Settings) -> ([f32; 2], [Design; 3], [f32; 2]) {
    let [_, input, output, bass, mid, treble, controls @ ..] = settings.values(&KNOBS);
    let tone = [
        Design::low_shelf(200.0, 0.7, bass),
        Design::peak(800.0, 1.0, mid),
        Design::high_shelf(3000.0, 0.7, treble),
    ];
    ([gain(input), gain(output)], tone, controls)
}

impl Effect for NeuralAmp {
    const INFO: EffectInfo = EffectInfo {
        id: 21,
        name: "Neural Amp",
        short: "NAM",
        key: "neural_amp",
        about: "Plays a model of an amp or a pedal",
        family: Family::Amp,
        role: Role::Engine(AssetKind::Model),
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(120),
    };

    fn new(settings: &Settings) -> Self {
        let (gains, tone, controls) = targets(settings);
        Self {
            gains: Glides::new(gains),
            controls: Glides::new(controls),
            tone: Cascade::new(tone),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (gains, tone, controls) = targets(settings);
        self.gains.set(gains);
        self.controls.set(controls);
        self.tone.set_all(tone);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let [input, output] = *self.gains;
        for frame in span.vectors::<S::Wide>() {
            (block.mono::<S::Wide>(frame) * input.at(frame)).store(&mut block.left[frame..]);
        }
        if let Some(engine) = lent.engine {
            self.play::<S>(engine, &mut block.left[..span.len()]);
        }
        self.tone.process_left::<S>(block, span);
        for frame in span.vectors::<S::Wide>() {
            let signal = S::Wide::load(&block.left[frame..]) * output.at(frame);
            block.store(frame, signal, signal);
        }
        self.gains.advance(span);
        self.controls.advance(span);
    }

    fn response(settings: &Settings, hertz: f32) -> Option<f32> {
        Some(
            targets(settings)
                .1
                .iter()
                .map(|design| design.response(hertz))
                .sum(),
        )
    }
}

impl NeuralAmp {
    #[inline(always)]
    fn play<S: Simd>(&self, engine: &mut dyn Engine, samples: &mut [f32]) {
        let [first, second] = *self.controls;
        if self.controls.is_still() || !engine.has_controls() {
            engine.set_controls([first.target(), second.target()]);
            engine.process(samples);
        } else {
            for (frame, sample) in samples.chunks_mut(1).enumerate() {
                engine.set_controls([
                    first.at::<S::One>(frame).first(),
                    second.at::<S::One>(frame).first(),
                ]);
                engine.process(sample);
            }
        }
    }
}
