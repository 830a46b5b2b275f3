//! Backpropagation through time for sixteen streams of audio at once, a stream to each lane.
//!
//! No sum crosses lanes until the end, so the gradient has the same bits at every vector width.

use stomprack_neural::tanh;
use stomprack_simd::{Kernel, Lanes, MAX_LANES, Simd, Width};

use crate::lstm::{GATES, Lstm};

pub const STREAMS: usize = MAX_LANES;
/// The gates of two units are worked on together, which keeps both multipliers busy.
const TILE: usize = 2 * GATES;
/// The weights' gradient is summed over this many frames at a time, while they are in the cache.
const STRETCH: usize = 16;
/// The loss is the squared error, plus this much of it again after a pre-emphasis for the treble.
const TREBLE: f32 = 2.0;
const EMPHASIS: f32 = 0.9;

/// One value for each stream.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row([f32; STREAMS]);

impl Row {
    #[inline(always)]
    fn get<V: Lanes>(&self, lane: usize) -> V {
        V::load(&self.0[lane..])
    }

    #[inline(always)]
    fn set<V: Lanes>(&mut self, lane: usize, value: V) {
        value.store(&mut self.0[lane..]);
    }

    #[inline(always)]
    fn add_product<V: Lanes>(&mut self, lane: usize, a: V, b: V) {
        self.set(lane, a.mul_add(b, self.get(lane)));
    }

    fn sum(&self) -> f32 {
        self.0.iter().sum()
    }
}

pub struct Shard {
    units: usize,
    frames: usize,
    /// For each frame and one more: the units before it, the audio and 1.
    inputs: Vec<Row>,
    /// For each frame and one more: the cells before it.
    cells: Vec<Row>,
    /// For each frame: the gates, and after the way back the loss's slope in their sums.
    gates: Vec<Row>,
    /// For each frame: the wanted output, then the error, then the loss's slope in the output.
    outputs: Vec<Row>,
    importance: Row,
    loss: Row,
    /// The cell's weights by tile, then column.
    tiles: Vec<[f32; TILE]>,
    tile_slopes: Vec<[Row; TILE]>,
    head_slopes: Vec<Row>,
    /// The loss's slope in each unit, and then in each cell.
    state_slopes: Vec<Row>,
}

impl Shard {
    /// For segments of `frames`.
    pub fn new(units: usize, frames: usize) -> Self {
        let (rows, tiles) = (|count| vec![Row::default(); count], units / 2 * (units + 2));
        let mut inputs = rows((frames + 1) * (units + 2));
        inputs
            .chunks_mut(units + 2)
            .for_each(|frame| frame[units + 1].0.fill(1.0));
        Self {
            units,
            frames,
            inputs,
            cells: rows((frames + 1) * units),
            gates: rows(frames * GATES * units),
            outputs: rows(frames),
            importance: Row::default(),
            loss: Row::default(),
            tiles: vec![[0.0; TILE]; tiles],
            tile_slopes: vec![Default::default(); tiles],
            head_slopes: rows(units + 1),
            state_slopes: rows(2 * units),
        }
    }

    /// Gives a stream its next segment, whose loss counts `importance` times.
    pub fn feed(&mut self, stream: usize, dry: &[f32], wet: &[f32], importance: f32, afresh: bool) {
        let (units, frames) = (self.units, self.frames);
        for unit in 0..units {
            for (tape, stride) in [(&mut self.inputs, units + 2), (&mut self.cells, units)] {
                let last = tape[frames * stride + unit].0[stream];
                tape[unit].0[stream] = if afresh || !last.is_finite() {
                    0.0
                } else {
                    last
                };
            }
        }
        for (frame, sample) in self.inputs.chunks_mut(units + 2).zip(&dry[..frames]) {
            frame[units].0[stream] = *sample;
        }
        for (output, sample) in self.outputs.iter_mut().zip(wet) {
            output.0[stream] = *sample;
        }
        self.importance.0[stream] = importance;
    }

    /// The loss over the segments that were fed, and its slope in each weight.
    pub fn gradient(&mut self, lstm: &Lstm, width: Width) -> (f32, Lstm) {
        let columns = lstm.columns();
        let place = |index: usize| {
            (
                index / columns / TILE * columns + index % columns,
                index / columns % TILE,
            )
        };
        for (index, weight) in lstm.cell.iter().enumerate() {
            self.tiles[place(index).0][place(index).1] = *weight;
        }
        self.tile_slopes.fill(Default::default());
        self.head_slopes.fill(Row::default());
        self.state_slopes.fill(Row::default());
        width.run(Pass(self, &lstm.head));
        let slope = |index| self.tile_slopes[place(index).0][place(index).1].sum();
        let slopes = Lstm {
            units: lstm.units,
            cell: (0..lstm.cell.len()).map(slope).collect(),
            head: self.head_slopes.iter().map(Row::sum).collect(),
        };
        (self.loss.sum(), slopes)
    }

