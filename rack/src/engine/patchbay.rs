//! The handle's record of what the engine holds, and the schedules that are made from it.

use std::collections::{BTreeMap, HashMap};

use super::cord::{Cord, FADE_FRAMES};
use super::node::Node;
use super::order::Order;
use super::{Change, InputCable, ScheduledNode};
use crate::{MAX_CABLES, MAX_MODULES};

/// The engine has room for a full rack, and for as much again that is fading out.
pub const fn slots(most: usize) -> usize {
    2 * most
}

/// A cable between slots: the node and the port at each end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wire {
    pub from: (usize, usize),
    pub to: (usize, usize),
    pub is_vmidi: bool,
}

/// A wire with its timing. Another timing is another cord, and the two are crossfaded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Route {
    wire: Wire,
    is_feedback: bool,
    delay: u32,
}

#[derive(Clone, Copy)]
pub struct NodeFacts {
    pub latency: u32,
    /// It is heard, so it is lined up with the others that are.
    pub is_output: bool,
}

/// Slots whose content is fading out, or whose removal the engine has not confirmed.
#[derive(Default)]
pub struct Leaving {
    pub nodes: Vec<usize>,
    cords: Vec<usize>,
    /// How long they take to fall silent.
    pub frames: u64,
}

impl Leaving {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.cords.is_empty()
    }
}

pub struct Patchbay {
    nodes: BTreeMap<usize, NodeFacts>,
    playing: Vec<(Route, usize)>,
    fading: Vec<(Route, usize)>,
    free_nodes: Vec<usize>,
    free_cords: Vec<usize>,
    change: Change,
    leaving: Leaving,
    pub latency: u32,
}

impl Patchbay {
    pub fn new() -> Self {
        Self {
            nodes: BTreeMap::new(),
            playing: Vec::new(),
            fading: Vec::new(),
            free_nodes: (0..slots(MAX_MODULES)).rev().collect(),
            free_cords: (0..slots(MAX_CABLES)).rev().collect(),
            change: Change::default(),
            leaving: Leaving::default(),
            latency: 0,
        }
    }

    /// Whether a whole new rack of this size would fit beside what is there.
    pub fn has_room(&self, nodes: usize, cords: usize) -> bool {
        nodes <= self.free_nodes.len() && cords <= self.free_cords.len()
    }

    pub fn add(&mut self, node: Node, facts: NodeFacts) -> usize {
        let slot = self.free_nodes.pop().expect("room was checked");
        self.nodes.insert(slot, facts);
        self.change.nodes.push((slot, Some(Box::new(node))));
        slot
    }

    /// Says whether that is a change, which takes effect with the next [`compile`](Self::compile).
    pub fn set_latency(&mut self, slot: usize, latency: u32) -> bool {
        let Some(facts) = self.nodes.get_mut(&slot) else {
            return false;
        };
        let is_change = facts.latency != latency;
        facts.latency = latency;
        is_change
    }

    /// The node plays on while its cables fade.
    pub fn retire(&mut self, slot: usize) {
        self.leaving.nodes.push(slot);
    }

    /// Takes out what has fallen silent. Its slots may be used again by a later change.
    pub fn sweep(&mut self, gone: &Leaving) {
        for slot in &gone.nodes {
            self.nodes.remove(slot);
            self.change.nodes.push((*slot, None));
        }
        self.fading.retain(|(_, slot)| !gone.cords.contains(slot));
        self.change
            .cords
            .extend(gone.cords.iter().map(|slot| (*slot, None)));
        self.free_nodes.extend(&gone.nodes);
        self.free_cords.extend(&gone.cords);
    }

    /// The change that makes the engine play `wires`, and what starts to leave with it.
    pub fn compile(&mut self, wires: &[Wire]) -> (Change, Leaving) {
        let routes = self.route(wires);
        let mut old: HashMap<_, _> = self.playing.iter().copied().collect();
        let mut playing = Vec::new();
        for route in routes {
            let slot = old.remove(&route).or_else(|| self.plug(route));
            playing.extend(slot.map(|slot| (route, slot)));
        }
        for (route, slot) in std::mem::replace(&mut self.playing, playing) {
            if old.contains_key(&route) {
                self.fading.push((route, slot));
                self.leaving.cords.push(slot);
                self.leaving.frames = self.leaving.frames.max((FADE_FRAMES + route.delay).into());
            }
        }
        self.change.schedule = self.schedule();
        (
            std::mem::take(&mut self.change),
            std::mem::take(&mut self.leaving),
        )
    }

    fn plug(&mut self, route: Route) -> Option<usize> {
        let slot = self.free_cords.pop()?;
        self.change.cords.push((
            slot,
            Some(Box::new(Cord::new(route.wire.is_vmidi, route.delay))),
        ));
        Some(slot)
    }

    /// A cable is feedback if it closes a loop with those before it.
    fn route(&mut self, wires: &[Wire]) -> Vec<Route> {
        let mut order = Order::new(slots(MAX_MODULES));
        let forward: Vec<_> = wires
            .iter()
            .map(|wire| order.link(wire.from.0, wire.to.0))
            .collect();
        let sorted = order.sort(self.nodes.keys().copied());
        let latency = |node: usize| self.nodes[&node].latency;
        let mut arrivals = order.arrivals(&sorted, latency);
        let outputs = || {
            sorted
                .iter()
                .copied()
                .filter(|node| self.nodes[node].is_output)
        };
        let slowest = outputs().map(|node| arrivals[node]).max().unwrap_or(0);
        outputs().for_each(|node| arrivals[node] = slowest);
        let route = |(&wire, is_forward): (&Wire, bool)| {
            let leaves = arrivals[wire.from.0].saturating_add(latency(wire.from.0));
            let delay = if is_forward {
                arrivals[wire.to.0].saturating_sub(leaves)
            } else {
                0
            };
            Route {
                wire,
                is_feedback: !is_forward,
                delay,
            }
        };
        let routes = wires.iter().zip(forward).map(route).collect();
        self.latency = slowest;
        routes
    }

    fn schedule(&self) -> Vec<ScheduledNode> {
        let mut order = Order::new(slots(MAX_MODULES));
        let mut cables: BTreeMap<usize, Vec<(bool, InputCable)>> = BTreeMap::new();
        let cords = [(&self.playing, false), (&self.fading, true)];
        for (routes, is_leaving) in cords {
            for &(
                Route {
                    wire, is_feedback, ..
                },
                cord,
            ) in routes
            {
                let is_late = is_feedback || !order.link(wire.from.0, wire.to.0);
                let cable = InputCable {
                    cord,
                    source: wire.from,
                    input: wire.to.1,
                    is_late,
                    is_leaving,
                };
                cables
                    .entry(wire.to.0)
                    .or_default()
                    .push((wire.is_vmidi, cable));
            }
        }
        let scheduled = |node| {
            let mut cables = cables.remove(&node).unwrap_or_default();
            cables.sort_by_key(|(_, cable)| cable.input);
            let of_kind = |kind| {
                cables
                    .iter()
                    .filter(|(is_vmidi, _)| *is_vmidi == kind)
                    .map(|(_, cable)| *cable)
                    .collect()
            };
            let staying = cables.iter().filter(|(_, cable)| !cable.is_leaving);
            let connected = staying.fold(0, |bits, (_, cable)| bits | 1 << cable.input);
            ScheduledNode {
                node,
                connected,
                volts: of_kind(false),
                words: of_kind(true),
            }
        };
        order
            .sort(self.nodes.keys().copied())
            .into_iter()
            .map(scheduled)
            .collect()
    }
}
