//! Starts, steers and ends an instance's link to a pedal.

use stomprack_link::{Address, Bridge, Pace};

use super::{Instance, lock};
use crate::rig::Request;
use crate::{Route, Stage};

impl Instance {
    /// Looks for a pedal on `route`, or with `None` ends the link.
    pub fn connect(&self, route: Option<Route>) {
        let has_changed = self.route_link(route);
        lock(&self.desk).is_edited |= has_changed;
    }

    pub(super) fn route_link(&self, route: Option<Route>) -> bool {
        let mut desk = lock(&self.desk);
        if desk.link == route {
            return false;
        }
        let bridge = match &route {
            Some(Route::Port(name)) => Some(Bridge::start(Address::both(name), Pace::DIN)),
            _ => None,
        };
        desk.port = bridge.as_ref().map(|bridge| bridge.status().clone());
        let request = match route {
            Some(_) => Request::Connect(bridge),
            None => Request::Disconnect(None),
        };
        desk.link = route;
        drop(desk);
        self.send(request);
        true
    }

    /// Takes the linked pedal's patch.
    pub fn pull(&self) {
        self.send(Request::Pull);
    }

    /// Gives the linked pedal this patch.
    pub fn push(&self) {
        self.send(Request::Push);
    }

    /// How far the link has come.
    pub fn link_stage(&self) -> Stage {
        self.view(|now| now.status.stage)
    }

    /// Where the link looks, and why its port is not open.
    pub(crate) fn link_route(&self) -> (Option<Route>, Option<stomprack_link::Error>) {
        let desk = lock(&self.desk);
        let error = desk.port.as_ref().and_then(|port| port.error());
        (desk.link.clone(), error)
    }
}
