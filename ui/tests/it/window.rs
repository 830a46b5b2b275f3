//! The real window, inside another, under Xvfb.

use std::process::Command;
use std::time::Duration;

use baseview::{Event, EventStatus, HandlerError, Window, WindowHandler, WindowSize};
use stomprack_files::library::Library;

use crate::bench::Bench;
use crate::hands::Hands;
use crate::rig::{Rig, series};

const INSIDE: &str = "STOMPRACK_TEST_DISPLAY";

/// Stands for a host's window.
struct Frame;

impl WindowHandler for Frame {
    fn draw(&self) -> Result<(), HandlerError> {
        Ok(())
    }

    fn resized(&self, _: WindowSize) -> Result<(), HandlerError> {
        Ok(())
    }

    fn on_event(&self, _: Event) -> EventStatus {
        EventStatus::Ignored
    }
}

/// Runs xdotool until `is_done`. Input that comes before the first frame is lost.
fn until(arguments: &str, is_done: impl Fn() -> bool) {
    for _ in 0..60 {
        let status = Command::new("xdotool").args(arguments.split(' ')).status();
        assert!(status.unwrap().success());
        for _ in 0..20 {
            if is_done() {
                return;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }
    panic!("`xdotool {arguments}` had no effect");
}

#[test]
fn the_embedded_window_takes_clicks_and_keys_at_another_size() {
    if std::env::var_os(INSIDE).is_none() {
        let status = Command::new("xvfb-run")
            .args(["-a", "-s", "-screen 0 1280x900x24"])
            .arg(std::env::current_exe().unwrap())
            .arg("window::the_embedded_window")
            .envs([(INSIDE, "1"), ("LIBGL_ALWAYS_SOFTWARE", "1")])
            .status();
        return assert!(status.expect("xvfb-run is installed").success());
    }
    let (sender, handles) = std::sync::mpsc::channel();
    let frame = Window::create(stomprack_ui::settings(), move |window| {
        sender.send(window.platform_handle()).unwrap();
        Ok(Frame)
    });
    frame.as_ref().unwrap().show().unwrap();

    let library = Library::new();
    let bench = Bench::new(&series(&["overdrive", "delay"]), &library);
    let settings = stomprack_ui::settings().with_parent(&handles.recv().unwrap());
    let window = stomprack_ui::open(Box::new(bench.clone()), library, settings, None).unwrap();
    let [width, height] = stomprack_ui::SIZE.map(|side| side * 4 / 5);
    window.show().unwrap();
    window
        .resize(baseview::dpi::LogicalSize::new(width, height))
        .unwrap();

    let switch = Rig::new(&["overdrive", "delay"]).place("Footswitch 2") * 0.8;
    let has_sent = || !bench.lock().sent.is_empty();
    let is_on = || bench.lock().pedal().patch().slots[1].enabled.is_on();
    until(
        &format!(
            "mousemove {:.0} {:.0} sleep 0.2 click 1",
            switch.x, switch.y
        ),
        has_sent,
    );
    until("sleep 0", || bench.lock().sent.len() >= 3);
    let is_off = |it: &_| matches!(it, stomprack_ui::Command::Set(_, value) if value.fine() == 0);
    assert!(bench.lock().sent.iter().any(is_off));
    let is_undone = || {
        matches!(
            bench.lock().sent.last(),
            Some(stomprack_ui::Command::Load(_))
        )
    };
    until("key ctrl+z", || is_undone() && is_on());
    assert!(window.is_open());
}
