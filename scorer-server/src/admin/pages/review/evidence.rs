//! What is known of a case's visitor or account.

use kinesic_detect::combine::STOP;
use kinesic_detect::facts::Tally;
use kinesic_engine::AssessmentRecord;
use kinesic_engine::record::Velocity;
use kinesic_intel::{EmailFacts, IpFacts};
use kinesic_store::Account;
use maud::{Markup, html};

use crate::admin::pages;
use crate::admin::ui::{self, Tone, format};
use crate::reviews::{Dossier, Subject};

/// Takes each finding's family and message.
pub fn findings(findings: &[(&str, &str)], subject: &str) -> Markup {
    ui::card(
        "What was found",
        html! {
            @if findings.is_empty() { p.muted { "Nothing speaks against this " (subject) "." } } @else {
                ul.rows { @for (family, message) in findings {
                    li { span { (message) } (ui::badge(Tone::Neutral, &format::sentence(family))) }
                } }
            }
        },
    )
}

pub fn facts(dossier: &Dossier) -> Markup {
    match &dossier.subject {
        Subject::Visit(record) => html! {
            (ui::card("Verdict", verdict(record)))
            (ui::card("Visitor", visitor(record)))
            @if !record.verdict.families.is_empty() { (ui::card("Evidence", families(record))) }
        },
        Subject::Account(it) => ui::card("Account", account(it)),
    }
}

pub fn verdict(record: &AssessmentRecord) -> Markup {
    let assessment = &record.header;
    let rules = record.policy.rules.join(", ");
    ui::facts(&[
        ("Decision", Some(ui::decision(record.verdict.decision))),
        ("Risk", Some(ui::risk(record.verdict.risk))),
        ("Decided by", Some(ui::foreign(&record.policy.decided_by))),
        ("Rules", (!rules.is_empty()).then(|| ui::foreign(&rules))),
        (
            "Token",
            record
                .token
                .message
                .as_ref()
                .map(|it| html! { (format::sentence(it)) }),
        ),
        ("Action", assessment.action.as_deref().map(ui::foreign)),
        ("Origin", record.token.origin.as_deref().map(ui::foreign)),
        ("Time", Some(format::time(assessment.time_unix_ms))),
        ("Id", Some(html! { code { (assessment.id) } })),
    ])
}

pub fn visitor(record: &AssessmentRecord) -> Markup {
    let assessment = &record.header;
    let (ip, email) = (record.facts.ip.as_ref(), record.facts.email.as_ref());
    let place = |it: &IpFacts| {
        let city = it.location.as_ref().and_then(|it| it.city.clone());
        let asn = it.asn.map(|number| format!("AS{number}"));
        Vec::from_iter(
            [city, it.country.clone(), it.as_name.clone(), asn]
                .into_iter()
                .flatten(),
        )
        .join(", ")
    };
    let today = |source: fn(&Velocity) -> Option<Tally>| {
        let accounts = source(record.facts.velocity.as_ref()?)?.day;
        (accounts > 1).then(|| html! { (format::count(accounts)) " accounts in a day" })
    };
    let rows = [
        (
            "Email",
            assessment
                .email
                .as_deref()
                .map(|it| flagged(it, email.map(email_flags))),
        ),
        (
            "Domain age",
            email
                .and_then(|it| it.domain_age_days)
                .map(|days| html! { (format::count(days)) " days" }),
        ),
        ("Account", assessment.account.as_deref().map(ui::foreign)),
        (
            "IP address",
            assessment
                .ip
                .as_deref()
                .map(|it| flagged(it, ip.map(ip_flags))),
        ),
        (
            "Network",
            ip.map(place)
                .filter(|it| !it.is_empty())
                .map(|it| ui::foreign(&it)),
        ),
        ("Same IP", today(|it| it.ip)),
        ("Same device", today(|it| it.device)),
        ("Same mailbox", today(|it| it.mailbox)),
    ];
    match rows.iter().any(|(_, value)| value.is_some()) {
        true => ui::facts(&rows),
        false => html! { p.muted { "The backend sent no email, account or IP address." } },
    }
}

type Flags = Vec<(&'static str, Option<bool>)>;

fn flagged(text: &str, flags: Option<Flags>) -> Markup {
    html! {
        (ui::foreign(text))
        @for (name, _) in flags.iter().flatten().filter(|(_, is)| *is == Some(true)) { " " (ui::badge(Tone::Warn, name)) }
    }
}

fn email_flags(it: &EmailFacts) -> Flags {
    vec![
        ("Invalid", Some(!it.valid)),
        ("Disposable", it.disposable),
        ("Relay", it.relay),
        ("Takes no mail", it.mx.map(|mx| !mx)),
    ]
}

fn ip_flags(it: &IpFacts) -> Flags {
    vec![
        ("Hosting", it.hosting),
        ("VPN", it.vpn),
        ("Proxy", it.proxy),
        ("Tor", it.tor),
        ("Private relay", it.relay),
        ("Abuse list", it.abuse),
    ]
}

pub fn families(record: &AssessmentRecord) -> Markup {
    html! { div.evidence {
        span {} small { "Person" } small.number { "Bot" } span {}
        @for (family, it) in &record.verdict.families {
            span.muted { (format::sentence(family.name())) }
            progress.good max=(2.0 * STOP) value=((-it.evidence).max(0.0)) aria-hidden="true" {}
            progress.bad max=(2.0 * STOP) value=(it.evidence.max(0.0)) aria-hidden="true" {}
            span.number { (format!("{:+.1}", it.evidence)) }
        }
    } }
}

pub fn account(account: &Account) -> Markup {
    let (standing, seen) = (&account.standing, account.trail.seen_unix_ms());
    ui::facts(&[
        ("State", Some(pages::account::state(standing.state))),
        (
            "Humanness",
            Some(html! { (format!("{:.2}", standing.humanness)) }),
        ),
        (
            "Events",
            Some(html! { (format::count(account.trail.events())) }),
        ),
        ("First seen", seen.map(|(first, _)| format::time(first))),
        ("Last seen", seen.map(|(_, last)| format::time(last))),
    ])
}
