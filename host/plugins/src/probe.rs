//! Tries a plugin in a child process, where a crash or a hang does no harm.

use std::io::{BufRead, BufReader, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;

use crate::clap;
use crate::details::Details;
use crate::step::StepBuffers;

/// Starts the answer, since a plugin may print too.
const MARK: &str = "stomprack-probe ";
const PATIENCE: Duration = Duration::from_secs(30);

/// What `stomprack plugins --probe FILE [ID]` prints. With no `id` it lists the file's plugins. With
/// one, it loads that plugin and plays a step. It runs the file's code in this process.
pub fn probe(file: &Path, id: Option<&str>) -> String {
    let answer = match id {
        None => serde_json::to_string(&clap::list(file)),
        Some(id) => serde_json::to_string(&play_a_step(file, id)),
    };
    format!("\n{MARK}{}", answer.unwrap_or_default())
}

fn play_a_step(file: &Path, id: &str) -> Result<Details, String> {
    let mut plugin = clap::load(file, id)?;
    let details = plugin.details();
    let mut audio = plugin.activate(false)?;
    let played = audio.process(&mut StepBuffers::new());
    played.map_err(|_| "it reports that it cannot play")?;
    Ok(details)
}

/// The answer of [`probe`], as run by `program`.
pub fn ask<T: DeserializeOwned>(
    program: &Path,
    file: &Path,
    id: Option<&str>,
) -> Result<T, String> {
    let answer =
        run(program, file, id).unwrap_or_else(|error| Err(format!("cannot be tried: {error}")));
    answer.map_err(|cause| format!("{}: {cause}", file.display()))
}

fn run<T: DeserializeOwned>(
    program: &Path,
    file: &Path,
    id: Option<&str>,
) -> std::io::Result<Result<T, String>> {
    // A pipe would fill up, or be held open by a process that the plugin starts.
    let mut printed = tempfile::tempfile()?;
    let mut command = Command::new(program);
    command
        .args(["plugins", "--probe"])
        .arg(file)
        .arg("--")
        .args(id);
    let mut child = command
        .stdin(Stdio::null())
        .stdout(printed.try_clone()?)
        .stderr(Stdio::null())
        .spawn()?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed() > PATIENCE {
            child.kill()?;
            child.wait()?;
            return Ok(Err(format!("gave no answer in {} s", PATIENCE.as_secs())));
        }
        std::thread::sleep(Duration::from_millis(3));
    };
    printed.rewind()?;
    let mut lines = BufReader::new(printed).split(b'\n').map_while(Result::ok);
    let answer =
        lines.find_map(|line| serde_json::from_slice(line.strip_prefix(MARK.as_bytes())?).ok());
    Ok(answer
        .filter(|_| status.success())
        .unwrap_or_else(|| Err(format!("crashed when it was loaded ({status})"))))
}
