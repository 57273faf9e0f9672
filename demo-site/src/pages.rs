//! The site's HTML. Maud escapes every value that it is given.

mod account;
mod recorder;
mod result;
mod signup;

use maud::{DOCTYPE, Markup, html};

pub use self::account::{contract, login};
pub use self::recorder::recorder;
pub use self::result::{result, visit};
pub use self::signup::signup;
use crate::fields::FIELDS;

const NAVIGATION: [(&str, &str); 3] = [
    ("/", "Sign up"),
    ("/account/1", "Takeover"),
    ("/recorder", "Recorder"),
];

pub fn notice(title: &str, message: &str) -> Markup {
    let main = html! {
        section.intro {
            h1 { (title) }
            p.lead { (message) }
            a.button href="/" { "Back to the form" }
        }
    };
    layout(title, html! {}, main)
}

fn layout(title: &str, head: Markup, main: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · Kinesic demo" }
                link rel="icon" href="/icon.svg";
                link rel="stylesheet" href="/site.css";
                (head)
            }
            body {
                header.masthead {
                    p.brand { img src="/icon.svg" alt="" width="28" height="28"; "Kinesic" span { "demo" } }
                    nav aria-label="Demo" {
                        @for (path, name) in NAVIGATION {
                            a href=(path) aria-current=[(name == title).then_some("page")] { (name) }
                        }
                    }
                }
                main { (main) }
                footer { "Everything here runs on this machine, and is deleted when the demo stops." }
            }
        }
    }
}

fn inputs() -> Markup {
    html! {
        @for field in FIELDS {
            label for=(field.name) { (field.label) }
            input id=(field.name) name=(field.name) type=(field.input_type)
                autocomplete=(field.autocomplete) maxlength="200" required;
        }
    }
}

/// Starts a visit of its own, so that the hand that pressed it does not vouch for the script.
fn script_button() -> Markup {
    html! {
        form action="/scripted" { button.button.quiet { "Let a script fill the form" } }
    }
}
