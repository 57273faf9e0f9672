//! The files that an operator brings: traces, public recordings, models and policies.

use std::hint::black_box;
use std::io::Cursor;

use kinesic_detect::model::{Classifier, Parameters, Term, Trees};
use kinesic_detect::{Decision, Facts, Model, Tuning, account, facts};
use kinesic_lab::gym::Family;
use kinesic_lab::import::Corpus;
use kinesic_lab::replay;
use kinesic_lab::text::Lines;
use kinesic_lab::trace::Trace;
use kinesic_policy::{Identity, Policy, Subject};

use crate::{Target, as_file, stored, visit};

/// As `kinesic score` reads it.
pub const TRACE: Target = Target {
    name: "trace",
    run: |input| {
        let lines = Lines::new(Cursor::new(input.to_vec())).ok()?.flatten();
        let traces = lines.filter_map(|line| Trace::from_line(&line.text).ok());
        let visits = traces.filter_map(|trace| replay::records(&trace).ok());
        visits.filter_map(|it| visit::assess(&it)).last()
    },
    generated: || {
        let seed = |family: Family| {
            let mut trace = family.generate(1, 0);
            // The fuzzer does better with short inputs.
            trace.events.truncate(60);
            serde_json::to_vec(&trace).unwrap_or_default()
        };
        visit::FAMILIES.map(seed).into()
    },
};

/// Every importer is given the same file.
pub const IMPORT: Target = Target {
    name: "import",
    run: |input| {
        let file = as_file(input)?;
        let traces = Corpus::ALL.iter().flat_map(|it| it.traces(file.path()));
        let visits = Vec::from_iter(traces.flatten().map(|trace| replay::extract(&trace)));
        black_box(visits).first().map(drop)
    },
    generated: Vec::new,
};

/// A whole file, or parameters in postcard, which are then given a true checksum.
pub const MODEL: Target = Target {
    name: "model",
    run: |input| {
        let resealed = || Model::new(postcard::from_bytes(input).ok()?).ok();
        let model = Model::from_bytes(input).ok().or_else(resealed)?;
        let (facts, tuning) = (Facts::default(), Tuning::default());
        visit::verdict(&visit::PERSON, &facts, &model, &tuning);
        Some(())
    },
    generated: || {
        let parameters = small_model();
        let unsealed = postcard::to_allocvec(&parameters).unwrap_or_default();
        vec![parameters.to_bytes(), unsealed]
    },
};

pub const POLICY: Target = Target {
    name: "policy",
    run: policy,
    generated: || vec![include_bytes!("../../crates/policy/tests/good/everything.toml").into()],
};

/// The shipped one cut down, with both kinds of classifier.
fn small_model() -> Parameters {
    let shipped = visit::SHIPPED.as_ref().map(Model::parameters);
    let mut parameters = shipped.cloned().unwrap_or_default();
    let term = Term {
        mean: 0.5,
        deviation: 1.0,
        weight: 0.5,
    };
    let logistic = Classifier::Logistic {
        bias: 0.5,
        terms: vec![term; 4],
    };
    (parameters.movement, parameters.typing) = (logistic.clone(), logistic);
    if let Classifier::Boosted(boosted) = &mut parameters.stroke {
        keep_one(boosted);
    }
    keep_one(&mut parameters.isolation);
    parameters.winslow.truncate(1);
    parameters
}

fn keep_one(trees: &mut Trees) {
    let first = trees.trees_mut().iter().take(1).cloned().collect();
    *trees = Trees::new(trees.base, first);
}

fn policy(input: &[u8]) -> Option<()> {
    let policy = Policy::parse(&kinesic_policy::decode(input).ok()?).ok()?;
    let facts = Facts {
        network: Some(facts::Network {
            country: Some("FR".into()),
            asn: Some(64500),
            ..Default::default()
        }),
        email: Some(facts::Email {
            canonical: Some("ada@mail.example".into()),
            ..Default::default()
        }),
        ..Facts::default()
    };
    let (action, account) = (Some("signup"), Some("ada"));
    let identity = Identity {
        account,
        ..Identity::default()
    };
    let selected = policy.select(action, &identity);
    let model = visit::SHIPPED.as_ref()?;
    let verdict = visit::verdict(&visit::PERSON, &facts, model, &selected.tuning());
    let ruling = selected.decide(&Subject {
        verdict: &verdict,
        facts: &facts,
        action,
        account,
        ip: Some([203, 0, 113, 7].into()),
        token_error: Some("expired"),
    });
    assert!(ruling.decision >= Decision::Challenge, "{ruling:?}");
    let standing = account::judge(&stored::TRAIL, policy.accounts(), stored::NOW_UNIX_MS);
    assert!((0.0..=1.0).contains(&standing.humanness));
    Some(())
}
