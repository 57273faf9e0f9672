//! A site's memory, on generated visits.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

use kinesic_detect::campaigns::{
    Arrival, CAMPAIGN_LIFE_MS, CampaignId, LookUp, Memory, Signature, Tie, VISIT_LIFE_MS,
};
use kinesic_detect::{Decision, Facts};
use kinesic_lab::gym::copies::Disguise;
use kinesic_lab::gym::crowd::{individual, reused_stroke};
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_lab::sites::{Site, Sites};
use kinesic_lab::trace::Trace;
use kinesic_wire::record::Environment;
use kinesic_wire::{Record, VisitRecords};
use serde_json::json;

use crate::fixtures::{MODEL, gives, person_like, verdict_on};

static PEOPLE: LazyLock<Vec<VisitRecords>> = LazyLock::new(|| {
    (0..600)
        .map(|index| extract(&individual(8, index, 0)))
        .collect()
});

fn visit(site: &mut Site, trace: &Trace, account: Option<&str>) -> LookUp {
    site.look_up(&extract(trace).records, account, &MODEL)
}

fn people(site: &mut Site, range: Range<usize>) -> Vec<LookUp> {
    let look_up = |visit: &VisitRecords| site.look_up(&visit.records, None, &MODEL);
    PEOPLE[range].iter().map(look_up).collect()
}

/// One use of the stroke of that number.
fn stroke(number: usize, used: usize) -> Trace {
    let rng = &mut SeededRng::new(used as u64, "uses");
    reused_stroke(&person_like(1_000 + number), rng).unwrap()
}

/// A person whose habits stand apart from the others'. A very average hand is found less often.
fn by_one_hand(visit: usize) -> Trace {
    individual(8, 1_001, visit)
}

fn id(found: &LookUp) -> Option<CampaignId> {
    found.campaign.map(|it| it.id)
}

/// Returns the campaign that six uses of the stroke have formed.
fn reuse(site: &mut Site, number: usize) -> Option<CampaignId> {
    let uses = (0..6).map(|used| visit(site, &stroke(number, used), None));
    uses.fold(None, |_, found| id(&found))
}

/// What became of one hand's visits, each of which follows two people's.
fn wave(site: &mut Site, bots: usize) -> Vec<LookUp> {
    let round = |index| {
        assert_eq!(
            people(site, 2 * index..2 * index + 2)
                .iter()
                .find_map(|it| it.campaign),
            None
        );
        visit(site, &by_one_hand(index), None)
    };
    (0..bots).map(round).collect()
}

#[test]
fn a_stroke_that_is_turned_scaled_and_jittered_is_known_by_its_fifth_use() {
    let known = (0..20).filter(|number| {
        let mut site = Site::default();
        let uses = (0..5).map(|used| {
            people(&mut site, 5 * used..5 * used + 5);
            visit(&mut site, &stroke(*number, used), None)
        });
        let uses = Vec::from_iter(uses);
        assert!(uses[..3].iter().all(|it| it.campaign.is_none()));
        uses[4]
            .campaign
            .is_some_and(|it| it.ties == Tie::Strokes.into())
    });
    let known = known.count();
    assert!(known >= 18, "{known}");
}

#[test]
fn a_campaign_forms_once_and_names_its_earlier_members_but_not_the_first_to_make_the_stroke() {
    let (mut site, trace) = (Site::default(), stroke(0, 0));
    let uses = Vec::from_iter((0..6).map(|_| visit(&mut site, &trace, None)));
    let formed = Vec::from_iter(uses.iter().map(|it| it.formed));
    assert_eq!(formed, [false, false, false, true, false, false]);
    let earlier = BTreeSet::from_iter(uses.iter().flat_map(|it| it.earlier.clone()));
    assert_eq!(earlier, [1, 2].map(Site::reference).into());
    let sizes = Vec::from_iter(uses.iter().filter_map(|it| Some(it.campaign?.size)));
    assert_eq!(sizes, [3, 4, 5]);
    assert_eq!(id(&uses[3]), id(&uses[5]));
}

#[test]
fn visits_of_one_account_or_one_device_are_no_crowd() {
    let (mut by_account, mut by_device) = (Site::default(), Site::default());
    for index in 0..80 {
        for mut trace in [stroke(0, index), by_one_hand(index)] {
            assert_eq!(visit(&mut by_account, &trace, Some("ann")).campaign, None);
            trace.environment = Some(Environment {
                device_key: Some([7; 12]),
                ..Environment::default()
            });
            let account = index.to_string();
            assert_eq!(visit(&mut by_device, &trace, Some(&account)).campaign, None);
        }
    }
}

