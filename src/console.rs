//! The terminal. All that a command prints passes through here, and loses its control codes.

use std::fmt::Display;
use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use stomprack_files::text::{escaped, printable};

/// Standard output. Line feeds pass, so a name within a line still needs [`printable`].
pub fn out() -> impl Write {
    Escaping(io::stdout().lock())
}

struct Escaping<W>(W);

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        self.0.write_all(escaped(&text).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Says one line on standard error. If nobody is reading that, the work goes on.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

/// Reports something that did not stop the work.
pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// What was read, after the warning that came with it.
pub fn warned<T>((read, warning): (T, Option<impl Display>)) -> T {
    warning.into_iter().for_each(warn);
    read
}

/// Reports something that did stop it.
pub fn fail(message: impl Display) {
    note(format_args!("error: {message:#}"));
}

/// A bar over `total` steps, or a spinner if that is not known. It shows on a terminal only.
pub fn progress(label: &str, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {percent}% {eta}"),
        None => (ProgressBar::no_length(), "{msg} {spinner} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style)
        .with_message(printable(label).into_owned())
        .with_finish(ProgressFinish::AndClear)
}
