//! A campaign as operators see it: its members, what they decide, and which sites learn of it.

use std::collections::HashMap;

use kinesic_detect::campaigns::{Campaign, CampaignId, LookUp, Ties};
use kinesic_wire::SiteId;

use crate::alert::{Alert, AlertCause};
use crate::outcome::Outcome;
use crate::record::Header;
use crate::{AssessmentRecord, Named};

/// One site's view of a campaign.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CampaignCase {
    pub site: SiteId,
    pub id: CampaignId,
    pub source: Source,
    pub status: Status,
    /// All that has tied any member.
    pub ties: Ties,
    /// Its visits to this site.
    pub size: u32,
    /// For a shared one, its size at the other site when this one last learned from it.
    pub source_size: u32,
    pub began_unix_ms: u64,
    pub active_unix_ms: u64,
}

/// How the site came to know it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Formed,
    Shared,
    Imported,
}

/// Only a dismissed one is no longer recognised, and only a confirmed one can be exported.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Open,
    Confirmed,
    Dismissed,
}

/// What a member's assessment adds to its campaign.
#[derive(Debug, Clone)]
pub struct Membership {
    pub campaign: Campaign,
    /// The ids of earlier assessments that are now found to be members. Some may not be stored yet.
    pub earlier: Vec<String>,
    /// For the first member that the site stores.
    pub alert: Alert,
}

/// What one site's campaign asks of another site that shares.
#[derive(Debug, PartialEq, Eq)]
pub enum Sharing<'a> {
    Offer(&'a CampaignCase, SiteId),
    /// Its own site has dismissed it.
    Withdraw(&'a CampaignCase),
}

impl Membership {
    pub(crate) fn of(assessment: &Header, found: &LookUp) -> Option<Self> {
        let campaign = found.campaign?;
        let cause = AlertCause::Campaign {
            campaign: campaign.id,
            assessment: assessment.id.clone(),
            ties: campaign.ties,
            size: campaign.size,
        };
        Some(Self {
            campaign,
            earlier: found
                .earlier
                .iter()
                .copied()
                .map(super::assessment_id)
                .collect(),
            alert: Alert {
                site: assessment.site,
                time_unix_ms: assessment.time_unix_ms,
                cause,
            },
        })
    }
}

/// Whether a member that was found after its verdict sends its account to review. It must have got
/// through on the evidence alone: nobody is held whom the site itself has vouched for, or only watches.
pub fn calls_for_review(record: &AssessmentRecord, outcome: Option<Outcome>) -> bool {
    let by_evidence = matches!(record.policy.decided_by.as_str(), "tiers" | "work");
    let got_through = !record.verdict.decision.stops() && record.shadow.is_none();
    got_through && by_evidence && !outcome.is_some_and(Outcome::confirms)
}

/// `sites` are those that share. A campaign learns as it grows, so it is offered again
/// each time that it has doubled. What a site has decided for itself stands.
pub fn sharing<'a>(sites: &[SiteId], cases: &'a [CampaignCase]) -> Vec<Sharing<'a>> {
    let mut steps = Vec::new();
    let by_site = HashMap::<_, _>::from_iter(cases.iter().map(|it| ((it.site, it.id), it)));
    let is_shared = |it: &&CampaignCase| it.source == Source::Formed && sites.contains(&it.site);
    for source in cases.iter().filter(is_shared) {
        for &site in sites.iter().filter(|site| **site != source.site) {
            let known = by_site.get(&(site, source.id)).copied();
            let is_behind = |it: &CampaignCase| {
                let has_doubled = source.size / 2 >= it.source_size;
                it.source == Source::Shared && it.status != Status::Dismissed && has_doubled
            };
            steps.extend(match source.status {
                Status::Dismissed => known
                    .filter(|it| (it.source, it.status) == (Source::Shared, Status::Open))
                    .map(Sharing::Withdraw),
                _ => (known.is_none_or(is_behind)).then_some(Sharing::Offer(source, site)),
            });
        }
    }
    steps
}

impl Named for Source {
    const ALL: &[Self] = &[Self::Formed, Self::Shared, Self::Imported];

    fn name(self) -> &'static str {
        match self {
            Self::Formed => "formed",
            Self::Shared => "shared",
            Self::Imported => "imported",
        }
    }
}

impl Named for Status {
    const ALL: &[Self] = &[Self::Open, Self::Confirmed, Self::Dismissed];

    fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Confirmed => "confirmed",
            Self::Dismissed => "dismissed",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SITES: [SiteId; 2] = [SiteId(1), SiteId(2)];

    fn case(site: u32, source: Source, status: Status, size: u32) -> CampaignCase {
        CampaignCase {
            site: SiteId(site),
            id: CampaignId(7),
            source,
            status,
            ties: Ties::default(),
            size,
            source_size: size,
            began_unix_ms: 0,
            active_unix_ms: 0,
        }
    }

    #[test]
    fn a_campaign_is_offered_when_it_is_new_or_has_doubled_unless_the_site_dismissed_it() {
        let offers = |size, known: Option<Status>| {
            let known = known.map(|status| case(2, Source::Shared, status, 10));
            let formed = case(1, Source::Formed, Status::Open, size);
            sharing(&SITES, &Vec::from_iter([formed].into_iter().chain(known))).len()
        };
        assert_eq!(offers(4, None), 1);
        assert_eq!(offers(19, Some(Status::Open)), 0);
        assert_eq!(offers(20, Some(Status::Open)), 1);
        assert_eq!(offers(20, Some(Status::Dismissed)), 0);
    }

    #[test]
    fn the_campaign_of_a_site_that_does_not_share_is_offered_to_none() {
        let cases = [case(3, Source::Formed, Status::Open, 9)];
        assert_eq!(sharing(&SITES, &cases), []);
    }

    #[test]
    fn a_dismissed_campaign_is_withdrawn_where_nobody_confirmed_it() {
        for (status, withdrawals) in [(Status::Open, 1), (Status::Confirmed, 0)] {
            let cases = [
                case(1, Source::Formed, Status::Dismissed, 99),
                case(2, Source::Shared, status, 4),
            ];
            let expected = Vec::from_iter((0..withdrawals).map(|_| Sharing::Withdraw(&cases[1])));
            assert_eq!(sharing(&SITES, &cases), expected);
        }
    }
}
