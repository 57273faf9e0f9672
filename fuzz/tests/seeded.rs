//! A short run of every target, the same each time.

use std::panic::catch_unwind;

use kinesic_fuzz::{ALL, Target};
use kinesic_lab::dice::Dice;

const MUTANTS_PER_TARGET: usize = 300;

#[test]
fn every_seed_is_accepted() {
    for target in ALL {
        let seeds = target.seeds().unwrap();
        assert!(!seeds.is_empty(), "{} has no seed", target.name);
        for (n, seed) in seeds.iter().enumerate() {
            assert!((target.run)(seed).is_some(), "seed {n} of {}", target.name);
        }
    }
}

#[test]
fn no_damaged_seed_causes_a_panic() {
    for target @ Target { name, run, .. } in ALL {
        let (seeds, dice) = (target.seeds().unwrap(), &mut Dice::new(1, name));
        let mut refused = 0;
        for seed in seeds.iter().cycle().take(MUTANTS_PER_TARGET) {
            let mut input = seed.clone();
            (0..=dice.below(3)).for_each(|_| mutate(&mut input, dice));
            let Ok(accepted) = catch_unwind(|| run(&input)) else {
                panic!("{name} panics on b\"{}\"", input.escape_ascii());
            };
            refused += usize::from(accepted.is_none());
        }
        assert!(refused > 0, "{name} accepts anything");
    }
}

#[test]
fn cargo_fuzz_has_every_target() {
    let manifest = include_str!("../Cargo.toml");
    for Target { name, .. } in ALL {
        assert!(
            manifest.contains(&format!("fuzz_targets/{name}.rs")),
            "{name}"
        );
    }
}

fn mutate(input: &mut Vec<u8>, dice: &mut Dice) {
    let at = dice.below(input.len() + 1);
    let span = at..input.len().min(at + dice.pick([1, 1, 1, 2, 4, 16]));
    let replacement = match dice.below(5) {
        0 => Vec::new(),
        1 => input.get(span.clone()).unwrap_or_default().repeat(2),
        2 => dice
            .pick(["\u{e9}", "-1", "1e308", "99999999999", "\"", "\n"])
            .into(),
        3 => vec![dice.pick([0, 1, 0x7f, 0x80, 0xff]); span.len()],
        _ => Vec::from_iter(span.clone().map(|_| dice.below(256) as u8)),
    };
    input.splice(span, replacement);
}
