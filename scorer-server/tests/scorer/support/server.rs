//! A `kinesic serve` process, and an HTTP client for it.

use std::io::Write;
use std::net::TcpStream;
use std::process::{Child, Command, ExitStatus};

use serde_json::{Value, json};
use tempfile::NamedTempFile;
use ureq::http::{HeaderMap, Request};

use super::{ORIGIN, PATIENCE, Site, wait_for};

/// Dropping it is `kill -9`.
pub struct Server {
    pub address: String,
    process: Child,
    log: NamedTempFile,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
    headers: HeaderMap,
}

impl Server {
    pub fn spawn(command: &mut Command) -> Self {
        let log = NamedTempFile::new().unwrap();
        let mut server = Self {
            address: String::new(),
            process: command.stderr(log.reopen().unwrap()).spawn().unwrap(),
            log,
        };
        server.address = wait_for("the scorer to listen", || {
            let exit = server.process.try_wait().unwrap();
            assert_eq!(exit, None, "{}", server.log());
            server.log().lines().find_map(|line| {
                let line: Value = serde_json::from_str(line).ok()?;
                line["address"].as_str().map(String::from)
            })
        });
        server
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }

    pub fn pid(&self) -> u32 {
        self.process.id()
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.process.id());
        let status = Command::new("sh").args(["-c", &script]).status();
        assert!(status.unwrap().success());
    }

    pub fn exit(&mut self) -> ExitStatus {
        wait_for("the scorer to exit", || self.process.try_wait().unwrap())
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        self.try_send(method, path, headers, body).unwrap()
    }

    pub fn try_send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Result<Reply, ureq::Error> {
        call(&self.address, method, path, headers, body)
    }

    /// A connection on which `start` has been written, for requests that no client would make.
    pub fn begin(&self, start: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        stream
    }

    pub fn post_as_page(&self, path: &str, body: &[u8]) -> Reply {
        self.send("POST", path, &[("origin", ORIGIN)], body)
    }

    pub fn post_assess(&self, site: &Site, body: &[u8]) -> Reply {
        self.send(
            "POST",
            "/v1/assess",
            &[("authorization", &site.bearer())],
            body,
        )
    }

    pub fn assess(&self, site: &Site, token: &str) -> Value {
        self.assess_with(site, json!({ "token": token, "action": "signup" }))
    }

    pub fn assess_with(&self, site: &Site, request: Value) -> Value {
        self.post_assess(site, request.to_string().as_bytes()).ok()
    }

    pub fn report(&self, site: &Site, verdict: &Value, outcome: Value) -> Reply {
        let id = verdict["id"].as_str().unwrap();
        let path = format!("/v1/assessments/{id}/outcome");
        let headers = [("authorization", &*site.bearer())];
        self.send("POST", &path, &headers, outcome.to_string().as_bytes())
    }

    pub fn stored(&self, site: &Site, verdict: &Value) -> Reply {
        let path = format!("/v1/assessments/{}", verdict["id"].as_str().unwrap());
        self.send("GET", &path, &[("authorization", &site.bearer())], b"")
    }
}

pub fn call(
    address: &str,
    method: &str,
    path: &str,
    headers: &[(&str, &str)],
    body: &[u8],
) -> Result<Reply, ureq::Error> {
    let url = format!("http://{address}{path}");
    let mut request = Request::builder().method(method).uri(url);
    for (name, value) in headers {
        request = request.header(*name, *value);
    }
    let config = ureq::config::Config::builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .proxy(None)
        .timeout_global(Some(PATIENCE));
    let response = config.build().new_agent().run(request.body(body)?)?;
    let (head, mut body) = response.into_parts();
    Ok(Reply {
        status: head.status.as_u16(),
        body: body.read_to_vec()?,
        headers: head.headers,
    })
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Site {
    pub fn bearer(&self) -> String {
        format!("Bearer {}", self.secret)
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    pub fn headers(&self, name: &str) -> Vec<&str> {
        let values = self.headers.get_all(name).iter();
        values.map(|value| value.to_str().unwrap()).collect()
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.body).unwrap()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    pub fn ok(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.json());
        self.json()
    }

    /// Checks the form that every error has, and gives its status and code, as in "404 not_found".
    #[track_caller]
    pub fn problem(&self) -> String {
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert_eq!(self.header("access-control-allow-origin"), "*");
        let problem = self.json();
        assert_eq!(problem["status"], self.status);
        assert!(problem["detail"].as_str().unwrap().ends_with('.'));
        format!("{} {}", self.status, problem["code"].as_str().unwrap())
    }
}
