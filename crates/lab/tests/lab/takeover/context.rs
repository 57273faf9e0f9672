use kinesic_detect::facts::Network;

use super::*;

const BERLIN: (f64, f64) = (52.5, 13.4);
const SYDNEY: (f64, f64) = (-33.9, 151.2);
/// The owner's last visit, at 09:00 UTC like the others.
const LAST_MS: u64 = 29 * DAY_MS + 9 * HOUR_MS;

#[derive(Clone)]
struct Place {
    network: Network,
    location: Option<Coordinates>,
    gps: Option<Coordinates>,
}

fn near((latitude, longitude): (f64, f64), accuracy_km: f32) -> Option<Coordinates> {
    Some(Coordinates {
        latitude,
        longitude,
        accuracy_km: Some(accuracy_km),
    })
}

impl Place {
    fn new(country: &str, asn: u32) -> Self {
        let network = Network {
            country: Some(country.into()),
            asn: Some(asn),
            vpn: Some(false),
            ..Network::default()
        };
        Self {
            network,
            location: None,
            gps: None,
        }
    }

    fn located(self, at: (f64, f64), accuracy_km: f32) -> Self {
        Self {
            location: near(at, accuracy_km),
            ..self
        }
    }

    fn visit(&self, at_unix_ms: u64, records: &[Record]) -> Observation {
        let context = Context {
            at_unix_ms: Some(at_unix_ms),
            network: Some(&self.network),
            location: self.location,
            gps: self.gps,
            ..Context::default()
        };
        Observation::new(records, &context)
    }

    fn lived_in(&self) -> Baseline {
        let day = |nth| {
            self.visit(
                LAST_MS - (29 - nth) * DAY_MS,
                &on(WINDOWS, 1, OWNER.login(nth)),
            )
        };
        taught((0..30).map(day))
    }

    fn owner_after(&self, hours: u64, baseline: &Baseline) -> Comparison {
        let records = on(WINDOWS, 1, OWNER.login(99));
        compare(baseline, &self.visit(LAST_MS + hours * HOUR_MS, &records))
    }
}

fn displacements(comparison: &Comparison) -> bool {
    codes(comparison).contains(&"impossible_travel")
}

#[test]
fn impossible_travel_steps_up_even_the_owners_typing_and_a_flight_does_not() {
    let baseline = Place::new("DE", 1).located(BERLIN, 20.0).lived_in();
    let away = Place::new("AU", 2).located(SYDNEY, 20.0);
    let (soon, next_day) = (
        away.owner_after(1, &baseline),
        away.owner_after(24, &baseline),
    );
    assert!(displacements(&soon) && stops(&soon), "{soon:?}");
    assert_eq!(codes(&next_day), ["takeover_geography"]);
    assert!(!stops(&next_day));
}

#[test]
fn countries_alone_show_a_leap_between_continents_and_none_between_neighbours() {
    let baseline = Place::new("DE", 1).lived_in();
    for (country, impossible) in [
        ("BR", true),
        ("JP", true),
        ("FR", false),
        ("RU", false),
        ("ZZ", false),
    ] {
        let comparison = Place::new(country, 2).owner_after(1, &baseline);
        assert_eq!(displacements(&comparison), impossible, "{country}");
    }
}

#[test]
fn a_vpn_a_relay_tor_or_a_server_is_no_place() {
    let home = Place::new("DE", 1).located(BERLIN, 20.0);
    let hide: [fn(&mut Network) -> &mut Option<bool>; 4] = [
        |it| &mut it.vpn,
        |it| &mut it.relay,
        |it| &mut it.tor,
        |it| &mut it.hosting,
    ];
    for flag in hide {
        let mut exit = Place::new("AU", 2).located(SYDNEY, 20.0);
        *flag(&mut exit.network) = Some(true);
        let mut baseline = home.lived_in();
        let hidden = exit.owner_after(1, &baseline);
        assert!(!displacements(&hidden) && !stops(&hidden));
        baseline.learn(
            &exit.visit(LAST_MS + HOUR_MS, &[]),
            VisitOutcome::Confirmed,
            &POPULATION,
        );
        assert!(!displacements(&home.owner_after(2, &baseline)));
    }
}

