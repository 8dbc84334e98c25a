//! Tells the encoding of a file that may not declare one.

use super::Findings;
use super::scan::CHUNK_BYTES;
use super::text::Text;
use super::unpack::{Member, unreadable};
use crate::text::charset::Charset;
use crate::text::lines::line_end;
use crate::{Content, file_error};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};
use etincelle_plan::{Error, Result};
use etincelle_protocol::warnings::Warning;

const SAMPLE_BYTES: usize = 32 << 10;

/// The lines that have other bytes than ASCII, up to some tens of kilobytes.
fn foreign_lines(bytes: &[u8]) -> Vec<u8> {
    let (mut sample, mut at) = (Vec::new(), 0);
    while sample.len() < SAMPLE_BYTES {
        let found = at + Encoding::ascii_valid_up_to(&bytes[at..]);
        if found == bytes.len() {
            break;
        }
        let before = bytes[at..found].iter().rev().take(40).take_while(|byte| **byte >= b' ').count();
        at = line_end(&bytes[..bytes.len().min(found + 4096)], found).1;
        sample.extend_from_slice(&bytes[found - before..at]);
    }
    sample
}

/// The same for a file that is outside memory.
fn foreign_lines_of(name: &str, content: &Content) -> Result<Vec<u8>> {
    let (mut sample, mut starts) = (Vec::new(), (0..content.size()).step_by(CHUNK_BYTES));
    while let Some(start) = starts.next().filter(|_| sample.len() < SAMPLE_BYTES) {
        let chunk = content.read(start..start + CHUNK_BYTES).map_err(|cause| file_error(name, &cause))?;
        sample.extend(foreign_lines(&chunk));
    }
    Ok(sample)
}

fn guess(member: &Member, findings: &Findings) -> Result<Charset> {
    let sample = match &member.external {
        Some(content) if findings.doubts_encoding => foreign_lines_of(&member.name, content)?,
        _ if Encoding::utf8_valid_up_to(&member.bytes) == member.bytes.len() => return Ok(Charset::UTF8),
        _ => foreign_lines(&member.bytes),
    };
    Ok(guess_legacy(&sample))
}

/// For text that is not all UTF-8.
fn guess_legacy(sample: &[u8]) -> Charset {
    let sound: usize =
        sample.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let broken: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let within_words = sample.windows(3).filter(|three| {
        !three[1].is_ascii() && (three[0].is_ascii_alphabetic() || three[2].is_ascii_alphabetic())
    });
    let foreign = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let is_latin = within_words.count() * 3 > foreign;
    if sound >= broken && (is_latin || sound > 4 * broken) {
        return Charset::Mixed;
    }
    // These two pages have their commonest letters where Windows has rare signs, and chardetng knows neither.
    let count = |wanted: &dyn Fn(u8) -> bool| sample.iter().filter(|byte| wanted(**byte)).count();
    let windows_letters = count(&|byte| byte >= 0xE0);
    if is_latin && count(&|byte| byte == 0x82) > windows_letters {
        return Charset::Dos;
    }
    if is_latin && count(&|byte| byte == 0x8E) > windows_letters {
        return Charset::Standard(MACINTOSH);
    }
    // A few accents fit many Latin pages, and most files here come from western Europe.
    let is_western = |byte: &u8| {
        byte.is_ascii() || b"\x80\x85\x92\x9c\xa0\xab\xb0\xb2\xb5\xbb\xc0\xc7\xc8\xc9\xe0\xe2\xe7\xe8\xe9\xea\xeb\xee\xef\xf4\xf9\xfb".contains(byte)
    };
    let has_runs = sample.windows(4).any(|four| four.iter().all(|byte| *byte >= 0xC0));
    if sample.iter().all(is_western) && !has_runs {
        return Charset::Standard(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    Charset::Standard(detector.guess((is_latin && foreign < 20).then_some(b"fr"), Utf8Detection::Deny))
}

/// The file as text whose lines can be decoded one by one.
pub fn decode(member: Member, findings: &mut Findings) -> Result<Text> {
    let bytes = &member.bytes;
    let is_media =
        [&b"\x89PNG"[..], b"\xFF\xD8\xFF", b"GIF8", b"%PDF-"].iter().any(|magic| bytes.starts_with(magic));
    let mark = Charset::of_mark(bytes).map(|(charset, _)| charset);
    let mut charset = match &findings.asked.encoding {
        Some(asked) => Charset::named(asked)
            .ok_or_else(|| Error::illegal_argument(format!("No encoding is named {asked}.")))?,
        None => match mark.or_else(|| Charset::of_zeros(bytes)) {
            Some(wide) if wide != Charset::UTF8 => wide,
            _ => guess(&member, findings)?,
        },
    };
    let label = charset.name();
    findings.detected.encoding = Some(label.into());
    match charset {
        _ if findings.asked.encoding.is_some() => {
            let start = charset.decode(&bytes[..bytes.len().min(1 << 20)]);
            if start.trim_end_matches(char::REPLACEMENT_CHARACTER).contains(char::REPLACEMENT_CHARACTER) {
                findings.warn(Warning::BrokenCharacters(label));
            }
        }
        Charset::Mixed => findings.warn(Warning::MixedEncodings),
        _ if charset == Charset::UTF8 => {}
        _ if charset == Charset::Standard(WINDOWS_1252) || !charset.extends_ascii() => {}
        _ => findings.warn(Warning::GuessedEncoding(label)),
    }
    let is_single_byte = !matches!(charset, Charset::Standard(encoding) if !encoding.is_single_byte());
    let has_plain_separator = findings.asked.separator.as_deref().is_none_or(str::is_ascii);
    let as_stored =
        charset == Charset::UTF8 || charset.extends_ascii() && is_single_byte && has_plain_separator;
    let Member { name, mut bytes, mut external, was_packed } = member;
    if !as_stored {
        if let Some(content) = external.take() {
            bytes = content.whole().map_err(|cause| file_error(&name, &cause))?;
        }
        (bytes, charset) = (charset.to_utf8(&bytes), Charset::UTF8);
    }
    let start = &bytes[..bytes.len().min(4096)];
    let controls = start.iter().filter(|byte| matches!(byte, 0 | 2..=8 | 14..=25)).count();
    if (is_media || controls > 2 && controls * 50 > start.len()) && findings.asked.format.is_none() {
        let reason = "it is not text, nor a format that the lab knows. It takes CSV, JSON, text, Excel, Parquet and Arrow, \
            plain or in a .gz or .zip file. In Python, spark.read.format(\"image\") and \"binaryFile\" read other files";
        return Err(unreadable(&name, reason));
    }
    let mut text = Text { can_split: as_stored && !was_packed, charset, external, ..Text::new(name, bytes) };
    strip_wrapping(&mut text)?;
    if text.body.end < text.size() {
        findings.spark_path = None;
    }
    Ok(text)
}

/// Leaves out a byte-order mark, the end-of-file mark of DOS, and the fence around text copied from a chat.
fn strip_wrapping(text: &mut Text) -> Result<()> {
    let (bytes, size) = (&text.bytes, text.size());
    let from = if text.external.is_some() { size.saturating_sub(4096) } else { 0 };
    let tail = text.read(from..size)?;
    let mut start = if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
    let mut end = tail.len() - tail.iter().rev().take_while(|byte| matches!(byte, 0 | 0x1A)).count();
    if bytes[start..].starts_with(b"```") {
        start = line_end(bytes, start).1;
        end = tail[..end].trim_ascii_end().strip_suffix(b"```").map_or(end, <[u8]>::len);
    }
    text.body = start..(from + end).max(start);
    Ok(())
}
