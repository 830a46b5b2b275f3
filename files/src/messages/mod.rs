//! Messages as JSON.

mod devices;
