//! Someone who may log in to the dashboard.

use kinesic_wire::SiteId;

use crate::{Named, SecretHash};

use crate::OperatorId;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Operator {
    pub id: OperatorId,
    pub name: String,
    /// A PHC string. Without one, only a link logs in.
    pub password_hash: Option<String>,
    /// At all sites, present and future.
    pub role_everywhere: Option<Role>,
    pub roles: Vec<(SiteId, Role)>,
    pub created_unix_ms: u64,
    pub removed_unix_ms: Option<u64>,
}

#[derive(Debug, Clone)]
pub struct NewOperator {
    pub name: String,
    pub password_hash: Option<String>,
    pub role: Role,
    /// Where the role holds; none for all sites.
    pub sites: Vec<SiteId>,
    pub created_unix_ms: u64,
}

/// Each may do all that those before it may.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Viewer,
    Reviewer,
    Admin,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Session {
    pub operator: Operator,
    /// To be shown on the next page.
    pub notice: Option<String>,
}

#[derive(Debug, Clone, Copy)]
pub struct NewSession {
    pub hash: SecretHash,
    /// A link is no session: it can only be spent, once.
    pub is_link: bool,
    pub expires_unix_ms: u64,
}

impl Operator {
    /// The higher of the site's own and that for all sites.
    pub fn role_at(&self, site: SiteId) -> Option<Role> {
        let own = self.roles.iter().find(|(at, _)| *at == site);
        own.map(|(_, role)| *role).max(self.role_everywhere)
    }
}

impl Named for Role {
    const ALL: &[Self] = &[Self::Viewer, Self::Reviewer, Self::Admin];

    fn name(self) -> &'static str {
        match self {
            Self::Viewer => "viewer",
            Self::Reviewer => "reviewer",
            Self::Admin => "admin",
        }
    }
}
