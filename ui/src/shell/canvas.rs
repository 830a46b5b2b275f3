//! Paints egui's shapes with OpenGL.
#![allow(unsafe_code, reason = "OpenGL is a foreign interface")]

use std::sync::Arc;

use baseview::gl::GlContext;
use baseview::{HandlerError, WindowContext};
use egui_glow::{Painter, glow};

pub struct Canvas {
    gl: GlContext,
    painter: Painter,
}

impl Canvas {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let missing = || std::io::Error::other("the window has no OpenGL context");
        let gl = window.gl_context().ok_or_else(missing)?;
        let painter = while_current(&gl, || {
            // SAFETY: The context is current, and the addresses are those of its own functions.
            let functions = unsafe {
                glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name))
            };
            Painter::new(Arc::new(functions), "", None, false)
        })??;
        Ok(Self { gl, painter })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        context: &egui::Context,
        pixels: [u32; 2],
        output: &mut egui::FullOutput,
    ) -> Result<(), baseview::Error> {
        let scale = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), scale);
        while_current(&self.gl, || {
            let background = crate::theme::BACKGROUND.to_normalized_gamma_f32();
            self.painter.clear(pixels, background);
            let textures = &mut output.textures_delta;
            self.painter
                .paint_and_update_textures(pixels, scale, &meshes, textures);
            self.gl.swap_buffers()
        })?
    }
}

impl Drop for Canvas {
    /// With another window's context current, this would delete that window's textures.
    fn drop(&mut self) {
        _ = while_current(&self.gl, || self.painter.destroy());
    }
}

fn while_current<T>(gl: &GlContext, work: impl FnOnce() -> T) -> Result<T, baseview::Error> {
    // SAFETY: A `GlContext` is not `Send`, so this is the thread of the window that owns it.
    unsafe { gl.make_current()? };
    let result = work();
    // SAFETY: As above.
    unsafe { gl.make_not_current()? };
    Ok(result)
}
