//! Runs an egui [`App`] in a baseview window, alone or inside a host's.
//!
//! `egui-baseview` does nearly this, but passes on no dropped files, and cannot look for news
//! without painting.

mod canvas;
mod handle;
mod input;

use std::cell::RefCell;
use std::time::{Duration, Instant};

use baseview::gl::GlConfig;
use baseview::host::Host;
use baseview::{
    Event, EventStatus, HandlerError, MouseEvent, TimerHandle, WindowContext, WindowEvent,
    WindowHandler, WindowSettings, WindowSize,
};
use egui::{CursorIcon, OutputCommand, ViewportCommand, ViewportId};

use canvas::Canvas;
pub use handle::Window;
use input::Input;

const POLL_INTERVAL: Duration = Duration::from_millis(33);

/// What a window shows.
pub trait App: 'static {
    /// Looks for news, about 30 times a second, and says whether there is any to show.
    fn poll(&mut self) -> bool;

    /// Fills the window.
    fn show(&mut self, ui: &mut egui::Ui);

    /// The window is about to close.
    fn close(&mut self) {}
}

/// Makes a window, and calls `make` on its thread for what it shows. It is hidden until
/// shown, and closes when it is dropped.
pub fn create<A: App>(
    make: impl FnOnce() -> A + Send + 'static,
    settings: WindowSettings,
    host: Option<Host>,
) -> Result<Window, baseview::Error> {
    let settings = settings.with_gl_config(GlConfig::default());
    Window::new(|mark_thread| {
        let handler = |window| {
            mark_thread();
            Handler::new(make, window)
        };
        baseview::Window::create_with_host(settings, handler, host)
    })
}

struct Handler<A> {
    window: WindowContext,
    context: egui::Context,
    started: Instant,
    input: RefCell<Input>,
    /// Windows and macOS can call a handler from within one of its own calls, which then finds
    /// this borrowed.
    running: RefCell<Running<A>>,
    _timer: TimerHandle,
}

struct Running<A> {
    app: A,
    canvas: Canvas,
    cursor: CursorIcon,
}

impl<A: App> Handler<A> {
    fn new(make: impl FnOnce() -> A, window: WindowContext) -> Result<Self, HandlerError> {
        let context = egui::Context::default();
        crate::theme::install(&context);
        let waker = window.waker();
        context.set_request_repaint_callback(move |it| waker.request_redraw_after(it.delay));
        Ok(Self {
            started: Instant::now(),
            input: RefCell::new(Input::new()),
            running: RefCell::new(Running {
                canvas: Canvas::new(&window)?,
                app: make(),
                cursor: CursorIcon::Default,
            }),
            _timer: window.create_timer(POLL_INTERVAL)?,
            context,
            window,
        })
    }

    fn pixels_per_point(&self) -> f32 {
        self.window.scale_factor() as f32 * self.context.zoom_factor()
    }
}

impl<A: App> WindowHandler for Handler<A> {
    fn draw(&self) -> Result<(), HandlerError> {
        let Ok(mut running) = self.running.try_borrow_mut() else {
            return Ok(());
        };
        let size = self.window.size();
        let pixels = [size.physical.width, size.physical.height];
        if pixels.contains(&0) {
            return Ok(());
        }
        let mut input = self.input.borrow_mut().take();
        let points = egui::Vec2::from(pixels.map(|side| side as f32)) / self.pixels_per_point();
        input.screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, points));
        input.time = Some(self.started.elapsed().as_secs_f64());
        input.max_texture_side = Some(running.canvas.max_texture_side());
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(size.scale_factor as f32);

        let mut output = self.context.run_ui(input, |ui| running.app.show(ui));
        running.canvas.paint(&self.context, pixels, &mut output)?;

        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.input.borrow_mut().copy(text);
            }
        }
        let cursor = output.platform_output.cursor_icon;
        if std::mem::replace(&mut running.cursor, cursor) != cursor {
            // A missing cursor theme is no reason to close the window.
            _ = self.window.set_mouse_cursor(input::cursor(cursor));
        }
        drop(running);
        for command in output.viewport_output.values().flat_map(|it| &it.commands) {
            match command {
                ViewportCommand::Close => self.window.request_close(),
                ViewportCommand::InnerSize(points) => {
                    let size = *points * self.context.zoom_factor();
                    let size = baseview::dpi::LogicalSize::new(size.x as f64, size.y as f64);
                    // A host may refuse.
                    _ = self.window.resize(size);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn resized(&self, _: WindowSize) -> Result<(), HandlerError> {
        self.window.request_redraw();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        match event {
            // A window inside another is not given the keyboard unasked.
            Event::Mouse(MouseEvent::ButtonPressed { .. }) if !self.window.has_focus() => {
                _ = self.window.focus();
            }
            Event::Window(WindowEvent::WillClose) => {
                if let Ok(mut running) = self.running.try_borrow_mut() {
                    running.app.close();
                }
                return EventStatus::Captured;
            }
            _ => {}
        }
        let mut input = self.input.borrow_mut();
        let status = input.add(&event, self.pixels_per_point(), &self.context);
        self.window.request_redraw();
        status
    }

    fn on_timer(&self, _: &TimerHandle) {
        let running = self.running.try_borrow_mut();
        if running.is_ok_and(|mut running| running.app.poll()) {
            self.window.request_redraw();
        }
    }
}
