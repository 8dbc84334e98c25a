//! Character encodings.

use crate::options::Options;
use bytes::Bytes;
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use etincelle_plan::setting::JAVA_CHARSETS;
use etincelle_plan::{Error, ErrorKind, Result, Settings};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Charset {
    Standard(&'static Encoding),
    /// Java's ISO-8859-1, which unlike the web's is not Windows-1252.
    Latin1,
    Ascii,
    /// Code page 850, of Excel's "CSV (DOS)" in western Europe.
    Dos,
    /// Big-endian unless a byte-order mark says otherwise.
    Utf16,
    Utf32 {
        little_endian: bool,
    },
    /// UTF-8 in which some bytes are Windows-1252, as after edits in two programs.
    Mixed,
}

const DOS_UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";
const SPARK_CHARSETS: [&str; 7] =
    ["iso-8859-1", "us-ascii", "utf-16", "utf-16be", "utf-16le", "utf-32", "utf-8"];
const LEGACY_CHARSETS: &str = JAVA_CHARSETS.entry.key;
const MIXED: &str = "UTF-8 and windows-1252";

impl Charset {
    pub const UTF8: Self = Self::Standard(UTF_8);

    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "iso-8859-1" | "iso8859-1" | "iso8859_1" | "latin1" | "latin-1" => Self::Latin1,
            "us-ascii" | "ascii" => Self::Ascii,
            "cp850" | "ibm850" => Self::Dos,
            "utf-16" => Self::Utf16,
            "utf-32" | "utf-32be" => Self::Utf32 { little_endian: false },
            "utf-32le" => Self::Utf32 { little_endian: true },
            _ if name == MIXED => Self::Mixed,
            other => Self::Standard(Encoding::for_label_no_replacement(other.as_bytes())?),
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Standard(encoding) => encoding.name(),
            Self::Latin1 => "ISO-8859-1",
            Self::Ascii => "US-ASCII",
            Self::Dos => "IBM850",
            Self::Utf16 => "UTF-16",
            Self::Utf32 { little_endian: true } => "UTF-32LE",
            Self::Utf32 { little_endian: false } => "UTF-32",
            Self::Mixed => MIXED,
        }
    }

    /// Whether Spark 4 accepts the name without being configured to.
    pub fn is_spark_name(name: &str) -> bool {
        SPARK_CHARSETS.contains(&name.to_lowercase().as_str())
    }

    pub fn of_options(options: &Options, settings: &Settings) -> Result<Option<Self>> {
        let Some(name) = options.get("encoding").or(options.get("charset")) else { return Ok(None) };
        let known = Self::named(name);
        if known.is_some() && (Self::is_spark_name(name) || settings.get(LEGACY_CHARSETS) == Some(true)) {
            return Ok(known);
        }
        let mut message =
            format!("The encoding must be one of {}, not \"{name}\".", SPARK_CHARSETS.join(", "));
        if known.is_some() {
            message += &format!(" Set \"{LEGACY_CHARSETS}\" to \"true\" to allow others, as Spark 3 did.");
        }
        Err(Error::new(ErrorKind::IllegalArgument, "INVALID_PARAMETER_VALUE.CHARSET", message))
    }

    /// The encoding that a byte-order mark declares, and the length of the mark.
    pub fn of_mark(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => Some((Self::Utf32 { little_endian: true }, 4)),
            [0, 0, 0xFE, 0xFF, ..] => Some((Self::Utf32 { little_endian: false }, 4)),
            _ => Encoding::for_bom(bytes).map(|(encoding, length)| (Self::Standard(encoding), length)),
        }
    }

    /// Recognises UTF-16 and UTF-32 without a mark, by the zeros around ASCII characters.
    pub fn of_zeros(bytes: &[u8]) -> Option<Self> {
        let (units, _) = bytes[..bytes.len().min(4096)].as_chunks::<4>();
        let zeros = |at: usize| units.iter().filter(|unit| unit[at] == 0).count();
        let often = [0, 1, 2, 3].map(|at| zeros(at) * 3 > units.len());
        match often {
            [true, true, true, false] => Some(Self::Utf32 { little_endian: false }),
            [false, true, true, true] => Some(Self::Utf32 { little_endian: true }),
            [true, false, true, false] => Some(Self::Standard(UTF_16BE)),
            [false, true, false, true] => Some(Self::Standard(UTF_16LE)),
            _ => None,
        }
    }

    /// Whether lines can be found in the bytes and decoded one by one.
    pub fn extends_ascii(self) -> bool {
        match self {
            Self::Standard(encoding) => ![UTF_16BE, UTF_16LE, ISO_2022_JP].contains(&encoding),
            Self::Utf16 | Self::Utf32 { .. } => false,
            Self::Latin1 | Self::Ascii | Self::Dos | Self::Mixed => true,
        }
    }

    /// What is not valid becomes U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let upper_half = |map: &dyn Fn(usize) -> Option<char>| {
            let char = |&byte: &u8| byte.checked_sub(0x80).map_or(Some(byte.into()), |at| map(at.into()));
            Cow::Owned(bytes.iter().map(|byte| char(byte).unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
        };
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Latin1 => encoding_rs::mem::decode_latin1(bytes),
            Self::Ascii => upper_half(&|_| None),
            Self::Dos => upper_half(&|at| DOS_UPPER_HALF.chars().nth(at)),
            Self::Utf16 => UTF_16BE.decode_without_bom_handling(bytes).0,
            Self::Utf32 { little_endian } => {
                let unit = if little_endian { u32::from_le_bytes } else { u32::from_be_bytes };
                let char =
                    |four: &[u8; 4]| char::from_u32(unit(*four)).unwrap_or(char::REPLACEMENT_CHARACTER);
                bytes.as_chunks().0.iter().map(char).collect()
            }
            Self::Mixed => {
                let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
                let pieces =
                    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]);
                Cow::Owned(pieces.collect())
            }
        }
    }

    /// A whole file as UTF-8, without its byte-order mark.
    pub fn to_utf8(self, bytes: &Bytes) -> Bytes {
        let (charset, start) = match Self::of_mark(bytes) {
            Some((marked, length)) if marked == Self::UTF8 => (self, length),
            Some(marked) if !self.extends_ascii() => marked,
            _ => (self, 0),
        };
        match charset.decode(&bytes[start..]) {
            Cow::Borrowed(_) => bytes.slice(start..),
            Cow::Owned(text) => text.into(),
        }
    }

    /// What the encoding lacks becomes a question mark, as in Java.
    pub fn encode(self, text: String) -> Vec<u8> {
        let narrow =
            |limit: u32| text.chars().map(|c| if u32::from(c) < limit { c as u8 } else { b'?' }).collect();
        match self {
            Self::Latin1 => narrow(0x100),
            Self::Ascii => narrow(0x80),
            Self::Dos => {
                let upper =
                    |c| DOS_UPPER_HALF.chars().position(|own| own == c).map_or(b'?', |at| 0x80 + at as u8);
                text.chars().map(|c| if c.is_ascii() { c as u8 } else { upper(c) }).collect()
            }
            Self::Utf16 => Self::Standard(UTF_16BE).encode(format!("\u{feff}{text}")),
            Self::Utf32 { little_endian } => {
                let unit = if little_endian { u32::to_le_bytes } else { u32::to_be_bytes };
                text.chars().flat_map(|c| unit(c.into())).collect()
            }
            Self::Standard(encoding) if encoding == UTF_16BE || encoding == UTF_16LE => {
                let unit = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
                text.encode_utf16().flat_map(unit).collect()
            }
            Self::Standard(encoding) if encoding != UTF_8 => {
                let fits = |c: char| c.is_ascii() || !encoding.encode(c.encode_utf8(&mut [0; 4])).2;
                let text: String = text.chars().map(|c| if fits(c) { c } else { '?' }).collect();
                encoding.encode(&text).0.into_owned()
            }
            Self::Standard(_) | Self::Mixed => text.into_bytes(),
        }
    }
}
