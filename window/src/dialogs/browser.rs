//! The module browser.

use egui::{Color32, ScrollArea, Ui};
use stomprack_rack::{Edit, Group, ModuleSpec, Place, Refusal, SettingKind, modules};
use stomprack_ui::colour_of;
use stomprack_ui::widgets::{self, caption, card, dialog, heading};

use crate::plan::Panel;
use crate::view::group_colour;
use crate::{RackWindow, plain};

const COLUMN: f32 = 300.0;
const COLUMNS: usize = 3;

/// A kind of module, or one effect in an Effect module.
struct Entry {
    group: &'static str,
    name: &'static str,
    about: String,
    colour: Color32,
    kind: &'static str,
    /// The key of the setting, and of the effect.
    effect: Option<(&'static str, &'static str)>,
}

fn entries() -> Vec<Entry> {
    let kinds = |group| modules::ALL.iter().filter(move |kind| kind.group == group);
    let kinds = Group::ALL.iter().copied().flat_map(kinds);
    let mut entries = Vec::from_iter(kinds.clone().map(|kind| Entry {
        group: kind.group.name(),
        name: kind.name,
        about: plain(kind.about),
        colour: group_colour(kind.group),
        kind: kind.key,
        effect: None,
    }));
    for kind in kinds {
        for setting in kind
            .settings
            .iter()
            .filter(|it| it.kind == SettingKind::Effect)
        {
            entries.extend(stomprack_dsp::effects::ALL.iter().map(|effect| Entry {
                group: "Effects",
                name: effect.name,
                about: effect.about.into(),
                colour: colour_of(effect),
                kind: kind.key,
                effect: Some((setting.key, effect.key)),
            }));
        }
    }
    entries
}

impl RackWindow {
    pub(super) fn module_browser(
        &mut self,
        ui: &Ui,
        place: Option<Place>,
        query: &mut String,
    ) -> bool {
        let height = (ui.ctx().content_rect().height() - 190.0).min(560.0);
        dialog(ui, "Modules", COLUMN * COLUMNS as f32 + 20.0, |ui| {
            let is_entered = widgets::search(ui, query);
            let mut listed = entries();
            listed.retain(|it| widgets::matches(query, &[it.name, &it.about, it.group, it.kind]));
            let named = listed
                .iter()
                .filter(|it| widgets::matches(query, &[it.name]));
            let best = named.min_by_key(|it| it.name.len()).or(listed.first());
            let mut chosen = best.filter(|_| is_entered && !query.is_empty());

            let list = ScrollArea::vertical().auto_shrink(false);
            list.min_scrolled_height(height)
                .max_height(height)
                .show(ui, |ui| {
                    ui.spacing_mut().item_spacing = egui::vec2(4.0, 1.0);
                    if listed.is_empty() {
                        ui.label(caption("No module matches."));
                    }
                    for group in listed.chunk_by(|a, b| a.group == b.group) {
                        ui.add_space(6.0);
                        heading(ui, group[0].group);
                        for row in group.chunks(COLUMNS) {
                            ui.horizontal(|ui| {
                                for entry in row {
                                    let card = card(
                                        ui,
                                        COLUMN,
                                        entry.colour,
                                        [entry.name, &entry.about],
                                        false,
                                    );
                                    chosen = chosen.or(card
                                        .on_hover_text(&entry.about)
                                        .clicked()
                                        .then_some(entry));
                                }
                            });
                        }
                    }
                });
            if let Some(entry) = chosen {
                let added = self.add_module(entry, place);
                self.notices.check(added);
                ui.close();
            }
        })
    }

    fn add_module(&mut self, entry: &Entry, place: Option<Place>) -> Result<(), Refusal> {
        let id = self
            .document
            .rack()
            .free_id(entry.effect.map_or(entry.kind, |it| it.1));
        let mut spec = ModuleSpec::new(&id, entry.kind)?;
        if let Some((setting, effect)) = entry.effect {
            spec.set_setting(setting, effect)?;
        }
        spec.place = place.or_else(|| Some(self.plan.free_place(Panel::of(&spec).width)));
        self.edit([Edit::Add(spec)]);
        if let Some(panel) = self.plan.panel(&id) {
            self.view.reveal(panel.rect());
        }
        Ok(())
    }
}
