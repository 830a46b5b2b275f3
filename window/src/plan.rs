//! Where everything is, at a zoom of 1: the parts on each panel, from its module's table, and the
//! panels in their rows.

use std::collections::HashMap;

use egui::{Pos2, Rect, Vec2, pos2, vec2};
use stomprack_rack::{Edit, Jack, Layout, ModuleSpec, Place, Port, Rack};

/// The unit of a panel's width and place, in points.
pub const HP: f32 = 14.0;
/// From the top of one row to the top of the next.
pub const ROW: f32 = 356.0;
/// The room around the rows.
pub const MARGIN: Vec2 = vec2(10.0, 6.0);
pub const HEADER: f32 = 44.0;
const HEIGHT: f32 = ROW - 6.0;
const PADDING: f32 = 6.0;
/// Panels with no place of their own start a new row here, in HP.
const ROW_WIDTH: u16 = 90;
const KNOB: Vec2 = vec2(50.0, 62.0);
const JACK: Vec2 = vec2(42.0, 42.0);
const SETTING: Vec2 = vec2(110.0, 26.0);

/// One module's panel. Its parts are placed from its own top left corner, in their table's order.
#[derive(Clone)]
pub struct Panel {
    pub id: String,
    pub place: Place,
    pub width: u16,
    pub layout: Layout,
    pub settings: Vec<Rect>,
    pub display: Option<Rect>,
    pub knobs: Vec<Rect>,
    pub inputs: Vec<Rect>,
    pub outputs: Vec<Rect>,
}

/// The least size of a module's display.
fn display_size(kind: &str) -> Option<Vec2> {
    match kind {
        "scope" => Some(vec2(200.0, 120.0)),
        "monitor" => Some(vec2(330.0, 120.0)),
        "pedal" => Some(vec2(290.0, 68.0)),
        "hardware_pedal" => Some(vec2(110.0, 26.0)),
        _ => None,
    }
}

/// Cells in centred rows from `*top` down, which this moves to their foot. Each group of indices
/// stays in one row. `None` if one is too long for that.
fn flow(groups: &[Vec<usize>], cell: Vec2, width: f32, top: &mut f32) -> Option<Vec<Rect>> {
    let (room, count) = (width - 2.0 * PADDING, groups.iter().map(Vec::len).sum());
    let (most, mut rows) = ((room / cell.x) as usize, Vec::<Vec<usize>>::new());
    for group in groups {
        match rows.last_mut() {
            _ if group.len() > most => return None,
            Some(row) if row.len() + group.len() <= most => row.extend(group),
            _ => rows.push(group.clone()),
        }
    }
    let longest = rows.iter().map(Vec::len).max().unwrap_or(1) as f32;
    let size = vec2((room / longest).min(cell.x * 1.5), cell.y);
    let mut cells = vec![Rect::NOTHING; count];
    for row in rows {
        let left = (width - size.x * row.len() as f32) / 2.0;
        for (column, index) in row.into_iter().enumerate() {
            cells[index] = Rect::from_min_size(pos2(left + size.x * column as f32, *top), size);
        }
        *top += cell.y;
    }
    Some(cells)
}

/// Single cells, and then each series of four or more, such as `note_1` to `note_8`.
fn groups<'a>(keys: impl Iterator<Item = &'a str>) -> Vec<Vec<usize>> {
    let stems: Vec<_> = keys
        .map(|key| key.trim_end_matches(|it: char| it.is_ascii_digit()))
        .collect();
    let mut groups = Vec::new();
    for (index, stem) in stems.iter().enumerate() {
        let series: Vec<_> = (0..stems.len()).filter(|it| stems[*it] == *stem).collect();
        match series.len() {
            ..4 => groups.push(vec![index]),
            _ if series[0] == index => groups.push(series),
            _ => {}
        }
    }
    groups.sort_by_key(|group| group.len() > 1);
    groups
}

impl Panel {
    /// The narrowest panel that holds the module.
    pub fn of(spec: &ModuleSpec) -> Self {
        let layout = spec.layout();
        let fitted = (6..).find_map(|width| Self::with_width(spec, &layout, width));
        fitted.expect("one row for each kind of part fits")
    }

