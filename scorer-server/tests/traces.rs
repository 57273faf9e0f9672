//! `kinesic score` and `kinesic import`, as a shell would run them.
#![cfg(test)]

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const EMPTY_VISIT: &str = r#"{"id":"empty","events":[]}"#;

struct Ran {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn kinesic(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kinesic"));
    command.args(arguments);
    command
        .env_remove("KINESIC_MODEL")
        .env_remove("KINESIC_CORPUS");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// `input` is both standard input and the file `input.csv`.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("input.csv");
    std::fs::write(&file, input).unwrap();
    let stdin = std::fs::File::open(file).unwrap();
    let output = kinesic(arguments)
        .current_dir(&folder)
        .stdin(stdin)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Ran {
    fn column(&self, name: &str) -> Value {
        let lines = self.stdout.lines().map(serde_json::from_str::<Value>);
        lines
            .map(|line| line.unwrap().get(name).unwrap().clone())
            .collect()
    }
}

#[test]
fn each_trace_gets_one_verdict_in_order_with_its_own_id() {
    let unexplained = json!({"id": 7, "environment": {"webdriver": true}, "events": [{"t": 40, "type": "submit", "filled": 3}]});
    let ran = run(&["score", "-"], format!("{EMPTY_VISIT}\n{unexplained}\n"));
    assert_eq!((ran.status, &*ran.stderr), (Some(0), ""));
    assert_eq!(ran.column("id"), json!(["empty", 7]));
    assert_eq!(ran.column("decision")[0], "challenge");
    assert!(ran.column("risk")[1].as_u64() > Some(50));
    assert!(
        ran.column("reasons")[1]
            .to_string()
            .contains("browser_webdriver")
    );
    assert!(ran.column("families")[1]["browser"].is_object());
    assert_eq!(ran.column("takeover"), json!([null, null]));
}

#[test]
fn only_enrolled_lines_of_the_same_account_make_its_baseline() {
    let line = |account: &str, enroll: bool, hold_ms: u32| {
        let events = (0..20).flat_map(|nth| {
            let t = nth * hold_ms * 2 + nth % 3 * 30;
            [(t, "keydown"), (t + hold_ms + nth % 4 * 5, "keyup")]
                .map(|(t, kind)| json!({"t": t, "type": kind, "key": "a", "field": "name"}))
        });
        let events = Vec::from_iter(events);
        json!({"id": 1, "account": account, "enroll": enroll, "events": events}).to_string() + "\n"
    };
    let lines = [
        line("ann", true, 70).repeat(3),
        line("ann", false, 190).repeat(2),
        line("ann", false, 70),
        line("bob", false, 70).repeat(2),
    ];
    let ran = run(&["score", "-"], lines.concat());
    let takeover: Vec<Option<f64>> = serde_json::from_value(ran.column("takeover")).unwrap();
    assert_eq!([takeover[0], takeover[6], takeover[7]], [None; 3]);
    assert!(takeover[3] > Some(0.5) && takeover[5].unwrap() < 0.2);
    assert_eq!(takeover[3], takeover[4]);
    let learning = ran
        .stdout
        .lines()
        .map(|it| it.contains(r#""learning":true"#));
    assert!(learning.take(4).eq([false, true, true, false]));
}

#[test]
fn bad_lines_are_reported_by_number_and_the_others_are_scored() {
    let endless = r#"{"id":1,"events":[{"t":0,"type":"click"},{"t":1e15,"type":"click"}]}"#;
    let escape = r#"{"id":1,"environment":{"arrival":"\u001b[2J"},"events":[]}"#;
    let ran = run(
        &["score", "input.csv"],
        format!("{{oops\n\n{endless}\n{escape}\n{EMPTY_VISIT}"),
    );
    assert_eq!((ran.status, ran.column("id")), (Some(1), json!(["empty"])));
    let errors = Vec::from_iter(ran.stderr.lines());
    assert_eq!(errors[0], "error: line 1: key must be a string (column 2)");
    assert!(errors[1].starts_with("error: line 3: its events span more than 7 days"));
    assert!(errors[2].starts_with("error: line 4: ") && !errors[2].contains('\u{1b}'));
}

#[test]
fn a_file_saved_by_powershell_scores_as_a_clean_one() {
    let text = format!("\u{feff}{EMPTY_VISIT}\r\n\r\n");
    let saved = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let (ran, clean) = (
        run(&["score", "-"], saved),
        run(&["score", "-"], EMPTY_VISIT),
    );
    assert_eq!((ran.status, ran.stdout), (Some(0), clean.stdout));
}

#[test]
fn empty_input_gets_a_warning() {
    let ran = run(&["score", "-"], "\n");
    assert_eq!((ran.status, &*ran.stdout), (Some(0), ""));
    assert_eq!(ran.stderr, "warning: the input holds no trace\n");
}

#[test]
fn what_cannot_be_opened_is_named() {
    for (arguments, cause) in [
        (&["score", "absent.jsonl"][..], "cannot read absent.jsonl"),
        (
            &["score", "-", "--model", "input.csv"],
            "cannot load the model input.csv",
        ),
        (&["import", "kmt", "absent"], "error: absent: "),
        (&["import", "other", "."], "kmt, sapimouse"),
    ] {
        let ran = run(arguments, EMPTY_VISIT);
        assert!(
            ran.status != Some(0) && ran.stdout.is_empty(),
            "{arguments:?}"
        );
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn verdicts_come_as_traces_do_and_a_closed_pipe_ends_them_quietly() {
    let mut child = kinesic(&["score", "-"])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    writeln!(stdin, "{EMPTY_VISIT}").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().starts_with(r#"{"id":"empty""#));
    while writeln!(stdin, "{EMPTY_VISIT}").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn what_import_prints_score_reads() {
    let csv = "user,session,keyname,timepress,timerelease\n4,0,a,0,90\n4,0,b,x,1\n4,1,b,0,70\n";
    let imported = run(&["import", "monaco", "."], csv);
    assert_eq!(imported.status, Some(1));
    assert!(imported.stderr.contains("input.csv: line 3: column 4"));
    let scored = run(&["score", "-"], imported.stdout);
    assert_eq!(
        scored.column("id"),
        json!(["monaco/4/input/0", "monaco/4/input/1"])
    );
}

#[test]
fn lines_of_one_site_are_judged_among_each_other_and_a_bad_time_is_named() {
    let visit = run(&["gym", "--family", "person-like", "--count", "1"], "");
    let line = |site: Value, time: Value| {
        let mut trace: Value = serde_json::from_str(&visit.stdout).unwrap();
        (trace["site"], trace["time"]) = (site, time);
        format!("{trace}\n")
    };
    let shop = line(json!("shop"), json!("2027-01-31T09:30:00Z"));
    let others = [
        line(json!("shop"), json!(17)),
        line(json!("blog"), Value::Null),
        line(Value::Null, Value::Null),
    ];
    let ran = run(&["score", "-"], shop.repeat(4) + &others.concat());
    assert_eq!(ran.status, Some(1));
    let error = "error: line 5: time: \"17\" is not an RFC 3339 time";
    assert!(ran.stderr.starts_with(error), "{}", ran.stderr);
    let gives = |code| Vec::from_iter(ran.stdout.lines().map(|line| line.contains(code)));
    assert_eq!(
        gives("behaviour_copied"),
        [false, true, true, true, false, false]
    );
    assert_eq!(
        gives("campaign_strokes"),
        [false, false, false, true, false, false]
    );
    assert_eq!(gives(r#""ties":["strokes"]"#), gives("campaign_strokes"));
}

#[test]
fn a_copy_keeps_the_events_but_not_their_places_or_times() {
    let original = run(&["gym", "--family", "person-like", "--count", "1"], "");
    let copy_by = |seed| {
        run(
            &["gym", "--copies-of", "-", "--seed", seed],
            &original.stdout,
        )
    };
    let copy = copy_by("1");
    assert_eq!(copy.column("id"), json!(["gym/person-like/1/0/jittered"]));
    assert_eq!(copy.column("label"), json!(["bot"]));
    let values = |ran: &Ran, name: &str| -> Vec<Value> {
        let events = ran.column("events")[0].as_array().unwrap().clone();
        events.iter().map(|event| event[name].clone()).collect()
    };
    assert_eq!(values(&copy, "type"), values(&original, "type"));
    assert_ne!(values(&copy, "x"), values(&original, "x"));
    assert_ne!(values(&copy, "t"), values(&original, "t"));
    assert_eq!(copy.stdout, copy_by("1").stdout);
    assert_ne!(copy.stdout, copy_by("2").stdout);
}

#[test]
fn the_gyms_traces_are_scored_as_they_are_printed() {
    let bots = run(&["gym", "--family", "stock,even", "--count", "2"], "");
    let scored = run(&["score", "-"], bots.stdout);
    assert_eq!(scored.column("id")[2], "gym/even/1/0");
    let risks = scored.column("risk");
    assert_eq!(
        risks
            .as_array()
            .unwrap()
            .iter()
            .filter(|risk| risk.as_u64().unwrap() > 50)
            .count(),
        4
    );
}

#[test]
fn train_says_why_it_cannot_fit() {
    let bots = run(&["gym", "--family", "even"], "").stdout;
    let cases = [
        (
            &["train", "input.csv"][..],
            bots.as_str(),
            "no trace is labelled \"human\"",
        ),
        (
            &["train", "input.csv"],
            "\n{\"id\":1}",
            "input.csv: line 2: missing field `events`",
        ),
        (&["train", "--corpus", "."], "", "holds no unpacked corpus"),
        (
            &["train", "--out", "no/such/folder/m"],
            "",
            "cannot write no/such/folder/m",
        ),
    ];
    for (arguments, input, cause) in cases {
        let ran = run(arguments, input);
        assert_eq!(ran.status, Some(1));
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn eval_prints_a_table_and_writes_a_report() {
    let folder = tempfile::tempdir().unwrap();
    let report = folder.path().join("report.html");
    let ran = run(
        &["eval", "--bots", "3", "--report", report.to_str().unwrap()],
        "",
    );
    assert_eq!(ran.status, Some(0));
    let stock = ran
        .stdout
        .lines()
        .find(|line| line.starts_with("| stock"))
        .unwrap();
    assert!(stock.contains("3 (100.00%)"), "{stock}");
    assert!(ran.stderr.contains("no person was measured"));
    assert!(
        std::fs::read_to_string(report)
            .unwrap()
            .contains("pointer_dynamics")
    );
}
