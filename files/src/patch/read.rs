//! From TOML to a patch.

use std::path::Path;

use stomprack_dsp::graph::{Route, SLOTS, SlotIndex};
use stomprack_dsp::knob::{Knob, Law, Position};
use stomprack_dsp::{AssetKind, EffectInfo, Voicing, effects};
use stomprack_pedal::{
    ButtonMode, CV_INPUTS, CV_MAPS, Control, Name, Patch, SNAPSHOTS, Scene, Slot, knobs,
};
use stomprack_sysex::pedal::{Button, CvMap, Q16};

use super::{IS_A_RACK, Loaded, POLICIES, SNAPSHOT_KEYS, VERSION, asset};
use crate::library::Library;
use crate::text::same_name;
use crate::typed::{Document, Table, Value};
use crate::{Error, Result};

const KEYS: [&str; 12] = [
    "version",
    "name",
    "about",
    "category",
    "voicing",
    "input",
    "output",
    "tempo",
    "snapshot",
    "slot",
    "footswitch",
    "cv",
];
pub(super) const SLOT_KEYS: [&str; 8] = [
    "effect",
    "enabled",
    "from",
    "sum_to_mono",
    "dry",
    "wet",
    "policy",
    "trails",
];
pub(super) const ASSET_KEYS: [&str; 5] = [
    asset::CHECKSUM,
    asset::FILE_CHECKSUM,
    "own_level",
    "pedal_size",
    "model_size",
];

/// Reads the text of a patch file. `path` is for errors, and for finding the files that it names.
pub fn from_toml(text: &str, path: &Path, library: &Library) -> Result<Loaded> {
    let document = Document::parse(path, text)?;
    let root = document.root();
    root.version("patch", VERSION)?;
    if root.get("module").is_some() {
        return Err(Error::new(path, IS_A_RACK));
    }
    root.check_keys("key", &KEYS)?;
    let mut reader = Reader {
        path,
        library,
        loaded: Loaded::new(Patch::default()),
    };
    if root.values().next().is_none() {
        reader.warn(Error::new(path, "is empty, so all slots are"));
    }
    reader.head(&root)?;
    for (index, table) in at_most(&root, "slot", SLOTS)?.iter().enumerate() {
        reader.slot(SlotIndex::new(index).unwrap_or_default(), table)?;
    }
    let patch = &mut reader.loaded.patch;
    for (index, table) in at_most(&root, "footswitch", patch.buttons.len())?
        .iter()
        .enumerate()
    {
        patch.buttons[index] = button(table)?;
    }
    for (index, table) in at_most(&root, "cv", CV_MAPS)?.iter().enumerate() {
        patch.cv_maps[index] = Some(cv_map(table, patch)?);
    }
    reader.loaded.warn_of_store(library);
    Ok(reader.loaded)
}

fn at_most<'a>(root: &Table<'a>, key: &str, most: usize) -> Result<Vec<Table<'a>>> {
    let tables = root.tables(key)?;
    match tables.get(most) {
        Some(extra) => Err(extra.fault(format_args!(
            "a patch has room for {most} of `[[{key}]]`, and this one has {}",
            tables.len()
        ))),
        None => Ok(tables),
    }
}

fn position(table: &Table<'_>, knob: &Knob) -> Result<Option<Position>> {
    let value = table.get(knob.key);
    value
        .map(|value| value.parse(|text| knob.parse(text)))
        .transpose()
}

fn switch(table: &Table<'_>, key: &'static str) -> Result<Option<bool>> {
    Ok(position(table, &Knob::switch("", key, false))?.map(|position| position == Position::MAX))
}

/// A gain or tempo, which is finer than a knob's 14 bits.
fn amount(table: &Table<'_>, knob: &Knob) -> Result<Option<Q16>> {
    let bare = |text: &str| text.to_lowercase().trim_end_matches("bpm").to_owned();
    let parse = |value: Value<'_>| value.parse(|text| knob.parse_value(&bare(text)));
    Ok(table
        .get(knob.key)
        .map(parse)
        .transpose()?
        .map(Q16::from_f64))
}

struct Reader<'a> {
    path: &'a Path,
    library: &'a Library,
    loaded: Loaded,
}