#[test]
fn travel_allows_for_the_accuracy_of_the_data() {
    const ROME: (f64, f64) = (41.9, 12.5);
    let baseline = Place::new("DE", 1).located(BERLIN, 20.0).lived_in();
    let at_once = |accuracy_km| {
        Place::new("IT", 2)
            .located(ROME, accuracy_km)
            .owner_after(0, &baseline)
    };
    assert!(displacements(&at_once(20.0)) && !displacements(&at_once(1_200.0)));
    for nowhere in [(0.0, 0.0), (f64::NAN, 400.0)] {
        assert!(!displacements(
            &Place::new("FR", 2)
                .located(nowhere, 1.0)
                .owner_after(0, &baseline)
        ));
    }
    let in_boston = Place::new("US", 1).located((42.4, -71.1), 20.0).lived_in();
    let gateway = Place::new("US", 2).located((47.6, -122.3), 20.0);
    assert!(!displacements(&gateway.owner_after(0, &in_boston)));
}

#[test]
fn gps_can_show_a_leap_and_cannot_hide_one() {
    let with_gps = |at, place| Place {
        gps: near(at, 0.05),
        ..place
    };
    let baseline = with_gps(BERLIN, Place::new("DE", 1)).lived_in();
    assert!(displacements(
        &with_gps(SYDNEY, Place::new("DE", 1)).owner_after(1, &baseline)
    ));
    assert!(displacements(
        &with_gps(BERLIN, Place::new("AU", 2)).owner_after(1, &baseline)
    ));
}

#[test]
fn a_company_gateway_abroad_is_stepped_up_once() {
    let (home, gateway) = (Place::new("DE", 1), Place::new("SG", 2));
    let mut baseline = home.lived_in();
    assert!(stops(&gateway.owner_after(1, &baseline)));
    baseline.learn(
        &gateway.visit(LAST_MS + HOUR_MS, &[]),
        VisitOutcome::Confirmed,
        &POPULATION,
    );
    assert!(!stops(&home.owner_after(2, &baseline)));
}

#[test]
fn a_visit_confirmed_late_does_not_become_the_last_place() {
    let mut baseline = Place::new("DE", 1).lived_in();
    let last_week = Place::new("JP", 2).visit(LAST_MS - 7 * DAY_MS, &[]);
    baseline.learn(&last_week, VisitOutcome::Confirmed, &POPULATION);
    assert!(displacements(
        &Place::new("BR", 3).owner_after(1, &baseline)
    ));
}

#[test]
fn a_pasted_password_from_a_new_country_and_device_is_stepped_up() {
    let baseline = Place::new("DE", 1).lived_in();
    let abroad = |records: Vec<Record>| {
        compare(
            &baseline,
            &Place::new("BR", 2).visit(LAST_MS + 3 * DAY_MS, &records),
        )
    };
    assert!(stops(&abroad(on(WINDOWS, 2, filled(Method::Pasted)))));
    assert!(!stops(&abroad(on(WINDOWS, 1, filled(Method::Autofill)))));
}

#[test]
fn an_owner_on_a_new_phone_and_its_network_is_not_stopped() {
    let visit =
        Place::new("DE", 2).visit(LAST_MS + DAY_MS, &on(IPHONE, 2, filled(Method::Autofill)));
    assert!(!stops(&compare(&Place::new("DE", 1).lived_in(), &visit)));
}

#[test]
fn an_unusual_hour_is_reported_and_stops_nobody() {
    let home = Place::new("DE", 1);
    let at = |hours| {
        compare(
            &home.lived_in(),
            &home.visit(LAST_MS + hours * HOUR_MS, &[]),
        )
    };
    assert_eq!(
        (codes(&at(17)), stops(&at(17))),
        (vec!["takeover_hours"], false)
    );
    assert!(at(25).reasons.is_empty());
}

#[test]
fn a_new_approver_is_unusual_only_for_an_account_that_keeps_to_a_few() {
    let sent_to = |approver: String| {
        let context = Context {
            document_type: Some("lease"),
            approver: Some(&approver),
            ..Context::default()
        };
        Observation::new(&[], &context)
    };
    let anomaly = |approvers: u32| {
        let baseline = taught((0..20).map(|nth| sent_to(format!("{}", nth % approvers))));
        compare(&baseline, &sent_to("new".into())).parts[&Dimension::Documents]
    };
    assert!(anomaly(2) > 0.5 && anomaly(20) < 0.3);
}
