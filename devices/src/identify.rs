//! Asks a port what is behind it, with questions that change nothing.

use std::time::{Duration, Instant};

use stomprack_link::Port;
use stomprack_sysex::universal::{self, ALL_DEVICES, Maker};
use stomprack_sysex::{gmboop, ms2000, pedal, stegosaurus};
use vmidi::{Message, Parser};

use crate::Result;
use crate::gmboop::Greeting;

const MAKERS: [(Maker, &str); 16] = [
    (Maker::Short(0x01), "Sequential"),
    (Maker::Short(0x04), "Moog"),
    (Maker::Short(0x07), "Kurzweil"),
    (Maker::Short(0x33), "Clavia"),
    (Maker::Short(0x3E), "Waldorf"),
    (Maker::Short(0x40), "Kawai"),
    (Maker::Short(0x41), "Roland"),
    (Maker::Short(0x42), "Korg"),
    (Maker::Short(0x43), "Yamaha"),
    (Maker::Short(0x44), "Casio"),
    (Maker::Short(0x47), "Akai"),
    (Maker::Short(0x52), "Zoom"),
    (Maker::Extended([0x01, 0x0C]), "Line 6"),
    (Maker::Extended([0x20, 0x29]), "Novation"),
    (Maker::Extended([0x20, 0x32]), "Behringer"),
    (Maker::Extended([0x20, 0x6B]), "Arturia"),
];

/// What a device said of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// `universal`, `gmboop`, `stegosaurus` or `pedal`.
    pub protocol: &'static str,
    /// The device's name, with its version if it gave one.
    pub name: String,
}

/// All that answers within `timeout`. A chain of devices may give several answers.
pub fn identify(port: &mut Port, timeout: Duration) -> Result<Vec<Answer>> {
    let mut questions = <[Vec<u8>; 3]>::default();
    universal::Message::DeviceInquiry.encode(ALL_DEVICES, &mut questions[0]);
    gmboop::Message::IdentityRequest.encode(&mut questions[1]);
    let parameter = stegosaurus::CURRENT_PRESET;
    stegosaurus::Message::GetParameter { parameter }.encode(1, &mut questions[2]);
    for question in questions {
        port.send_bytes(&question)?;
    }
    let (start, mut bytes) = (Instant::now(), Vec::new());
    while let Some(left) = timeout.checked_sub(start.elapsed()) {
        bytes.extend(port.receive_bytes(left)?);
    }
    bytes.extend(port.receive_bytes(Duration::ZERO)?);
    bytes.retain(|byte| *byte < 0xF8);
    Ok(answers(&bytes))
}

fn answers(bytes: &[u8]) -> Vec<Answer> {
    let (mut answers, mut speaks_as_pedal) = (Vec::new(), false);
    let mut add = |protocol, name| {
        let answer = Answer { protocol, name };
        if !answers.contains(&answer) {
            answers.push(answer);
        }
    };
    Parser::new([0; 1024]).feed(bytes, |message| {
        let Message::SysEx(sysex) = message else {
            return;
        };
        let inquiry = universal::decode(sysex).ok();
        if let Some(name) = inquiry.and_then(|(id, reply)| universal_name(id, reply)) {
            add("universal", name);
        } else if let Some(greeting) = gmboop::Message::decode(sysex)
            .ok()
            .as_ref()
            .and_then(Greeting::of)
        {
            add("gmboop", greeting.to_string());
        }
        speaks_as_pedal |= matches!(pedal::decode(sysex), Ok((pedal::Sender::DEVICE, _)));
    });
    if stegosaurus::Message::find_reply(bytes, 1).is_some() {
        add("stegosaurus", "Stegosaurus".into());
    }
    // The stock firmware answers none of the questions, but reports its status unasked.
    if speaks_as_pedal && answers.is_empty() {
        answers.push(Answer {
            protocol: "pedal",
            name: "a pedal with the stock firmware".into(),
        });
    }
    answers
}

fn universal_name(id: u8, reply: universal::Message) -> Option<String> {
    let universal::Message::DeviceIdentity {
        maker,
        family,
        member,
        version: [first, second, third, fourth],
    } = reply
    else {
        return None;
    };
    if stomprack_pedal::is_stomprack(&reply) {
        return Some(format!("Stomprack pedal {first}.{second}.{third}"));
    }
    if let Some(model) = ms2000::model(&reply) {
        return Some(format!("Korg {model} on channel {}", id % 16 + 1));
    }
    let maker = match (MAKERS.iter().find(|(known, _)| *known == maker), maker) {
        (Some((_, name)), _) => name.to_string(),
        (None, Maker::Short(id)) => format!("maker {id:02X}"),
        (None, Maker::Extended([high, low])) => format!("maker 00 {high:02X} {low:02X}"),
    };
    let version = format!("{first}.{second}.{third}.{fourth}");
    Some(format!(
        "{maker}, family {family}, model {member}, version {version}"
    ))
}
