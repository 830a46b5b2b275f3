//! The weights that are trained: one LSTM layer and a linear head.

use fastrand::Rng;
use stomprack_neural::{Cell, Conv, Model, Recurrent};

use crate::RATE;

pub const GATES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Lstm {
    /// An even number.
    pub units: usize,
    /// By unit, then gate (input, forget, cell, output). A row weighs the units, the audio and 1.
    pub cell: Vec<f32>,
    /// Weighs the units and 1.
    pub head: Vec<f32>,
}

impl Lstm {
    pub fn zero(units: usize) -> Self {
        Self {
            units,
            cell: vec![0.0; GATES * units * (units + 2)],
            head: vec![0.0; units + 1],
        }
    }

    /// Small random weights, with memories from one frame to a few hundred.
    pub fn random(units: usize, rng: &mut Rng) -> Self {
        let (mut lstm, size) = (Self::zero(units), 1.0 / (units as f32).sqrt());
        for weight in lstm.cell.iter_mut().chain(&mut lstm.head[..units]) {
            *weight = size * (rng.f32() - 0.5);
        }
        for (unit, rows) in lstm.cell.chunks_mut(GATES * (units + 2)).enumerate() {
            let memory = 5.0 * (unit as f32 / units as f32).powi(2);
            for (row, bias) in rows.chunks_mut(units + 2).zip([-memory, memory, 0.0, 1.0]) {
                (row[units], row[units + 1]) = (row[units] / size, bias);
            }
        }
        lstm
    }

    /// The length of a row.
    pub fn columns(&self) -> usize {
        self.units + 2
    }

    pub fn all(&self) -> impl Iterator<Item = &f32> {
        self.cell.iter().chain(&self.head)
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut f32> {
        self.cell.iter_mut().chain(&mut self.head)
    }

    /// The same network between two gains.
    pub fn between(&self, before: f32, after: f32) -> Self {
        let mut lstm = self.clone();
        lstm.cell
            .chunks_mut(self.columns())
            .for_each(|row| row[self.units] *= before);
        lstm.head.iter_mut().for_each(|weight| *weight *= after);
        lstm
    }

    /// The rows by gate, then unit, as every file format has them.
    pub fn rows(&self) -> impl Iterator<Item = &[f32]> {
        (0..GATES).flat_map(|gate| self.cell.chunks(self.columns()).skip(gate).step_by(GATES))
    }

    /// Column `index` of the [`rows`](Self::rows).
    pub fn column(&self, index: usize) -> Vec<f32> {
        self.rows().map(|row| row[index]).collect()
    }

    /// `None` if a weight is not finite.
    pub fn model(&self) -> Option<Model> {
        let units = self.units;
        let layer = Recurrent {
            cell: Cell::Lstm,
            units,
            input_weights: self.column(units),
            hidden_weights: self.rows().flat_map(|row| &row[..units]).copied().collect(),
            input_bias: self.column(units + 1),
            hidden_bias: vec![0.0; GATES * units],
            state: Vec::new(),
        };
        let head = Conv::dense(self.head[..units].to_vec(), vec![self.head[units]]);
        Model::recurrent(RATE, vec![layer], head, false).ok()
    }
}
