//! The least of an HTTP/1.1 client, because it shares its cores with what it measures.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

const PATIENCE: Duration = Duration::from_secs(60);

/// As it goes on the wire.
#[derive(Clone)]
pub struct Request(Vec<u8>);

pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
}

pub struct Connection {
    stream: TcpStream,
    buffer: Vec<u8>,
}

impl Request {
    pub fn post(path: &str, headers: &[(&str, &str)], body: &[u8]) -> Self {
        let length = body.len();
        let mut head =
            format!("POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n");
        for (name, value) in headers {
            head.extend([name, ": ", value, "\r\n"]);
        }
        Self([head.as_bytes(), b"\r\n", body].concat())
    }
}

impl Reply {
    /// The body, unless the request was refused.
    pub fn ok(&self) -> Result<&[u8]> {
        let Self { status, body } = self;
        let text = || String::from_utf8_lossy(body);
        ensure!(*status == 200, "a request got {status}: {}", text());
        Ok(body)
    }
}

impl Connection {
    pub fn open(address: SocketAddr) -> Result<Self> {
        let stream = TcpStream::connect(address)?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let buffer = Vec::new();
        Ok(Self { stream, buffer })
    }

    pub fn send(&mut self, request: &Request) -> Result<Reply> {
        self.stream.write_all(&request.0)?;
        self.buffer.clear();
        let mut piece = [0; 4096];
        loop {
            let read = self.stream.read(&mut piece).context("no reply came")?;
            ensure!(read > 0, "the server closed a connection");
            self.buffer.extend(piece.iter().take(read));
            if let Some(reply) = parse(&self.buffer)? {
                return Ok(reply);
            }
        }
    }
}

/// `None` until it is whole.
fn parse(bytes: &[u8]) -> Result<Option<Reply>> {
    let mut headers = [httparse::EMPTY_HEADER; 32];
    let mut head = httparse::Response::new(&mut headers);
    let httparse::Status::Complete(head_bytes) = head.parse(bytes)? else {
        return Ok(None);
    };
    let rest = bytes.get(head_bytes..).unwrap_or_default();
    let length = (head.headers.iter()).find(|it| it.name.eq_ignore_ascii_case("content-length"));
    let body = match length {
        Some(length) => (rest.get(..str::from_utf8(length.value)?.parse()?)).map(Vec::from),
        None => unchunked(rest)?,
    };
    let status = head.code.unwrap_or_default();
    Ok(body.map(|body| Reply { status, body }))
}

fn unchunked(mut rest: &[u8]) -> Result<Option<Vec<u8>>> {
    let mut body = Vec::new();
    while let httparse::Status::Complete((start, size)) =
        (httparse::parse_chunk_size(rest).ok()).context("a reply has no length")?
    {
        let end = start.saturating_add(usize::try_from(size)?);
        let Some((chunk, after)) = rest.get(start..end).zip(rest.get(end.saturating_add(2)..))
        else {
            break;
        };
        if chunk.is_empty() {
            return Ok(Some(body));
        }
        body.extend(chunk);
        rest = after;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn a_reply_is_read_only_once_it_is_whole() {
        for reply in [
            &b"HTTP/1.1 403 No\r\ncontent-length: 5\r\n\r\nhello"[..],
            b"HTTP/1.1 403 No\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhe\r\n3\r\nllo\r\n0\r\n\r\n",
        ] {
            assert!((0..reply.len()).all(|end| parse(&reply[..end]).unwrap().is_none()));
            let reply = parse(reply).unwrap().unwrap();
            assert_eq!((reply.status, &*reply.body), (403, &b"hello"[..]));
        }
    }
}
