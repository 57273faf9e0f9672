//! A client that holds each request and reply against the document.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Reply, Server, Site};

const JSON: &str = "application/json";

pub struct Caller<'a> {
    pub document: Value,
    server: &'a Server,
    bearer: String,
    /// The ids of the operations that have succeeded.
    called: BTreeSet<String>,
}

impl<'a> Caller<'a> {
    pub fn new(server: &'a Server, site: &Site) -> Self {
        Self {
            document: server.send("GET", "/openapi.json", &[], b"").ok(),
            server,
            bearer: site.bearer(),
            called: BTreeSet::new(),
        }
    }

    /// Method, path and description.
    pub fn operations(&self) -> Vec<(String, String, Value)> {
        let mut all = Vec::new();
        for (path, item) in self.document["paths"].as_object().unwrap() {
            for (method, operation) in item.as_object().unwrap() {
                all.push((method.to_uppercase(), path.clone(), operation.clone()));
            }
        }
        all
    }

    pub fn get(&mut self, path: &str) -> Value {
        self.call("GET", path, &self.bearer.clone(), b"").ok()
    }

    pub fn post(&mut self, path: &str, body: Value) -> Value {
        self.send("POST", path, body)
    }

    pub fn send(&mut self, method: &str, path: &str, body: Value) -> Value {
        let operation = self.operation(method, path);
        self.check(&operation["requestBody"]["content"][JSON]["schema"], &body);
        let reply = self.call(
            method,
            path,
            &self.bearer.clone(),
            body.to_string().as_bytes(),
        );
        assert!(reply.status < 300, "{path}: {}", reply.json());
        reply.json()
    }

    pub fn call(&mut self, method: &str, path: &str, bearer: &str, body: &[u8]) -> Reply {
        let reply = (self.server).send(method, path, &[("authorization", bearer)], body);
        let (operation, status) = (self.operation(method, path), reply.status);
        let response = operation["responses"].get(status.to_string());
        let response = response.unwrap_or_else(|| panic!("{method} {path} lacks {status}"));
        if !reply.body.is_empty() {
            let kind = reply.header("content-type").split(';').next().unwrap();
            let content = response["content"].get(kind);
            let content = content.unwrap_or_else(|| panic!("{method} {path} lacks {kind}"));
            if let Some(schema) = content.get("schema") {
                self.check(schema, &reply.json());
            }
        }
        if status < 300 {
            self.called.insert(operation["operationId"].to_string());
        }
        reply
    }

    pub fn assert_all_were_called(&self) {
        for (method, path, operation) in self.operations() {
            let mut responses = operation["responses"].as_object().unwrap().values();
            let has_schema = responses.any(|it| it["content"][JSON].get("schema").is_some());
            let was_called = self.called.contains(&operation["operationId"].to_string());
            assert!(
                was_called || !has_schema,
                "this test must call {method} {path}"
            );
        }
    }

    fn operation(&self, method: &str, path: &str) -> Value {
        let parts = Vec::from_iter(path.split('/'));
        let fits = |pattern: &str| {
            let mut pairs = pattern.split('/').zip(&parts);
            pattern.split('/').count() == parts.len()
                && pairs.all(|(wanted, part)| wanted == *part || wanted.starts_with('{'))
        };
        let found = (self.operations().into_iter()).find(|it| it.0 == method && fits(&it.1));
        found.unwrap_or_else(|| panic!("no {method} {path}")).2
    }

    fn check(&self, schema: &Value, value: &Value) {
        let mut root = json!({ "allOf": [schema], "components": self.document["components"] });
        close(&mut root);
        root["unevaluatedProperties"] = false.into();
        let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
        compiler.enable_format_assertions();
        compiler.add_resource("urn:schema", root).unwrap();
        let compiled = compiler.compile("urn:schema", &mut schemas).unwrap();
        if let Err(error) = schemas.validate(value, compiled) {
            panic!("{error:#}\n{value}");
        }
    }
}

/// The document lets later versions add fields. This version must describe all of its own.
fn close(schema: &mut Value) {
    let forbid = |member: &mut Value| {
        if member.is_object() && *member != json!({}) && *member != json!({ "type": "object" }) {
            member["unevaluatedProperties"] = false.into();
        }
    };
    match schema {
        Value::Array(items) => items.iter_mut().for_each(close),
        Value::Object(keywords) => {
            for (keyword, value) in keywords {
                close(value);
                match (keyword.as_str(), value) {
                    ("properties", Value::Object(fields)) => fields.values_mut().for_each(forbid),
                    ("items" | "additionalProperties", member) => forbid(member),
                    _ => {}
                }
            }
        }
        _ => {}
    }
}