    #[inline(always)]
    fn forward<V: Lanes>(&mut self, lane: usize, frame: usize, head: &[f32]) {
        let (units, columns) = (self.units, self.units + 2);
        let (heard, next) = self.inputs[frame * columns..].split_at_mut(columns);
        let (old_cells, new_cells) = self.cells[frame * units..].split_at_mut(units);
        let gates = self.gates[frame * GATES * units..]
            .as_chunks_mut::<GATES>()
            .0;
        let mut output = V::splat(head[units]);
        for (pair, tile) in self.tiles.chunks_exact(columns).enumerate() {
            let mut sums = [V::splat(0.0); TILE];
            for (weights, input) in tile.iter().zip(&*heard) {
                let input: V = input.get(lane);
                for row in 0..TILE {
                    sums[row] = input.mul_add(V::splat(weights[row]), sums[row]);
                }
            }
            for half in 0..2 {
                let (unit, sums) = (2 * pair + half, &sums[half * GATES..]);
                let values = [
                    sigmoid(sums[0]),
                    sigmoid(sums[1]),
                    tanh(sums[2]),
                    sigmoid(sums[3]),
                ];
                let [admit, keep, news, show] = values;
                let cell = keep.mul_add(old_cells[unit].get(lane), admit * news);
                let shown = show * tanh(cell);
                for (gate, value) in gates[unit].iter_mut().zip(values) {
                    gate.set(lane, value);
                }
                new_cells[unit].set(lane, cell);
                next[unit].set(lane, shown);
                output = shown.mul_add(V::splat(head[unit]), output);
            }
        }
        let wanted = self.outputs[frame].get(lane);
        self.outputs[frame].set(lane, output - wanted);
    }

    /// Turns the errors into the loss and its slopes.
    #[inline(always)]
    fn judge<V: Lanes>(&mut self, lane: usize) {
        let (treble, emphasis) = (V::splat(TREBLE), V::splat(EMPHASIS));
        let importance = self.importance.get::<V>(lane) / V::splat(self.frames as f32);
        let (mut loss, mut later) = (V::splat(0.0), V::splat(0.0));
        for frame in (0..self.frames).rev() {
            let error: V = self.outputs[frame].get(lane);
            let bright = match frame {
                0 => V::splat(0.0),
                _ => error - emphasis * self.outputs[frame - 1].get(lane),
            };
            loss = loss + error * error + treble * bright * bright;
            let slope = error + treble * (bright - emphasis * later);
            self.outputs[frame].set(lane, (slope + slope) * importance);
            later = bright;
        }
        self.loss.set(lane, loss * importance);
    }

    #[inline(always)]
    fn backward<V: Lanes>(&mut self, lane: usize, frame: usize, head: &[f32]) {
        let (units, columns, one) = (self.units, self.units + 2, V::splat(1.0));
        let (unit_slopes, cell_slopes) = self.state_slopes.split_at_mut(units);
        let gates = &mut self.gates[frame * GATES * units..][..GATES * units];
        let (old_cells, new_cells) = self.cells[frame * units..].split_at(units);
        let (shown, output_slope) = (
            &self.inputs[(frame + 1) * columns..],
            self.outputs[frame].get::<V>(lane),
        );
        self.head_slopes[units].add_product(lane, output_slope, one);
        for (unit, gates) in gates.as_chunks_mut::<GATES>().0.iter_mut().enumerate() {
            self.head_slopes[unit].add_product(lane, output_slope, shown[unit].get(lane));
            let [admit, keep, news, show]: [V; GATES] = [
                gates[0].get(lane),
                gates[1].get(lane),
                gates[2].get(lane),
                gates[3].get(lane),
            ];
            let slope = output_slope.mul_add(V::splat(head[unit]), unit_slopes[unit].get(lane));
            let squashed = tanh::<V>(new_cells[unit].get(lane));
            let cell_slope =
                (slope * show).mul_add(one - squashed * squashed, cell_slopes[unit].get(lane));
            gates[0].set(lane, cell_slope * news * admit * (one - admit));
            gates[1].set(
                lane,
                cell_slope * old_cells[unit].get(lane) * keep * (one - keep),
            );
            gates[2].set(lane, cell_slope * admit * (one - news * news));
            gates[3].set(lane, slope * squashed * show * (one - show));
            cell_slopes[unit].set(lane, cell_slope * keep);
            unit_slopes[unit].set(lane, V::splat(0.0));
        }
        for (tile, rows) in self
            .tiles
            .chunks_exact(columns)
            .zip(gates.as_chunks::<TILE>().0)
        {
            let slopes = load_tile::<V>(rows, lane);
            for (weights, unit_slope) in tile.iter().zip(&mut *unit_slopes) {
                let mut sum: V = unit_slope.get(lane);
                for row in 0..TILE {
                    sum = slopes[row].mul_add(V::splat(weights[row]), sum);
                }
                unit_slope.set(lane, sum);
            }
        }
    }

