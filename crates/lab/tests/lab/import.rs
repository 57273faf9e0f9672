use kinesic_lab::import::Corpus;
use kinesic_lab::trace::{Label, Trace};
use serde_json::{Value, json};

/// Imports a folder of `files`, into traces and the causes of errors.
fn import(corpus: Corpus, files: &[(&str, &str)]) -> (Vec<Trace>, Vec<String>) {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let (mut traces, mut errors) = (Vec::new(), Vec::new());
    for found in corpus.traces(root.path()) {
        found.map_or_else(|error| errors.push(error.cause), |trace| traces.push(trace));
    }
    (traces, errors)
}

fn clean(corpus: Corpus, files: &[(&str, &str)]) -> Vec<Trace> {
    let (traces, errors) = import(corpus, files);
    assert_eq!(errors, [""; 0]);
    traces
}

/// One property of every event.
fn column(trace: &Trace, name: &str) -> Value {
    trace
        .events
        .iter()
        .map(|event| json!(event)[name].clone())
        .collect()
}

fn ids(traces: &[Trace]) -> Vec<String> {
    traces.iter().map(|trace| trace.id.to_string()).collect()
}

#[test]
fn kmt_gives_dom_keys_an_upright_y_and_no_invented_event() {
    let keys = [
        ("shift", true),
        ("shift", true),
        ("m", true),
        ("shift", false),
        ("capslock", true),
        ("k", true),
        ("numpad4", true),
        ("tab", false),
    ];
    let keys = Vec::from_iter((1..).zip(keys).map(|(n, (key, down))| {
        let event = if down { "pressed" } else { "released" };
        json!({"Key": key, "Event": event, "Input Box": "Name", "Epoch": format!("1600000000.{n}")})
    }));
    let mouse = json!([{"Event": "left press", "Coordinates": [30.0, 99.99999999999999], "Epoch": "1600000000.0"}, {"false_enters": 0}]);
    let fill = json!({"key_events": keys, "mouse_events": mouse});
    let card =
        json!({"true_data": {"test_10": fill, "test_2": fill}, "false_data": {"test_1": fill}});
    let traces = clean(
        Corpus::Kmt,
        &[("raw_kmt_user_0003.json", &format!("\u{feff}{card}"))],
    );

    assert_eq!(
        ids(&traces),
        ["kmt/0003/owner/2", "kmt/0003/owner/10", "kmt/0003/other/1"]
    );
    let other = &traces[2];
    assert_eq!(
        [other.person.as_deref(), other.account.as_deref()],
        [Some("kmt/0003"); 2]
    );
    assert_eq!(
        column(other, "key"),
        json!([
            null, "Shift", "Shift", "M", "Shift", "CapsLock", "K", "4", "Tab"
        ])
    );
    let events = &other.events;
    assert_eq!(
        (events[0].y, events[0].t, events[8].t),
        (Some(600.0), 1_000.0, 1_800.0)
    );
    assert_eq!((events[1].repeat, events[2].repeat), (None, Some(true)));
    assert_eq!(
        (events[6].shift_key, events[6].caps_lock),
        (Some(false), Some(true))
    );
    assert_eq!(events[7].code.as_deref(), Some("Numpad4"));
}

#[test]
fn sapimouse_joins_one_persons_two_folders() {
    let csv = "client timestamp,button,state,x,y\r\n500,NoButton,Move,1,2\r\n520,Right,Pressed,1,2\r\n530,Right,Drag,3,2\r\n";
    let traces = clean(
        Corpus::Sapimouse,
        &[("user5.1/a.csv", csv), ("user5.2/a.csv", csv)],
    );
    assert_eq!(ids(&traces), ["sapimouse/user5/a.1", "sapimouse/user5/a.2"]);
    assert_eq!(traces[0].person, traces[1].person);
    assert_eq!(
        column(&traces[0], "type"),
        json!(["pointermove", "pointerdown", "pointermove"])
    );
    assert_eq!(column(&traces[0], "button"), json!([null, 2, null]));
}

#[test]
fn delbot_scales_shares_of_the_screen_and_keeps_touch_as_touch() {
    let traces = clean(
        Corpus::Delbot,
        &[
            (
                "circles_bot_x/a.txt",
                "resolution:1000,800\n0,Pressed,0.5,0.25\n",
            ),
            (
                "circles_human_tel/b.txt",
                "resolution:400,700\n0,PressedTouch,7,9\n5,ReleasedTouch,NaN,NaN\n5,Released,7,9",
            ),
        ],
    );
    assert_eq!(
        [traces[0].label, traces[1].label],
        [Some(Label::Bot), Some(Label::Human)]
    );
    assert_eq!(
        (traces[0].events[0].x, traces[0].events[0].y),
        (Some(500.0), Some(200.0))
    );
    assert_eq!(column(&traces[1], "pointerType"), json!(["touch", "touch"]));
    assert_eq!(column(&traces[1], "x"), json!([7.0, null]));
}

