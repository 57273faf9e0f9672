mod events;
mod states;
mod views;
mod visits;

use jiff::Timestamp;
use serde_json::{Value, json};

use crate::support::{Reply, Server, Site};

const SIGNUP_UNIX_MS: i64 = 1_700_000_000_000;

pub struct Backend<'a>(pub &'a Server, pub &'a Site);

impl Backend<'_> {
    fn call(&self, method: &str, path: &str, body: Value) -> Reply {
        let body = match body {
            Value::Null => String::new(),
            body => body.to_string(),
        };
        let headers = [("authorization", &*self.1.bearer())];
        self.0.send(method, path, &headers, body.as_bytes())
    }

    pub fn post(&self, events: &[Value]) -> Reply {
        self.call("POST", "/v1/events", json!({ "events": events }))
    }

    pub fn get(&self, id: &str) -> Reply {
        self.call("GET", &format!("/v1/accounts/{id}"), Value::Null)
    }
}

fn event(account: &str, kind: &str, after_ms: i64) -> Value {
    let time = Timestamp::from_millisecond(SIGNUP_UNIX_MS + after_ms).unwrap();
    json!({
        "id": format!("{account} {kind} {after_ms}"), "account": account, "type": kind,
        "time": time.to_string(), "endpoint": "/v1/generate?key=canary", "status": 200,
        "ip": "203.0.113.7",
    })
}

/// A signup, and from `first_ms` after it a call every two seconds.
pub fn script(account: &str, first_ms: i64) -> Vec<Value> {
    let calls = (0..60).map(|n| event(account, "api_call", first_ms + 2000 * n));
    calls.chain([event(account, "signup", 0)]).collect()
}

fn codes(account: &Value) -> Vec<&str> {
    let reasons = account["reasons"].as_array().unwrap().iter();
    reasons.map(|it| it["code"].as_str().unwrap()).collect()
}
