//! One array of WaveNet layers, with all of A2's options.

use stomprack_neural::{Activation, Builder, Conv, Operator, Signal, Stack, limits};

use super::activation;
use super::weights::{Stored, Weights, crop};
use crate::model::json::{Node, Result};

/// A number of channels in the file, and in the size that is being built.
#[derive(Clone, Copy)]
pub struct Channels {
    pub stored: usize,
    used: usize,
}

impl Channels {
    fn all(stored: usize) -> Self {
        Self {
            stored,
            used: stored,
        }
    }

    fn times(self, factor: usize) -> Self {
        Self {
            stored: self.stored * factor,
            used: self.used * factor,
        }
    }
}

/// What the second half of a convolution's outputs does to the first.
enum Gating {
    None,
    Gated(Activation),
    Blended(Activation),
}

/// Scales a signal, and maybe shifts it, by a mix of the condition (feature-wise linear modulation).
struct Film {
    conv: Conv,
    has_shift: bool,
}

struct Layer {
    conv: Conv,
    mixin: Conv,
    residual: Option<Conv>,
    skip: Option<Conv>,
    activation: Activation,
    gating: Gating,
    /// In the order of the signal, and of the file.
    films: [Option<Film>; 8],
}

pub struct Array<'a> {
    node: &'a Node<'a>,
    pub channels: Channels,
    bottleneck: Channels,
    /// The groups of each layer's residual convolution, if it has one.
    residual: Option<usize>,
    /// The outputs and groups of each layer's skip convolution, if it has one.
    skip: Option<(usize, usize)>,
}

impl<'a> Array<'a> {
    /// Reads its shape, slimmed to `width` channels.
    pub fn new(node: &'a Node<'a>, width: Option<usize>) -> Result<Self> {
        let stored = node.get("channels").channels()?;
        let channels = Channels {
            stored,
            used: width.unwrap_or(stored),
        };
        let narrow = node.get("bottleneck").channels_or(stored)?;
        let bottleneck = Channels {
            stored: narrow,
            used: (narrow * channels.used / stored).max(1),
        };
        let (residual, skip) = (node.get("layer1x1"), node.get("head1x1"));
        let residual = match residual.get("active").flag_or(true)? {
            true => Some(residual.get("groups").channels_or(1)?),
            false => None,
        };
        let skip = match skip.get("active").flag_or(false)? {
            true => Some((
                skip.get("out_channels").channels()?,
                skip.get("groups").channels_or(1)?,
            )),
            false => None,
        };
        Ok(Self {
            node,
            channels,
            bottleneck,
            residual,
            skip,
        })
    }

    pub fn skip_channels(&self) -> Channels {
        self.skip
            .map_or(self.bottleneck, |(outputs, _)| Channels::all(outputs))
    }

    /// Adds the array, which is stored for so many `inputs`. Gives its output and its skip sum.
    pub fn build(
        &self,
        builder: &mut Builder,
        weights: &mut Weights,
        inputs: usize,
        [input, condition]: [Signal; 2],
        mut skip: Option<Signal>,
    ) -> Result<(Signal, Signal)> {
        let inputs = Channels {
            stored: inputs,
            used: builder.channels(input)?,
        };
        let widen = |stored| Stored {
            has_bias: false,
            ..stored
        };
        let mut input = builder.conv(input, take(weights, inputs, self.channels, widen)?)?;
        let heard = builder.channels(condition)?;
        self.node.get("condition_size").whole(heard..=heard)?;
        let count = self.node.get("dilations").items(limits::OPERATIONS)?.len();
        let layers =
            (0..count).map(|index| self.layer(index, count, Channels::all(heard), weights));
        let layers = layers.collect::<Result<Vec<_>>>()?;

        let activation = layers[0].activation.clone();
        let is_plain = |layer: &Layer| layer.activation == activation && layer.is_plain();
        if heard == 1 && activation.suits_a_stack() && layers.iter().all(is_plain) {
            let plain = |Layer {
                             conv,
                             mixin,
                             residual,
                             ..
                         }| {
                Some(stomprack_neural::Layer {
                    conv,
                    mixin: mixin.weights,
                    residual: residual?,
                })
            };
            let layers = layers.into_iter().filter_map(plain).collect();
            return Ok(builder.stack(Stack {
                input,
                condition,
                skip,
                activation,
                layers,
            })?);
        }
        for layer in layers {
            let term;
            (input, term) = layer.build(builder, input, condition)?;
            skip = Some(skip.map_or(Ok(term), |sum| builder.combine(sum, Operator::Add, term))?);
        }
        Ok((input, skip.unwrap_or(input)))
    }

