//! The one flat list that holds all of a NAM model's weights.

use stomprack_neural::{Conv, limits};

use crate::model::json::{Fault, Node, Result};

/// Hands out the list in order. Past its end come zeros, so that the shape's whole need is known
/// by the time that [`finish`](Self::finish) reports it.
pub struct Weights<'a> {
    list: Node<'a>,
    values: Vec<f32>,
    taken: usize,
    /// With the zeros that fill out grouped convolutions.
    made: usize,
}

/// How a convolution is stored.
#[derive(Clone, Copy)]
pub struct Stored {
    pub inputs: usize,
    pub outputs: usize,
    pub kernel: usize,
    pub dilation: usize,
    pub groups: usize,
    pub has_bias: bool,
}

impl Stored {
    /// One tap and one group, with a bias.
    pub fn dense(inputs: usize, outputs: usize) -> Self {
        Self {
            inputs,
            outputs,
            kernel: 1,
            dilation: 1,
            groups: 1,
            has_bias: true,
        }
    }
}

impl<'a> Weights<'a> {
    pub fn new(list: Node<'a>) -> Result<Self> {
        Ok(Self {
            values: list.floats()?,
            list,
            taken: 0,
            made: 0,
        })
    }

    pub fn take(&mut self, count: usize) -> Result<Vec<f32>> {
        self.allow(count)?;
        let rest = self.values.get(self.taken..).unwrap_or_default();
        self.taken += count;
        Ok(rest
            .iter()
            .copied()
            .chain(std::iter::repeat(0.0))
            .take(count)
            .collect())
    }

    pub fn last(&self) -> f32 {
        self.values.last().copied().unwrap_or_default()
    }

    /// The next convolution, with zeros between its groups.
    pub fn conv(&mut self, stored: Stored) -> Result<Conv> {
        let Stored {
            inputs,
            outputs,
            kernel,
            dilation,
            groups,
            has_bias,
        } = stored;
        if inputs % groups != 0 || outputs % groups != 0 {
            return Err(Fault::new(format!(
                "cannot split {inputs} inputs and {outputs} outputs into {groups} groups"
            )));
        }
        let (row, heard) = (inputs * kernel, inputs / groups * kernel);
        self.allow(outputs.saturating_mul(row - heard))?;
        let values = self.take(outputs.saturating_mul(heard))?;
        let mut weights = vec![0.0; outputs * row];
        for (output, values) in values.chunks(heard).enumerate() {
            let group = output / (outputs / groups);
            weights[output * row + group * heard..][..heard].copy_from_slice(values);
        }
        let bias = if has_bias {
            self.take(outputs)?
        } else {
            vec![0.0; outputs]
        };
        Ok(Conv {
            kernel,
            dilation,
            weights,
            bias,
        })
    }

    pub fn finish(self) -> Result<()> {
        self.list.weights(self.taken).map(drop)
    }

    fn allow(&mut self, count: usize) -> Result<()> {
        self.made = self.made.saturating_add(count);
        match self.made <= limits::WEIGHTS {
            true => Ok(()),
            false => Err(Fault::new(format!(
                "needs more than the limit of {} weights",
                limits::WEIGHTS
            ))),
        }
    }
}

/// The part of `conv` between its first `inputs` and its first `outputs`.
pub fn crop(mut conv: Conv, inputs: usize, outputs: usize) -> Conv {
    let rows = conv
        .weights
        .chunks(conv.weights.len() / conv.bias.len())
        .take(outputs);
    conv.weights = rows
        .flat_map(|row| row.iter().take(inputs * conv.kernel))
        .copied()
        .collect();
    conv.bias.truncate(outputs);
    conv
}
