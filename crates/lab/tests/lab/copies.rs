use kinesic_detect::copies::{Memory, Sketch};
use kinesic_lab::gym::copies::Disguise;
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_lab::trace::{EventType, Trace};
use kinesic_wire::VisitId;

use crate::fixtures::person_like;

fn visit(memory: &mut Memory, id: usize, trace: &Trace) -> u32 {
    Sketch::of(&extract(trace).records)
        .map_or(0, |sketch| memory.visit(VisitId([id as u8; 12]), sketch))
}

#[test]
fn disguised_copies_are_found_by_path_or_by_rhythm_and_originals_are_not() {
    for dropped in [EventType::Other, EventType::KeyDown, EventType::PointerMove] {
        let mut originals: Vec<Trace> = (0..40).map(person_like).collect();
        originals
            .iter_mut()
            .for_each(|trace| trace.events.retain(|event| event.kind != dropped));
        let mut memory = Memory::new(100);
        assert!(
            originals
                .iter()
                .enumerate()
                .all(|(id, trace)| visit(&mut memory, id, trace) == 0)
        );
        for disguise in Disguise::ALL {
            let rng = &mut SeededRng::new(7, disguise.name());
            let found = originals
                .iter()
                .filter(|trace| visit(&mut memory.clone(), 200, &disguise.apply(trace, rng)) > 0);
            let least = if dropped == EventType::Other { 38 } else { 32 };
            let found = found.count();
            assert!(found >= least, "{disguise:?} without {dropped:?}: {found}");
        }
    }
}

#[test]
fn a_visit_that_submits_again_is_no_copy_of_itself() {
    let mut memory = Memory::new(10);
    assert_eq!(
        [1, 1, 2].map(|id| visit(&mut memory, id, &person_like(0))),
        [0, 0, 1]
    );
}

#[test]
fn a_full_memory_forgets_its_oldest_visit_and_copies_push_nothing_out() {
    let mut memory = Memory::new(2);
    let mut play = |id, index| visit(&mut memory, id, &person_like(index));
    assert_eq!(
        [play(1, 0), play(2, 1), play(3, 1), play(4, 1), play(5, 0)],
        [0, 0, 1, 1, 1]
    );
    assert_eq!([play(6, 2), play(7, 0)], [0, 0]);
}

#[test]
fn the_memory_finds_just_what_comparing_with_each_of_its_sketches_would() {
    const CAPACITY: usize = 150;
    let rng = &mut SeededRng::new(3, "disguises");
    let (mut memory, mut all, mut found) = (Memory::new(CAPACITY), Vec::<Sketch>::new(), 0);
    for number in 0..400 {
        let mut trace = rng
            .pick(Disguise::ALL)
            .apply(&person_like(number % 37), rng);
        let dropped = rng.pick([EventType::Other, EventType::KeyDown, EventType::PointerMove]);
        trace.events.retain(|event| event.kind != dropped);
        let Some(sketch) = Sketch::of(&extract(&trace).records) else {
            continue;
        };
        for mark in [0, rng.below(all.len() + 1)] {
            let held = &all[mark.max(all.len().saturating_sub(CAPACITY))..];
            let expected = held.iter().filter(|it| it.matches(&sketch)).count();
            let copies = memory.copies(VisitId([1; 12]), &sketch, mark as u64);
            assert_eq!(
                copies.unwrap_or(0) as usize,
                expected,
                "{number} from {mark}"
            );
            found += expected;
        }
        memory.remember(VisitId([0; 12]), sketch.clone());
        all.push(sketch);
    }
    assert!(found > 400, "{found}");
}
