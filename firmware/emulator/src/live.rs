//! A board that stays on, with its UART on a pseudo-terminal.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, Result};
use serial2::SerialPort;
use tempfile::TempDir;

use crate::{FLASH_FILE, blank_flash, toolchain};

/// Long enough to boot on a loaded machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// The shell ends QEMU when its own input closes, so even a killed test leaves none behind.
const SCRIPT: &str = r#""$@" </dev/null & exec >&-; read -r _; kill -9 $! 2>/dev/null; wait"#;

/// An emulated pedal. Dropping it cuts its power.
pub struct Emulator {
    power: Option<Power>,
    folder: PathBuf,
    _temporary: Option<TempDir>,
}

struct Power {
    shell: Child,
    /// QEMU takes a second to notice each new client, unless the line is held open.
    _line: Option<SerialPort>,
}

impl Drop for Power {
    fn drop(&mut self) {
        // Waiting closes the shell's input.
        _ = self.shell.wait();
    }
}

impl Emulator {
    /// Builds the firmware if need be, and starts a board with a blank flash.
    pub fn start() -> Result<Self> {
        let temporary = tempfile::tempdir()?;
        let mut board = Self::start_in(temporary.path())?;
        board._temporary = Some(temporary);
        Ok(board)
    }

    /// Starts a board whose [`FLASH_FILE`] is in `folder`, and stays there. If the folder has an
    /// `in.f32` of interleaved stereo floats, the board plays it once into `out.f32`.
    pub fn start_in(folder: &Path) -> Result<Self> {
        let flash = folder.join(FLASH_FILE);
        if !flash.exists() {
            fs::create_dir_all(folder)
                .and_then(|()| fs::write(&flash, blank_flash()))
                .with_context(|| format!("{} cannot be written", flash.display()))?;
        }
        crate::write_factory(folder)?;
        let mut board = Self {
            power: None,
            folder: std::path::absolute(folder)?,
            _temporary: None,
        };
        board.restart().map(|()| board)
    }

    /// What to give `--port`. It stays the same across restarts.
    pub fn port(&self) -> String {
        format!("serial:{}", self.uart().display())
    }

    fn uart(&self) -> PathBuf {
        self.folder.join("uart")
    }

    /// Cuts the power without warning. Clients see the pedal unplugged.
    pub fn switch_off(&mut self) {
        _ = fs::remove_file(self.uart());
        self.power = None;
    }

    /// Cuts the power if it is on, restores it, and waits until the board speaks.
    pub fn restart(&mut self) -> Result<()> {
        self.switch_off();
        let shell = Command::new("sh")
            .args(["-c", SCRIPT, "sh"])
            .args(toolchain::qemu(crate::Machine::Usual, "live", "pty")?)
            .current_dir(&self.folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let mut power = Power { shell, _line: None };
        power.shell.stderr.take().map(pass_on_complaints);
        let output = power.shell.stdout.take().context("QEMU has no output")?;
        let mut lines = BufReader::new(output).lines().map_while(Result::ok);
        let path = lines.find_map(|line| {
            let mut words = line.split(' ');
            words.find(|it| it.starts_with("/dev/")).map(String::from)
        });
        let path = path.context("QEMU did not start")?;
        let mut line = SerialPort::open(&path, 31_250)?;
        line.set_read_timeout(PATIENCE)?;
        line.read_exact(&mut [0]).context("the board is silent")?;
        std::os::unix::fs::symlink(path, self.uart())?;
        power._line = Some(line);
        self.power = Some(power);
        Ok(())
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        self.switch_off();
    }
}

/// Prints what QEMU and the board have to say, but for the warning that the board has no network.
fn pass_on_complaints(errors: ChildStderr) -> JoinHandle<()> {
    thread::spawn(|| {
        let lines = BufReader::new(errors).lines().map_while(Result::ok);
        for line in lines.filter(|line| !line.ends_with("has no peer")) {
            eprintln!("{line}");
        }
    })
}
