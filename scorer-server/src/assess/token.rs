//! Whether a token is good for this call, short of having been spent.

use std::fmt;

use kinesic_wire::{OpenToken, Refusal, SiteId, TicketKeys, open_token};

use super::AssessRequest;

/// What the caller is told of its token.
#[derive(Debug, Default)]
pub struct TokenReport {
    pub error: Option<TokenError>,
    pub action: Option<String>,
    pub origin: Option<String>,
    pub made_unix_ms: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenError {
    Missing,
    Refused(Refusal),
    WrongSite,
    WrongAction,
    Reused,
}

/// The token is returned only if the report has no error.
pub fn check(
    request: &AssessRequest,
    site: SiteId,
    keys: &TicketKeys,
    now_unix_ms: u64,
) -> (Option<OpenToken>, TokenReport) {
    let mut report = TokenReport::default();
    let token = match open(request, site, keys, now_unix_ms) {
        Ok(token) => token,
        Err(error) => {
            report.error = Some(error);
            return (None, report);
        }
    };
    report.action = Some(token.action.clone());
    report.origin = Some(token.batch.ticket.origin.clone());
    report.made_unix_ms = Some(token.made_unix_ms);
    if (request.action.as_ref()).is_some_and(|action| *action != token.action) {
        report.error = Some(TokenError::WrongAction);
        return (None, report);
    }
    (Some(token), report)
}

/// Nothing of another site's token is revealed.
fn open(
    request: &AssessRequest,
    site: SiteId,
    keys: &TicketKeys,
    now_unix_ms: u64,
) -> Result<OpenToken, TokenError> {
    let text = request.token.as_ref().ok_or(TokenError::Missing)?;
    let mut token = open_token(text, keys, now_unix_ms).map_err(TokenError::Refused)?;
    if token.batch.ticket.site != site {
        return Err(TokenError::WrongSite);
    }
    // As the request's action is, or padding would make each repeat look like a first.
    token.action = token.action.trim().into();
    Ok(token)
}

impl TokenError {
    /// The stable name that replies carry.
    pub fn code(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Refused(refusal) => refusal.code(),
            Self::WrongSite => "wrong_site",
            Self::WrongAction => "wrong_action",
            Self::Reused => "reused",
        }
    }
}

impl fmt::Display for TokenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing => "No token was sent. A form posts it in the field kinesic-token.",
            Self::Refused(refusal) => return write!(f, "The token was refused: {refusal}."),
            Self::WrongSite => "The token was made with another site's sitekey.",
            Self::WrongAction => "The token was made for another action.",
            Self::Reused => "The token was already used. Each submit makes a new one.",
        })
    }
}
