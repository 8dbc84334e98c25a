//! Tags and text, read as leniently as the HTML that programs export needs.

use encoding_rs::WINDOWS_1252;

/// The entities of Latin-1, from U+00A0.
const LATIN: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 \
    sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring \
    AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash \
    Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml \
    igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
const OTHERS: (&str, &str) = (
    "amp lt gt quot apos euro oelig OElig lsquo rsquo ldquo rdquo ndash mdash hellip minus bull trade",
    "&<>\"'€œŒ‘’“”–—…−•™",
);

fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let code = number
            .strip_prefix(['x', 'X'])
            .map_or(number.parse(), |hex| u32::from_str_radix(hex, 16))
            .ok()?;
        return match u8::try_from(code) {
            Ok(byte) => WINDOWS_1252.decode(&[byte]).0.chars().next(),
            Err(_) => char::from_u32(code),
        };
    }
    let find = |names: &str| names.split(' ').position(|own| own == name);
    find(OTHERS.0)
        .and_then(|at| OTHERS.1.chars().nth(at))
        .or_else(|| char::from_u32(0xA0 + find(LATIN)? as u32))
}

pub fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (meant, rest) = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((entity(name)?, rest)))
            .unwrap_or(('&', piece));
        out.push(meant);
        out.push_str(rest);
    }
    out
}

fn is_named(qualified: &str, name: &str) -> bool {
    qualified.rsplit(':').next().is_some_and(|own| own.eq_ignore_ascii_case(name))
}

pub struct Tag<'a> {
    name: &'a str,
    attributes: &'a str,
}

impl Tag<'_> {
    /// Whatever its prefix and its case.
    pub fn is(&self, name: &str) -> bool {
        is_named(self.name, name)
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut rest = self.attributes;
        loop {
            let (before, after) = rest.split_once('=')?;
            let (value, next) = match after.trim_start().split_at_checked(1) {
                Some((quote @ ("\"" | "'"), inner)) => inner.split_once(quote)?,
                _ => after.trim_start().split_once(char::is_whitespace).unwrap_or((after.trim(), "")),
            };
            if before.split_whitespace().last().is_some_and(|own| is_named(own, name)) {
                return Some(unescape(value));
            }
            rest = next;
        }
    }

    pub fn count(&self, name: &str) -> Option<u32> {
        self.attribute(name)?.parse().ok()
    }
}

pub enum Token<'a> {
    Open(Tag<'a>),
    Close(Tag<'a>),
    /// Still escaped.
    Text(&'a str),
    /// A section that needs no unescaping.
    Verbatim(&'a str),
}

/// Where a tag ends. A value in quotes may hold a `>`.
fn tag_end(text: &str) -> usize {
    let (mut quote, mut previous) = (None, b' ');
    let ends = |byte: u8| {
        match quote {
            Some(own) if own == byte => quote = None,
            None if matches!(byte, b'"' | b'\'') && previous == b'=' => quote = Some(byte),
            _ => {}
        }
        previous = byte;
        quote.is_none() && byte == b'>'
    };
    text.bytes().position(ends).unwrap_or(text.len())
}

/// Comments, scripts and styles are passed over.
pub fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        loop {
            if let Some(comment) = rest.strip_prefix("<!--") {
                rest = comment.split_once("-->")?.1;
            } else if let Some(section) = rest.strip_prefix("<![CDATA[") {
                let (text, after) = section.split_once("]]>")?;
                rest = after;
                return Some(Token::Verbatim(text));
            } else if let Some(inner) = rest
                .strip_prefix('<')
                .filter(|inner| inner.starts_with(|c: char| c.is_alphabetic() || "/!?".contains(c)))
            {
                let (whole, after) = inner.split_at(tag_end(inner));
                rest = after.get(1..).unwrap_or_default();
                let bare = whole.trim_matches('/');
                let (name, attributes) = bare.split_once(char::is_whitespace).unwrap_or((bare, ""));
                if whole.starts_with('/') {
                    return Some(Token::Close(Tag { name, attributes }));
                } else if ["script", "style"].iter().any(|own| name.eq_ignore_ascii_case(own))
                    && !whole.ends_with('/')
                {
                    rest = rest.find(&format!("</{name}")).map_or(rest, |end| &rest[end..]);
                } else {
                    return Some(Token::Open(Tag { name, attributes }));
                }
            } else {
                let first = rest.chars().next()?.len_utf8();
                let (text, after) =
                    rest.split_at(rest[first..].find('<').map_or(rest.len(), |at| first + at));
                rest = after;
                return Some(Token::Text(text));
            }
        }
    })
}
