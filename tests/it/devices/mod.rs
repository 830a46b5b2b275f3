//! The commands for other devices, over a pseudo-terminal and JACK MIDI, against simulated ones.
#![cfg(target_os = "linux")]

pub mod gmboop;
mod identify;
mod librarian;
mod ms2000;
pub mod simulated;
pub mod stegosaurus;

use stomprack_link::Port;
use stomprack_link::testing::{JackServer, Peer, pty};

use crate::support::{Folder, Printed};

/// The time-out for a device that will answer, however loaded the machine is.
const PATIENT: &str = "60";

/// A folder to work in, and a way to plug in devices.
struct Bench {
    folder: Folder,
    jack: Option<JackServer>,
}

impl Bench {
    /// Runs `test` over a pseudo-terminal, and then over JACK.
    fn on_both(test: impl Fn(&Self)) {
        test(&Self::serial());
        test(&Self::jack());
    }

    fn serial() -> Self {
        Self {
            folder: Folder::new(),
            jack: None,
        }
    }

    fn jack() -> Self {
        Self {
            folder: Folder::new(),
            jack: Some(JackServer::start()),
        }
    }

    fn socket(&self, name: &str) -> (Port, String) {
        self.jack.as_ref().map_or_else(pty, |jack| jack.port(name))
    }

    fn plug(&self, name: &str, mut answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> Peer {
        Peer::start(self.socket(name), move |message| answer(&message.bytes()))
    }

    /// Runs a command line of plain words, which must exit with `status`.
    #[track_caller]
    fn expect(&self, status: i32, line: &str) -> Printed {
        let words: Vec<_> = line.split(' ').collect();
        let mut command = self.folder.command(&words);
        let output = command
            .envs(self.jack.as_ref().map(JackServer::env))
            .output()
            .unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}: {err}");
        Printed { out, err }
    }

    #[track_caller]
    fn run(&self, device: &Peer, line: &str) -> Printed {
        self.expect(
            0,
            &format!("{line} --port {} --timeout {PATIENT}", device.name()),
        )
    }

    /// The command must fail, and say `cause`.
    #[track_caller]
    fn refuse(&self, device: &Peer, line: &str, timeout: &str, cause: &str) {
        let err = self
            .expect(
                1,
                &format!("{line} --port {} --timeout {timeout}", device.name()),
            )
            .err;
        assert!(err.contains(cause), "{err}");
    }
}
