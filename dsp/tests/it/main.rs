//! The effects and the graph, played as the pedal plays them.

mod drive;
mod dynamics;
mod echoes;
mod every_effect;
mod filters;
mod graph;
mod looper;
mod measure;
mod modulation;
mod pitch;
mod rig;

#[global_allocator]
static ALLOCATOR: stomprack_no_alloc::Watcher = stomprack_no_alloc::Watcher;
