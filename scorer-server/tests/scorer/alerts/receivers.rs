//! A webhook receiver and a mail server, on loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use serde_json::Value;
use ureq::http::{HeaderMap, HeaderName};

use crate::support::wait_for;

pub struct Receiver<T> {
    pub port: u16,
    got: Arc<Mutex<Vec<T>>>,
}

#[derive(Clone)]
pub struct Hook {
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl<T: Clone + Send + 'static> Receiver<T> {
    fn listen(
        talk: impl Fn(BufReader<TcpStream>, &Mutex<Vec<T>>) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let (got, talk) = (Arc::new(Mutex::default()), Arc::new(talk));
        let shared = got.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (got, talk) = (shared.clone(), talk.clone());
                thread::spawn(move || talk(BufReader::new(stream), &got));
            }
        });
        Self { port, got }
    }

    pub fn got(&self) -> Vec<T> {
        self.got.lock().unwrap().clone()
    }

    #[track_caller]
    pub fn wait(&self, count: usize) -> Vec<T> {
        wait_for("a message", || {
            Some(self.got()).filter(|got| got.len() >= count)
        })
    }
}

impl Receiver<Hook> {
    pub fn accepting() -> Self {
        Self::http(|_| Some("204 No Content".into()))
    }

    /// `answer` is given the number of earlier requests. It returns a status, with any headers,
    /// or `None` to keep the sender waiting.
    pub fn http(answer: impl Fn(usize) -> Option<String> + Send + Sync + 'static) -> Self {
        Self::listen(move |mut stream, got| {
            let hook = Hook::read(&mut stream)?;
            let mut got = got.lock().unwrap();
            let answer = answer(got.len());
            got.push(hook);
            drop(got);
            let Some(answer) = answer else {
                return stream.read_to_end(&mut Vec::new()).map(drop);
            };
            let head = "connection: close\r\ncontent-length: 0";
            write!(stream.get_mut(), "HTTP/1.1 {answer}\r\n{head}\r\n\r\n")
        })
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/hook", self.port)
    }

    pub fn alerts(&self) -> Vec<Value> {
        self.got().iter().flat_map(Hook::alerts).collect()
    }
}

impl Receiver<String> {
    /// Keeps each mail with its recipient line, and refuses those for `nobody`.
    pub fn smtp() -> Self {
        Self::listen(|mut stream, got| {
            let mut mail = String::new();
            stream.get_mut().write_all(b"220 ready\r\n")?;
            loop {
                let answer = match line(&mut stream)?.as_str() {
                    to if to.starts_with("RCPT TO:<nobody") => "550 nobody@shop.example is unknown",
                    to if to.starts_with("RCPT") => {
                        mail += &format!("{to}\n");
                        "250 ok"
                    }
                    "DATA" => {
                        stream.get_mut().write_all(b"354 go on\r\n")?;
                        while let Some(line) = Some(line(&mut stream)?).filter(|it| it != ".") {
                            mail += &format!("{line}\n");
                        }
                        got.lock().unwrap().push(std::mem::take(&mut mail));
                        "250 queued"
                    }
                    "QUIT" => "221 bye",
                    _ => "250 ok",
                };
                write!(stream.get_mut(), "{answer}\r\n")?;
            }
        })
    }
}

impl Hook {
    fn read(stream: &mut BufReader<TcpStream>) -> io::Result<Self> {
        let mut headers = HeaderMap::new();
        line(stream)?;
        while let Some((name, value)) = line(stream)?.split_once(": ") {
            headers.insert(name.parse::<HeaderName>().unwrap(), value.parse().unwrap());
        }
        let length = headers.get("content-length").map(|it| it.to_str().unwrap());
        let mut body = vec![0; length.map_or(0, |it| it.parse().unwrap())];
        stream.read_exact(&mut body)?;
        Ok(Self { headers, body })
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    pub fn alerts(&self) -> Vec<Value> {
        self.json()["data"]["alerts"].as_array().unwrap().clone()
    }

    pub fn id(&self) -> &str {
        self.headers["webhook-id"].to_str().unwrap()
    }
}

fn line(stream: &mut BufReader<TcpStream>) -> io::Result<String> {
    let mut line = String::new();
    match stream.read_line(&mut line)? {
        0 => Err(io::ErrorKind::UnexpectedEof.into()),
        _ => Ok(line.trim_end_matches("\r\n").into()),
    }
}
