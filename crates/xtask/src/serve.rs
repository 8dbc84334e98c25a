//! A static server for `dist/`, with the headers that let the engine use threads.

use crate::build::{self, Quality};
use crate::paths;
use crate::process::announce;
use anyhow::{Result, anyhow};
use std::fs::File;
use std::path::{Component, Path, PathBuf};
use std::thread;
use tiny_http::{Header, Request, Response, Server};

pub const DEFAULT_PORT: u16 = 8080;

pub fn serve(port: u16, quality: Quality) -> Result<()> {
    // Before the build, so that nobody waits for it only to learn that the port is taken.
    let server = Server::http(("127.0.0.1", port))
        .map_err(|error| anyhow!("cannot listen on port {port} ({error}); choose another with --port"))?;
    build::site(quality)?;
    announce(&format!("The lab is at http://localhost:{port}/ (Ctrl-C stops it)"));
    for request in server.incoming_requests() {
        thread::spawn(|| answer(request, &paths::dist()));
    }
    Ok(())
}

fn answer(request: Request, site: &Path) -> std::io::Result<()> {
    let found = file_name(request.url()).map(|name| site.join(name)).filter(|file| file.is_file());
    let Some(file) = found else {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    };
    let mut response = Response::from_file(File::open(&file)?);
    for (name, value) in [
        ("Content-Type", media_type(&file)),
        ("Cache-Control", "no-cache"),
        ("Cross-Origin-Opener-Policy", "same-origin"),
        ("Cross-Origin-Embedder-Policy", "require-corp"),
    ] {
        response.add_header(Header::from_bytes(name, value).expect("the headers are ASCII"));
    }
    request.respond(response)
}

/// The file that an address names, unless it would be outside the site.
fn file_name(url: &str) -> Option<PathBuf> {
    let name = url.split('?').next()?.strip_prefix('/')?;
    let name = Path::new(if name.is_empty() { "index.html" } else { name });
    name.components().all(|part| matches!(part, Component::Normal(_))).then(|| name.to_owned())
}

fn media_type(file: &Path) -> &'static str {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js" | "mjs") => "text/javascript",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{Read, Write};
    use std::net::TcpStream;

    fn get(path: &str) -> String {
        let server = Server::http("127.0.0.1:0").unwrap();
        let mut client = TcpStream::connect(server.server_addr().to_ip().unwrap()).unwrap();
        write!(client, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
        let site = paths::root().join("www/engine");
        answer(server.recv().unwrap(), &site).unwrap();
        let mut response = String::new();
        client.read_to_string(&mut response).unwrap();
        response
    }

    #[test]
    fn files_come_with_their_type_and_the_isolation_headers() {
        let response = get("/post.js");
        for part in ["200 OK", "text/javascript", "same-origin", "require-corp", "export function post"] {
            assert!(response.contains(part), "no {part} in {response}");
        }
        assert!(get("/absent.js").starts_with("HTTP/1.0 404"));
    }

    #[test]
    fn addresses_stay_inside_the_site() {
        assert_eq!(file_name("/?lang=fr"), Some("index.html".into()));
        assert_eq!(file_name("/engine/driver.js"), Some("engine/driver.js".into()));
        assert_eq!(file_name("/../Cargo.toml"), None);
        assert_eq!(file_name("//Cargo.toml"), None);
    }
}
