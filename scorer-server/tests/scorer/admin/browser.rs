//! An operator's browser, as far as cookies and CSRF tokens go.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Output, Stdio};

use crate::support::{Home, Reply, Server};

pub const PASSWORD: &str = "correct horse ünïcode";

#[derive(Clone)]
pub struct Browser<'a> {
    pub server: &'a Server,
    pub cookies: BTreeMap<String, String>,
    pub headers: Vec<(&'a str, &'a str)>,
    /// From the latest page that had one.
    pub csrf: String,
}

/// Runs `kinesic user …` with this on its standard input.
pub fn user(home: &Home, args: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = home.command(&[&["user"], args].concat());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // It may refuse its arguments before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

pub fn add_user(home: &Home, name: &str, flags: &[&str]) {
    let output = user(home, &[&["add", name], flags].concat(), PASSWORD);
    assert!(output.status.success(), "{output:?}");
}

/// The value of a page's input.
pub fn field<'a>(page: &'a Reply, name: &str) -> Option<&'a str> {
    let (_, rest) = page
        .text()
        .split_once(&format!(r#"name="{name}" value=""#))?;
    rest.split('"').next()
}

#[track_caller]
pub fn assert_says(page: &Reply, words: &str) {
    assert!(
        page.text().contains(words),
        "no {words:?} in {} {}",
        page.status,
        page.text()
    );
}

impl<'a> Browser<'a> {
    pub fn new(server: &'a Server) -> Self {
        Self {
            server,
            cookies: BTreeMap::new(),
            headers: Vec::new(),
            csrf: String::new(),
        }
    }

    /// A new user, named for their role at the site `shop`, logged in.
    pub fn of(home: &Home, server: &'a Server, role: &str) -> Self {
        add_user(home, role, &["--role", role, "--site", "shop"]);
        Self::logged_in(server, role)
    }

    pub fn logged_in(server: &'a Server, name: &str) -> Self {
        let mut browser = Self::new(server);
        assert_eq!(browser.log_in(name, PASSWORD).status, 303);
        assert!(browser.is_logged_in());
        browser
    }

    pub fn log_in(&mut self, name: &str, password: &str) -> Reply {
        self.get("/login");
        self.post("/login", &[("name", name), ("password", password)])
    }

    pub fn is_logged_in(&mut self) -> bool {
        self.get("/password").status == 200
    }

    /// `path` follows `/admin`.
    pub fn get(&mut self, path: &str) -> Reply {
        self.send("GET", path, &[])
    }

    pub fn post(&mut self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.send("POST", path, fields)
    }

    pub fn send(&mut self, method: &str, path: &str, fields: &[(&str, &str)]) -> Reply {
        let mut form = url::form_urlencoded::Serializer::new(String::new());
        if method != "GET" {
            form.extend_pairs(fields).append_pair("csrf", &self.csrf);
        }
        let cookies = Vec::from_iter(self.cookies.values().map(String::as_str)).join("; ");
        let headers = [&self.headers[..], &[("cookie", &cookies)]].concat();
        let reply = (self.server).send(
            method,
            &format!("/admin{path}"),
            &headers,
            form.finish().as_bytes(),
        );
        for line in reply.headers("set-cookie") {
            let pair = line.split(';').next().unwrap();
            self.cookies
                .insert(pair.split('=').next().unwrap().into(), pair.into());
        }
        if let Some(csrf) = field(&reply, "csrf") {
            self.csrf = csrf.into();
        }
        reply
    }
}
