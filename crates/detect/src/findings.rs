//! What the signals found in one visit, before a site's weights and tiers.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::signals::{Cause, Finding, Nature, Signal};
use crate::visit::Visit;
use crate::{Family, combine, dynamics};

/// All that [`Findings::verdict`] reads. An assessment stores it, so that the same visit can be
/// judged under other weights when its facts are gone. A new member needs a default.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Findings {
    /// The signals that gave evidence, each with that evidence, strongest first.
    #[serde(with = "by_code")]
    pub(crate) weighed: Vec<(Finding, f32)>,
    /// Also those whose signals were all quiet.
    pub(crate) families: BTreeSet<Family>,
    /// For each fitted signal that speaks for a bot, the codes of what weighed most in its reading.
    causes: BTreeMap<String, Vec<String>>,
    pub(crate) shows_a_hand: bool,
    pub(crate) records_lost: bool,
}

impl Findings {
    pub(crate) fn new(visit: &Visit<'_>, findings: &[Finding]) -> Self {
        let mut weighed = combine::weigh(findings, |it| visit.model.weight(it.signal));
        weighed.retain(|(_, evidence)| *evidence != 0.0);
        let causes = weighed.iter().filter_map(|(finding, evidence)| {
            let (Nature::Fitted(modality), true) = (finding.signal.nature, *evidence > 0.0) else {
                return None;
            };
            let codes = visit.causes(modality).into_iter().map(|it| it.code.into());
            Some((finding.signal.code.into(), codes.collect()))
        });
        Self {
            causes: causes.collect(),
            families: findings.iter().map(|it| it.signal.family).collect(),
            shows_a_hand: visit.shows_a_hand(),
            records_lost: visit.facts.records_lost,
            weighed,
        }
    }

    pub(crate) fn causes(&self, signal: &Signal) -> impl Iterator<Item = &'static Cause> {
        let known = || dynamics::causes::ALL.iter().map(|(_, cause)| *cause);
        let codes = self.causes.get(signal.code).into_iter().flatten();
        codes.filter_map(move |code| known().find(|cause| cause.code == code))
    }
}

/// Each finding as `[code, strength, evidence]`. A signal that this build lacks is left out.
mod by_code {
    use serde::{Deserialize, Deserializer, Serializer};

    use crate::signals::{self, Finding};

    pub fn serialize<S: Serializer>(weighed: &[(Finding, f32)], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(
            (weighed.iter()).map(|(it, evidence)| (it.signal.code, it.strength, evidence)),
        )
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<(Finding, f32)>, D::Error> {
        let stored = Vec::<(String, f32, f32)>::deserialize(from)?.into_iter();
        let known = stored.filter_map(|(code, strength, evidence)| {
            let signal = signals::all().find(|signal| signal.code == code)?;
            Some((Finding { signal, strength }, evidence))
        });
        Ok(known.collect())
    }
}