impl Reader<'_> {
    fn warn(&mut self, warning: Error) {
        self.loaded.warnings.push(warning.to_string());
    }

    fn head(&mut self, root: &Table<'_>) -> Result<()> {
        let text = |key| root.get(key).map_or(Ok(String::new()), Value::text);
        (self.loaded.about, self.loaded.category) = (text("about")?, text("category")?);
        let (name, patch) = (text("name")?, &mut self.loaded.patch);
        patch.name = Name::truncated(&name);
        if let Some(value) = root.get("voicing") {
            let voicings = [(Voicing::Stock, "stock"), (Voicing::Studio, "studio")];
            patch.voicing = value.choice("voicing", voicings)?;
        }
        patch.set_input_gain(amount(root, &knobs::INPUT)?.unwrap_or_default());
        patch.set_output_gain(amount(root, &knobs::OUTPUT)?.unwrap_or_default());
        patch.tempo = amount(root, &knobs::TEMPO)?;
        if let Some(value) = root.get("snapshot") {
            patch.select_snapshot(value.whole(1, SNAPSHOTS)? - 1);
        }
        if let Some(value) = root.get("name").filter(|_| name.len() > Name::MAX_BYTES) {
            let kept = patch.name;
            self.warn(value.fault(format_args!(
                "a name has room for {} bytes, so this is `{kept}`",
                Name::MAX_BYTES
            )));
        }
        Ok(())
    }

    fn slot(&mut self, index: SlotIndex, table: &Table<'_>) -> Result<()> {
        let mut slot = Slot::off(index);
        match effect(table.need("slot", "effect")?)? {
            0 => {}
            id => slot.set_effect(id),
        }
        let effect_knobs = slot.info().map_or(&[][..], |info| info.knobs);
        let mut known: Vec<_> = effect_knobs.iter().map(|knob| knob.key).collect();
        known.extend(SLOT_KEYS.iter().chain(&SNAPSHOT_KEYS));
        known.extend(slot.asset_kind().iter().flat_map(|_| ASSET_KEYS));
        table.check_keys("knob or setting", &known)?;
        for (id, knob) in (0..).zip(effect_knobs) {
            if let Law::Library(kind) = knob.law {
                self.asset(kind, table, knob, &mut slot)?;
            } else if let Some(position) = position(table, knob)? {
                slot.set_knob(id, position);
            }
        }
        wiring(table, &mut slot)?;
        self.loaded.patch.slots[index.get()] = slot;
        for (snapshot, key) in SNAPSHOT_KEYS.into_iter().enumerate() {
            if let Some(value) = table.get(key) {
                let scene = scene(&value.table()?, &slot)?;
                self.loaded.patch.set_scene(index, snapshot, scene);
            }
        }
        Ok(())
    }

    fn asset(
        &mut self,
        kind: AssetKind,
        table: &Table<'_>,
        knob: &Knob,
        slot: &mut Slot,
    ) -> Result<()> {
        slot.options.own_level = switch(table, "own_level")?.unwrap_or(false);
        slot.options.pedal_size = switch(table, "pedal_size")?.unwrap_or(false);
        let size = table.get("model_size").map(|value| value.whole(1, 127));
        slot.options.size = size.transpose()?.map(|size| size as u8 - 1);
        match table.get(knob.key) {
            Some(value) if value.is_quoted() => {
                let mut finder = asset::Finder {
                    path: self.path,
                    library: self.library,
                    warnings: &mut self.loaded.warnings,
                };
                slot.asset = Some(finder.find(kind, value, table)?);
                slot.resolve(&self.library.catalogue());
            }
            Some(value) => slot.set_knob(0, Position::from_wire(value.whole(0, 127)? as u8)),
            None => {}
        }
        Ok(())
    }
}

/// A type id may stand for an effect that only another pedal has.
fn effect(value: Value<'_>) -> Result<u8> {
    if !value.is_quoted() {
        return value.whole(0, 127).map(|id| id as u8);
    }
    let text = value.text()?;
    let is_named =
        |info: &&&EffectInfo| same_name(info.name, &text) || same_name(info.short, &text);
    let keys = effects::ALL.iter().map(|info| (info.id, info.key));
    match effects::ALL.iter().find(is_named) {
        Some(info) => Ok(info.id),
        None => value.choice("effect", keys.chain([(0, "off")])),
    }
}

