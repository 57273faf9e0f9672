use kinesic_wire::work::{Puzzle, solve};
use serde_json::{Value, json};

use crate::support::{Home, Page, Server, Site, at_once, start_with_policy};

const POLICY: &str = r#"proof_of_work = true
    proof_of_work_cost = 0.001
    deny.accounts = ["banned"]
    actions.login.proof_of_work = false"#;

/// A new page load that shows nothing, and so is challenged.
fn attempt(server: &Server, site: &Site, action: &str, proof: &str) -> Value {
    let token = Page::open(server, site).token_for(action);
    let token = format!("{token}.{proof}");
    server.assess_with(
        site,
        json!({ "token": token.trim_end_matches('.'), "action": action }),
    )
}

fn proof(server: &Server, site: &Site) -> String {
    solve(
        attempt(server, site, "signup", "")["work"]["puzzle"]
            .as_str()
            .unwrap(),
    )
    .unwrap()
}

/// A proof for a puzzle that the scorer might have sealed.
fn edited(home: &Home, proof: &str, edit: fn(&mut Puzzle)) -> String {
    let keys = home.with_store(async |store| store.ticket_keys([0; 32]).await.unwrap());
    let mut puzzle = Puzzle::answered_by(proof, &keys).unwrap();
    edit(&mut puzzle);
    solve(&puzzle.seal(&keys)).unwrap()
}

#[test]
fn a_proof_lifts_one_challenge_even_at_once_or_across_a_crash() {
    let (home, site, server) = start_with_policy(POLICY);
    let proof = proof(&server, &site);
    let verdicts = at_once(&[(); 4], |()| attempt(&server, &site, "signup", &proof));
    let lifted = Vec::from_iter(verdicts.iter().filter(|it| it["decision"] != "challenge"));
    assert_eq!(lifted.len(), 1);
    assert_eq!(
        [&lifted[0]["decision"], &lifted[0]["policy"]["decided_by"]],
        ["monitor", "work"]
    );

    drop(server);
    let again = attempt(&home.serve(&[]), &site, "signup", &proof);
    assert_eq!(
        [&again["decision"], &again["work"]["error"]],
        ["challenge", "reused"]
    );
    assert!(again["work"]["puzzle"].is_string());
}

#[test]
fn a_flawed_proof_is_named_and_leaves_the_token_valid() {
    let (home, site, server) = start_with_policy(POLICY);
    let good = proof(&server, &site);
    for (action, proof, flaw) in [
        ("signup", "x.y".into(), "invalid"),
        ("comment", good.clone(), "wrong_action"),
        (
            "signup",
            edited(&home, &good, |it| it.site.0 += 1),
            "wrong_site",
        ),
        (
            "signup",
            edited(&home, &good, |it| it.expires_unix_ms = 1),
            "expired",
        ),
        (
            "signup",
            edited(&home, &good, |it| it.cost /= 3),
            "too_cheap",
        ),
    ] {
        let verdict = attempt(&server, &site, action, &proof);
        assert_eq!(
            [&verdict["decision"], &verdict["work"]["error"]],
            ["challenge", flaw]
        );
        assert_eq!(verdict["token"]["valid"], true);
    }
}

#[test]
fn a_proof_lifts_no_block_no_bad_token_and_no_action_that_forbids_it() {
    let (_home, site, server) = start_with_policy(POLICY);
    let proof = proof(&server, &site);
    let token = format!("{}.{proof}", Page::open(&server, &site).token());
    let blocked = server.assess_with(&site, json!({ "token": token, "account": "banned" }));
    assert_eq!(
        (&blocked["decision"], &blocked["work"]),
        (&json!("block"), &Value::Null)
    );
    let login = attempt(&server, &site, "login", &proof);
    assert_eq!(
        (&login["decision"], &login["work"]),
        (&json!("challenge"), &Value::Null)
    );
    let reused = server.assess(&site, &token);
    assert_eq!(
        [&reused["decision"], &reused["token"]["error"]],
        ["challenge", "reused"]
    );
}

#[test]
fn the_cost_rises_with_the_accounts_of_an_address_up_to_a_limit() {
    let (_home, site, server) = start_with_policy("proof_of_work = true\ntiers.block = \"never\"");
    let cost = |account: u32| {
        let token = Page::open(&server, &site).token();
        let request = json!({ "token": token, "ip": "203.0.113.7", "account": account });
        server.assess_with(&site, request)["work"]["cost"]
            .as_u64()
            .unwrap()
    };
    let costs: Vec<_> = (0..32).map(cost).collect();
    assert_eq!([costs[4], costs[31]], [2 * costs[0], 8 * costs[0]]);
}
