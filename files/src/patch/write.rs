//! From a patch to TOML.

use std::fmt::Display;
use std::path::Path;

use stomprack_dsp::Voicing;
use stomprack_dsp::graph::{Route, SlotIndex};
use stomprack_dsp::knob::{Knob, Law, Position};
use stomprack_pedal::{ButtonMode, Control, Patch, Policy, Slot, knobs};
use stomprack_sysex::pedal::{Button, CvMap, Q16};

use super::asset::{CHECKSUM, FILE_CHECKSUM, Spelling, quote_checksum};
use super::{POLICIES, SNAPSHOT_KEYS};
use crate::library::Library;
use crate::typed::{quote, quote_name};

/// The text of a patch file that is to be saved at `path`. Its first line gives the oldest version
/// that can hold it, so that it opens in as many releases as it can.
pub fn to_toml(patch: &Patch, path: &Path, library: &Library) -> String {
    let mut out = Writer {
        text: String::new(),
        version: 1,
        patch,
        path,
        library,
    };
    out.head();
    let last = SlotIndex::all().rfind(|index| !is_empty(&patch.slots[index.get()], *index));
    for index in SlotIndex::all().take(last.map_or(0, |last| last.get() + 1)) {
        out.slot(index);
    }
    if patch.buttons != Patch::default().buttons {
        patch.buttons.iter().for_each(|button| out.button(*button));
    }
    patch
        .cv_maps
        .iter()
        .flatten()
        .for_each(|map| out.cv_map(map));
    format!("version = {}\n{}", out.version, out.text)
}

fn is_empty(slot: &Slot, index: SlotIndex) -> bool {
    let sound = |slot: &Slot| {
        (
            slot.effect(),
            slot.sources,
            slot.sum_to_mono.is_on(),
            slot.dry,
            slot.wet,
            slot.policy,
        )
    };
    sound(slot) == sound(&Slot::off(index))
}

/// The law in which the ends of a mapping are written. Lists and indices go by percent of travel.
pub(super) fn range_knob(control: Control, patch: &Patch) -> &'static Knob {
    const TRAVEL: Knob = Knob::percent("", "", 0);
    let is_smooth = |knob: &&Knob| matches!(knob.law, Law::Linear(..) | Law::Exponential(..));
    control.knob(patch).filter(is_smooth).unwrap_or(&TRAVEL)
}

fn exactly(knob: &Knob, position: Position) -> String {
    quote(&knob.show_exactly(position).to_string())
}

/// With the fewest digits that give `value` back.
fn shortest(value: Q16) -> f64 {
    let rounded = (0..7)
        .map(|digits| 10_f64.powi(digits))
        .map(|scale| (value.to_f64() * scale).round() / scale + 0.0);
    rounded
        .clone()
        .find(|number| Q16::from_f64(*number) == value)
        .unwrap_or(value.to_f64())
}

struct Writer<'a> {
    text: String,
    version: u32,
    patch: &'a Patch,
    path: &'a Path,
    library: &'a Library,
}

