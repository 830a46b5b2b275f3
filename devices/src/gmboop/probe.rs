//! A discovery over a real port.

use std::time::Duration;

use stomprack_link::Port;
use stomprack_sysex::gmboop::Message;

use super::Discovery;
use crate::{Error, Result};

/// Discovers the device on `port`. `warn` hears of each thing that it advertised and did not give.
pub fn probe(
    port: &mut Port,
    timeout: Duration,
    mut warn: impl FnMut(String),
) -> Result<Discovery> {
    let mut discovery = Discovery::new();
    while let Some(request) = discovery.request() {
        let (mut bytes, mut damage) = (Vec::new(), None);
        request.encode(&mut bytes);
        port.send_bytes(&bytes)?;
        let answered =
            port.wait_for(timeout, |message| match Message::decode(&message.bytes()) {
                Ok(reply) => discovery.hear(reply).then_some(()),
                Err(stomprack_sysex::Error::OtherDevice) => None,
                Err(error) => {
                    damage = Some(error);
                    None
                }
            })?;
        if answered.is_some() {
            continue;
        }
        let what = match request {
            Message::InstrumentsRequest => "block 5".into(),
            Message::CapabilitiesRequest { channel } => {
                format!("block 6 of channel {}", channel + 1)
            }
            Message::StringsRequest { channel } => format!("block 7 of channel {}", channel + 1),
            Message::DescriptorRequest { index } => format!("piece {index} of the descriptor"),
            _ => "the identity request".into(),
        };
        let cause = match damage {
            Some(damage) => format!("the answer to {what} is damaged: {damage}"),
            None => format!("no answer to {what} came in {timeout:?}"),
        };
        if discovery.greeting().is_none() {
            return Err(Error::on(port, cause));
        }
        warn(cause);
        discovery.give_up();
    }
    if let Some(fault) = discovery.fault() {
        warn(fault.into());
    }
    Ok(discovery)
}
