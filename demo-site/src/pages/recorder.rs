//! The page on which an operator records labelled traces. It loads no collector and posts nothing.

use maud::{Markup, html};

use super::{inputs, layout};

pub fn recorder() -> Markup {
    let main = html! {
        div.split {
            section.intro {
                h1 { "Record " em { "your own traces." } }
                p.lead {
                    "Fill the form a few times, by hand or with a tool, and save the visits as a file for "
                    code { "kinesic score" } "."
                }
                dl.facts {
                    div { dt { "In the file" } dd {
                        "Pointer positions, your browser’s name and sizes, and every key outside the password. "
                        "It spells out the name and the email, so make them up."
                    } }
                    div { dt { "Masked" } dd {
                        "The password’s characters. How many there were, and when, is kept. "
                        "The file stays in this tab until you download it."
                    } }
                }
                noscript { p { "The recorder needs JavaScript." } }
            }
            div.stack { (consent()) (practice()) (download()) }
        }
    };
    layout(
        "Recorder",
        html! { script src="/recorder.js" defer {} },
        main,
    )
}

fn consent() -> Markup {
    html! {
        form.card #consent aria-labelledby="consent-title" {
            h2 #consent-title { "New recording" }
            fieldset {
                legend { "Who will fill the form?" }
                label.choice { input type="radio" name="label" value="human" checked; "A person" }
                label.choice { input type="radio" name="label" value="bot"; "A tool or script" }
            }
            label for="person" { "Nickname " span.hint { "(optional)" } }
            input #person name="person" type="text" maxlength="60" autocomplete="off";
            label.choice.agree {
                input #agreed type="checkbox" required;
                "I agree to have my pointer and keys recorded on this page."
            }
            button.button type="submit" { "Start recording" }
        }
    }
}

fn practice() -> Markup {
    html! {
        form.card #practice method="dialog" aria-labelledby="practice-title" tabindex="-1" hidden {
            h2 #practice-title { "Fill the form" span.live { "Recording" } }
            (inputs())
            button.button type="submit" { "Finish this trace" }
            button.button.quiet type="reset" { "Stop and discard" }
        }
    }
}

fn download() -> Markup {
    html! {
        section.card aria-labelledby="save-title" {
            h2 #save-title { "Your traces" }
            p #status role="status" { "No traces yet." }
            button.button.quiet #download type="button" disabled { "Download traces.jsonl" }
        }
    }
}
