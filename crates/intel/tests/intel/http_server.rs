//! An HTTP server whose replies a test sets, byte for byte if need be.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone)]
pub struct HttpServer {
    pub port: u16,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    replies: HashMap<String, Vec<u8>>,
    requests: Vec<String>,
}

impl HttpServer {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            port: listener.local_addr().unwrap().port(),
            state: Arc::default(),
        };
        let shared = server.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let shared = shared.clone();
                thread::spawn(move || shared.answer(stream));
            }
        });
        server
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://127.0.0.1:{}{path}", self.port)
    }

    pub fn serve(&self, path: &str, body: impl AsRef<[u8]>) {
        let body = body.as_ref();
        self.reply(
            path,
            &format!("200 OK\r\nContent-Length: {}", body.len()),
            body,
        );
    }

    pub fn reply(&self, path: &str, head: &str, body: &[u8]) {
        let head = format!("HTTP/1.1 {head}\r\nConnection: close\r\n\r\n");
        self.set(path, [head.as_bytes(), body].concat());
    }

    /// Accepts the request and never answers.
    pub fn hang(&self, path: &str) {
        self.set(path, Vec::new());
    }

    pub fn requests(&self) -> Vec<String> {
        self.state.lock().unwrap().requests.clone()
    }

    fn set(&self, path: &str, reply: Vec<u8>) {
        self.state
            .lock()
            .unwrap()
            .replies
            .insert(path.into(), reply);
    }

    fn answer(&self, mut stream: TcpStream) -> Option<()> {
        let lines = BufReader::new(&stream).lines().map_while(Result::ok);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let path = head.first()?.split(' ').nth(1)?;
        let reply = {
            let mut state = self.state.lock().unwrap();
            state.requests.push(path.into());
            state.replies.get(path).cloned()
        };
        match reply.as_deref() {
            Some([]) => stream.read(&mut [0]).map(drop),
            Some(reply) => stream.write_all(reply),
            None => stream.write_all(b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n"),
        }
        .ok()
    }
}
