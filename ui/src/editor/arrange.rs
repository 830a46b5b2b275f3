//! Moves, adds and removes effects, and keeps the cables, footswitches and CV mappings with them.

use stomprack_dsp::graph::{Route, SLOTS, SlotIndex};
use stomprack_dsp::knob::Position;
use stomprack_dsp::{EffectInfo, effects};
use stomprack_pedal::{Control, Patch, Slot};
use stomprack_sysex::pedal::Button;

pub const BOTH: [bool; 2] = [true; 2];

pub fn is_empty(patch: &Patch, index: SlotIndex) -> bool {
    patch.slots[index.get()].info().is_none()
}

/// What `route` carries: an empty slot passes on whatever comes before it.
pub fn resolve(patch: &Patch, mut route: Route) -> Route {
    while let Route::Slot(index) = route
        && is_empty(patch, index)
    {
        route = index.previous();
    }
    route
}

/// What a slot's two inputs hear.
pub fn sources(patch: &Patch, index: SlotIndex) -> [Route; 2] {
    patch.slots[index.get()].routes().map(|route| match route {
        Route::Slot(source) if source >= index => Route::Silence,
        route => resolve(patch, route),
    })
}

/// What a slot hears in a plain series.
pub fn upstream(patch: &Patch, index: SlotIndex) -> Route {
    resolve(patch, index.previous())
}

/// Feeds the chosen `channels` of a slot from `source`.
pub fn connect(patch: &mut Patch, source: Route, index: SlotIndex, channels: [bool; 2]) {
    // Named by its neighbour, an effect in series also hears one that is added before it later.
    let is_series = source == upstream(patch, index);
    let source = Slot::source(if is_series { index.previous() } else { source });
    let sources = patch.slots[index.get()].sources.iter_mut().zip(channels);
    for (old, is_chosen) in sources {
        if is_chosen {
            *old = source;
        }
    }
}

/// Puts `effect` in a slot, which keeps its cables if it had any.
pub fn put(patch: &mut Patch, index: SlotIndex, effect: &EffectInfo) {
    if patch.slots[index.get()].info() == Some(effect) {
        return;
    }
    let mut slot = Slot::new(index, effect);
    if !is_empty(patch, index) {
        slot.sources = patch.slots[index.get()].sources;
        repoint_cv(patch, |slot| (slot != index).then_some(slot));
    }
    patch.slots[index.get()] = slot;
}

/// Empties a slot. Whatever it fed hears what it heard.
pub fn remove(patch: &mut Patch, index: SlotIndex) {
    let before = *patch;
    let heard = sources(patch, index);
    patch.slots[index.get()] = Slot::off(index);
    for later in SlotIndex::all().filter(|slot| *slot > index && !is_empty(&before, *slot)) {
        for (side, source) in sources(&before, later).into_iter().enumerate() {
            if source == Route::Slot(index) {
                connect(patch, heard[side], later, [side == 0, side == 1]);
            }
        }
    }
    repoint_cv(patch, |slot| (slot != index).then_some(slot));
}

/// Moves an effect to an empty slot, or in among the others, which close up. Effects in series stay
/// in series. Any other cable stays on its effect, while that comes first.
pub fn shift(patch: &mut Patch, from: SlotIndex, to: SlotIndex) {
    let before = *patch;
    let mut order: Vec<_> = SlotIndex::all().collect();
    if is_empty(patch, to) {
        order.swap(from.get(), to.get());
    } else {
        order.remove(from.get());
        order.insert(to.get(), from);
    }
    let place = |old: SlotIndex| SlotIndex::new(order.iter().position(|slot| *slot == old)?);
    for (new, &old) in SlotIndex::all().zip(&order) {
        patch.slots[new.get()] = before.slots[old.get()];
        patch.slots[new.get()].sources = [Slot::source(new.previous()); 2];
        for (side, mut source) in sources(&before, old).into_iter().enumerate() {
            if is_empty(&before, old) || source == upstream(&before, old) {
                continue;
            }
            while let Route::Slot(feeder) = source {
                match place(feeder).filter(|moved| *moved < new) {
                    Some(moved) => {
                        source = Route::Slot(moved);
                        break;
                    }
                    None => source = sources(&before, feeder)[side],
                }
            }
            connect(patch, source, new, [side == 0, side == 1]);
        }
    }
    repoint_cv(patch, place);
    for button in &mut patch.buttons {
        let moved = SlotIndex::new(button.slot.into()).and_then(place);
        button.slot = moved.map_or(Button::UNASSIGNED, |slot| slot.get() as u8);
    }
}

