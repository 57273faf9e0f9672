//! A DNS server whose answer follows from the first label of the name.

use std::net::{Ipv6Addr, SocketAddr, UdpSocket};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use hickory_resolver::proto::op::{Message, ResponseCode};
use hickory_resolver::proto::rr::rdata::{A, MX};
use hickory_resolver::proto::rr::{Name, RData, Record, RecordType};

#[derive(Clone)]
pub struct DnsServer {
    pub address: SocketAddr,
    silent: Arc<AtomicBool>,
    names: Arc<Mutex<Vec<String>>>,
}

impl DnsServer {
    pub fn start() -> Self {
        let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
        let server = Self {
            address: socket.local_addr().unwrap(),
            silent: Arc::default(),
            names: Arc::default(),
        };
        let shared = server.clone();
        thread::spawn(move || {
            let mut buffer = [0; 1500];
            while let Ok((length, peer)) = socket.recv_from(&mut buffer) {
                if let Some(reply) = shared.answer(&buffer[..length]) {
                    socket.send_to(&reply, peer).unwrap();
                }
            }
        });
        server
    }

    pub fn set_silent(&self, silent: bool) {
        self.silent.store(silent, Ordering::SeqCst);
    }

    /// The names asked about so far.
    pub fn names(&self) -> Vec<String> {
        self.names.lock().unwrap().clone()
    }

    fn answer(&self, request: &[u8]) -> Option<Vec<u8>> {
        let request = Message::from_vec(request).ok()?;
        let query = request.queries.first()?;
        let name = query.name().to_ascii();
        self.names.lock().unwrap().push(name.clone());
        let mut reply = Message::response(request.metadata.id, request.metadata.op_code);
        reply.metadata.recursion_available = true;
        reply.add_query(query.clone());
        let mx = |exchange: &str| RData::MX(MX::new(0, Name::from_ascii(exchange).unwrap()));
        let data = match (name.split('.').next()?, query.query_type()) {
            _ if self.silent.load(Ordering::SeqCst) => return None,
            ("slow", _) => return None,
            ("missing", _) => Err(ResponseCode::NXDomain),
            ("broken", _) | ("half-broken", RecordType::A) => Err(ResponseCode::ServFail),
            ("null-mx", RecordType::MX) => Ok(mx(".")),
            ("only-a" | "null-mx" | "rdap", RecordType::A) => Ok(RData::A(A::new(127, 0, 0, 1))),
            ("only-aaaa", RecordType::AAAA) => Ok(RData::AAAA(Ipv6Addr::LOCALHOST.into())),
            ("only-a" | "only-aaaa" | "bare" | "half-broken", _) => Err(ResponseCode::NoError),
            (_, RecordType::MX) => Ok(mx("mail.example.com.")),
            _ => Err(ResponseCode::NoError),
        };
        match data {
            Ok(data) => reply
                .answers
                .push(Record::from_rdata(query.name().clone(), 60, data)),
            Err(code) => reply.metadata.response_code = code,
        }
        reply.to_vec().ok()
    }
}
