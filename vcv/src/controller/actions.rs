//! What the menu does.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use serde::{Deserialize, Serialize};
use stomprack_devices::stegosaurus;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, effects};
use stomprack_files::library::Library;
use stomprack_files::{Kind, disk, patch};
use stomprack_pedal::{AssetRef, CV_MAPS, Control, Message, Patch, SlotControl, wire_kind};
use stomprack_rack::modules::{MonitorView, PedalView};
use stomprack_sysex::pedal::{CvMap, Target};

use super::Controller;
use super::build::NOWHERE;
use crate::model::Job;
use crate::{Result, tell};

/// One entry of the menu. The adapter hands it back as it came, with a `path` if it asked for one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub enum Action {
    /// Reads a patch, a model, an impulse response or a set-up, whichever the file is.
    Open {
        path: PathBuf,
    },
    /// Writes a Pedal's patch, or a Stegosaurus's set-up.
    Save {
        path: PathBuf,
    },
    /// Puts an effect in the chosen slot. No key empties it.
    Effect {
        key: String,
    },
    /// Gives the chosen slot a model or impulse response from the library.
    Asset {
        checksum: u32,
    },
    Setting {
        key: String,
        text: String,
    },
    /// Moves a control of the pedal, by its NRPN, to a 14-bit value.
    Control {
        target: u16,
        value: u16,
    },
    /// Makes a CV input sweep one control, or none.
    MapCv {
        input: u8,
        target: Option<u16>,
    },
    Recall {
        number: u16,
    },
    Store {
        number: u16,
    },
    /// Empties a Monitor.
    Clear,
    /// Builds the module anew, after a panic.
    Restart,
}

impl Controller {
    /// Does what the user chose, and gives its warnings. A fault changes nothing.
    pub fn act(&mut self, action: Action) -> Result<Vec<String>> {
        // After a panic, the state that was last taken in has to do.
        let captured = self.guarded(Self::capture_state);
        if action != Action::Restart {
            captured?;
        }
        let mut warnings = Vec::new();
        match action {
            // It is no edit, so a refused state is still kept.
            Action::Restart => return self.restart().map(|()| warnings),
            Action::Open { path } => warnings = self.open_file(&path)?,
            Action::Save { path } => return self.save_file(&path).map(|()| warnings),
            Action::Effect { key } => self.choose_effect(&key)?,
            Action::Asset { checksum } => {
                let kind = self
                    .asset_kind(self.slot())
                    .ok_or("this effect plays no file")?;
                let catalogue = self.library.catalogue();
                let entry = catalogue
                    .entries(kind)
                    .iter()
                    .find(|entry| entry.checksum == checksum);
                let asset = entry
                    .ok_or("that file is no longer in the library")?
                    .reference();
                self.choose_asset(kind, asset, &self.library.clone())?;
            }
            Action::Setting { key, text } => {
                let mut spec = self.spec.clone();
                spec.set_setting(&key, &text).map_err(tell)?;
                self.rebuild(spec, self.library.clone(), None)?;
            }
            Action::Control { target, value } => {
                let control =
                    Control::from_target(Target(target)).ok_or("the pedal has no such control")?;
                self.set(control, Position::from_fine(value))?;
            }
            Action::MapCv { input, target } => self.map_cv(input, target.map(Target))?,
            Action::Recall { number } => self.command(Message::RecallPreset { number })?,
            Action::Store { number } => self.command(Message::StorePreset { number })?,
            Action::Clear => self.view_mut().into_iter().for_each(MonitorView::clear),
        }
        self.refused = None;
        self.shared.is_edited.store(true, Relaxed);
        Ok(warnings)
    }

    fn pedal(&mut self) -> Result<&mut PedalView> {
        self.view_mut()
            .ok_or_else(|| "only a Pedal can do that".into())
    }

    fn command(&mut self, message: Message<'static>) -> Result<()> {
        self.pedal()?
            .run(move |pedal, outlet| _ = pedal.command(&message, outlet));
        Ok(())
    }

    fn set(&mut self, control: Control, value: Position) -> Result<()> {
        self.pedal()?
            .run(move |pedal, outlet| pedal.set(control, value, outlet));
        Ok(())
    }

