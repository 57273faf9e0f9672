//! The spellings that a provider delivers to one mailbox.

use super::Mailbox;

/// Here `anything@name.provider` reaches the account `name`.
const SUBDOMAIN_ACCOUNTS: [&str; 5] = [
    "fastmail.com",
    "addy.io",
    "anonaddy.com",
    "anonaddy.me",
    "33mail.com",
];

pub fn canonical(mailbox: &Mailbox) -> String {
    let (local, domain) = match mailbox.domain().split_once('.') {
        Some((account, parent)) if SUBDOMAIN_ACCOUNTS.contains(&parent) => (account, parent),
        _ if mailbox.local().starts_with('"') => (mailbox.local(), mailbox.domain()),
        _ => (before(mailbox.local(), '+'), mailbox.domain()),
    };
    let (local, domain) = match domain {
        "gmail.com" | "googlemail.com" => (local.replace('.', ""), "gmail.com"),
        "icloud.com" | "me.com" | "mac.com" => (local.into(), "icloud.com"),
        "proton.me" | "protonmail.com" | "protonmail.ch" | "pm.me" => {
            (local.replace(['.', '-', '_'], ""), "proton.me")
        }
        "yandex.ru" | "yandex.com" | "yandex.by" | "yandex.kz" | "ya.ru" => {
            (local.replace('-', "."), "yandex.ru")
        }
        "yahoo.com" | "ymail.com" | "rocketmail.com" => (before(local, '-').into(), domain),
        _ => (local.into(), domain),
    };
    format!("{local}@{domain}")
}

/// A name that starts with the mark has no tag.
fn before(local: &str, mark: char) -> &str {
    local
        .split(mark)
        .next()
        .filter(|name| !name.is_empty())
        .unwrap_or(local)
}
