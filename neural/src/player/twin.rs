//! The step that plays two stacked LSTM layers of eight units, which is NAM's common small LSTM.
//!
//! One such layer leaves the processor waiting for its own last frame. So the upper layer runs a
//! frame behind the lower, and each works while the other waits. The sums are those of
//! [`recurrent::Step`].

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::Buffer;
use super::recurrent::{self, accumulate, listen, lstm};

const UNITS: usize = 8;

#[derive(Clone, Debug)]
pub struct Step(pub [recurrent::Step; 2]);

impl Step {
    /// Whether these two can run so, when the lower has so many `inputs`.
    pub fn suits(lower: &recurrent::Step, upper: &recurrent::Step, inputs: usize) -> bool {
        let is_plain = |layer: &recurrent::Step| layer.is_lstm_of_one_vector(UNITS);
        inputs == 1 && is_plain(lower) && is_plain(upper) && upper.source == lower.target
    }

    pub fn run(&mut self, width: Width, buffers: &mut [Buffer], frames: usize) {
        let [lower, upper] = &mut self.0;
        let places = [lower.source, lower.target, upper.target];
        let Ok([source, between, target]) = buffers.get_disjoint_mut(places) else {
            unreachable!("the layers have buffers of their own");
        };
        width.run(Pass {
            lower,
            upper,
            source: &source.row(0)[..frames],
            targets: [between, target],
        });
    }
}

struct Pass<'a> {
    lower: &'a mut recurrent::Step,
    upper: &'a mut recurrent::Step,
    source: &'a [f32],
    targets: [&'a mut Buffer; 2],
}

impl Kernel for Pass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        if const { S::Upto8::LEN != UNITS } {
            unreachable!("the units do not make one vector");
        }
        let [between, target] = self.targets;
        let mut lower = Layer::<1>::new(self.lower, between);
        let mut upper = Layer::<UNITS>::new(self.upper, target);
        let mut cells = [*lower.cells, *upper.cells];
        for frame in 0..=self.source.len() {
            let input = self.source.get(frame);
            let mut gates = [[[0.0; UNITS]; 2]; 4];
            let below = lower.sums::<S::Upto8>(&[input.copied().unwrap_or(0.0)]);
            let above = upper.sums::<S::Upto8>(lower.hidden);
            unroll!(gate in 4 => {
                below[gate].store(&mut gates[gate][0]);
                above[gate].store(&mut gates[gate][1]);
            });
            let (hidden, next) = fire::<S::Wide>(&gates, &cells);
            if input.is_some() {
                lower.give(hidden[0], frame);
                cells[0] = next[0];
            }
            if frame > 0 {
                upper.give(hidden[1], frame - 1);
                cells[1] = next[1];
            }
        }
        [*lower.cells, *upper.cells] = cells;
    }
}

/// A value for each unit of the lower layer and of the upper.
type Both = [[f32; UNITS]; 2];

/// The new hidden and cell states. The widest vectors take both layers at once.
#[inline(always)]
fn fire<V: Lanes>(gates: &[Both; 4], cells: &Both) -> (Both, Both) {
    let (mut hidden, mut next) = (Both::default(), Both::default());
    for first in (0..2 * UNITS / V::LEN).map(|index| index * V::LEN) {
        let mut sums = [V::splat(0.0); 4];
        unroll!(gate in 4 => sums[gate] = V::load(&gates[gate].as_flattened()[first..]));
        let (output, cell) = lstm(sums, V::load(&cells.as_flattened()[first..]));
        output.store(&mut hidden.as_flattened_mut()[first..]);
        cell.store(&mut next.as_flattened_mut()[first..]);
    }
    (hidden, next)
}

/// A layer with `I` inputs.
struct Layer<'a, const I: usize> {
    weights: &'a [f32],
    hidden: &'a mut [f32; UNITS],
    cells: &'a mut [f32; UNITS],
    /// Its output's rows, and their length.
    target: (&'a mut [f32], usize),
}

impl<'a, const I: usize> Layer<'a, I> {
    #[inline(always)]
    fn new(step: &'a mut recurrent::Step, target: &'a mut Buffer) -> Self {
        let stride = target.stride;
        let ([hidden, cells, ..], _) = step.state.get_mut().as_chunks_mut() else {
            unreachable!("an LSTM has two states");
        };
        Self {
            weights: &step.weights.get()[..4 * (1 + I + UNITS) * UNITS],
            hidden,
            cells,
            target: (target.row_mut(0), stride),
        }
    }

    #[inline(always)]
    fn sums<V: Lanes>(&self, inputs: &[f32; I]) -> [V; 4] {
        let mut weights = self.weights;
        let mut sums = V::take::<4>(&mut weights);
        unroll!(input in I => accumulate::<V, 4, 4>(&mut sums, &mut weights, &[inputs[input]]));
        listen::<V, 4>(&mut sums, weights, self.hidden);
        sums
    }

    #[inline(always)]
    fn give(&mut self, hidden: [f32; UNITS], frame: usize) {
        *self.hidden = hidden;
        let (rows, stride) = &mut self.target;
        unroll!(unit in UNITS => rows[unit * *stride + frame] = self.hidden[unit]);
    }
}
