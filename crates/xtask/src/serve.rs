//! A static server for `dist/`, with the headers that let the engine use threads.

use crate::build::{self, Quality};
use crate::paths;
use crate::process::announce;
use anyhow::{Result, anyhow};
use std::fs::{DirEntry, File, ReadDir};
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
    let found = file_name(request.url()).map(|name| site.join(name));
    if let Some(entries) = found.as_ref().and_then(|folder| folder.read_dir().ok()) {
        return request.respond(Response::from_string(listing(entries)));
    }
    let Some(file) = found.filter(|file| file.is_file()) else {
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

/// From which the page finds a teacher's courses.
fn listing(entries: ReadDir) -> String {
    let link = |entry: DirEntry| {
        let name = entry.file_name();
        let escaped: String = name.to_string_lossy().bytes().map(|byte| format!("%{byte:02X}")).collect();
        format!("<a href=\"{escaped}{}\"></a>\n", if entry.path().is_dir() { "/" } else { "" })
    };
    entries.flatten().map(link).collect()
}

fn unescape(address: &str) -> Option<String> {
    let mut parts = address.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
        bytes.extend(part.get(2..)?.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// The file that an address names, unless it would be outside the site.
fn file_name(url: &str) -> Option<PathBuf> {
    let name = unescape(url.split('?').next()?.strip_prefix('/')?)?;
    let name = Path::new(if name.is_empty() { "index.html" } else { &name });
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
    fn folders_are_listed() {
        let listed = unescape(&get("/python/")).unwrap();
        assert!(listed.contains(r#"<a href="mount.js">"#), "{listed}");
    }

    #[test]
    fn addresses_stay_inside_the_site() {
        assert_eq!(file_name("/?lang=fr"), Some("index.html".into()));
        assert_eq!(file_name("/engine/driver.js"), Some("engine/driver.js".into()));
        assert_eq!(file_name("/courses/donn%C3%A9es%201.csv"), Some("courses/données 1.csv".into()));
        assert_eq!(file_name("/../Cargo.toml"), None);
        assert_eq!(file_name("/%2E%2E%2FCargo.toml"), None);
        assert_eq!(file_name("//Cargo.toml"), None);
    }
}