#[test]
fn one_hand_is_found_among_people_and_only_challenged() {
    let mut site = Site::default();
    let bots = wave(&mut site, 100);
    let tied = Vec::from_iter(bots[49..].iter().filter_map(|it| it.campaign));
    assert!(tied.len() >= 41, "{}", tied.len());
    assert!(
        tied.iter()
            .any(|it| it.ties.contains(Tie::Keys) && it.ties.contains(Tie::Mouse))
    );
    let earlier = BTreeSet::from_iter(bots.iter().flat_map(|it| it.earlier.clone()));
    let of_bots = BTreeSet::from_iter((0..100).map(|index| Site::reference(3 * index + 2)));
    assert!(
        earlier.len() >= 20 && earlier.is_subset(&of_bots),
        "{earlier:?}"
    );

    let mut campaign = tied[0];
    campaign.ties = Tie::ALL.into_iter().collect();
    let facts = Facts {
        campaign: Some(campaign),
        ..Facts::default()
    };
    let verdict = verdict_on(&PEOPLE[0], &facts);
    assert_eq!(verdict.decision, Decision::Challenge);
    assert!(
        Tie::ALL
            .iter()
            .all(|tie| gives(&verdict, &format!("campaign_{}", tie.name())))
    );
}

#[test]
fn people_form_no_campaign() {
    let found = people(&mut Site::default(), 0..PEOPLE.len());
    assert!(
        found
            .iter()
            .all(|it| it.campaign.is_none() && it.remembered)
    );
}

#[test]
fn generated_individuals_pass_for_people() {
    let stops = |visit: &&VisitRecords| verdict_on(visit, &Facts::default()).decision.stops();
    let stopped = PEOPLE.iter().filter(stops).count();
    assert!(stopped <= PEOPLE.len() / 100, "{stopped}");
}

#[test]
fn copies_of_a_persons_visit_stop_neither_that_visit_nor_their_next() {
    let (mut site, rng) = (Site::default(), &mut SeededRng::new(1, "copies"));
    let records = extract(&person_like(0)).records;
    let first = site.arrival(&records, Some("ann"), &MODEL).unwrap();
    site.memory.look_up(&first);
    let copies = (0..60).map(|_| {
        visit(
            &mut site,
            &Disguise::Scaled.apply(&person_like(0), rng),
            None,
        )
    });
    let copies = Vec::from_iter(copies);
    assert!(copies[59].campaign.is_some());
    assert!(
        copies
            .iter()
            .all(|it| !it.earlier.contains(&first.reference))
    );
    let again = Arrival {
        reference: Site::reference(1_000),
        ..first
    };
    assert_eq!(site.memory.look_up(&again).campaign, None);
    assert_eq!(visit(&mut site, &person_like(1), None).campaign, None);
}

#[test]
fn a_person_whom_the_site_knew_is_not_stopped_by_an_imitation_of_their_hand() {
    let mut site = Site::default();
    visit(&mut site, &by_one_hand(500), Some("ann"));
    wave(&mut site, 60);
    let tied = |account| {
        let visits = (501..506).map(|it| visit(&mut site.clone(), &by_one_hand(it), Some(account)));
        visits.filter_map(|it| it.campaign).count()
    };
    assert!(tied("bob") >= 3);
    assert_eq!(tied("ann"), 0);
}

#[test]
fn no_flood_of_visits_or_of_campaigns_flushes_a_campaign() {
    let mut site = Site {
        memory: Memory::new(50),
        ..Site::default()
    };
    let first = reuse(&mut site, 0).unwrap();
    people(&mut site, 0..300);
    let formed = (1..120)
        .filter_map(|number| reuse(&mut site, number))
        .count();
    let kept = site.memory.campaigns().count();
    assert!(formed > 2 * kept, "{formed} {kept}");
    assert_eq!(id(&visit(&mut site, &stroke(0, 9), None)), Some(first));
}

#[test]
fn visits_and_campaigns_expire() {
    let mut site = Site::default();
    for used in 0..3 {
        visit(&mut site, &stroke(1, used), None);
    }
    let campaign = reuse(&mut site, 0);
    site.now_unix_ms = VISIT_LIFE_MS + 1;
    assert_eq!(visit(&mut site, &stroke(1, 3), None).campaign, None);
    assert_eq!(id(&visit(&mut site, &stroke(0, 6), None)), campaign);
    assert!(!site.memory.expire(site.now_unix_ms + CAMPAIGN_LIFE_MS));
    assert!(site.memory.expire(site.now_unix_ms + CAMPAIGN_LIFE_MS + 1));
}

#[test]
fn an_erased_visit_matches_nothing() {
    let mut site = Site::default();
    let traces = [person_like(0), stroke(0, 0), stroke(0, 0), stroke(0, 0)];
    traces
        .iter()
        .for_each(|trace| drop(visit(&mut site, trace, None)));
    let matches = |mut site: Site| {
        let [whole, stroke] = [0, 1].map(|it| visit(&mut site, &traces[it], None));
        (whole.near_copies, stroke.formed)
    };
    assert_eq!(matches(site.clone()), (1, true));
    site.memory.erase(&[0, 2].map(Site::reference).into());
    assert_eq!(matches(site), (0, false));
}

