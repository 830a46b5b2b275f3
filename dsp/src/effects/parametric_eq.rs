//! Parametric EQ: two peaks that go anywhere, between a low and a high shelf.

use stomprack_simd::Simd;

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::knob::{Knob, Unit};
use crate::parts::biquad::{Cascade, Design};

const fn level(name: &'static str, key: &'static str) -> Knob {
    Knob::linear(name, key, (-18.0, 18.0, Unit::Decibels), 64)
}

const fn centre(name: &'static str, key: &'static str, default: u8) -> Knob {
    Knob::exponential(name, key, (40.0, 12_000.0, Unit::Hertz), default).about("Centre of the peak")
}

const fn sharpness(name: &'static str, key: &'static str) -> Knob {
    Knob::exponential(name, key, (0.3, 10.0, Unit::None), 44).about("Narrowness of the peak")
}

const KNOBS: [Knob; 8] = [
    level("Low", "low").about("Shelf below 120 Hz"),
    centre("Freq 1", "freq_1", 51),
    level("Gain 1", "gain_1").about("Height of the first peak"),
    sharpness("Q 1", "q_1"),
    centre("Freq 2", "freq_2", 92),
    level("Gain 2", "gain_2").about("Height of the second peak"),
    sharpness("Q 2", "q_2"),
    level("High", "high").about("Shelf above 5 kHz"),
];

pub struct ParametricEq(Cascade<4, false>);

fn designs(settings: &Settings) -> [Design; 4] {
    let [low, freq_1, gain_1, q_1, freq_2, gain_2, q_2, high] = settings.values(&KNOBS);
    [
        Design::low_shelf(120.0, 0.707, low),
        Design::peak(freq_1, q_1, gain_1),
        Design::peak(freq_2, q_2, gain_2),
        Design::high_shelf(5000.0, 0.707, high),
    ]
}

impl Effect for ParametricEq {
    const INFO: EffectInfo = EffectInfo {
        id: 71,
        name: "Parametric EQ",
        short: "PEQ",
        key: "parametric_eq",
        about: "Two peaks that go anywhere, and two shelves",
        family: Family::Filter,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(170),
    };

    fn new(settings: &Settings) -> Self {
        Self(Cascade::new(designs(settings)))
    }

    fn update(&mut self, settings: &Settings) {
        self.0.set_all(designs(settings));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        self.0.process::<S>(block, span);
    }

    fn response(settings: &Settings, hertz: f32) -> Option<f32> {
        Some(
            designs(settings)
                .iter()
                .map(|design| design.response(hertz))
                .sum(),
        )
    }
}
