//! One thread that polls every module's controller, since Rack steps no widget while its window is
//! shut. It lives as long as any module does.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::controller::Controller;
use crate::{Result, tell};

const POLL: Duration = Duration::from_millis(50);

static POLLER: Mutex<Weak<Poller>> = Mutex::new(Weak::new());

type Controllers = Mutex<Vec<Arc<Mutex<Controller>>>>;

/// A controller that is polled until this is dropped.
pub struct PolledController {
    controller: Arc<Mutex<Controller>>,
    poller: Arc<Poller>,
}

impl PolledController {
    pub fn new(controller: Controller) -> Result<Self> {
        let controller = Arc::new(Mutex::new(controller));
        let poller = Poller::shared()?;
        lock(&poller.controllers).push(controller.clone());
        Ok(Self { controller, poller })
    }

    pub fn lock(&self) -> MutexGuard<'_, Controller> {
        lock(&self.controller)
    }
}

impl Drop for PolledController {
    fn drop(&mut self) {
        let mut controllers = lock(&self.poller.controllers);
        controllers.retain(|other| !Arc::ptr_eq(other, &self.controller));
    }
}

struct Poller {
    controllers: Arc<Controllers>,
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Poller {
    fn shared() -> Result<Arc<Self>> {
        let mut shared = lock(&POLLER);
        if let Some(poller) = shared.upgrade() {
            return Ok(poller);
        }
        let poller = Arc::new(Self::start()?);
        *shared = Arc::downgrade(&poller);
        Ok(poller)
    }

    fn start() -> Result<Self> {
        let controllers = Arc::<Controllers>::default();
        let (stop, stopped) = mpsc::channel();
        let polled = controllers.clone();
        let run = move || {
            while stopped.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                poll_all(&polled);
            }
        };
        let thread = thread::Builder::new().name("stomprack poll".into());
        Ok(Self {
            controllers,
            stop,
            thread: Some(thread.spawn(run).map_err(tell)?),
        })
    }
}

impl Drop for Poller {
    /// Rack may unload the plugin's code next, so the thread must be gone.
    fn drop(&mut self) {
        _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}

fn poll_all(controllers: &Controllers) {
    for controller in lock(controllers).iter() {
        let mut controller = match controller.try_lock() {
            Ok(controller) => controller,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            // It may be loading a file, which must not hold up the others.
            Err(TryLockError::WouldBlock) => continue,
        };
        // The controller shows a panic itself.
        _ = controller.guarded(Controller::poll);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::model::{MOST, Model};

    #[test]
    fn modules_share_one_thread_and_a_busy_one_holds_up_no_other() {
        let open = || {
            let model = Model::named("Monitor").unwrap();
            let (controller, processor) = Controller::new(model).unwrap();
            (PolledController::new(controller).unwrap(), processor)
        };
        let (busy, _) = open();
        let (idle, mut processor) = open();
        assert!(Arc::ptr_eq(&busy.poller, &idle.poller));

        let held = busy.lock();
        let program_change = [-(0xC0_05_00 as f32); MOST];
        processor.process(&program_change, 1, &mut [0.0]);
        let start = Instant::now();
        let has_heard = || {
            let controller = idle.lock();
            let view = controller.view::<stomprack_rack::modules::MonitorView>();
            !view.unwrap().lines().is_empty()
        };
        while !has_heard() {
            assert!(start.elapsed().as_secs() < 60, "it was never polled");
            thread::sleep(POLL);
        }
        drop(held);

        let controller = Arc::downgrade(&busy.controller);
        drop(busy);
        assert!(controller.upgrade().is_none());
    }
}
