//! A program's effects as a patch. Korg publishes no laws for the speeds, times and depths, so
//! those only keep their direction and rough size.

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::{Knob, Position};
use stomprack_dsp::{EffectInfo, effects};
use stomprack_pedal::{Name, Patch, Slot};
use stomprack_sysex::ms2000::{Field, Program};
use stomprack_sysex::pedal::Q16;

use super::name_of;

/// The delay time that stands for the synth's longest, in ms.
const LONGEST_DELAY: f64 = 1400.0;
/// Neighbouring bands of the graphic EQ overlap, so each takes only this much of a shelf's gain.
const BAND_SHARE: f64 = 0.7;

/// A patch like the program's mod FX, delay and EQ, in that order, at its tempo.
pub fn to_patch(program: &Program) -> Patch {
    let source = Source(program);
    let mut patch = Patch::default();
    patch.name = Name::new(&name_of(program)).unwrap_or(Name::EMPTY);
    patch.tempo = Some(Q16::from_f64(source.number("tempo")));
    let chain = [source.modulation(), source.delay(), source.eq()];
    for (index, settings) in SlotIndex::all().zip(chain.into_iter().flatten()) {
        let slot = &mut patch.slots[index.get()];
        *slot = Slot::new(index, settings.effect);
        for (id, position) in settings.knobs {
            slot.set_knob(id, position);
        }
    }
    patch
}

struct EffectSettings {
    effect: &'static EffectInfo,
    knobs: Vec<(u8, Position)>,
}

impl EffectSettings {
    fn new(effect: &str) -> Self {
        Self {
            effect: effects::by_key(effect).expect("these are the classic effects"),
            knobs: Vec::new(),
        }
    }

    fn with(mut self, key: &str, position: impl FnOnce(&Knob) -> Option<Position>) -> Self {
        let found = (0..)
            .zip(self.effect.knobs)
            .find(|(_, knob)| knob.key == key);
        let (id, knob) = found.expect("the effect has this knob");
        self.knobs
            .push((id, position(knob).unwrap_or(knob.default)));
        self
    }

    /// Turns a knob to a share of its travel.
    fn turn(self, key: &str, share: f64) -> Self {
        self.with(key, |_| Some(Position::from_share(share)))
    }

    /// Sets a knob in its own unit, as far as it goes.
    fn set(self, key: &str, value: f64) -> Self {
        self.with(key, |knob| {
            let (lowest, highest) = knob.range();
            knob.position(value.clamp(lowest.into(), highest.into()))
        })
    }
}

struct Source<'a>(&'a Program);

impl Source<'_> {
    fn read(&self, key: &str) -> (Field, i32) {
        let field = Field::named(key).expect("every program has these fields");
        let (least, most) = field.range().into_inner();
        (field, self.0.get(field).clamp(least, most))
    }

    fn number(&self, key: &str) -> f64 {
        self.read(key).1.into()
    }

    fn share(&self, key: &str) -> f64 {
        self.number(key) / 127.0
    }

    fn choice(&self, key: &str) -> &'static str {
        let (field, value) = self.read(key);
        field.name_of(value).unwrap_or_default()
    }

    fn modulation(&self) -> Option<EffectSettings> {
        let depth = Some(self.share("mod_depth")).filter(|depth| *depth > 0.0)?;
        // One control sets both depth and feedback, which turns the chorus into a flanger.
        let (effect, feedback) = match self.choice("mod_type") {
            "phaser" => ("phaser", depth),
            "ensemble" => ("chorus", 0.0),
            _ if depth > 0.6 => ("flanger", 0.5 + 0.4 * depth),
            _ => ("chorus", depth / 2.0),
        };
        let settings = EffectSettings::new(effect).turn("rate", self.share("mod_speed").powi(2));
        Some(settings.turn("depth", depth).turn("feedback", feedback))
    }

    fn delay(&self) -> Option<EffectSettings> {
        let depth = Some(self.share("delay_depth")).filter(|depth| *depth > 0.0)?;
        let settings = match self.choice("delay_type") {
            "stereo" => EffectSettings::new("delay"),
            _ => EffectSettings::new("sweep_delay"),
        };
        let settings = settings
            .turn("feedback", 0.8 * depth)
            .turn("mix", depth / 2.0);
        if self.number("delay_sync") == 0.0 {
            let time = LONGEST_DELAY * self.share("delay_time").powi(2);
            return Some(settings.set("time", time).turn("synced", 0.0));
        }
        // The synth counts in whole notes, and the pedal in beats.
        let beats = 4.0 * fraction(self.choice("delay_note"));
        let mut has_division = false;
        let settings = settings.with("division", |knob| {
            let mut options = knob.options().iter();
            let index = options.position(|option| (fraction(option) - beats).abs() < 1e-9);
            has_division = index.is_some();
            index.map(|index| knob.position_of_choice(index))
        });
        let settings = settings.set("time", beats * 60_000.0 / self.number("tempo"));
        Some(settings.turn("synced", has_division.into()))
    }

    fn eq(&self) -> Option<EffectSettings> {
        let [low, high] = ["eq_low_gain", "eq_high_gain"].map(|key| self.number(key));
        let [low_corner, high_corner] = ["eq_low_frequency", "eq_high_frequency"]
            .map(|key| fraction(self.choice(key).trim_end_matches(" Hz")));
        let band = |settings: EffectSettings, hertz: f64| {
            let shelves = low / (1.0 + (hertz / low_corner).powi(2))
                + high / (1.0 + (high_corner / hertz).powi(2));
            settings.set(&format!("band_{hertz}"), BAND_SHARE * shelves)
        };
        let bands = [100.0, 200.0, 400.0, 800.0, 1600.0, 3200.0, 6400.0].into_iter();
        (low != 0.0 || high != 0.0).then(|| bands.fold(EffectSettings::new("graphic_eq"), band))
    }
}

/// The value of `3/8` or `40`, from a table.
fn fraction(text: &str) -> f64 {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let number = |digits: &str| digits.parse::<f64>().expect("the tables hold numbers");
    number(top) / number(bottom)
}
