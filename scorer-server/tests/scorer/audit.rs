use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use kinesic_store::Assessment;
use serde_json::{Value, json};

use crate::support::{Home, ORIGIN, Page, Server, at_once, failure, focus, start, wait_for};

const DAY_MS: u64 = 86_400_000;

fn verify(home: &Home, flags: &[&str]) -> Value {
    let output = home
        .command(&["audit", "verify", "--json"])
        .args(flags)
        .output()
        .unwrap();
    let found: Value = serde_json::from_slice(&output.stdout).expect("a finding");
    assert_eq!(found["whole"], output.status.success());
    found
}

fn last_kind(home: &Home) -> Value {
    let entries = home.run(&["audit", "entries"]);
    serde_json::from_str::<Value>(entries.lines().last().unwrap()).unwrap()["kind"].take()
}

#[test]
fn a_scorers_files_and_log_hold_no_email_or_address_and_it_signs_as_it_stops() {
    let (home, site, mut server) = start(&["--log-level", "debug"]);
    let (email, ip) = ("jo@canary.example", "203.0.113.77");
    let token = Page::open(&server, &site).token();
    let request = json!({"token": token, "email": email, "ip": ip, "account": email});
    let verdict = server.assess_with(&site, request);
    assert_eq!(
        server.stored(&site, &verdict).ok()["facts"]["ip"]["address"],
        ip
    );
    assert_eq!(verify(&home, &[])["assessments"], 1);

    let files = fs::read_dir(home.path()).unwrap();
    let bytes = files.flat_map(|file| fs::read(file.unwrap().path()).unwrap_or_default());
    let written = String::from_utf8_lossy(&Vec::from_iter(bytes)).into_owned() + &server.log();
    assert!(written.contains(verdict["id"].as_str().unwrap()));
    assert!(!written.contains("canary") && !written.contains(ip));

    server.assess(&site, "");
    server.signal("TERM");
    assert!(server.exit().success());
    assert_eq!(last_kind(&home), "checkpoint");
}

#[test]
fn verifying_creates_nothing_and_fails_where_there_is_no_ledger() {
    let home = Home::new();
    let verify = |url| failure(&mut home.command(&["audit", "verify", "--database", url]));
    assert!(verify("sqlite://new/absent.db").contains("does not exist"));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
    home.write("empty.db", "");
    assert!(verify("sqlite://empty.db").contains("no ledger"));
    home.write("notes.txt", "a long line\n".repeat(500));
    assert!(verify("sqlite://notes.txt").contains("not a database"));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 2);
}

