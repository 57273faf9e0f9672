//! The forms of an account: its login, and a contract to sign.

use maud::{Markup, html};

use super::{inputs, layout};
use crate::Kinesic;

const CLAUSES: [(&str, &str); 6] = [
    (
        "The premises",
        "The landlord lets to the tenant one lighthouse, with its lamp, its 212 steps and the rock beneath it at low tide.",
    ),
    (
        "The term",
        "The lease begins when it is signed and ends when this demo stops, whichever seems sooner.",
    ),
    (
        "The rent",
        "The rent is the amount that the tenant chooses. None of it is ever due, as the lighthouse does not exist.",
    ),
    (
        "Upkeep",
        "The tenant keeps the lamp lit from dusk to dawn, and the windows clear of salt. The landlord answers for the sea.",
    ),
    (
        "Visitors",
        "Gulls may come and go as they please. Ships are to be kept at a distance.",
    ),
    (
        "The record",
        "Kinesic notes how long this text was in view and how it was scrolled, and the timing and pressure of the signature. It gets no picture of the signature.",
    ),
];

pub fn login(kinesic: &Kinesic, account: u16) -> Markup {
    let main = html! {
        div.split {
            section.intro {
                h1 { "Right password. " br; em { "Wrong hands." } }
                p.lead { "Kinesic learns how an account's owner types, points and signs, and notices when someone else does." }
            }
            section.card aria-labelledby="form-title" {
                h2 #form-title { "Log in to account " (account) }
                form method="post" action={ "/account/" (account) } data-kinesic="login" {
                    (inputs())
                    button.button type="submit" { "Log in" }
                }
                p.or #status role="status" { "or, to compare" }
                a.button.quiet href={ "/account/" (account) "?scripted" } { "Let a script log in" }
            }
            dl.facts {
                div { dt { "1. Log in a few times" } dd { "Make up some details, and type them each time. After about three visits, the baseline can judge." } }
                div { dt { "2. Sign a contract" } dd { "Read " a href={ "/account/" (account) "/contract" } { "the lease" } " and sign it. You get signed evidence to file with it." } }
                div { dt { "3. Hand over" } dd { "Give someone else the same details, or let a script try, and see what gives them away." } }
                div { dt { "From scratch" } dd { "Every account has a baseline of its own. " a href={ "/account/" (account % 9999 + 1) } { "Take another account" } "." } }
            }
        }
    };
    layout("Takeover", head(kinesic), main)
}

pub fn contract(kinesic: &Kinesic, account: u16) -> Markup {
    let main = html! {
        div.split {
            section.intro {
                h1 { "Read it. " em { "Sign it." } }
                p.lead { "A doubtful signing of over €50,000 goes to a senior approver." }
            }
            section.card.signing aria-labelledby="form-title" {
                h2 #form-title { "Sign as account " (account) }
                form method="post" action={ "/account/" (account) } data-kinesic="sign" {
                    fieldset {
                        legend { "Rent" }
                        label.choice { input type="radio" name="value" value="7500"; "€7,500" }
                        label.choice { input type="radio" name="value" value="75000" checked; "€75,000" }
                    }
                    label for="name" { "Full name" }
                    input #name name="name" autocomplete="name" maxlength="200" required;
                    p.pad-label #pad-label { "Signature " span.hint { "with a mouse, a finger or a pen, if you can" } }
                    canvas #pad data-kinesic-signature role="img" aria-labelledby="pad-label" width="720" height="280" {}
                    button.button type="submit" { "Sign the lease" }
                }
            }
            article.card.lease data-kinesic-document tabindex="0" aria-labelledby="lease-title" {
                h2 #lease-title { "Lease of a lighthouse" }
                @for (title, text) in CLAUSES { h3 { (title) } p { (text) } }
            }
        }
    };
    layout("Contract", head(kinesic), main)
}

fn head(kinesic: &Kinesic) -> Markup {
    html! {
        link rel="stylesheet" href="/account.css";
        script src="/account.js" defer {}
        script src={ (kinesic.url) "/v1/kinesic.js" } data-sitekey=(kinesic.sitekey) async {}
    }
}
