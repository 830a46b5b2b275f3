//! Starts, steers and ends an instance's link to a pedal.

use stomprack_link::{Address, Bridge, Pace};

use super::{Instance, lock};
use crate::audio_state::LinkRequest;
use crate::{Route, Stage};

impl Instance {
    /// Looks for a pedal on `route`, or with `None` ends the link.
    pub fn connect(&self, route: Option<Route>) {
        let has_changed = self.route_link(route);
        lock(&self.main).is_edited |= has_changed;
    }

    pub(super) fn route_link(&self, route: Option<Route>) -> bool {
        let mut main = lock(&self.main);
        if main.link == route {
            return false;
        }
        let bridge = match &route {
            Some(Route::Port(name)) => Some(Bridge::start(Address::both(name), Pace::DIN)),
            _ => None,
        };
        main.port = bridge.as_ref().map(|bridge| bridge.status().clone());
        let request = match route {
            Some(_) => LinkRequest::Connect(bridge),
            None => LinkRequest::Disconnect(None),
        };
        main.link = route;
        drop(main);
        self.remote.send_own(request);
        true
    }

    /// Takes the linked pedal's patch.
    pub fn pull(&self) {
        self.remote.send_own(LinkRequest::Pull);
    }

    /// Gives the linked pedal this patch.
    pub fn push(&self) {
        self.remote.send_own(LinkRequest::Push);
    }

    /// How far the link has come.
    pub fn link_stage(&self) -> Stage {
        self.published(|published| published.status.stage)
    }

    /// Where the link looks, and why its port is not open.
    pub(crate) fn link_route(&self) -> (Option<Route>, Option<stomprack_link::Error>) {
        let main = lock(&self.main);
        let error = main.port.as_ref().and_then(|port| port.error());
        (main.link.clone(), error)
    }
}