    fn open_file(&mut self, path: &Path) -> Result<Vec<String>> {
        if self.model.kind.key == "stegosaurus" {
            return self.open_setup(path).map(|()| Vec::new());
        }
        match Kind::of(path).map_err(tell)? {
            Kind::Model | Kind::Audio => {
                let kind = Library::kind_of(path);
                let (asset, warnings) = self
                    .files
                    .add_file_with_warnings(kind, path)
                    .map_err(tell)?;
                self.supply_missing(path)?;
                self.choose_asset(kind, asset, &self.files.clone())?;
                Ok(warnings.iter().map(tell).collect())
            }
            _ if self.patch().is_none() => Err(format!(
                "{}: is no amp model or impulse response",
                path.display()
            )),
            _ => {
                // A file that was saved from here may name, by checksum, what only this module has.
                copy_all(&self.library, &self.files)?;
                let loaded = patch::open(path, &self.files).map_err(tell)?;
                self.load_patch(loaded.patch)?;
                Ok(loaded.warnings)
            }
        }
    }

    /// Gives a Pedal those of its missing files that lie beside the one that the user has `chosen`.
    fn supply_missing(&mut self, chosen: &Path) -> Result<()> {
        let Some(mut patch) = self.patch().copied() else {
            return Ok(());
        };
        let mut has_changed = false;
        for missing in self.library.missing(self.patches()) {
            if let Some(found) = self.files.find_near(&missing, None, chosen) {
                copy(missing.kind, &missing.asset, &self.files, &self.library)?;
                has_changed |= found.apply(&mut patch);
            }
        }
        if has_changed {
            return self.load_patch(patch);
        }
        self.pedal()?.library_changed();
        Ok(())
    }

    fn load_patch(&mut self, patch: Patch) -> Result<()> {
        for slot in &patch.slots {
            if let Some((kind, asset)) = slot.asset_kind().zip(slot.asset) {
                copy(kind, &asset, &self.files, &self.library)?;
            }
        }
        let view = self.pedal()?;
        view.library_changed();
        view.run(move |pedal, outlet| _ = pedal.load(&patch, outlet));
        Ok(())
    }

    /// The whole set-up goes into the state, so that the file is not needed again.
    fn open_setup(&mut self, path: &Path) -> Result<()> {
        let mut setup = stegosaurus::Setup::open(path).map_err(tell)?;
        for number in 0..stomprack_sysex::stegosaurus::PRESETS as u8 {
            setup.presets.entry(number).or_default();
        }
        let mut spec = self.spec.clone();
        spec.state = Some(setup.to_string().into());
        self.rebuild(spec, self.library.clone(), None)
    }

    /// What a Stegosaurus holds.
    pub(super) fn setup(&self) -> Result<stegosaurus::Setup> {
        let text = self.spec.state.as_deref().unwrap_or_default();
        match text {
            "" => Ok(stegosaurus::Setup::default()),
            _ => stegosaurus::Setup::from_toml(text, Path::new(NOWHERE)).map_err(tell),
        }
    }

    fn save_file(&self, path: &Path) -> Result<()> {
        let path = match path.extension() {
            Some(_) => path.into(),
            None => path.with_extension("toml"),
        };
        if let Some(patch) = self.patch() {
            // What came with the saved module is not yet among the files.
            copy_all(&self.library, &self.files)?;
            return patch::save(&path, patch, &self.files).map_err(tell);
        }
        let mut setup = self.setup()?;
        for number in 0..stomprack_sysex::stegosaurus::PRESETS as u8 {
            let preset = stegosaurus::for_any_pedal(number);
            setup.presets.entry(number).or_insert(stegosaurus::Named {
                name: String::new(),
                preset,
            });
        }
        disk::write(&path, setup.to_string().as_bytes()).map_err(tell)
    }

    fn choose_effect(&mut self, key: &str) -> Result<()> {
        if self.patch().is_some() {
            let id = match effects::by_key(key) {
                None if key.is_empty() => 0,
                effect => {
                    effect
                        .ok_or_else(|| format!("there is no effect `{key}`"))?
                        .id
                }
            };
            return self.set(
                Control::Slot(self.slot(), SlotControl::Effect),
                Position::from_wire(id),
            );
        }
        if key == self.spec.setting("effect") {
            return Ok(());
        }
        self.become_effect(key, "", Library::for_user())
    }

