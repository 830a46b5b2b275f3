//! The LSTM and GRU step. Lanes are units, since each frame needs the one before.

use alloc::vec::Vec;
use core::mem;

use stomprack_simd::{Kernel, Lanes, MAX_LANES, Simd, Width};

use super::Buffer;
use super::buffer::Aligned;
use crate::activation::{sigmoid_of_twice, tanh};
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
    weights: Aligned,
    /// Five runs of units: the hidden and cell state to feed back, both as they were computed,
    /// and the next frame's hidden state.
    state: Aligned,
    /// By what fraction of a frame the state is fed back late, to play at a higher rate.
    lag: f32,
    source: usize,
    target: usize,
}

impl Step {
    pub fn new(layer: &Recurrent, source: usize, target: usize, lag: f32, width: Width) -> Self {
        let units = layer.units;
        let lanes = width.run(LanesFor(units));
        let padded = units.next_multiple_of(lanes);
        let mut state = Aligned::zeros(5 * padded);
        for (run, values) in layer.state.chunks(units).enumerate() {
            state.get_mut()[run * padded..][..units].copy_from_slice(values);
            state.get_mut()[(run + 2) * padded..][..units].copy_from_slice(values);
        }
        let weights = arrange(layer, lanes);
        Self {
            cell: layer.cell,
            units,
            lanes,
            weights,
            state,
            lag,
            source,
            target,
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

    pub fn run(&mut self, width: Width, buffers: &mut [Buffer], frames: usize) {
        let mut taken = mem::take(&mut buffers[self.target]);
        let (source, target) = (&buffers[self.source], &mut taken);
        match self.cell {
            Cell::Lstm => width.run(Pass::<4> {
                step: self,
                source,
                target,
                frames,
            }),
            Cell::Gru => width.run(Pass::<3> {
                step: self,
                source,
                target,
                frames,
            }),
        }
        buffers[self.target] = taken;
    }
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
            let scale = if gate == CANDIDATE { 1.0 } else { 0.5 };
            let mut bias = layer.input_bias[row];
            match (layer.cell, gate) {
                (Cell::Gru, CANDIDATE) => set(3, layer.hidden_bias[row]),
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

/// The lanes of the widest vector that so many units do not leave half empty.
struct LanesFor(usize);

impl Kernel for LanesFor {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self) -> usize {
        let spare = self.0.next_multiple_of(S::Wide::LEN) - self.0;
        if spare >= S::Upto8::LEN {
            S::Upto8::LEN
        } else {
            S::Wide::LEN
        }
    }
}

/// One block of a layer with `G` gates.
struct Pass<'a, const G: usize> {
    step: &'a mut Step,
    source: &'a Buffer,
    target: &'a mut Buffer,
    frames: usize,
}

impl<const G: usize> Kernel for Pass<'_, G> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        if const { S::Wide::LEN > S::Upto8::LEN } && self.step.lanes == S::Wide::LEN {
            self.play::<S::Wide>();
        } else {
            self.play::<S::Upto8>();
        }
    }
}

impl<const G: usize> Pass<'_, G> {
    #[inline(always)]
    fn play<V: Lanes>(self) {
        let Step { units, lag, .. } = *self.step;
        let (inputs, padded) = (self.source.channels, units.next_multiple_of(V::LEN));
        let (home, rest) = self.step.state.get_mut().split_at_mut(padded);
        let (cells, rest) = rest.split_at_mut(padded);
        let (last_hidden, rest) = rest.split_at_mut(padded);
        let (last_cells, rest) = rest.split_at_mut(padded);
        let (mut hidden, mut next) = (home, &mut rest[..padded]);
        let (source, source_stride) = (self.source.row(0), self.source.stride);
        let (target_stride, target) = (self.target.stride, self.target.row_mut(0));

        for frame in 0..self.frames {
            let mut weights = self.step.weights.get();
            for first in (0..padded).step_by(V::LEN) {
                let mut sums = [V::splat(0.0); 4];
                let bias = take(&mut weights, 4 * V::LEN);
                unroll!(gate in 4 => sums[gate] = V::load(&bias[gate * V::LEN..]));
                for input in 0..inputs {
                    let value = source[input * source_stride + frame];
                    accumulate::<V, G>(&mut sums, take(&mut weights, G * V::LEN), value);
                }
                if G == 3 {
                    // The candidate's input sum is set aside, so that the reset gate spares it.
                    sums.swap(CANDIDATE, 3);
                }
                let columns = take(&mut weights, units * G * V::LEN).chunks_exact(G * V::LEN);
                for (column, value) in columns.zip(&*hidden) {
                    accumulate::<V, G>(&mut sums, column, *value);
                }

                let lanes = first..first + V::LEN;
                let output = if G == 3 {
                    gru(sums, V::load(&hidden[lanes.clone()]))
                } else {
                    let (output, cell) = lstm(sums, V::load(&cells[lanes.clone()]));
                    feed_back(cell, lag, last_cells, first).store(&mut cells[lanes.clone()]);
                    output
                };
                feed_back(output, lag, last_hidden, first).store(&mut next[lanes]);
                let mut values = [0.0; MAX_LANES];
                output.store(&mut values);
                for (unit, value) in (first..units).zip(&values[..V::LEN]) {
                    target[unit * target_stride + frame] = *value;
                }
            }
            mem::swap(&mut hidden, &mut next);
        }
        if self.frames % 2 == 1 {
            next.copy_from_slice(hidden);
        }
    }
}

#[inline(always)]
fn take<'a>(weights: &mut &'a [f32], count: usize) -> &'a [f32] {
    let taken;
    (taken, *weights) = weights.split_at(count);
    taken
}

#[inline(always)]
fn accumulate<V: Lanes, const G: usize>(sums: &mut [V; 4], weights: &[f32], value: f32) {
    let value = V::splat(value);
    unroll!(gate in G => sums[gate] = V::load(&weights[gate * V::LEN..]).mul_add(value, sums[gate]));
}

/// The new hidden and cell state.
#[inline(always)]
fn lstm<V: Lanes>([input, forget, candidate, output]: [V; 4], cell: V) -> (V, V) {
    let kept = sigmoid_of_twice(forget) * cell;
    let cell = sigmoid_of_twice(input).mul_add(tanh(candidate), kept);
    (sigmoid_of_twice(output) * tanh(cell), cell)
}

#[inline(always)]
fn gru<V: Lanes>([reset, update, from_hidden, from_input]: [V; 4], hidden: V) -> V {
    let candidate = tanh(sigmoid_of_twice(reset).mul_add(from_hidden, from_input));
    sigmoid_of_twice(update).mul_add(hidden - candidate, candidate)
}

/// The state as it was `lag` frames before `now`.
#[inline(always)]
fn feed_back<V: Lanes>(now: V, lag: f32, last: &mut [f32], first: usize) -> V {
    if lag.to_bits() == 0 {
        return now;
    }
    let before = V::load(&last[first..]);
    now.store(&mut last[first..]);
    (before - now).mul_add(V::splat(lag), now)
}
