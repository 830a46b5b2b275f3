//! The real editor in a host's window, in both formats, under Xvfb.
#![expect(unsafe_code, reason = "both formats take a bare window")]
#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "every pointer is made here"
)]

use std::cell::Cell;
use std::collections::HashSet;
use std::process::Command;

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use stomprack_files::performance::offline_pedal;
use stomprack_link::testing::wait_until;
use stomprack_pedal::SlotControl;
use stomprack_plugin::Report;
use stomprack_ui::{Backend, Editor, MIN_SIZE, News, SIZE, State, theme};
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper};
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, ImageFormat, WindowClass};
use x11rb::rust_connection::RustConnection;

use crate::host::Host;
use crate::support::*;
use crate::take::Take;
use crate::vst3_host::{Call, Frame, Vst3, pointer};

/// Outside Xvfb, runs the test called `name` again inside it, and returns false.
fn is_under_xvfb(name: &str) -> bool {
    const INSIDE: &str = "STOMPRACK_TEST_DISPLAY";
    if std::env::var_os(INSIDE).is_some() {
        return true;
    }
    // Two that look for a free display at once can pick the same one.
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let (_turn, home) = (TURN.lock(), tempfile::tempdir().unwrap());
    let output = Command::new("xvfb-run")
        .args(["-a", "-s", "-screen 0 1280x900x24"])
        .arg(std::env::current_exe().unwrap())
        .arg(name)
        .envs([(INSIDE, "1"), ("LIBGL_ALWAYS_SOFTWARE", "1")])
        .env("XDG_DATA_HOME", home.path())
        .output()
        .expect("xvfb-run is installed");
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success() && said.contains("1 passed"),
        "{said}"
    );
    false
}

/// The host's window, at the screen's corner.
struct Parent(RustConnection, u32);

impl Parent {
    fn new() -> Self {
        use x11rb::connection::Connection;
        let (x, screen) = x11rb::connect(None).unwrap();
        let (id, root) = (x.generate_id().unwrap(), x.setup().roots[screen].root);
        let (class, options) = (WindowClass::INPUT_OUTPUT, CreateWindowAux::new());
        x.create_window(0, id, root, 0, 0, 1_280, 900, 0, class, 0, &options)
            .unwrap();
        x.map_window(id).unwrap().check().unwrap();
        Self(x, id)
    }

    /// As a desktop does, through `Xft.dpi`.
    fn set_system_scale(&self, scale: u32) {
        use x11rb::protocol::xproto::{AtomEnum, PropMode};
        use x11rb::wrapper::ConnectionExt;
        let root = self.0.query_tree(self.1).unwrap().reply().unwrap().root;
        let resources = format!("Xft.dpi:\t{}\n", 96 * scale);
        let (name, kind) = (AtomEnum::RESOURCE_MANAGER, AtomEnum::STRING);
        let change =
            self.0
                .change_property8(PropMode::REPLACE, root, name, kind, resources.as_bytes());
        change.unwrap().check().unwrap();
    }

    fn child_size(&self) -> Option<[u32; 2]> {
        let children = self.0.query_tree(self.1).unwrap().reply().unwrap().children;
        let shape = self
            .0
            .get_geometry(*children.first()?)
            .unwrap()
            .reply()
            .ok()?;
        Some([shape.width, shape.height].map(u32::from))
    }

    /// With `STOMPRACK_SCREENSHOT` set, it also writes the picture there, as a PPM.
    fn is_drawn(&self) -> bool {
        let [width, height] = SIZE.map(|side| side as u16);
        let image = self
            .0
            .get_image(ImageFormat::Z_PIXMAP, self.1, 0, 0, width, height, !0);
        let image = image.unwrap().reply().unwrap().data;
        let pixels = image.chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]);
        if let Some(path) = std::env::var_os("STOMPRACK_SCREENSHOT") {
            let head = format!("P6 {width} {height} 255\n").into_bytes();
            std::fs::write(path, [head, pixels.clone().flatten().collect()].concat()).unwrap();
        }
        pixels.step_by(7).collect::<HashSet<_>>().len() > 300
    }
}

fn xdotool(arguments: &str) {
    let status = Command::new("xdotool").args(arguments.split(' ')).status();
    assert!(status.unwrap().success());
}

