//! What the commands tell the user on standard error.

use std::fmt::Display;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Reports something that did not stop the work.
pub fn warn(message: impl Display) {
    eprintln!("warning: {message}");
}

/// A bar over `total` steps, or a spinner if that is not known. It shows on a terminal only.
pub fn progress(label: &str, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {percent}% {eta}"),
        None => (ProgressBar::no_length(), "{msg} {spinner} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style)
        .with_message(label.to_owned())
        .with_finish(ProgressFinish::AndClear)
}