    fn with_width(spec: &ModuleSpec, layout: &Layout, width: u16) -> Option<Self> {
        let (points, mut top) = (f32::from(width) * HP, HEADER);
        let singles = |count| (0..count).map(|index| vec![index]).collect::<Vec<_>>();
        let settings = flow(
            &singles(spec.kind().settings.len()),
            SETTING,
            points,
            &mut top,
        )?;
        let least = display_size(spec.kind().key);
        let (display_top, height) = (top, least.map_or(0.0, |it| it.y));
        top += height + 2.0;
        let mut knobs = flow(
            &groups(layout.knobs.iter().map(|it| it.key)),
            KNOB,
            points,
            &mut top,
        )?;
        top += 2.0;
        let mut inputs = flow(&singles(layout.inputs.len()), JACK, points, &mut top)?;
        top += if layout.outputs.is_empty() { 0.0 } else { 5.0 };
        let mut outputs = flow(&singles(layout.outputs.len()), JACK, points, &mut top)?;
        let spare = HEIGHT - 13.0 - top;
        if spare < 0.0 || least.is_some_and(|it| it.x + 2.0 * PADDING > points) {
            return None;
        }
        // The jacks go to the foot, and a display takes the room that is left.
        let grown = if least.is_some() { spare } else { 0.0 };
        for (cells, drop) in [
            (&mut knobs, grown),
            (&mut inputs, spare),
            (&mut outputs, spare),
        ] {
            cells
                .iter_mut()
                .for_each(|it| *it = it.translate(vec2(0.0, drop)));
        }
        let across = PADDING + 2.0..=points - PADDING - 2.0;
        Some(Self {
            id: spec.id().into(),
            place: spec.place.unwrap_or_default(),
            layout: layout.clone(),
            display: least
                .map(|_| Rect::from_x_y_ranges(across, display_top..=display_top + height + grown)),
            width,
            settings,
            knobs,
            inputs,
            outputs,
        })
    }

    pub fn rect(&self) -> Rect {
        let place = vec2(
            f32::from(self.place.column) * HP,
            f32::from(self.place.row) * ROW,
        );
        Rect::from_min_size(
            (MARGIN + place).to_pos2(),
            vec2(f32::from(self.width) * HP, HEIGHT),
        )
    }

    fn end(&self) -> u16 {
        self.place.column.saturating_add(self.width)
    }

    /// Each input or each output, with its cell in the rack.
    pub fn jacks(&self, is_output: bool) -> impl Iterator<Item = (&Port, Rect)> {
        let (ports, cells) = match is_output {
            true => (&self.layout.outputs, &self.outputs),
            false => (&self.layout.inputs, &self.inputs),
        };
        let corner = self.rect().min.to_vec2();
        ports
            .iter()
            .zip(cells.iter().map(move |cell| cell.translate(corner)))
    }
}

/// The middle of the socket in a jack's cell, which has its label above.
pub fn socket(cell: Rect) -> Pos2 {
    cell.center_top() + vec2(0.0, cell.height() * 0.64)
}

/// The place whose corner is nearest to `corner`.
pub fn place_at(corner: Pos2) -> Place {
    let cells = (corner - MARGIN).to_vec2() / vec2(HP, ROW);
    Place {
        row: cells.y.round() as u16,
        column: cells.x.round() as u16,
    }
}

/// All of a rack's panels, in the order of its modules.
#[derive(Clone)]
pub struct Plan {
    pub panels: std::rc::Rc<[Panel]>,
    indices: std::rc::Rc<HashMap<String, usize>>,
}

impl Plan {
    pub fn of(rack: &Rack) -> Self {
        let mut panels: Vec<_> = rack.modules().iter().map(Panel::of).collect();
        let (mut placed, free): (Vec<_>, Vec<_>) =
            (0..panels.len()).partition(|index| rack.modules()[*index].place.is_some());
        // By their middles, so that a panel dropped on another goes to the nearer side.
        placed.sort_by_key(|it| {
            u32::from(panels[*it].place.column) * 2 + u32::from(panels[*it].width)
        });
        let mut ends = HashMap::<u16, u16>::new();
        for index in placed {
            let panel = &mut panels[index];
            let end = ends.entry(panel.place.row).or_default();
            panel.place.column = panel.place.column.max(*end);
            *end = panel.end();
        }
        let mut row = 0;
        for index in free {
            panels[index].place = room_for(panels[index].width, row, |row| ends.get(&row).copied());
            row = panels[index].place.row;
            ends.insert(row, panels[index].end());
        }
        let indices = panels
            .iter()
            .map(|it| it.id.clone())
            .zip(0..)
            .collect::<HashMap<_, _>>();
        Self {
            indices: indices.into(),
            panels: panels.into(),
        }
    }

