//! The LSTM and GRU step. Lanes are units, since each frame needs the one before.

use alloc::vec::Vec;
use core::{array, mem};

use stomprack_simd::{Kernel, Lanes, MAX_LANES, Simd, Width};

use super::Buffer;
use super::buffer::Aligned;
use super::double::Double;
use crate::activation::{SIGMOID_SCALE, TANH_SCALE, exact_tanh, sigmoid};
use crate::{Cell, Recurrent};

/// The gate that passes through tanh, in both kinds of cell. The others are sigmoids.
const CANDIDATE: usize = 2;
/// A candidate's bias is at least this large, so that state never decays into denormals.
const LEAST_BIAS: f32 = 1e-9;

#[derive(Clone, Debug)]
pub struct Step {
    cell: Cell,
    units: usize,
    lanes: usize,
    /// For each vector of units: four biases, then the gates' weights for each input and for each
    /// unit. A GRU's fourth bias is that of its candidate's hidden sum.
    pub weights: Aligned,
    /// Five runs of units: the hidden and cell state to feed back, both as they were computed,
    /// and the next frame's hidden state.
    pub state: Aligned,
    /// The state that it starts from, in the order of [`Recurrent::state`].
    start: Vec<f32>,
    lag: Option<Lag>,
    pub source: usize,
    pub target: usize,
}

impl Step {
    pub fn new(layer: &Recurrent, source: usize, target: usize, lag: f32, width: Width) -> Self {
        let units = layer.units;
        let lanes = width.run(LanesFor(units));
        let padded = units.next_multiple_of(lanes);
        let mut step = Self {
            cell: layer.cell,
            units,
            lanes,
            state: Aligned::zeros(5 * padded),
            start: layer.state.clone(),
            weights: arrange(layer, lanes),
            lag: Lag::new(lag),
            source,
            target,
        };
        step.reset();
        step
    }

    /// Goes back to the state that it starts from.
    pub fn reset(&mut self) {
        let units = self.units;
        let padded = units.next_multiple_of(self.lanes);
        let state = self.state.get_mut();
        state.fill(0.0);
        for (run, values) in self.start.chunks(units).enumerate() {
            state[run * padded..][..units].copy_from_slice(values);
            state[(run + 2) * padded..][..units].copy_from_slice(values);
        }
    }

    /// The state in the order of [`Recurrent::state`].
    pub fn state(&self) -> Vec<f32> {
        let runs = self
            .state
            .get()
            .chunks(self.units.next_multiple_of(self.lanes));
        let runs = runs.take(self.cell.states());
        runs.flat_map(|run| &run[..self.units]).copied().collect()
    }

    /// Whether it is an LSTM at its own rate, with so many `units` in a single vector.
    pub fn is_lstm_of_one_vector(&self, units: usize) -> bool {
        (self.cell, self.units, self.lanes) == (Cell::Lstm, units, units) && self.lag.is_none()
    }

    pub fn run(&mut self, width: Width, buffers: &mut [Buffer], frames: usize) {
        let mut taken = mem::take(&mut buffers[self.target]);
        let (source, target) = (&buffers[self.source], &mut taken);
        let shape = (self.cell, self.units, source.channels);
        let block = Block {
            step: self,
            source,
            target,
            frames,
        };
        match shape {
            (Cell::Gru, 8, 1) => width.run(Pass::<3, 8, 1>(block)),
            (Cell::Gru, 9, 1) => width.run(Pass::<3, 9, 1>(block)),
            (Cell::Gru, 12, 1) => width.run(Pass::<3, 12, 1>(block)),
            (Cell::Gru, ..) => width.run(Pass::<3, 0, 0>(block)),
            (Cell::Lstm, 8, 1) => width.run(Pass::<4, 8, 1>(block)),
            (Cell::Lstm, 8, 8) => width.run(Pass::<4, 8, 8>(block)),
            (Cell::Lstm, 12, 1) => width.run(Pass::<4, 12, 1>(block)),
            (Cell::Lstm, 16, 1) => width.run(Pass::<4, 16, 1>(block)),
            (Cell::Lstm, 20, 1) => width.run(Pass::<4, 20, 1>(block)),
            (Cell::Lstm, ..) => width.run(Pass::<4, 0, 0>(block)),
        }
        buffers[self.target] = taken;
    }
}

/// Whether [`Step::run`] has code for just this shape.
pub fn is_common(layer: &Recurrent) -> bool {
    matches!(
        (layer.cell, layer.units, layer.inputs()),
        (Cell::Gru, 8 | 9 | 12, 1) | (Cell::Lstm, 8 | 12 | 16 | 20, 1) | (Cell::Lstm, 8, 8)
    )
}