#[test]
fn monaco_gives_a_trace_a_session_and_reads_on_past_a_bad_row() {
    let csv = "user,session,keyname,timepress,timerelease\n0,0,shift,0,90\n0,0,x,soon,9\n0,0,slash,50,120\n0,1,space,0,70";
    let (traces, errors) = import(Corpus::Monaco, &[("free.csv", csv), ("LICENSE", "text")]);
    assert_eq!(errors, ["line 3: column 4 is not a usable number"]);
    assert_eq!(ids(&traces), ["monaco/0/free/0", "monaco/0/free/1"]);
    assert_eq!(
        column(&traces[0], "key"),
        json!(["Shift", "?", "Shift", "/"])
    );
}

#[test]
fn aalto_trusts_the_key_code_and_skips_broken_rows() {
    let text = "PARTICIPANT_ID,TEST_SECTION_ID,SENTENCE,PRESS_TIME,RELEASE_TIME,LETTER,KEYCODE\n\
        4,8,\"Hi,100,150,H,72\n4,8,\"Hi,200,190,o,73\n4,8,broken\n4,9,Ok,900,900,,229";
    let traces = clean(
        Corpus::Aalto,
        &[
            ("files/4_keystrokes.txt", &text.replace(',', "\t")),
            ("readme.txt", ""),
        ],
    );
    assert_eq!(ids(&traces), ["aalto/4/8", "aalto/4/9"]);
    assert_eq!(column(&traces[0], "key"), json!(["H", "H", "i"]));
    assert_eq!(
        column(&traces[1], "key"),
        json!(["Unidentified", "Unidentified"])
    );
}

#[test]
fn cmu_rebuilds_times_from_intervals_in_seconds() {
    let keys = [
        "period", "t", "i", "e", "five", "Shift.r", "o", "a", "n", "l", "Return",
    ];
    let holds = keys.map(|key| format!("H.{key}")).join(",");
    let gaps =
        Vec::from_iter(keys.windows(2).map(|pair| format!("DD.{}", pair.join(".")))).join(",");
    let csv = format!(
        "subject,sessionIndex,rep,{holds},{gaps}\ns2,1,3{}{}",
        ",0.05".repeat(11),
        ",0.2".repeat(10)
    );
    let traces = clean(Corpus::Cmu, &[("all.csv", &csv)]);
    assert_eq!(ids(&traces), ["cmu/s2/1/3"]);
    let events = &traces[0].events;
    assert_eq!([1, 2, 21].map(|n| events[n].t), [1_050.0, 1_200.0, 3_050.0]);
    assert_eq!(
        (events[10].key.as_deref(), events[10].shift_key),
        (Some("R"), None)
    );
}

#[test]
fn the_wrong_folder_or_file_is_named_as_such() {
    assert_eq!(
        import(Corpus::Kmt, &[("a.csv", "")]).1,
        ["it holds no *.json file"]
    );
    assert_eq!(
        import(Corpus::Cmu, &[("a.csv", "x,y")]).1,
        ["its first line has no column `subject`"]
    );
    let header = [("a.txt", "resolution:800,600")];
    assert_eq!(import(Corpus::Delbot, &header).1, ["it holds no recording"]);
}

#[test]
fn corpora_of_traces_are_found_by_name_and_keep_their_side_of_the_split() {
    let root = tempfile::tempdir().unwrap();
    let write = |path: &str, id: &str, label: &str, person: &str| {
        let line = serde_json::json!({"id": id, "label": label, "person": person, "events": []});
        std::fs::write(root.path().join(path), line.to_string()).unwrap();
    };
    std::fs::create_dir(root.path().join("tools")).unwrap();
    write("agents.jsonl", "1", "bot", "skyvern-007");
    write("tools/a.jsonl", "tools/fit/1", "bot", "tools/a+b/card");
    write("tools/b.jsonl", "tools/test/1", "bot", "tools/a+b/card");
    write("unknown.jsonl", "1", "human", "1");
    let traces = kinesic_lab::import::corpora_in(root.path())
        .into_iter()
        .flatten();
    let recordings =
        traces.filter_map(|trace| kinesic_lab::recordings::Recording::new(trace.unwrap()));
    let found = Vec::from_iter(recordings.map(|it| format!("{} {}", it.person, it.fold.is_some())));
    assert_eq!(
        found,
        [
            "agents/skyvern false",
            "tools/a+b/card true",
            "tools/a+b/card false"
        ]
    );
}

#[test]
fn a_bad_line_in_a_corpus_of_traces_is_named() {
    let root = tempfile::tempdir().unwrap();
    std::fs::write(
        root.path().join("swipe.jsonl"),
        "{\"id\":1,\"events\":[]}\n[]\n",
    )
    .unwrap();
    let mut traces = kinesic_lab::import::corpora_in(root.path())
        .into_iter()
        .flatten();
    let error = traces.find_map(Result::err).unwrap().to_string();
    assert!(error.contains("swipe.jsonl: line 2"), "{error}");
}
