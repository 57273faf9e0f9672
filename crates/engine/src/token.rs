//! Whether a token is good for this call, and spending it.

use std::fmt;

use kinesic_wire::{OpenToken, Refusal, SiteId, Ticket, TicketKeys, VisitId, open_token};

use crate::record::TokenReport;
use crate::request::AssessRequest;
use crate::velocity::Sighting;
use crate::view::rfc3339;

/// How many of a visit's earlier tokens an assessment looks at.
pub const MAX_EARLIER_TOKENS: u32 = 32;

/// Why a token was not accepted.
#[derive(Debug, Clone)]
pub enum Refused {
    Missing,
    Unreadable(Refusal),
    /// Nothing of another site's token is revealed.
    WrongSite,
    WrongAction(Box<OpenToken>),
    Reused(Box<OpenToken>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct VisitKey {
    pub site: SiteId,
    pub visit: VisitId,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Spend {
    pub visit: VisitKey,
    pub counter: u32,
    pub action: String,
    pub page_ms: u32,
    /// When the ticket expires. Until then the token must be remembered.
    pub expires_unix_ms: u64,
    /// How many earlier tokens the verdict took into account.
    pub earlier_tokens: usize,
    /// What the token was counted as. They are stored only if it is spent.
    pub sightings: Vec<Sighting>,
}

/// Only the commit can tell whether the token was spent before.
pub fn check(
    request: &AssessRequest,
    site: SiteId,
    keys: &TicketKeys,
    now_unix_ms: u64,
) -> Result<OpenToken, Refused> {
    let text = request.token.as_ref().ok_or(Refused::Missing)?;
    let mut token = open_token(text, keys, now_unix_ms).map_err(Refused::Unreadable)?;
    if token.batch.ticket.site != site {
        return Err(Refused::WrongSite);
    }
    // As the request's action is, or padding would make each repeat look like a first.
    token.action = token.action.trim().into();
    if (request.action.as_ref()).is_some_and(|action| *action != token.action) {
        return Err(Refused::WrongAction(token.into()));
    }
    Ok(token)
}

pub(crate) fn report(checked: Result<&OpenToken, &Refused>) -> TokenReport {
    let token = match checked {
        Ok(token) => Some(token),
        Err(Refused::WrongAction(token) | Refused::Reused(token)) => Some(&**token),
        Err(_) => None,
    };
    TokenReport {
        valid: checked.is_ok(),
        error: checked.err().map(|refused| refused.code().into()),
        message: checked.err().map(Refused::to_string),
        action: token.map(|it| it.action.clone()),
        origin: token.map(|it| it.batch.ticket.origin.clone()),
        time: token.map(|it| rfc3339(it.made_unix_ms)),
    }
}

impl Refused {
    /// The stable name that replies carry.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Unreadable(refusal) => refusal.code(),
            Self::WrongSite => "wrong_site",
            Self::WrongAction(_) => "wrong_action",
            Self::Reused(_) => "reused",
        }
    }
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing => "No token was sent. A form posts it in the field kinesic-token.",
            Self::Unreadable(refusal) => return write!(f, "The token was refused: {refusal}."),
            Self::WrongSite => "The token was made with another site's sitekey.",
            Self::WrongAction(_) => "The token was made for another action.",
            Self::Reused(_) => "The token was already used. Each submit makes a new one.",
        })
    }
}

impl From<&Ticket> for VisitKey {
    fn from(ticket: &Ticket) -> Self {
        Self {
            site: ticket.site,
            visit: ticket.visit,
        }
    }
}

impl Spend {
    pub fn of(token: &OpenToken, earlier_tokens: usize) -> Self {
        Self {
            visit: VisitKey::from(&token.batch.ticket),
            counter: token.counter,
            action: token.action.clone(),
            page_ms: token.batch.clock.now_ms,
            expires_unix_ms: token.batch.ticket.expires_unix_ms(),
            earlier_tokens,
            sightings: Vec::new(),
        }
    }
}
