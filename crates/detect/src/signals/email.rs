//! What is known of the email address. A free mailbox or a relay is no evidence.

mod abuse_history;
mod disposable;
mod disposable_with_hosting;
mod free_with_vpn;
mod invalid;
mod new_domain;
mod no_mail_server;

pub const SIGNALS: &[super::Signal] = &[
    invalid::SIGNAL,
    disposable::SIGNAL,
    no_mail_server::SIGNAL,
    new_domain::SIGNAL,
    abuse_history::SIGNAL,
    disposable_with_hosting::SIGNAL,
    free_with_vpn::SIGNAL,
];