    fn layer(
        &self,
        index: usize,
        count: usize,
        condition: Channels,
        weights: &mut Weights,
    ) -> Result<Layer> {
        let Self {
            node,
            channels,
            bottleneck,
            ..
        } = *self;
        // A setting is one value for all layers, or a list with one for each.
        let setting = |key: &str| match (node.get(key), node.value[key].as_array()) {
            (one, None) => Ok(one),
            (list, Some(items)) if items.len() == count => Ok(list.at(index)),
            (list, Some(items)) => {
                Err(list.fault(format!("has {} items for {count} layers", items.len())))
            }
        };
        let second = || {
            setting("secondary_activation")?
                .given()
                .map_or(Ok(Activation::Sigmoid), |node| activation::read(&node))
        };
        let gating = match setting("gating_mode")?.given() {
            None if node.get("gated").flag_or(false)? => Gating::Gated(Activation::Sigmoid),
            None => Gating::None,
            Some(mode) => match mode.word(&["none", "gated", "blended"])? {
                "none" => Gating::None,
                "gated" => Gating::Gated(second()?),
                "blended" => Gating::Blended(second()?),
                _ => return Err(mode.fault("must be none, gated or blended")),
            },
        };
        let sums = bottleneck.times(if matches!(gating, Gating::None) { 1 } else { 2 });
        let kernel = setting(if node.has("kernel_sizes") {
            "kernel_sizes"
        } else {
            "kernel_size"
        })?
        .frames()?;
        let dilation = setting("dilations")?.frames()?;
        let groups = node.get("groups_input").channels_or(1)?;
        let conv = take(weights, channels, sums, |stored| Stored {
            kernel,
            dilation,
            groups,
            ..stored
        })?;
        let groups = node.get("groups_input_mixin").channels_or(1)?;
        let mixin = take(weights, condition, sums, |stored| Stored {
            groups,
            has_bias: false,
            ..stored
        })?;
        let mut mix = |outputs, groups| {
            take(weights, bottleneck, outputs, |stored| Stored {
                groups,
                ..stored
            })
        };
        let residual = self
            .residual
            .map(|groups| mix(channels, groups))
            .transpose()?;
        let skip = self
            .skip
            .map(|(_, groups)| mix(self.skip_channels(), groups))
            .transpose()?;

        let mut film = |key, channels| read_film(&node.get(key), condition, channels, weights);
        let films = [
            film("conv_pre_film", channels)?,
            film("conv_post_film", sums)?,
            film("input_mixin_pre_film", condition)?,
            film("input_mixin_post_film", sums)?,
            film("activation_pre_film", sums)?,
            film("activation_post_film", bottleneck)?,
            film("layer1x1_post_film", channels)?,
            film("head1x1_post_film", self.skip_channels())?,
        ];
        let activation = activation::read(&setting("activation")?)?;
        Ok(Layer {
            conv,
            mixin,
            residual,
            skip,
            activation,
            gating,
            films,
        })
    }
}

fn take(
    weights: &mut Weights,
    inputs: Channels,
    outputs: Channels,
    shape: impl Fn(Stored) -> Stored,
) -> Result<Conv> {
    let conv = weights.conv(shape(Stored::dense(inputs.stored, outputs.stored)))?;
    Ok(crop(conv, inputs.used, outputs.used))
}