impl Writer<'_> {
    fn set(&mut self, key: &str, value: impl Display) {
        self.text += &format!("{key} = {value}\n");
    }

    fn set_if(&mut self, wanted: bool, key: &str, value: impl Display) {
        if wanted {
            self.set(key, value);
        }
    }

    fn head(&mut self) {
        let (patch, gains) = (self.patch, self.patch.gains());
        self.set_if(!patch.name.is_empty(), "name", quote_name(&patch.name));
        self.set_if(patch.voicing == Voicing::Stock, "voicing", quote("stock"));
        for (key, gain) in [("input", gains.input), ("output", gains.output)] {
            self.set_if(
                gain != Q16(0),
                key,
                format_args!("\"{} dB\"", shortest(gain)),
            );
        }
        if let Some(tempo) = patch.tempo {
            self.set("tempo", shortest(tempo));
        }
        self.set_if(patch.snapshot() > 0, "snapshot", patch.snapshot() + 1);
    }

    fn slot(&mut self, index: SlotIndex) {
        let slot = &self.patch.slots[index.get()];
        self.text += "\n[[slot]]\n";
        match (slot.info(), slot.effect()) {
            (Some(info), _) => self.set("effect", quote(info.key)),
            (None, 0) => self.set("effect", quote("off")),
            (None, id) => self.set("effect", id),
        }
        self.set_if(
            slot.effect() != 0 && !slot.enabled.is_on(),
            "enabled",
            false,
        );
        let effect_knobs = slot.info().map_or(&[][..], |info| info.knobs);
        for ((id, knob), position) in (0..).zip(effect_knobs).zip(slot.knobs()) {
            if let Law::Library(_) = knob.law {
                self.asset(slot, knob.key);
            } else if !knob.optional || slot.pairs().any(|pair| pair.0 == id) {
                self.set(knob.key, exactly(knob, position));
            }
        }
        self.wiring(slot, index);
        self.snapshots(index, effect_knobs);
    }

    fn asset(&mut self, slot: &Slot, key: &str) {
        match slot.asset_kind().zip(slot.asset) {
            Some((kind, asset)) => {
                self.reference(key, Spelling::of(kind, asset, self.path, self.library));
            }
            None => self.set(key, slot.knobs()[0].wire()),
        }
        self.set_if(slot.options.own_level, "own_level", true);
        self.set_if(slot.options.pedal_size, "pedal_size", true);
        if let Some(size) = slot.options.size {
            self.set("model_size", size.min(126) + 1);
        }
    }

    fn reference(&mut self, key: &str, spelling: Spelling) {
        match spelling {
            Spelling::Factory(name) => self.set(key, quote_name(&name)),
            Spelling::Named(asset) => {
                self.set(key, quote_name(&asset.name));
                self.set(CHECKSUM, quote_checksum(asset.checksum));
            }
            Spelling::File(path, None) => self.set(key, quote_name(&path)),
            Spelling::File(path, Some(checksum)) => {
                self.set(key, quote_name(&path));
                self.set(FILE_CHECKSUM, quote_checksum(checksum));
                self.version = self.version.max(2);
            }
        }
    }

    fn wiring(&mut self, slot: &Slot, index: SlotIndex) {
        let [left, right] = slot.routes().map(|route| match route {
            Route::Input => quote("input"),
            Route::Silence => quote("silence"),
            Route::Slot(slot) => slot.to_string(),
        });
        if left != right {
            self.set("from", format_args!("[{left}, {right}]"));
        } else if slot.routes()[0] != index.previous() {
            self.set("from", left);
        }
        self.set_if(slot.sum_to_mono.is_on(), "sum_to_mono", true);
        for (knob, level) in [(knobs::DRY, slot.dry), (knobs::WET, slot.wet)] {
            let percent = (f32::from(level) / 0.127).round() / 10.0;
            self.set_if(
                level != knob.default.wire(),
                knob.key,
                format_args!("\"{percent} %\""),
            );
        }
        let policy = slot.channel_policy();
        self.set_if(
            policy != Policy::Auto,
            "policy",
            quote(POLICIES[policy as usize].1),
        );
        self.set_if(slot.trails, "trails", true);
    }

    fn snapshots(&mut self, index: SlotIndex, effect_knobs: &[Knob]) {
        let now = self.patch.slots[index.get()].scene();
        for (snapshot, key) in SNAPSHOT_KEYS.into_iter().enumerate() {
            let scene = self.patch.scene(index, snapshot);
            let switch =
                (scene.enabled != now.enabled).then(|| format!("enabled = {}", scene.enabled));
            let moved = effect_knobs
                .iter()
                .enumerate()
                .filter(|(id, _)| scene.knobs[*id] != now.knobs[*id]);
            let moved = moved
                .map(|(id, knob)| format!("{} = {}", knob.key, exactly(knob, scene.knobs[id])));
            let changes: Vec<_> = switch.into_iter().chain(moved).collect();
            self.set_if(
                !changes.is_empty(),
                key,
                format_args!("{{ {} }}", changes.join(", ")),
            );
        }
    }

    fn button(&mut self, button: Button) {
        let slot = SlotIndex::new(button.slot.into());
        let (mode, has_slot) = match ButtonMode::of(button) {
            ButtonMode::Toggle | ButtonMode::Step if slot.is_none() => (ButtonMode::Unused, false),
            mode => (mode, matches!(mode, ButtonMode::Toggle | ButtonMode::Step)),
        };
        let name = ButtonMode::ALL.iter().find(|(known, _)| *known == mode);
        self.text += "\n[[footswitch]]\n";
        self.set("mode", quote(name.map_or("", |(_, name)| name)));
        if let Some(slot) = slot.filter(|slot| has_slot || slot.get() > 0) {
            self.set("slot", slot);
        }
    }

    fn cv_map(&mut self, map: &CvMap) {
        let control = Control::from_target(map.target);
        let Some(control) = control.filter(|_| usize::from(map.input) < stomprack_pedal::CV_INPUTS)
        else {
            return;
        };
        self.text += "\n[[cv]]\n";
        self.set("input", map.input + 1);
        self.set("target", quote(&control.name(self.patch).to_string()));
        let knob = range_knob(control, self.patch);
        self.set("from", exactly(knob, Position::from_fine(map.from)));
        self.set("to", exactly(knob, Position::from_fine(map.to)));
    }
}
