//! The dialog that puts an effect in a slot.

use egui::{ScrollArea, Ui};
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{EffectInfo, effects};

use super::{Editor, arrange, colour_of};
use crate::widgets::{self, caption, card, dialog, heading};

const COLUMN: f32 = 300.0;
const COLUMNS: usize = 3;

impl Editor {
    pub(super) fn choose_effect(&mut self, ui: &Ui, index: SlotIndex, query: &mut String) -> bool {
        let current = self.model.slot(index).info();
        let width = COLUMN * COLUMNS as f32 + 20.0;
        dialog(ui, &format!("Effect for slot {index}"), width, |ui| {
            let is_entered = widgets::search(ui, query);
            let family = |info: &EffectInfo| format!("{:?}", info.family);
            let mut listed = effects::ALL.to_vec();
            listed.retain(|info| widgets::matches(query, &[info.name, info.about, &family(info)]));
            listed.sort_by_key(|info| info.family as u8);
            let named = listed
                .iter()
                .filter(|info| widgets::matches(query, &[info.name]));
            let best = named.min_by_key(|info| info.name.len()).or(listed.first());
            let mut chosen = best.copied().filter(|_| is_entered && !query.is_empty());

            let list = ScrollArea::vertical().auto_shrink(false);
            list.min_scrolled_height(560.0)
                .max_height(560.0)
                .show(ui, |ui| {
                    ui.spacing_mut().item_spacing = egui::vec2(4.0, 1.0);
                    if listed.is_empty() {
                        ui.label(caption("No effect matches."));
                    }
                    for group in listed.chunk_by(|a, b| a.family == b.family) {
                        ui.add_space(6.0);
                        heading(ui, &family(group[0]));
                        for row in group.chunks(COLUMNS) {
                            ui.horizontal(|ui| {
                                for &info in row {
                                    let (words, is_current) =
                                        ([info.name, info.about], current == Some(info));
                                    let card = card(ui, COLUMN, colour_of(info), words, is_current);
                                    chosen = chosen.or(card
                                        .on_hover_text(info.about)
                                        .clicked()
                                        .then_some(info));
                                }
                            });
                        }
                    }
                });
            if let Some(effect) = chosen {
                self.model.edit(|patch| arrange::put(patch, index, effect));
                self.selected = index;
                self.focus_slot(ui, index);
                ui.close();
            }
        })
    }
}