fn read_film(
    node: &Node,
    condition: Channels,
    channels: Channels,
    weights: &mut Weights,
) -> Result<Option<Film>> {
    if !node.value.is_object() || !node.get("active").flag_or(true)? {
        return Ok(None);
    }
    let (has_shift, groups) = (
        node.get("shift").flag_or(true)?,
        node.get("groups").channels_or(1)?,
    );
    let outputs = channels.times(1 + usize::from(has_shift));
    let conv = take(weights, condition, outputs, |stored| Stored {
        groups,
        ..stored
    })?;
    Ok(Some(Film { conv, has_shift }))
}

impl Layer {
    /// Whether a [`Stack`] can play it.
    fn is_plain(&self) -> bool {
        let is_square = |residual: &Conv| residual.bias.len() == self.conv.bias.len();
        self.residual.as_ref().is_some_and(is_square)
            && self.skip.is_none()
            && matches!(self.gating, Gating::None)
            && self.films.iter().all(Option::is_none)
    }

    /// Gives its output and its term of the skip sum.
    fn build(
        self,
        builder: &mut Builder,
        input: Signal,
        condition: Signal,
    ) -> Result<(Signal, Signal)> {
        let [
            pre_conv,
            post_conv,
            pre_mixin,
            post_mixin,
            pre_activation,
            post_activation,
            post_residual,
            post_skip,
        ] = self.films;
        let modulate = |builder: &mut Builder, signal, film: Option<Film>| match film {
            Some(film) => film.apply(builder, signal, condition),
            None => Ok(signal),
        };
        let convolve = |builder: &mut Builder, signal, before, conv, after| {
            let signal = modulate(builder, signal, before)?;
            let signal = builder.conv(signal, conv)?;
            modulate(builder, signal, after)
        };
        let past = convolve(builder, input, pre_conv, self.conv, post_conv)?;
        let present = convolve(builder, condition, pre_mixin, self.mixin, post_mixin)?;
        let sums = builder.combine(past, Operator::Add, present)?;
        let sums = modulate(builder, sums, pre_activation)?;
        // NeuralAmpModelerCore stores this one for every layer, and applies it to blended ones.
        let post_residual = post_residual.filter(|_| matches!(self.gating, Gating::Blended(_)));
        let activations = self.gating.apply(builder, sums, self.activation)?;
        let activations = modulate(builder, activations, post_activation)?;
        let output = match self.residual {
            Some(conv) => {
                let change = convolve(builder, activations, None, conv, post_residual)?;
                builder.combine(input, Operator::Add, change)?
            }
            None => input,
        };
        let term = self.skip.map_or(Ok(activations), |conv| {
            convolve(builder, activations, None, conv, post_skip)
        })?;
        Ok((output, term))
    }
}

impl Gating {
    fn apply(self, builder: &mut Builder, sums: Signal, activation: Activation) -> Result<Signal> {
        let (is_blended, second) = match self {
            Self::None => return Ok(builder.activate(sums, activation)?),
            Self::Gated(second) => (false, second),
            Self::Blended(second) => (true, second),
        };
        let half = builder.channels(sums)? / 2;
        let (dry, gate) = (
            builder.select(sums, 0, half)?,
            builder.select(sums, half, half)?,
        );
        let (wet, gate) = (
            builder.activate(dry, activation)?,
            builder.activate(gate, second)?,
        );
        if !is_blended {
            return Ok(builder.combine(wet, Operator::Multiply, gate)?);
        }
        let change = builder.combine(wet, Operator::Subtract, dry)?;
        let change = builder.combine(change, Operator::Multiply, gate)?;
        Ok(builder.combine(dry, Operator::Add, change)?)
    }
}

impl Film {
    fn apply(self, builder: &mut Builder, signal: Signal, condition: Signal) -> Result<Signal> {
        let (channels, mix) = (
            builder.channels(signal)?,
            builder.conv(condition, self.conv)?,
        );
        let scale = builder.select(mix, 0, channels)?;
        let scaled = builder.combine(signal, Operator::Multiply, scale)?;
        if !self.has_shift {
            return Ok(scaled);
        }
        let shift = builder.select(mix, channels, channels)?;
        Ok(builder.combine(scaled, Operator::Add, shift)?)
    }
}