    pub fn panel(&self, id: &str) -> Option<&Panel> {
        Some(&self.panels[*self.indices.get(id)?])
    }

    /// A jack's port, and the middle of its socket.
    pub fn jack(&self, jack: &Jack, is_output: bool) -> Option<(&Port, Pos2)> {
        let mut jacks = self.panel(&jack.module)?.jacks(is_output);
        jacks
            .find(|it| it.0.key == jack.port)
            .map(|it| (it.0, socket(it.1)))
    }

    /// The end of the first row that has room for a panel.
    pub fn free_place(&self, width: u16) -> Place {
        let end = |row| {
            self.panels
                .iter()
                .filter(|it| it.place.row == row)
                .map(Panel::end)
                .max()
        };
        room_for(width, 0, end)
    }

    /// The edits that give `rack` the places that this plan has.
    pub fn moves<'a>(&'a self, rack: &'a Rack) -> impl Iterator<Item = Edit> + 'a {
        let pairs = self.panels.iter().zip(rack.modules());
        pairs
            .filter(|(panel, spec)| spec.place != Some(panel.place))
            .map(|(panel, _)| Edit::Move {
                module: panel.id.clone(),
                place: panel.place,
            })
    }

    pub fn size(&self) -> Vec2 {
        let corners = self.panels.iter().map(|panel| panel.rect().max.to_vec2());
        corners.fold(Vec2::ZERO, Vec2::max) + MARGIN
    }
}

fn room_for(width: u16, mut row: u16, end: impl Fn(u16) -> Option<u16>) -> Place {
    while row < u16::MAX && end(row).is_some_and(|end| end.saturating_add(width) > ROW_WIDTH) {
        row += 1;
    }
    Place {
        row,
        column: end(row).unwrap_or(0),
    }
}

#[cfg(test)]
mod tests {
    use stomprack_rack::modules;

    use super::*;

    #[test]
    fn every_part_of_every_module_has_a_place_of_its_own_on_the_panel() {
        let plain = modules::ALL
            .iter()
            .map(|kind| ModuleSpec::new("it", kind.key).unwrap());
        let effects = stomprack_dsp::effects::ALL.iter().filter_map(|effect| {
            let mut spec = ModuleSpec::new("it", "effect").unwrap();
            spec.set_setting("effect", effect.key).ok().map(|()| spec)
        });
        for spec in plain.chain(effects) {
            let it = Panel::of(&spec);
            let face = Rect::from_min_size(Pos2::ZERO, it.rect().size());
            let parts = [
                it.settings,
                it.knobs,
                it.inputs,
                it.outputs,
                Vec::from_iter(it.display),
            ]
            .concat();
            for (index, part) in parts.iter().enumerate() {
                let overlaps = parts[..index]
                    .iter()
                    .any(|it| it.intersects(part.shrink(0.1)));
                assert!(
                    part.is_positive() && face.contains_rect(*part) && !overlaps,
                    "{spec:?}"
                );
            }
        }
    }

    #[test]
    fn panels_that_a_file_puts_on_each_other_are_moved_apart() {
        let mut rack = Rack::default();
        for (number, place) in [Some(Place::default()), Some(Place::default()), None]
            .into_iter()
            .enumerate()
        {
            let mut spec = ModuleSpec::new(&number.to_string(), "lfo").unwrap();
            spec.place = place;
            rack.add(spec).unwrap();
        }
        let plan = Plan::of(&rack);
        let columns: Vec<_> = plan.panels.iter().map(|it| it.place.column).collect();
        assert_eq!(columns, [0, 1, 2].map(|it| it * plan.panels[0].width));
    }
}
