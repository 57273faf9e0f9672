//! A week of signups, labelled by construction, judged by the engine.

mod abusers;
mod figures;
mod people;
mod scorer;
mod world;

use figures::Figures;
use scorer::Simulated;
use world::World;

/// `size` is the number of ordinary people. Every other group grows with it.
async fn run(seed: u64, size: usize, figures: &mut Figures) {
    let mut world = World::new(seed);
    people::add(&mut world, size);
    abusers::add(&mut world, size);
    let mut scorer = Simulated::start(seed).await;
    for submission in world.into_week() {
        figures.add(&submission, &scorer.submit(&submission).await);
    }
}

async fn check(weeks: impl IntoIterator<Item = (u64, usize)>) -> Figures {
    let mut figures = Figures::default();
    for (seed, size) in weeks {
        run(seed, size, &mut figures).await;
    }
    println!("{figures}");
    assert!(figures.abusers_stopped() >= 0.95);
    assert!(figures.people_stopped() <= 0.01);
    figures
}

#[tokio::test]
async fn a_week_stops_abusers_from_their_fifth_account_and_lets_people_through() {
    let figures = check([(1, 300), (2, 300), (3, 600)]).await;
    assert!(figures.all_abusers_stopped() >= 0.95);
}

#[tokio::test]
#[ignore = "slow; `cargo xtask bench week` runs it"]
async fn so_do_many_weeks_of_small_and_large_sites() {
    let sizes = [300, 1000, 3000].into_iter().cycle();
    check((101..=108).zip(sizes)).await;
}
