//! The page that Kinesic protects. The `data-sitekey` script and `data-kinesic` are all it takes.

use maud::{Markup, html};

use super::{inputs, layout, script_button};
use crate::Kinesic;

/// `puzzle` is there on the try that follows a challenge.
pub fn signup(kinesic: &Kinesic, puzzle: Option<&str>) -> Markup {
    let head = html! {
        script src="/signup.js" {}
        script src={ (kinesic.url) "/v1/kinesic.js" } data-sitekey=(kinesic.sitekey) async {}
    };
    let main = html! {
        div.split {
            section.intro {
                @if puzzle.is_some() {
                    h1 { "Once more, " br; em { "please." } }
                    p.lead {
                        "Your browser is running a short check while you fill in the form. "
                        "You need do nothing for it."
                    }
                } @else {
                    h1 { "No puzzle. " br; em { "Just sign up." } }
                    p.lead {
                        "Kinesic tells a person from a script by how the form gets filled. "
                        "Make up some details, then see what it saw."
                    }
                }
            }
            section.card aria-labelledby="form-title" {
                h2 #form-title { "Create an account" }
                form #signup method="post" action="/signup" data-kinesic="signup" data-kinesic-work=[puzzle] {
                    (inputs())
                    input type="hidden" name="order";
                    button.button type="submit" { "Create account" }
                }
                @if puzzle.is_some() {
                    div #work {
                        progress aria-label="The browser's check" {}
                        p.hint role="status" { "Checking. If you finish first, the form waits for it." }
                    }
                } @else {
                    p.or #status role="status" { "or, to compare" }
                    (script_button())
                }
            }
            div {
                (sketch())
                dl.facts {
                    div { dt { "Measured" } dd { "Pointer movement, the rhythm of keys, how each field was filled, and the kind of browser." } }
                    div { dt { "Never measured" } dd { "What you type or paste. A password gives only a summary of its timing." } }
                }
            }
        }
    };
    layout("Sign up", head, main)
}

fn sketch() -> Markup {
    const HAND: &str = "M14 96C70 22 150 6 236 24S392 78 446 62C462 56 452 44 436 50";
    html! {
        svg.sketch viewBox="0 0 480 124" aria-hidden="true" {
            path.script d="M14 96L436 50" {}
            path.hand d=(HAND) {}
            circle.target cx="436" cy="50" r="7" {}
            circle.start cx="14" cy="96" r="4" {}
            text.hand-label x="286" y="22" { "a hand" }
            text x="190" y="100" { "a script" }
        }
    }
}
