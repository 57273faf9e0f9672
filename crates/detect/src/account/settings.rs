//! What a site may change in how its accounts are judged.

use super::PerComponent;

#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    pub weights: PerComponent<f32>,
    pub review_below: f32,
    pub suspend_below: f32,
    /// For this long after signup, calls that look like a program's count against an account.
    pub new_days: u32,
    /// The clean time that earns trust.
    pub trust_days: u32,
    pub rate_limit: Option<RateLimit>,
    /// In successful calls.
    pub free_quota: Option<u32>,
    /// The paths of the key and checkout pages. Without them, their usual names are looked for.
    pub goal_pages: Option<Vec<String>>,
    pub signup_actions: Vec<String>,
    /// Reason codes.
    pub ignore: Vec<&'static str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RateLimit {
    pub calls: u32,
    pub seconds: u32,
}

const GOAL_WORDS: [&str; 8] = [
    "key",
    "keys",
    "apikey",
    "apikeys",
    "token",
    "tokens",
    "credentials",
    "checkout",
];

/// In the names of actions at which each try may be a guess at a secret.
const LOGIN_WORDS: [&str; 15] = [
    "login",
    "logon",
    "signin",
    "in",
    "auth",
    "authenticate",
    "password",
    "otp",
    "mfa",
    "2fa",
    "totp",
    "pin",
    "code",
    "passcode",
    "verify",
];

impl Settings {
    pub fn is_signup(&self, action: &str) -> bool {
        (self.signup_actions.iter()).any(|known| known.eq_ignore_ascii_case(action))
    }

    /// Whether a customer may do this again and again on one page, as with signing or buying.
    pub fn is_routine(&self, action: &str) -> bool {
        !self.is_signup(action) && !has_word(&split_humps(action), &LOGIN_WORDS)
    }

    pub(super) fn is_goal(&self, path: &str) -> bool {
        let covers = |page: &String| {
            let rest = path.strip_prefix(page.trim_end_matches('/'));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        match &self.goal_pages {
            Some(pages) => pages.iter().any(covers),
            None => has_word(path, &GOAL_WORDS) && !has_word(path, &["docs", "blog", "help"]),
        }
    }
}

/// `userLogin` as `user Login`, after the name as it is: `logIn` and `LogOn` are words too.
fn split_humps(name: &str) -> String {
    let mut split = format!("{name} ");
    let mut after_lower = false;
    for letter in name.chars() {
        if after_lower && letter.is_ascii_uppercase() {
            split.push(' ');
        }
        split.push(letter);
        after_lower = letter.is_ascii_lowercase();
    }
    split
}

pub(super) fn has_word(text: &str, words: &[&str]) -> bool {
    (text.split(|c: char| !c.is_ascii_alphanumeric()))
        .any(|found| words.iter().any(|word| word.eq_ignore_ascii_case(found)))
}

impl Default for Settings {
    fn default() -> Self {
        let signup_actions = ["signup", "sign_up", "sign-up", "register", "registration"];
        Self {
            weights: PerComponent {
                pointer: 0.25,
                typing: 0.30,
                navigation: 0.20,
                api: 0.25,
            },
            review_below: 0.3,
            suspend_below: 0.15,
            new_days: 7,
            trust_days: 30,
            rate_limit: None,
            free_quota: None,
            goal_pages: None,
            signup_actions: signup_actions.map(String::from).into(),
            ignore: Vec::new(),
        }
    }
}
