//! nginx in front of several scorers, as docs/deploy.md sets it up, without TLS.

use std::fs;
use std::net::TcpStream;
use std::path::Path;

use anyhow::Result;
use tempfile::TempDir;

use crate::{Daemon, free_port, wait_until};

pub struct Nginx {
    _daemon: Daemon,
    _folder: TempDir,
    pub address: String,
}

impl Nginx {
    pub fn start(upstreams: &[&str]) -> Result<Self> {
        let folder = TempDir::with_prefix("kinesic-nginx-")?;
        let address = format!("127.0.0.1:{}", free_port()?);
        fs::write(
            folder.path().join("nginx.conf"),
            config(&address, upstreams),
        )?;
        let debians = Some("/usr/sbin/nginx").filter(|path| Path::new(path).is_file());
        let mut command = vec![debians.unwrap_or("nginx")];
        command.extend("-p . -c nginx.conf -e stderr".split(' '));
        let daemon = Daemon::start(&command, "KILL", folder.path(), None)?;
        wait_until("nginx listens", || TcpStream::connect(&address).is_ok())?;
        Ok(Self {
            _daemon: daemon,
            _folder: folder,
            address,
        })
    }
}

fn config(address: &str, upstreams: &[&str]) -> String {
    let servers = upstreams.join("; server ");
    let kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    let temporary = kinds.map(|it| format!("{it}_temp_path {it};")).concat();
    format!(
        r#"daemon off; master_process off; pid nginx.pid; error_log stderr;
        events {{}}
        http {{
            access_log off; {temporary}
            upstream kinesic {{ server {servers}; keepalive 64; keepalive_timeout 4s; }}
            server {{
                listen {address};
                location / {{
                    proxy_pass http://kinesic;
                    proxy_http_version 1.1;
                    proxy_set_header Connection "";
                    proxy_set_header Host $http_host;
                    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
                }}
            }}
        }}"#
    )
}
