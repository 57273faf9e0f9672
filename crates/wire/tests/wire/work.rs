use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use kinesic_wire::work::{Puzzle, solve};
use kinesic_wire::{SiteId, TicketKey, TicketKeys};

fn keys(secret: u8) -> TicketKeys {
    let current = TicketKey {
        id: 1,
        secret: [secret; 32],
    };
    TicketKeys {
        current,
        retired: Vec::new(),
    }
}

fn puzzle() -> Puzzle {
    Puzzle {
        id: [9; 16],
        cost: 4096,
        site: SiteId(3),
        action: "signup".into(),
        expires_unix_ms: 1000,
    }
}

#[test]
fn a_solved_puzzle_opens_only_with_the_key_that_sealed_it() {
    let proof = solve(&puzzle().seal(&keys(1))).unwrap();
    assert_eq!(Puzzle::answered_by(&proof, &keys(1)), Some(puzzle()));
    assert_eq!(Puzzle::answered_by(&proof, &keys(2)), None);
}

#[test]
fn a_short_repeated_or_wrong_answer_is_refused() {
    let proof = solve(&puzzle().seal(&keys(1))).unwrap();
    let (sealed, answer) = proof.split_once('.').unwrap();
    let answer = URL_SAFE_NO_PAD.decode(answer).unwrap();
    let unworked: Vec<u8> = (0..16u32).flat_map(u32::to_be_bytes).collect();
    for bad in [&answer[4..], &answer[..4].repeat(16), &unworked, &[]] {
        let proof = format!("{sealed}.{}", URL_SAFE_NO_PAD.encode(bad));
        assert_eq!(Puzzle::answered_by(&proof, &keys(1)), None);
    }
}

#[test]
fn a_puzzle_cannot_be_made_cheaper() {
    let mut sealed = URL_SAFE_NO_PAD.decode(puzzle().seal(&keys(1))).unwrap();
    sealed[18..22].copy_from_slice(&16u32.to_be_bytes());
    let proof = solve(&URL_SAFE_NO_PAD.encode(sealed)).unwrap();
    assert_eq!(Puzzle::answered_by(&proof, &keys(1)), None);
}
