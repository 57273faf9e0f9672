//! What must hold after any fault.

use std::collections::HashSet;

use serde_json::Value;

use super::Shop;
use super::load::Notes;
use crate::accounts::Backend;
use crate::support::{Server, wait_for};

impl Shop {
    pub fn assert_nothing_lost(&self, server: &Server, notes: &Notes) {
        assert_eq!(notes.wrong, [""; 0]);
        self.assert_verdicts_kept(server, notes);
        self.assert_events_kept(server, notes);
        self.assert_tokens_spent_once(server, notes);
        self.assert_alerts_arrive(notes);
        let audit: Value =
            serde_json::from_str(&self.home.run(&["audit", "verify", "--json"])).unwrap();
        assert!(audit["assessments"].as_u64().unwrap() >= notes.verdicts.len() as u64);
    }

    fn assert_verdicts_kept(&self, server: &Server, notes: &Notes) {
        for (_, verdict) in &notes.verdicts {
            let stored = server.stored(&self.site, verdict).ok();
            for field in ["risk", "decision", "reasons", "token"] {
                assert_eq!(stored[field], verdict[field]);
            }
        }
    }

    /// Each is known by its id, and counted for its account.
    fn assert_events_kept(&self, server: &Server, notes: &Notes) {
        let backend = Backend(server, &self.site);
        for account in ["caller0", "caller1", "caller2"] {
            let sent = notes.events.iter().filter(|it| it["account"] == account);
            let counted = backend.get(account).ok()["events"].as_u64().unwrap();
            assert!(counted >= sent.count() as u64, "{account}");
        }
        for events in notes.events.chunks(1000) {
            assert_eq!(backend.post(events).ok()["duplicates"], events.len());
        }
    }

    fn assert_tokens_spent_once(&self, server: &Server, notes: &Notes) {
        let mut accepted = HashSet::new();
        for (token, verdict) in &notes.verdicts {
            let is_valid = verdict["token"]["valid"] == true;
            assert!(!is_valid || accepted.insert(token), "twice: {verdict}");
        }
        for token in accepted {
            let again = server.assess(&self.site, token);
            assert_eq!(again["token"]["valid"], false, "{again}");
        }
    }

    fn assert_alerts_arrive(&self, notes: &Notes) {
        let verdicts = notes.verdicts.iter().map(|(_, verdict)| verdict);
        let due = verdicts.filter(|verdict| verdict["decision"] != "allow");
        let due = HashSet::<&Value>::from_iter(due.map(|verdict| &verdict["id"]));
        assert!(!due.is_empty());
        wait_for("every alert", || {
            let alerts = self.receiver.alerts();
            let arrived = alerts.iter().map(|alert| &alert["assessment"]);
            due.is_subset(&arrived.collect()).then_some(())
        });
    }
}
