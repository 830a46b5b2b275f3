//! The `stomprack` command: arguments and printing only.
// `console` does the printing, so that no name from a file or a device can act on a terminal.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod bench;
mod commands;
mod console;
mod stream;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use stomprack_files::text::printable;

#[derive(Parser)]
#[command(version, about, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<commands::Command>,
    #[command(flatten, next_help_heading = "With no command, for the demo rack")]
    demo: commands::run::Flags,
}

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(usage) => {
            let status = u8::from(usage.use_stderr());
            _ = without_codes(usage).print();
            return ExitCode::from(status);
        }
    };
    // Each command says in its own words what is wrong with JACK.
    stomprack_link::silence_jack();
    let result = match arguments.command {
        Some(command) => command.run(),
        None => commands::run::demo(arguments.demo),
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            console::fail(error);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A fault in a command line may quote a file's name, which a shell put there.
fn without_codes(usage: clap::Error) -> clap::Error {
    let shown = std::env::args_os().map(|word| printable(&word.to_string_lossy()).into_owned());
    let again = Arguments::try_parse_from(shown).err();
    again.unwrap_or_else(|| clap::Error::new(usage.kind()))
}

/// A reader such as `head` has seen enough.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

#[test]
fn the_released_commands_and_flags_remain() {
    let command = <Arguments as clap::CommandFactory>::command();
    stomprack_released::check_command("stomprack", command);
}
