//! Runs the built command in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A temporary folder, which is the command's working directory, with a store of its own.
pub struct Folder {
    files: TempDir,
    /// Apart from the files, as tests count those.
    store: TempDir,
}

/// What a run printed.
#[derive(Debug)]
pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self {
            files: tempfile::tempdir().unwrap(),
            store: tempfile::tempdir().unwrap(),
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.files.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The command, ready to start here.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stomprack"));
        command.args(arguments).current_dir(self.files.path());
        command.env("STOMPRACK_STORE", self.store.path());
        command
    }

    /// Runs the command, which must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> Printed {
        self.expect(0, arguments)
    }

    /// Runs the command, which must exit with 1, and gives its standard error.
    #[track_caller]
    pub fn refuse(&self, arguments: &[&str]) -> String {
        self.expect(1, arguments).err
    }

    #[track_caller]
    fn expect(&self, status: i32, arguments: &[&str]) -> Printed {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments:?}: {err}");
        Printed { out, err }
    }
}
