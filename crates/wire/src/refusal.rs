//! Why the scorer turns a ticket request, a batch or a token away.

use core::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    UnknownVersion(u8),
    Malformed,
    /// The ticket was not sealed by this scorer.
    ForgedTicket,
    /// The contents do not match the visit's signature.
    BadSignature,
    /// Names the value that no collector would send.
    OutOfRange(&'static str),
    ClockOutrun,
    TicketExpired,
    TokenExpired,
}

impl Refusal {
    /// The stable name that API replies carry.
    pub fn code(self) -> &'static str {
        match self {
            Self::TooLarge => "too_large",
            Self::UnknownVersion(_) => "unknown_version",
            Self::Malformed => "malformed",
            Self::ForgedTicket => "forged_ticket",
            Self::BadSignature => "bad_signature",
            Self::OutOfRange(_) => "out_of_range",
            Self::ClockOutrun => "clock_outrun",
            Self::TicketExpired => "ticket_expired",
            Self::TokenExpired => "expired",
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str("it is larger than the protocol allows"),
            Self::UnknownVersion(version) => write!(
                f,
                "it has format version {version}, and this scorer reads version {}",
                crate::FORMAT_VERSION
            ),
            Self::Malformed => f.write_str("it is cut short or not in Kinesic's format"),
            Self::ForgedTicket => f.write_str("its ticket was not issued by this scorer"),
            Self::BadSignature => f.write_str("it was altered after it was signed"),
            Self::OutOfRange(what) => write!(f, "its {what} is out of range"),
            Self::ClockOutrun => f.write_str("it claims more time than has passed"),
            Self::TicketExpired => f.write_str("its ticket has expired"),
            Self::TokenExpired => f.write_str("it has expired"),
        }
    }
}

impl core::error::Error for Refusal {}
