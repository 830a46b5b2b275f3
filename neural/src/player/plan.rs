//! Turns a network's graph into steps and buffers.

use alloc::boxed::Box;
use alloc::vec::Vec;

use stomprack_simd::Width;

use super::pointwise::Operation;
use super::{Buffer, Step, block_frames, conv, pointwise, recurrent, stack, twin};
use crate::activation::Quick;
use crate::graph::Node;
use crate::{Network, Stack};

/// A signal's buffer has its number. Those inside stacks follow, in the graph's order.
pub fn plan(network: &Network, rate: u32, width: Width) -> (Vec<Step>, Vec<Buffer>) {
    let graph = &network.graph;
    let buffer = |(channels, history)| Buffer::new(channels, history, block_frames(width));
    let mut buffers = Vec::with_capacity(graph.buffers().count());
    buffers.extend(graph.buffers().map(buffer));
    let mut steps = Vec::new();
    let lag = (rate - network.rate) as f32 / network.rate as f32;
    let (mut target, mut inner) = (1, graph.signals.len());
    for node in &graph.nodes {
        let pointwise = |operation| Step::Pointwise(pointwise::Step { operation, target });
        match node {
            Node::Conv(input, conv) => {
                steps.push(Step::Conv(conv::Step::plain(
                    conv, input.0, None, target, width,
                )));
            }
            Node::Activate(input, activation) => {
                steps.push(pointwise(Operation::Activate(input.0, activation.clone())));
            }
            Node::Combine(left, operator, right) => {
                steps.push(pointwise(Operation::Combine(left.0, *operator, right.0)));
            }
            Node::Select { input, first, .. } => {
                steps.push(pointwise(Operation::Copy(input.0, *first)));
            }
            Node::Recurrent(input, layer) => {
                let step = recurrent::Step::new(layer, input.0, target, lag, width);
                push_recurrent(&mut steps, step, &buffers);
            }
            Node::Stack(stack, quick) => {
                plan_stack(&mut steps, stack, *quick, [target, inner], width);
                inner += stack.layers.len();
                target += 1;
            }
        }
        target += 1;
    }
    steps.shrink_to_fit();
    (steps, buffers)
}

/// Joins `upper` to the step before it, if the two can run as twins.
fn push_recurrent(steps: &mut Vec<Step>, upper: recurrent::Step, buffers: &[Buffer]) {
    let is_twin = |last: &mut Step| match last {
        Step::Recurrent(lower) => twin::Step::suits(lower, &upper, buffers[lower.source].channels),
        _ => false,
    };
    let step = match steps.pop_if(is_twin) {
        Some(Step::Recurrent(lower)) => Step::Twin(Box::new(twin::Step([lower, upper]))),
        _ => Step::Recurrent(upper),
    };
    steps.push(step);
}

fn plan_stack(
    steps: &mut Vec<Step>,
    stack: &Stack,
    activation: Quick,
    [output, inner]: [usize; 2],
    width: Width,
) {
    if stack::is_narrow(stack.layers[0].mixin.len(), width) {
        return steps.push(Step::Stack(stack::Step::new(
            stack, activation, output, inner,
        )));
    }
    let (skip, last) = (output + 1, stack.layers.len() - 1);
    let operation = stack
        .skip
        .map_or(Operation::Clear, |start| Operation::Copy(start.0, 0));
    steps.push(Step::Pointwise(pointwise::Step {
        operation,
        target: skip,
    }));
    let gate = conv::Gate {
        condition: stack.condition.0,
        skip,
        activation,
    };
    let (mut source, activations) = (stack.input.0, inner + last);
    for (index, layer) in stack.layers.iter().enumerate() {
        let target = if index == last { output } else { inner + index };
        let residual = conv::Step::plain(&layer.residual, activations, Some(source), target, width);
        steps.push(Step::Conv(conv::Step::layer(
            layer,
            gate,
            source,
            activations,
            width,
        )));
        steps.push(Step::Conv(residual));
        source = target;
    }
}