/// Clicks the first slot's footswitch, wherever the editor lays it out.
fn stomp() {
    struct Still(State);
    impl Backend for Still {
        fn state(&mut self) -> State {
            self.0
        }
        fn send(&mut self, _: stomprack_ui::Command) {}
        fn poll(&mut self, _: &mut News) {}
    }
    let (state, library) = board();
    let still = Still(State::of(&offline_pedal(state.patch(), &library)));
    let layout = Harness::builder()
        .with_size(SIZE.map(|side| side as f32))
        .allow_missing_glyphs()
        .with_context_setup(theme::install)
        .build_ui_state(
            |ui, it: &mut Editor| it.show(ui),
            Editor::new(Box::new(still), library),
        );
    let place = layout
        .get_all_by_label("Footswitch 1")
        .last()
        .unwrap()
        .rect()
        .center();
    xdotool(&format!(
        "mousemove {:.0} {:.0} sleep 0.3 click 1",
        place.x, place.y
    ));
}

#[test]
fn the_clap_window_changes_nothing_by_opening_and_works_with_or_without_audio() {
    if !is_under_xvfb("the_clap_window") {
        return;
    }
    let (parent, mut host) = (Parent::new(), Host::playing(&board().0, 48_000));
    let (before, gui) = (host.save(), host.extension::<PluginGui>());
    let open = |host: &mut Host| {
        let gui: PluginGui = host.extension();
        let (plugin, api_type) = (host.instance.plugin_handle(), GuiApiType::X11);
        gui.create(
            &plugin,
            GuiConfiguration {
                api_type,
                is_floating: false,
            },
        )
        .unwrap();
        let size = gui.get_size(&plugin).unwrap();
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(parent.1.into())) }.unwrap();
        gui.show(&plugin).unwrap();
        assert_eq!(parent.child_size(), Some([size.width, size.height]));
    };
    open(&mut host);
    wait_until("the editor is drawn", || {
        host.play(&Take::of(noise(2_048, 1)));
        parent.is_drawn()
    });
    assert_eq!(host.save(), before);

    let enabled = in_slot(0, SlotControl::Enabled);
    stomp();
    wait_until("the click shows with no audio", || {
        host.value(enabled) == 0.0
    });
    let mut reports = Vec::new();
    wait_until("the gesture has ended", || {
        reports.extend(host.play(&Take::of(noise(2_048, 1))).reports);
        reports.len() >= 3 && parent.is_drawn()
    });
    assert_eq!(
        reports,
        [
            Report::Begin(enabled),
            Report::Played(enabled, 0.0),
            Report::End(enabled)
        ]
    );

    let plugin = host.instance.plugin_handle();
    let size = gui
        .adjust_size(
            &plugin,
            GuiSize {
                width: 900,
                height: 10,
            },
        )
        .unwrap();
    gui.set_size(&plugin, size).unwrap();
    gui.destroy(&plugin);
    wait_until("the window has gone", || parent.child_size().is_none());
    let mut reopened = Host::new();
    assert!(reopened.load(&host.save()));
    open(&mut reopened);
    assert_eq!(parent.child_size(), Some([900, MIN_SIZE[1]]));
    wait_until("it is drawn again", || parent.is_drawn());
    let gui: PluginGui = reopened.extension();
    gui.destroy(&reopened.instance.plugin_handle());
}

fn attach(
    host: &Vst3,
    frame: &ComWrapper<Frame>,
    parent: &Parent,
    scale: Option<f32>,
) -> ComPtr<IPlugView> {
    let view = host.view(c"editor").unwrap();
    if let Some(scale) = scale {
        set_scale(&view, scale);
    }
    unsafe {
        view.setFrame(pointer(frame));
        let result = view.attached(parent.1 as usize as _, kPlatformTypeX11EmbedWindowID);
        assert_eq!(result, kResultOk);
    }
    view
}

/// Calls the frame's timer meanwhile, as a host does.
fn run_until(frame: &Frame, what: &str, is_so: impl Fn() -> bool) {
    wait_until(what, || {
        frame.tick();
        is_so()
    });
}

fn set_scale(view: &ComPtr<IPlugView>, scale: f32) {
    let scaling = view.cast::<IPlugViewContentScaleSupport>().unwrap();
    assert_eq!(unsafe { scaling.setContentScaleFactor(scale) }, kResultOk);
}

