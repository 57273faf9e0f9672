use kinesic_lab::trace::{EventType, Trace, TraceEvent};

#[test]
fn unknown_and_null_properties_are_absent() {
    let line = r#"{"id":"a","label":"unsure","enroll":null,"extra":[1],"events":[
        {"t":1,"type":"keydown","key":null,"chars":null,"movementX":{}},{"t":2,"type":"wheel"}]}"#;
    let events = vec![
        TraceEvent::new(1.0, EventType::KeyDown),
        TraceEvent::new(2.0, EventType::Other),
    ];
    assert_eq!(
        Trace::from_line(line).unwrap(),
        Trace {
            id: "a".into(),
            events,
            ..Trace::default()
        }
    );
}

#[test]
fn numbers_serve_as_names_and_the_id_keeps_its_type() {
    let line =
        r#"{"id":7,"person":17,"events":[{"t":1,"type":"submit","chars":2.0,"filled":["a","b"]}]}"#;
    assert_eq!(
        serde_json::to_string(&Trace::from_line(line).unwrap()).unwrap(),
        r#"{"id":7,"person":"17","events":[{"t":1.0,"type":"submit","chars":2,"filled":2}]}"#
    );
}

#[test]
fn a_bad_line_names_its_cause() {
    for (line, cause) in [
        (r#"{"id":1}"#, "missing field `events`"),
        (
            r#"{"id":1,"events":[{"type":"click"}]}"#,
            "events[0]: missing field `t`",
        ),
        (
            r#"{"id":1,"events":[{"t":1e999,"type":"click"}]}"#,
            "out of range",
        ),
        (
            r#"{"id":1,"events":[{"t":1,"type":"input","chars":-1}]}"#,
            "events[0].chars: -1.0 is not a whole number",
        ),
        (r#"{"id":1,"events":["#, "EOF"),
        ("[]", "expected a JSON object"),
    ] {
        let error = Trace::from_line(line).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