#[test]
fn a_signature_makes_members_known_elsewhere_from_their_first_visit() {
    let mut site = Site::default();
    let by_strokes = reuse(&mut site, 0).unwrap();
    let by_hand = wave(&mut site, 100).iter().rev().find_map(id).unwrap();
    let mut other = Site::default();
    visit(&mut other, &stroke(0, 0), None);
    let adopt = |campaign| {
        let text = serde_json::to_string(&site.memory.snapshot(campaign).unwrap().signature);
        other
            .memory
            .adopt(&serde_json::from_str(&text.unwrap()).unwrap(), 0)
    };
    assert_eq!(
        [by_strokes, by_hand].map(adopt),
        [vec![Site::reference(0)], vec![]]
    );
    assert_eq!(
        id(&visit(&mut other, &stroke(0, 9), None)),
        Some(by_strokes)
    );
    assert_eq!(
        id(&visit(&mut other, &by_one_hand(200), None)),
        Some(by_hand)
    );
    let tied = people(&mut other, 300..600)
        .into_iter()
        .filter_map(|it| it.campaign);
    assert!(tied.count() < 3, "1% of people or more were tied");
    other.memory.dismiss(by_strokes);
    assert_eq!(visit(&mut other, &stroke(0, 10), None).campaign, None);
}

#[test]
fn a_damaged_signature_is_refused_with_its_fault() {
    let sound = json!({ "id": "00000000000000ff", "ties": ["keys"], "strokes": [], "style": null });
    assert!(serde_json::from_value::<Signature>(sound.clone()).is_ok());
    let stroke = |uses: u8| json!([vec![0; 24], uses]);
    for (member, value, fault) in [
        ("id", json!("ff"), "16 hexadecimal digits"),
        ("strokes", json!([stroke(0)]), "uses"),
        ("strokes", json!([[[1, 2], 1]]), "another length"),
        ("strokes", json!(vec![stroke(1); 1_025]), "more strokes"),
        ("style", json!({ "members": [], "others": [] }), "traits"),
    ] {
        let mut damaged = sound.clone();
        damaged[member] = value;
        let error = serde_json::from_value::<Signature>(damaged).unwrap_err();
        assert!(error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn a_restored_memory_goes_on_as_the_first_does() {
    let (mut site, mut restored) = (Site::default(), Memory::default());
    let mut arrivals = Vec::new();
    for index in 0..90 {
        for visit in [
            PEOPLE[index].clone(),
            extract(&by_one_hand(index)),
            extract(&stroke(0, index)),
        ] {
            arrivals.extend(site.arrival(&visit.records, None, &MODEL));
        }
    }
    let (before, after) = arrivals.split_at(210);
    for arrival in before
        .iter()
        .filter(|it| site.memory.look_up(it).remembered)
    {
        restored.restore_visit(arrival);
    }
    for id in site.memory.campaigns() {
        restored.restore_campaign(&site.memory.snapshot(id).unwrap());
    }
    assert!(restored.campaigns().count() >= 2);
    for arrival in after {
        assert_eq!(restored.look_up(arrival), site.memory.look_up(arrival));
    }
}

#[test]
fn records_of_extreme_values_are_taken_in_without_a_panic() {
    let (mut site, rng) = (Site::default(), &mut SeededRng::new(1, "extremes"));
    for visit in &PEOPLE[..200] {
        let mut records = visit.records.clone();
        for record in &mut records {
            let Record::Stroke(stroke) = record else {
                continue;
            };
            for step in &mut stroke.path {
                step.dt_ms = rng.pick([0, 0, step.dt_ms, u16::MAX]);
                step.dx = rng.pick([0, step.dx, i16::MIN, i16::MAX]);
            }
            stroke.distance_px = rng.pick([0, u16::MAX]);
            stroke.start_ms = rng.pick([0, u32::MAX]);
        }
        site.look_up(&records, None, &MODEL);
    }
    assert_eq!(
        people(&mut site, 200..300)
            .iter()
            .find_map(|it| it.campaign),
        None
    );
}

#[test]
fn traces_share_a_memory_only_within_their_site_and_its_time() {
    let (mut sites, trace) = (Sites::default(), person_like(0));
    let visit = extract(&trace);
    let mut copies = |site: Option<&str>, time: Option<&str>| {
        let (site, time) = (site.map(Into::into), time.map(Into::into));
        let facts = sites.facts(
            &Trace {
                site,
                time,
                ..trace.clone()
            },
            &visit,
            &MODEL,
        );
        facts.map(|it| it.near_copies).map_err(|it| it.to_string())
    };
    assert_eq!(copies(Some("a"), Some("2027-01-01T00:00:00Z")), Ok(0));
    assert_eq!(copies(Some("b"), None), Ok(0));
    assert_eq!(copies(None, Some("noon")), Ok(0));
    assert_eq!(
        copies(Some("a"), Some("2027-01-02T01:00:00.5+01:00")),
        Ok(1)
    );
    assert_eq!(copies(Some("a"), Some("2027-02-01T00:00:00Z")), Ok(0));
    for bad in [
        "noon",
        "2027-01-01",
        "2027-01-01T00:00:00",
        "1969-01-01T00:00:00Z",
        "17",
    ] {
        let error = copies(Some("a"), Some(bad)).unwrap_err();
        assert!(error.contains(bad) && error.contains("RFC 3339"), "{error}");
    }
}
