//! IP and email addresses as people and servers write them, and the facts that describe one.
//! Pure: `kinesic-intel` finds the facts that need files or a network.

mod email;
mod ip;

pub use email::EmailFacts;
pub use ip::{IpFacts, Location, NotAnIp, is_public, parse_ip, subnet};