fn wiring(table: &Table<'_>, slot: &mut Slot) -> Result<()> {
    slot.enabled = switch(table, "enabled")?.map_or(slot.enabled, Into::into);
    slot.sum_to_mono = switch(table, "sum_to_mono")?.unwrap_or(false).into();
    slot.trails = switch(table, "trails")?.unwrap_or(false);
    slot.dry = position(table, &knobs::DRY)?.map_or(slot.dry, Position::wire);
    slot.wet = position(table, &knobs::WET)?.map_or(slot.wet, Position::wire);
    if let Some(value) = table.get("policy") {
        slot.policy = value.choice("policy", POLICIES)? as u8;
    }
    if let Some(value) = table.get("from") {
        slot.sources = match value.items().map(source).collect::<Result<Vec<_>>>()?[..] {
            [both] => [both; 2],
            [left, right] => [left, right],
            _ => return Err(value.fault("`from` takes one source, or two as [left, right]")),
        };
    }
    Ok(())
}

fn source(value: Value<'_>) -> Result<u8> {
    let route = value.parse(
        |text| match text.to_lowercase().trim_start_matches("slot").trim() {
            "input" => Ok(Route::Input),
            "silence" => Ok(Route::Silence),
            number => number
                .parse::<usize>()
                .ok()
                .and_then(|number| SlotIndex::new(number.checked_sub(1)?))
                .map(Route::Slot)
                .ok_or("a source is \"input\", \"silence\" or a slot from 1 to 12"),
        },
    );
    route.map(Slot::source)
}

/// What `table` changes of `slot`.
fn scene(table: &Table<'_>, slot: &Slot) -> Result<Scene> {
    let all = slot
        .info()
        .map_or(&[][..], |info| info.knobs)
        .iter()
        .enumerate();
    let movable = all.filter(|(_, knob)| !matches!(knob.law, Law::Library(_)));
    let known: Vec<_> = movable
        .clone()
        .map(|(_, knob)| knob.key)
        .chain(["enabled"])
        .collect();
    table.check_keys("snapshot knob", &known)?;
    let mut scene = slot.scene();
    scene.enabled = switch(table, "enabled")?.unwrap_or(scene.enabled);
    for (id, knob) in movable {
        scene.knobs[id] = position(table, knob)?.unwrap_or(scene.knobs[id]);
    }
    Ok(scene)
}

fn button(table: &Table<'_>) -> Result<Button> {
    table.check_keys("key", &["mode", "slot"])?;
    let mode = table
        .need("footswitch", "mode")?
        .choice("footswitch mode", ButtonMode::ALL)?;
    let slot = match (table.get("slot"), mode) {
        (Some(value), _) => value.whole(1, SLOTS)? - 1,
        (None, ButtonMode::Toggle | ButtonMode::Step) => {
            return Err(table.fault("this footswitch has no `slot`"));
        }
        (None, _) => 0,
    };
    Ok(Button {
        slot: slot as u8,
        mode: mode as u8,
    })
}

fn cv_map(table: &Table<'_>, patch: &Patch) -> Result<CvMap> {
    table.check_keys("key", &["input", "target", "from", "to"])?;
    let input = table.need("cv", "input")?.whole(1, CV_INPUTS)? as u8 - 1;
    let names = |control: Control| {
        [
            (control, control.name(patch).to_string()),
            (control, control.to_string()),
        ]
    };
    let names: Vec<_> = Control::all().flat_map(names).collect();
    let control = table.need("cv", "target")?.choice("control", names)?;
    let knob = super::write::range_knob(control, patch);
    let end = |key, default: Position| -> Result<u16> {
        let position = table
            .get(key)
            .map(|value| value.parse(|text| knob.parse(text)));
        Ok(position.transpose()?.unwrap_or(default).fine())
    };
    Ok(CvMap {
        input,
        target: control.target(),
        from: end("from", Position::MIN)?,
        to: end("to", Position::MAX)?,
    })
}
