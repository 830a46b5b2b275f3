//! `stomprack completions`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

#[derive(clap::Args)]
#[command(
    after_help = "For bash, add this line to ~/.bashrc:\n  source <(stomprack completions bash)"
)]
pub struct Args {
    /// The shell to write it for
    shell: Shell,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(
        args.shell,
        &mut crate::Arguments::command(),
        "stomprack",
        &mut script,
    );
    Ok(io::stdout().write_all(&script)?)
}