#[test]
fn the_hosts_scale_comes_before_the_systems_and_may_change_with_the_editor_open() {
    if !is_under_xvfb("the_hosts_scale") {
        return;
    }
    let parent = Parent::new();
    parent.set_system_scale(2);
    let host = Vst3::playing(&board().0);
    let before = host.save();
    let frame = ComWrapper::new(Frame::default());
    let scaled = |quarters: u32| SIZE.map(|side| side * quarters / 4);

    // A host that gives no scale is told of the size that the system's makes.
    let view = attach(&host, &frame, &parent, None);
    assert_eq!(parent.child_size(), Some(scaled(8)));
    assert_eq!(frame.size.take(), scaled(8));
    assert_eq!(unsafe { view.removed() }, kResultOk);
    wait_until("the window has gone", || parent.child_size().is_none());

    let view = attach(&host, &frame, &parent, Some(1.25));
    assert_eq!(parent.child_size(), Some(scaled(5)));
    for (quarters, skips_on_size) in [(6, false), (4, true)] {
        frame.skips_on_size.set(skips_on_size);
        set_scale(&view, quarters as f32 / 4.0);
        assert_eq!(frame.size.get(), scaled(quarters));
        assert_eq!(parent.child_size(), Some(scaled(quarters)));
    }
    run_until(&frame, "the editor is drawn", || parent.is_drawn());
    assert_eq!(parent.child_size(), Some(SIZE));
    assert_eq!(host.save(), before);
}

#[test]
fn the_editor_takes_its_own_keys_from_the_host_and_leaves_the_rest() {
    if !is_under_xvfb("the_editor_takes_its_own_keys") {
        return;
    }
    const SPACE: i16 = 7;
    const COMMAND: i16 = 4;
    let parent = Parent::new();
    let host = Vst3::playing(&board().0);
    let frame = ComWrapper::new(Frame::default());
    let view = attach(&host, &frame, &parent, None);
    run_until(&frame, "the editor is drawn", || parent.is_drawn());
    let enabled = in_slot(0, SlotControl::Enabled).id();
    stomp();
    run_until(&frame, "the gesture has ended", || {
        host.handler.0.borrow().contains(&Call::End(enabled))
    });
    run_until(&frame, "the click shows", || host.value(enabled) == 0.0);

    assert_eq!(
        unsafe { view.onKeyDown(' ' as u16, SPACE, 0) },
        kResultFalse
    );
    assert_eq!(
        unsafe { view.onKeyDown('z' as u16, 0, COMMAND) },
        kResultTrue
    );
    unsafe { view.onKeyUp('z' as u16, 0, COMMAND) };
    run_until(&frame, "the click is undone", || host.value(enabled) == 1.0);
}

#[test]
fn the_vst3_window_changes_nothing_by_opening_and_reports_edits_and_its_grip() {
    if !is_under_xvfb("the_vst3_window") {
        return;
    }
    let (parent, host) = (Parent::new(), Vst3::playing(&board().0));
    let (before, frame) = (host.save(), ComWrapper::new(Frame::default()));
    let view = attach(&host, &frame, &parent, None);
    run_until(&frame, "the editor is drawn", || parent.is_drawn());
    assert_eq!(host.save(), before);

    let enabled = in_slot(0, SlotControl::Enabled).id();
    stomp();
    run_until(&frame, "the gesture has ended", || {
        host.handler.0.borrow().len() >= 3
    });
    assert_eq!(
        host.handler.0.take(),
        [
            Call::Begin(enabled),
            Call::Edit(enabled, 0.0),
            Call::End(enabled)
        ]
    );
    run_until(&frame, "the click shows with no audio", || {
        host.value(enabled) == 0.0
    });

    // A drag that fits between two frames is lost, so each try is slower.
    let pause = Cell::new(0.25);
    run_until(&frame, "the host is asked for another size", || {
        if parent.child_size() == Some(SIZE) {
            let ([x, y], pause) = (SIZE.map(|side| side - 6), pause.replace(2.0 * pause.get()));
            let steps = [
                &format!("mousemove {x} {y}"),
                "mousedown 1",
                "mousemove 1190 800",
                "mouseup 1",
            ];
            xdotool(&steps.join(&format!(" sleep {pause} ")));
        }
        frame.size.get()[0] > 1_150 && parent.child_size().unwrap()[0] > 1_150
    });
    assert_eq!(unsafe { view.removed() }, kResultOk);
    assert!(frame.timer.borrow().is_none());
    wait_until("the window has gone", || parent.child_size().is_none());
}
