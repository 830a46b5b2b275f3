//! Cabinet IR: a convolution, a low cut and a high cut, in mono.

use stomprack_simd::{Lanes, Simd};

use crate::AssetKind;
use crate::block::{Block, Span, flush};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Law, Unit};
use crate::parts::math::{RADIANS_A_HERTZ, between, corner, gain};

const KNOBS: [Knob; 5] = [
    Knob::new(
        "Cabinet",
        "cabinet",
        Law::Library(AssetKind::Ir),
        Unit::None,
        0,
    )
    .about("The impulse response"),
    Knob::mix(127),
    Knob::linear("Output", "output", (-20.0, 20.0, Unit::Decibels), 64)
        .about("Gain of the cabinet's sound"),
    Knob::linear("Low Cut", "low_cut", (20.0, 800.0, Unit::Hertz), 0)
        .with_off()
        .about("Takes out the boom below this"),
    Knob::linear("High Cut", "high_cut", (20_000.0, 1000.0, Unit::Hertz), 0)
        .with_off()
        .about("Takes out the fizz above this"),
];

pub struct CabinetIr {
    /// The states of the low cut and of the high cut.
    states: [f32; 2],
    glides: Glides<5>,
}

/// Mix, output, how far the low cut is on, and the coefficients of both cuts.
fn targets(settings: &Settings) -> [f32; 5] {
    let [_, mix, output, low, high] = settings.values(&KNOBS);
    let is_off = |id: usize| KNOBS[id].is_off(settings.knobs[id]);
    [
        mix,
        gain(output),
        f32::from(!is_off(3)),
        corner(low),
        if is_off(4) { 1.0 } else { corner(high) },
    ]
}

impl Effect for CabinetIr {
    const INFO: EffectInfo = EffectInfo {
        id: 22,
        name: "Cabinet IR",
        short: "CAB",
        key: "cabinet_ir",
        about: "Plays the impulse response of a speaker cabinet",
        family: Family::Amp,
        role: Role::Engine(AssetKind::Ir),
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(25),
    };

    fn new(settings: &Settings) -> Self {
        Self {
            states: [0.0; 2],
            glides: Glides::new(targets(settings)),
        }
    }

    fn update(&mut self, settings: &Settings) {
        self.glides.set(targets(settings));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let [mix, output, cut, low, high] = *self.glides;
        for frame in span.vectors::<S::Wide>() {
            let mono = block.mono::<S::Wide>(frame);
            block.store(frame, mono, mono);
        }
        if let Some(engine) = lent.engine {
            engine.process(&mut block.left[..span.len()]);
        }
        let (mut lows, mut passed) = (S::One::splat(self.states[0]), S::One::splat(self.states[1]));
        for frame in 0..span.len() {
            let wet = S::One::splat(block.left[frame]);
            lows = between(wet, lows, S::One::splat(1.0) - low.at(frame));
            passed = between(
                wet - lows * cut.at(frame),
                passed,
                S::One::splat(1.0) - high.at(frame),
            );
            block.left[frame] = passed.first();
        }
        self.states = [lows.first(), passed.first()];
        if span.ends_step() {
            self.states = self.states.map(flush);
        }
        for frame in span.vectors::<S::Wide>() {
            let (wet, dry) = block.load::<S::Wide>(frame);
            let mixed = between(dry, wet * output.at(frame), mix.at(frame));
            block.store(frame, mixed, mixed);
        }
        self.glides.advance(span);
    }

    fn response(settings: &Settings, hertz: f32) -> Option<f32> {
        let [_, _, cut, low, high] = targets(settings);
        let sine = libm::sinf(hertz * RADIANS_A_HERTZ / 2.0);
        // A one-pole passes k² / (k² + (1 − k)·chord) of the power.
        let chord = 4.0 * sine * sine;
        let below = |k: f32| k * k + (1.0 - k) * chord;
        let highs = if cut > 0.0 {
            (1.0 - low) * (1.0 - low) * chord / below(low)
        } else {
            1.0
        };
        Some(10.0 * libm::log10f(highs * high * high / below(high)))
    }
}