fn arrange(layer: &Recurrent, lanes: usize) -> Aligned {
    let (units, inputs, gates) = (layer.units, layer.inputs(), layer.cell.gates());
    let vectors = 4 + (inputs + units) * gates;
    let mut weights = Aligned::zeros(units.next_multiple_of(lanes) * vectors);
    for unit in 0..units {
        let mut set = |vector: usize, value| {
            weights.get_mut()[(unit / lanes * vectors + vector) * lanes + unit % lanes] = value;
        };
        for gate in 0..gates {
            let row = gate * units + unit;
            let scale = if gate == CANDIDATE {
                TANH_SCALE
            } else {
                SIGMOID_SCALE
            };
            let mut bias = layer.input_bias[row];
            match (layer.cell, gate) {
                (Cell::Gru, CANDIDATE) => set(3, scale * layer.hidden_bias[row]),
                _ => bias += layer.hidden_bias[row],
            }
            set(
                gate,
                if bias.abs() < LEAST_BIAS {
                    LEAST_BIAS
                } else {
                    scale * bias
                },
            );
            let heard = &layer.input_weights[row * inputs..][..inputs];
            let heard = heard
                .iter()
                .chain(&layer.hidden_weights[row * units..][..units]);
            for (column, weight) in heard.enumerate() {
                set(4 + column * gates + gate, scale * weight);
            }
        }
    }
    weights
}

/// The lanes of the widest vector that so many units do not leave half empty. Vectors of eight
/// can be doubled.
struct LanesFor(usize);

impl Kernel for LanesFor {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self) -> usize {
        lanes_for::<S>(self.0)
    }
}

const fn lanes_for<S: Simd>(units: usize) -> usize {
    let widest = match S::Wide::LEN {
        8 => MAX_LANES,
        lanes => lanes,
    };
    if units.next_multiple_of(widest) - units >= S::Upto8::LEN {
        S::Upto8::LEN
    } else {
        widest
    }
}

struct Block<'a> {
    step: &'a mut Step,
    source: &'a Buffer,
    target: &'a mut Buffer,
    frames: usize,
}

/// Plays a block of a layer with `G` gates. Unless they are 0, it has `U` units and `I` inputs.
struct Pass<'a, const G: usize, const U: usize, const I: usize>(Block<'a>);

impl<const G: usize, const U: usize, const I: usize> Kernel for Pass<'_, G, U, I> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        if const { S::Wide::LEN >= 8 && (U == 0 || lanes_for::<S>(U) == MAX_LANES) }
            && (U > 0 || self.0.step.lanes == MAX_LANES)
        {
            if const { S::Wide::LEN == MAX_LANES } {
                self.play::<S::Wide>();
            } else {
                self.play::<Double<S::Wide>>();
            }
        } else {
            self.play::<S::Upto8>();
        }
    }
}

impl<const G: usize, const U: usize, const I: usize> Pass<'_, G, U, I> {
    #[inline(always)]
    fn play<V: Lanes>(self) {
        let Block {
            step,
            source,
            target,
            frames,
        } = self.0;
        let (units, inputs, lag) = match U {
            0 => (step.units, source.channels, step.lag),
            _ => (U, I, step.lag),
        };
        let (padded, group) = (
            units.next_multiple_of(V::LEN),
            (4 + G * (inputs + units)) * V::LEN,
        );
        let (home, rest) = step.state.get_mut().split_at_mut(padded);
        let (cells, rest) = rest.split_at_mut(padded);
        let (last_hidden, rest) = rest.split_at_mut(padded);
        let (last_cells, rest) = rest.split_at_mut(padded);
        let (mut hidden, mut next) = (home, &mut rest[..padded]);
        let (source, source_stride) = (source.row(0), source.stride);
        let (target_stride, target) = (target.stride, target.row_mut(0));
        let all_weights = &step.weights.get()[..padded / V::LEN * group];

        for frame in 0..frames {
            // Short copies of a known length stay in registers.
            let heard: [f32; I] = array::from_fn(|input| source[input * source_stride + frame]);
            let held: [f32; U] = array::from_fn(|unit| hidden[unit]);
            let (mut rest, mut place) = (all_weights, frame);
            for first in (0..padded / V::LEN).map(|index| index * V::LEN) {
                let mut weights;
                (weights, rest) = rest.split_at(group);
                let mut sums = V::take::<4>(&mut weights);
                for input in 0..inputs {
                    let value = heard
                        .get(input)
                        .unwrap_or_else(|| &source[input * source_stride + frame]);
                    accumulate::<V, G, G>(&mut sums, &mut weights, &[*value]);
                }
                if G == 3 {
                    // The candidate's input sum is set aside, so that the reset gate spares it.
                    sums.swap(CANDIDATE, 3);
                }
                listen::<V, G>(
                    &mut sums,
                    weights,
                    if (1..=12).contains(&U) {
                        &held
                    } else {
                        &hidden[..units]
                    },
                );

                let old = V::load(&hidden[first..]);
                let output = if G == 3 {
                    gru(sums, old)
                } else {
                    let old = V::load(&cells[first..]);
                    let (output, cell) = lstm(sums, old);
                    feed_back(cell, old, lag, last_cells, first).store(&mut cells[first..]);
                    output
                };
                feed_back(output, old, lag, last_hidden, first).store(&mut next[first..]);
                let mut values = [0.0; MAX_LANES];
                output.store(&mut values);
                for value in &values[..V::LEN.min(units - first)] {
                    target[place] = *value;
                    place += target_stride;
                }
            }
            mem::swap(&mut hidden, &mut next);
        }
        if frames % 2 == 1 {
            next.copy_from_slice(hidden);
        }
    }
}

