use kinesic_wire::*;

use crate::support::*;

const HOUR_MS: u64 = 3_600_000;

/// Makes a token at `now`, and opens it `passed_ms` after the ticket by the scorer's clock.
fn open(mut page: Outbox, now: Now, passed_ms: u64) -> Result<(), Refusal> {
    let token = page.token("signup", Vec::new(), now).unwrap();
    open_token(&token, &keys(), ISSUED_MS + passed_ms).map(drop)
}

#[test]
fn a_token_lives_300_seconds() {
    assert_eq!(open(page(&[]), at(9_000), 309_000), Ok(()));
    assert_eq!(
        open(page(&[]), at(9_000), 309_001),
        Err(Refusal::TokenExpired)
    );
}

#[test]
fn a_form_left_open_for_a_day_gives_a_fresh_token() {
    assert_eq!(
        open(page(&[]), at(24 * 60 * MINUTE_MS), 24 * HOUR_MS),
        Ok(())
    );
}

#[test]
fn a_laptop_that_slept_gives_a_fresh_token() {
    let woken = Now {
        page_ms: 9_000,
        wall_ms: ISSUED_MS + 8 * HOUR_MS,
    };
    assert_eq!(open(page(&[]), woken, 8 * HOUR_MS), Ok(()));
}

#[test]
fn a_wall_clock_that_is_wrong_or_gets_reset_does_not_matter() {
    for (at_ticket, at_submit) in [(0, 9_000), (ISSUED_MS, 0), (0, u64::MAX), (u64::MAX, 5)] {
        let mut page = Outbox::new(SEED);
        page.set_ticket(
            keys().seal(&ticket()),
            Now {
                page_ms: 0,
                wall_ms: at_ticket,
            },
        );
        let now = Now {
            page_ms: 9_000,
            wall_ms: at_submit,
        };
        assert_eq!(open(page, now, 9_100), Ok(()), "{at_ticket} to {at_submit}");
    }
}

#[test]
fn claimed_time_cannot_outrun_the_scorer() {
    assert_eq!(open(page(&[]), at(30_000), 500), Err(Refusal::ClockOutrun));
    assert_eq!(open(page(&[]), at(30_000), 28_500), Ok(()));
}

#[test]
fn a_record_from_after_its_token_is_refused() {
    assert_eq!(
        open(page(&[focus(30_000)]), at(500), 500),
        Err(Refusal::ClockOutrun)
    );
    let token = page(&[])
        .token("signup", vec![focus(30_000)], at(500))
        .unwrap();
    assert_eq!(
        open_token(&token, &keys(), at(500).wall_ms),
        Err(Refusal::ClockOutrun)
    );
}

#[test]
fn a_page_asks_for_a_new_ticket_before_the_old_one_expires() {
    let day = |days: u32| at(days * 24 * 60 * MINUTE_MS + 1);
    assert!(!page(&[]).needs_ticket(day(5)));
    assert!(page(&[]).needs_ticket(day(6)));
    assert_eq!(open(page(&[]), day(6), day(6).page_ms.into()), Ok(()));
    assert_eq!(
        open(page(&[]), day(7), day(7).page_ms.into()),
        Err(Refusal::TicketExpired)
    );
}