#[test]
fn an_exported_checkpoint_exposes_an_older_copy_and_cannot_be_edited() {
    let home = Home::new();
    home.add_site("shop");
    let older = fs::read(home.path().join("kinesic.db")).unwrap();
    home.run(&["site", "rotate", "shop"]);
    let exported = home.run(&["audit", "checkpoint"]);
    let as_powershell_saves = format!("\u{feff}{}\r\n", exported.trim());
    let utf16 = as_powershell_saves
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    home.write("kept.json", Vec::from_iter(utf16));
    let against = ["--checkpoint", "kept.json"];
    assert_eq!(verify(&home, &against)["entries"], 5);

    home.write("kinesic.db", older);
    assert_eq!(verify(&home, &[])["entries"], 3);
    assert_eq!(verify(&home, &against)["entry"], 4);
    fs::remove_file(home.path().join("kinesic.db.key")).unwrap();
    assert_eq!(
        verify(&home, &[&against[..], &["--without-key"]].concat())["entry"],
        4
    );

    home.write(
        "kept.json",
        exported.replace(r#""entry":5"#, r#""entry":3"#),
    );
    let mut command = home.command(&["audit", "verify", "--without-key"]);
    assert!(failure(command.args(against)).contains("changed after it was signed"));
}

#[test]
fn the_key_is_made_once_for_its_owner_and_its_loss_is_a_clear_error() {
    let home = Home::new();
    at_once(&["a", "b", "c"], |name| home.add_site(name));
    let file = home.path().join("kinesic.db.key");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    let key = fs::read_to_string(&file).unwrap();
    fs::rename(&file, home.path().join("moved")).unwrap();

    for command in [
        &["serve", "--listen", "127.0.0.1:0"][..],
        &["site", "list"],
        &["audit", "verify"],
    ] {
        let said = failure(&mut home.command(command));
        assert!(
            said.contains("kinesic.db.key is missing. Restore"),
            "{said}"
        );
        let said = failure(home.command(command).env("KINESIC_KEY", "ab".repeat(32)));
        assert!(
            said.contains("another key") && !said.contains("abab"),
            "{said}"
        );
    }
    assert!(!file.exists());
    assert_eq!(verify(&home, &["--key-file", "moved"])["whole"], true);
    let mut listing = home.command(&["site", "list"]);
    assert!(
        listing
            .env("KINESIC_KEY", &key)
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(failure(listing.args(["--key-file", "moved"])).contains("only one"));
}

#[test]
fn on_postgresql_the_key_is_kept_in_the_state_folder() {
    let (home, url) = (
        Home::new(),
        kinesic_testbed::Postgres::shared_database().unwrap(),
    );
    let command = |args: &[&str], user: &str| {
        let mut command = home.command(args);
        command
            .args(["--database", &url])
            .env("HOME", home.path().join(user));
        command
    };
    let add = |name: &&str| command(&["site", "add", name, "--origin", ORIGIN], "jo").output();
    for output in at_once(&["a", "b"], add) {
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
    }
    assert!(
        home.path()
            .join("jo/.local/state/kinesic/postgres.key")
            .is_file()
    );
    assert!(
        command(&["audit", "verify"], "jo")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(failure(&mut command(&["site", "list"], "al")).contains("every replica"));
}

#[test]
fn a_scorer_removes_what_has_outlived_its_setting() {
    let (home, site, server) = start(&[]);
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(10)]);
    let request = json!({"token": page.token(), "ip": "203.0.113.77"});
    let verdict = server.assess_with(&site, request);
    drop(server);
    home.with_store(async |store| {
        let site = store.sites().await.unwrap()[0].id;
        let new = store
            .assessment(site, verdict["id"].as_str().unwrap())
            .await;
        let new = new.unwrap().unwrap();
        for days in [29, 31, 61, 4000] {
            let (id, time_unix_ms) = (days.to_string(), new.time_unix_ms - days * DAY_MS);
            let old = Assessment {
                id,
                time_unix_ms,
                ..new.clone()
            };
            let _ = store.record(old, None).await.unwrap();
        }
    });

    let server = home.serve(&["--keep-records", "60", "--keep-assessments", "forever"]);
    let stored = |days: &str| server.stored(&site, &json!({ "id": days })).ok();
    wait_for("clean-up", || stored("31")["ip"].is_null().then_some(()));
    assert_eq!(stored("29")["facts"], verdict["facts"]);
    assert!(!stored("31").to_string().contains("203.0.113.77"));
    assert_eq!(stored("31")["records"], json!([focus(10)]));
    assert_eq!(stored("61")["records"], json!([]));
    assert_eq!(stored("4000")["risk"], verdict["risk"]);
    assert_eq!(verify(&home, &[])["assessments"], 5);
    assert!(failure(&mut home.command(&["serve", "--keep-ips", "0"])).contains("or `forever`"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gives_503_and_the_scorer_recovers_when_there_is_room() {
    let (home, site, server) = start(&[]);
    let limit = |server: &Server, bytes: &str| {
        let (pid, size) = (server.pid().to_string(), format!("--fsize={bytes}:"));
        assert!(
            Command::new("prlimit")
                .args(["--pid", &pid, &size])
                .status()
                .unwrap()
                .success()
        );
    };
    limit(&server, "1000000");
    let mut verdicts = Vec::new();
    let (refused, request) = wait_for("the disk to fill", || {
        let request = json!({ "token": Page::open(&server, &site).token() }).to_string();
        let reply = server.post_assess(&site, request.as_bytes());
        verdicts.extend((reply.status == 200).then(|| reply.json()));
        (reply.status != 200).then_some((reply, request))
    });
    assert_eq!(refused.problem(), "503 unavailable");
    assert!(
        server.log().contains("the disk is full"),
        "{}",
        server.log()
    );
    assert_eq!(verify(&home, &[])["assessments"], verdicts.len());

    limit(&server, "unlimited");
    verdicts.push(server.post_assess(&site, request.as_bytes()).ok());
    for verdict in &verdicts {
        assert_eq!(server.stored(&site, verdict).ok()["token"]["valid"], true);
    }
    assert_eq!(verify(&home, &[])["assessments"], verdicts.len());
}

#[test]
fn a_visitor_with_no_account_is_erased_by_email_and_the_ledger_stays_whole() {
    let (home, site, server) = crate::support::start(&[]);
    let verdicts = ["Jo@example.com", "al@example.com"]
        .map(|email| server.assess_with(&site, serde_json::json!({ "email": email })));
    assert!(
        home.run(&["erase", "--email", "jo@example.com"])
            .ends_with(": 1\n")
    );
    assert_eq!(
        verdicts.map(|it| server.stored(&site, &it).status),
        [404, 200]
    );
    home.run(&["audit", "verify"]);
}