    /// Builds an Effect anew. The knobs of another effect start at their defaults.
    fn become_effect(&mut self, key: &str, file: &str, library: Library) -> Result<()> {
        let mut spec = self.spec.clone();
        spec.set_setting("effect", key).map_err(tell)?;
        spec.set_setting("file", file).map_err(tell)?;
        let (knobs, mut params) = (spec.layout().knobs, self.params());
        for (param, at) in self.model.params.iter().zip(&mut params) {
            if let (Job::Knob(index), true) = (param.job, param.is_soft) {
                *at = knobs
                    .get(index)
                    .map_or(0.0, |knob| param.at(knob, knob.default));
            }
        }
        let is_another = key != self.spec.setting("effect");
        self.rebuild(spec, library, is_another.then_some(params))
    }

    /// Plays `asset`, which is in `source`. An Effect becomes an amp or a cabinet for it. A Pedal
    /// takes the chosen slot if it plays that kind, or else one that does, or else an empty one.
    fn choose_asset(&mut self, kind: AssetKind, asset: AssetRef, source: &Library) -> Result<()> {
        let plays = |effect: &&&stomprack_dsp::EffectInfo| {
            stomprack_pedal::Slot::new(SlotIndex::default(), effect).asset_kind() == Some(kind)
        };
        let effect = effects::ALL
            .iter()
            .find(plays)
            .ok_or("no effect plays that file")?;
        if self.patch().is_none() {
            let library = Library::for_user();
            copy(kind, &asset, source, &library)?;
            return self.become_effect(effect.key, &asset.name, library);
        }
        let slots = || [self.slot()].into_iter().chain(SlotIndex::all());
        let last_used = SlotIndex::all()
            .filter(|slot| self.effect(*slot).is_some())
            .last();
        let after = SlotIndex::new(last_used.map_or(0, |slot| slot.get() + 1));
        let chosen = Some(self.slot()).filter(|slot| self.effect(*slot).is_none());
        let slot = slots()
            .find(|slot| self.asset_kind(*slot) == Some(kind))
            .or(chosen)
            .or(after);
        let slot = slot.ok_or_else(|| {
            format!(
                "the last slot is in use; put a {} in a slot first",
                effect.name
            )
        })?;
        copy(kind, &asset, source, &self.library)?;
        self.pedal()?.library_changed();
        self.set(
            Control::Slot(slot, SlotControl::Effect),
            Position::from_wire(effect.id),
        )?;
        self.command(Message::SetAsset {
            slot: slot.get() as u8,
            kind: wire_kind(kind),
            checksum: asset.checksum,
            name: asset.name,
        })
    }

    fn map_cv(&mut self, input: u8, target: Option<Target>) -> Result<()> {
        let maps = self.pedal()?.current().patch.cv_maps;
        let is_own = |index: &usize| maps[*index].is_some_and(|map| map.input == input);
        let place = (0..CV_MAPS).find(|index| is_own(index) || maps[*index].is_none());
        if target.is_some() && place.is_none() {
            return Err(format!(
                "a patch holds {CV_MAPS} CV mappings, and all are in use"
            ));
        }
        for index in (0..CV_MAPS).filter(|index| is_own(index) || Some(*index) == place) {
            let map = target.filter(|_| Some(index) == place).map(|target| CvMap {
                input,
                target,
                from: Position::MIN.fine(),
                to: Position::MAX.fine(),
            });
            self.command(Message::SetCvMap {
                index: index as u8,
                map,
            })?;
        }
        Ok(())
    }
}

/// Copies an entry without its path. One that `from` lacks is left out.
fn copy(kind: AssetKind, asset: &AssetRef, from: &Library, to: &Library) -> Result<()> {
    match from.stored(kind, asset.checksum) {
        Some(stored) => to
            .add_stored(kind, &asset.name, &stored)
            .map(drop)
            .map_err(tell),
        None => Ok(()),
    }
}

fn copy_all(from: &Library, to: &Library) -> Result<()> {
    let catalogue = from.catalogue();
    let entries = [AssetKind::Model, AssetKind::Ir]
        .into_iter()
        .flat_map(|kind| catalogue.entries(kind));
    entries
        .filter(|entry| !entry.factory)
        .try_for_each(|entry| copy(entry.kind, &entry.reference(), from, to))
}