/// Gives each CV mapping of a slot to the slot that `place` names, or drops it.
fn repoint_cv(patch: &mut Patch, place: impl Fn(SlotIndex) -> Option<SlotIndex>) {
    for room in &mut patch.cv_maps {
        if let Some(mut map) = *room
            && let Some(Control::Slot(index, control)) = Control::from_target(map.target)
        {
            *room = place(index).map(|index| {
                map.target = Control::Slot(index, control).target();
                map
            });
        }
    }
}

/// Empties the slot after an effect by moving others aside, and gives that slot.
pub fn open_after(patch: &mut Patch, index: SlotIndex) -> Option<SlotIndex> {
    let next = SlotIndex::new(index.get() + 1);
    let mut empty = SlotIndex::all().filter(|slot| is_empty(patch, *slot));
    let (free, place) = match empty.clone().find(|slot| *slot > index) {
        Some(later) => (later, next?),
        None => (empty.next_back()?, index),
    };
    shift(patch, free, place);
    Some(place)
}

/// Runs an effect beside the one before it, and joins the two in a new Mixer, whose slot it gives.
pub fn parallel(patch: &mut Patch, index: SlotIndex) -> Option<SlotIndex> {
    let mixer = effects::by_key("mixer")?;
    let mut new = *patch;
    let join = open_after(&mut new, index)?;
    let second = SlotIndex::new(join.get().checked_sub(1)?)?;
    let Route::Slot(first) = upstream(&new, second) else {
        return None;
    };
    for (side, source) in sources(&new, first).into_iter().enumerate() {
        connect(&mut new, source, second, [side == 0, side == 1]);
    }
    put(&mut new, join, mixer);
    connect(&mut new, Route::Slot(first), join, [true, false]);
    // Half of each path on both sides.
    for (id, share) in (0..).zip([1.0, 1.0, 0.5]) {
        new.slots[join.get()].set_knob(id, Position::from_share(share));
    }
    *patch = new;
    Some(join)
}

/// The slot whose output is the pedal's.
pub fn last(patch: &Patch) -> Route {
    let last = SlotIndex::new(SLOTS - 1);
    resolve(patch, last.map_or(Route::Input, Route::Slot))
}

#[cfg(test)]
mod tests {
    use stomprack_pedal::SlotControl;
    use stomprack_sysex::pedal::CvMap;

    use super::*;

    fn at(index: usize) -> SlotIndex {
        SlotIndex::new(index).unwrap()
    }

    fn from(index: usize) -> Route {
        Route::Slot(at(index))
    }

    /// Effects in series, told apart by their wet level.
    fn series(count: usize) -> Patch {
        let mut patch = Patch::default();
        for index in 0..count {
            put(&mut patch, at(index), effects::ALL[0]);
            patch.slots[index].wet = index as u8;
        }
        patch
    }

    #[test]
    fn a_moved_effect_stays_in_series_and_keeps_its_mappings() {
        let mut patch = series(4);
        let wet = |index| Control::Slot(at(index), SlotControl::Wet).target();
        patch.cv_maps[0] = Some(CvMap {
            input: 0,
            target: wet(0),
            from: 0,
            to: 1,
        });
        shift(&mut patch, at(0), at(2));
        assert_eq!(patch.slots.map(|slot| slot.wet)[..4], [1, 2, 0, 3]);
        for index in SlotIndex::all() {
            assert_eq!(patch.slots[index.get()].routes(), [index.previous(); 2]);
        }
        assert_eq!(patch.cv_maps[0].unwrap().target, wet(2));
        assert_eq!(patch.buttons[0].slot, 2);
    }

    #[test]
    fn parallel_paths_share_a_source_and_meet_in_a_mixer() {
        let mut patch = series(4);
        assert_eq!(parallel(&mut patch, at(2)), Some(at(3)));
        assert_eq!(sources(&patch, at(1)), [from(0); 2]);
        assert_eq!(sources(&patch, at(2)), [from(0); 2]);
        assert_eq!(sources(&patch, at(3)), [from(1), from(2)]);
        assert_eq!(
            (patch.slots[4].wet, sources(&patch, at(4))),
            (3, [from(3); 2])
        );

        let mut moved = patch;
        shift(&mut moved, at(0), at(9));
        assert_eq!(sources(&moved, at(2)), [Route::Input; 2]);
        assert_eq!(sources(&moved, at(3)), [from(1), from(2)]);

        remove(&mut patch, at(2));
        assert_eq!(sources(&patch, at(3)), [from(1), from(0)]);
    }

    #[test]
    fn room_is_made_on_either_side_and_a_full_board_is_left_alone() {
        let mut patch = series(12);
        assert_eq!(parallel(&mut patch, at(5)), None);
        assert_eq!(patch, series(12));
        remove(&mut patch, at(0));
        assert_eq!(parallel(&mut patch, at(11)), Some(at(11)));
        assert_eq!(sources(&patch, at(11)), [from(9), from(10)]);
        assert_eq!(patch.slots[10].wet, 11);
    }
}
