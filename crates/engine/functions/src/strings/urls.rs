//! URLs. Their parts are given as written, which a parser that normalises them could not do.

use super::give;
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{Error, ErrorKind, Result};
use url::form_urlencoded;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["url_encode"], "text", "Escapes text as a web form does.", |call| {
        call.wants(&[STRING])?.nullable(true).strings(|row, out| {
            out.extend(form_urlencoded::byte_serialize(row.bytes(0)));
            Ok(true)
        })
    }),
    scalar(&["url_decode"], "text", "Undoes `url_encode`.", |call| decode(call, true)),
    scalar(&["try_url_decode"], "text", "As `url_decode`, with null for a broken escape.", |call| {
        decode(call, false)
    }),
    scalar(
        &["parse_url"],
        "url, part[, key]",
        "A URL's PROTOCOL, AUTHORITY, USERINFO, HOST, FILE, PATH, QUERY or REF, or one key of its query.",
        |call| parse(call, call.settings.ansi),
    ),
    scalar(&["try_parse_url"], "url, part[, key]", "As `parse_url`, with null for a broken URL.", |call| {
        parse(call, false)
    }),
];

fn escapes_are_whole(text: &str) -> bool {
    text.split('%').skip(1).all(|rest| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2)
}

fn decode(call: &Call, strict: bool) -> Result<Bound<Scalar>> {
    call.wants(&[STRING])?.nullable(true).strings(move |row, out| {
        let text = row.str(0);
        if !escapes_are_whole(text) {
            let message = format!("In '{text}', a % lacks its two hexadecimal digits.");
            return if strict {
                Err(Error::new(ErrorKind::IllegalArgument, "CANNOT_DECODE_URL", message))
            } else {
                Ok(false)
            };
        }
        let as_value = format!("={}", text.replace('&', "%26"));
        out.extend(form_urlencoded::parse(as_value.as_bytes()).map(|(_, value)| value));
        Ok(true)
    })
}

fn parse(call: &Call, strict: bool) -> Result<Bound<Scalar>> {
    call.wants(&[STRING])?.nullable(true).strings(move |row, out| {
        let Some(url) = Url::read(row.str(0)) else {
            let message = format!("'{}' is not a URL. `try_parse_url` gives null instead.", row.str(0));
            return if strict {
                Err(Error::ansi(ErrorKind::IllegalArgument, "INVALID_URL", message))
            } else {
                Ok(false)
            };
        };
        let part = match row.str(1) {
            "QUERY" if row.count() == 3 => url.parameter(row.str(2)),
            _ if row.count() == 3 => None,
            "PROTOCOL" => url.scheme,
            "AUTHORITY" => url.authority,
            "USERINFO" => {
                url.host().and(url.authority).and_then(|authority| Some(authority.split_once('@')?.0))
            }
            "HOST" => url.host(),
            "FILE" => url.file,
            "PATH" => url.file.and_then(|file| file.split('?').next()),
            "QUERY" => url.query(),
            "REF" => url.fragment,
            _ => None,
        };
        part.map_or(Ok(false), |part| give(part, out))
    })
}

struct Url<'a> {
    scheme: Option<&'a str>,
    authority: Option<&'a str>,
    /// The path and the query. `mailto:` and its kin have none.
    file: Option<&'a str>,
    fragment: Option<&'a str>,
}

impl<'a> Url<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let forbidden = |c: char| c.is_whitespace() || c.is_control() || "\"<>\\^`{|}".contains(c);
        if text.contains(forbidden) || !escapes_are_whole(text) || text.matches('#').count() > 1 {
            return None;
        }
        let (rest, fragment) =
            text.split_once('#').map_or((text, None), |(rest, fragment)| (rest, Some(fragment)));
        let (scheme, rest) = match rest.split_once(':').filter(|(scheme, _)| !scheme.contains(['/', '?'])) {
            Some((scheme, rest)) => {
                let plain = scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
                let valid = plain
                    && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
                    && !matches!(rest, "" | "//");
                valid.then_some((Some(scheme), rest))?
            }
            None => (None, rest),
        };
        let (authority, file) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len())),
            None => ("", rest),
        };
        let file = Some(file).filter(|_| scheme.is_none() || rest.starts_with('/'));
        Some(Self {
            scheme,
            authority: Some(authority).filter(|authority| !authority.is_empty()),
            file,
            fragment,
        })
    }

    fn host(&self) -> Option<&'a str> {
        let with_port = self.authority?.rsplit('@').next()?;
        if with_port.starts_with('[') {
            return with_port.split_inclusive(']').next();
        }
        let (host, port) = with_port.split_once(':').unwrap_or((with_port, ""));
        let valid = host.chars().all(|c| c.is_ascii_alphanumeric() || "-.".contains(c));
        Some(host).filter(|host| valid && !host.is_empty() && port.bytes().all(|byte| byte.is_ascii_digit()))
    }

    fn query(&self) -> Option<&'a str> {
        Some(self.file?.split_once('?')?.1)
    }

    fn parameter(&self, key: &str) -> Option<&'a str> {
        self.query()?.split('&').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='))
    }
}