/// Adds all of the hidden state, as many units at a time as the Cortex-M7 loads weights for.
#[inline(always)]
pub fn listen<V: Lanes, const G: usize>(sums: &mut [V; 4], mut weights: &[f32], hidden: &[f32]) {
    let (runs, rest) = hidden.as_chunks::<G>();
    for run in runs {
        match G {
            3 => accumulate::<V, G, 9>(sums, &mut weights, run),
            _ => accumulate::<V, G, 16>(sums, &mut weights, run),
        }
    }
    for value in rest {
        accumulate::<V, G, G>(sums, &mut weights, &[*value]);
    }
}

/// Adds each of `N / G` values, times its weight in each gate.
#[inline(always)]
pub fn accumulate<V: Lanes, const G: usize, const N: usize>(
    sums: &mut [V; 4],
    weights: &mut &[f32],
    values: &[f32],
) {
    let weights = V::take::<N>(weights);
    let weights = weights.as_chunks::<G>().0;
    unroll!(column in N / G => {
        let value = V::splat(values[column]);
        unroll!(gate in G => sums[gate] = weights[column][gate].mul_add(value, sums[gate]));
    });
    unroll!(gate in G => sums[gate] = sums[gate].now());
}

/// The new hidden and cell state.
#[inline(always)]
pub fn lstm<V: Lanes>([input, forget, candidate, output]: [V; 4], cell: V) -> (V, V) {
    let kept = sigmoid(forget) * cell;
    let cell = sigmoid(input).mul_add(exact_tanh(candidate), kept);
    (
        exact_tanh(cell * V::splat(TANH_SCALE)) * sigmoid(output),
        cell,
    )
}

#[inline(always)]
fn gru<V: Lanes>([reset, update, from_hidden, from_input]: [V; 4], hidden: V) -> V {
    let candidate = exact_tanh(sigmoid(reset).mul_add(from_hidden, from_input));
    sigmoid(update).mul_add(hidden - candidate, candidate)
}

/// The filter that feeds state back a fraction of a frame late, to play at a higher rate.
///
/// Plain interpolation dulls the treble on every trip round the loop, and an all-pass lets some
/// models oscillate at half the rate. This first-order filter lies between, with a zero there.
#[derive(Clone, Copy, Debug)]
struct Lag {
    /// The weights of the last state as it was computed, and as it was fed back.
    computed: f32,
    fed_back: f32,
}

impl Lag {
    fn new(frames: f32) -> Option<Self> {
        let pole = ((1.0 - 2.0 * frames) / (1.0 + 2.0 * frames)).max(0.0);
        let computed = (1.0 + pole) * frames + pole;
        (frames > 0.0).then_some(Self {
            computed,
            fed_back: -pole,
        })
    }
}

/// What to feed back for the state `now`, when `old` was fed back last.
#[inline(always)]
fn feed_back<V: Lanes>(now: V, old: V, lag: Option<Lag>, last: &mut [f32], first: usize) -> V {
    let Some(lag) = lag else {
        return now;
    };
    let before = V::load(&last[first..]);
    now.store(&mut last[first..]);
    let late = (before - now).mul_add(V::splat(lag.computed), now);
    (old - now).mul_add(V::splat(lag.fed_back), late)
}