    /// Adds the frames from `start` to `end` to the slopes of the cell's weights.
    #[inline(always)]
    fn gather<V: Lanes>(&mut self, lane: usize, start: usize, end: usize) {
        let (columns, pairs) = (self.units + 2, self.units / 2);
        let (gates, inputs) = (
            self.gates.as_chunks::<TILE>().0,
            self.inputs.as_chunks::<2>().0,
        );
        for (index, [left, right]) in self
            .tile_slopes
            .as_chunks_mut::<2>()
            .0
            .iter_mut()
            .enumerate()
        {
            let (pair, column) = (index / (columns / 2), index % (columns / 2));
            let mut sums = [load_tile::<V>(left, lane), load_tile::<V>(right, lane)];
            for frame in start..end {
                let (slopes, heard) = (
                    &gates[frame * pairs + pair],
                    &inputs[frame * (columns / 2) + column],
                );
                let heard: [V; 2] = [heard[0].get(lane), heard[1].get(lane)];
                for (row, slope) in slopes.iter().enumerate() {
                    let slope: V = slope.get(lane);
                    sums[0][row] = slope.mul_add(heard[0], sums[0][row]);
                    sums[1][row] = slope.mul_add(heard[1], sums[1][row]);
                }
            }
            for row in 0..TILE {
                left[row].set(lane, sums[0][row]);
                right[row].set(lane, sums[1][row]);
            }
        }
    }
}

#[inline(always)]
fn load_tile<V: Lanes>(rows: &[Row; TILE], lane: usize) -> [V; TILE] {
    let mut values = [V::splat(0.0); TILE];
    for (value, row) in values.iter_mut().zip(rows) {
        *value = row.get(lane);
    }
    values
}

#[inline(always)]
fn sigmoid<V: Lanes>(x: V) -> V {
    let half = V::splat(0.5);
    tanh(x * half).mul_add(half, half)
}

struct Pass<'a>(&'a mut Shard, &'a [f32]);

impl Kernel for Pass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self(shard, head) = self;
        for vector in 0..STREAMS / S::Wide::LEN {
            let lane = vector * S::Wide::LEN;
            for frame in 0..shard.frames {
                shard.forward::<S::Wide>(lane, frame, head);
            }
            shard.judge::<S::Wide>(lane);
            for start in (0..shard.frames).step_by(STRETCH).rev() {
                let end = shard.frames.min(start + STRETCH);
                for frame in (start..end).rev() {
                    shard.backward::<S::Wide>(lane, frame, head);
                }
                shard.gather::<S::Wide>(lane, start, end);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use stomprack_neural::Player;

    use super::*;

    const FRAMES: usize = 40;

    fn gradient(lstm: &Lstm, width: Width) -> (f32, Lstm) {
        let (mut shard, mut rng) = (Shard::new(lstm.units, FRAMES), Rng::with_seed(2));
        for stream in 0..STREAMS {
            let [dry, wet] = [(); 2].map(|()| [(); FRAMES].map(|()| 2.0 * rng.f32() - 1.0));
            shard.feed(
                stream,
                &dry,
                &wet.map(|sample| 0.1 * sample),
                rng.f32(),
                true,
            );
        }
        shard.gradient(lstm, width)
    }

    fn network() -> Lstm {
        let (mut lstm, mut rng) = (Lstm::zero(4), Rng::with_seed(1));
        lstm.all_mut()
            .for_each(|weight| *weight = 2.0 * rng.f32() - 1.0);
        lstm
    }

    #[test]
    fn every_slope_agrees_with_a_finite_difference() {
        let (lstm, step) = (network(), 0.02);
        let (_, slopes) = gradient(&lstm, Width::best());
        for (index, slope) in slopes.all().enumerate() {
            let [above, below] = [step, -step].map(|step| {
                let mut moved = lstm.clone();
                *moved.all_mut().nth(index).unwrap() += step;
                gradient(&moved, Width::best()).0
            });
            let measured = (above - below) / (2.0 * step);
            assert!(
                (measured - slope).abs() < 0.01 * slope.abs() + 1e-4,
                "weight {index}: {slope}, not {measured}"
            );
        }
        assert!(slopes.all().filter(|slope| slope.abs() > 2e-3).count() > 50);
    }

    #[test]
    fn every_width_gives_the_same_bits() {
        let expected = gradient(&network(), Width::SCALAR);
        assert!(Width::available().all(|width| gradient(&network(), width) == expected));
    }

    #[test]
    fn the_player_plays_what_was_trained() {
        let lstm = Lstm::random(4, &mut Rng::with_seed(1));
        let dry: [f32; FRAMES] = std::array::from_fn(|frame| (frame as f32).sin());
        let (mut wet, mut shard) = (dry, Shard::new(4, FRAMES));
        Player::new(lstm.model().unwrap().largest(), crate::RATE).process(&mut wet);
        for _ in 0..20 {
            shard.feed(0, &[0.0; FRAMES], &wet, 0.0, false);
            shard.gradient(&lstm, Width::best());
        }
        shard.feed(0, &dry, &wet, 1.0, false);
        assert!(f64::from(shard.gradient(&lstm, Width::best()).0) < 1e-6 * crate::power(&wet));
    }
}
