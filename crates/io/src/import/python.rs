//! Writes a call to `spark.read`, in which names and values stay text.

use super::Findings;
use super::scan::Text;
use super::warning::Warning;
use crate::text::charset::Charset;

/// A Python string.
pub fn literal(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\t' => "\\t".into(),
        _ if c.is_control() || c.is_whitespace() && c != ' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

pub struct ReadCall(String);

impl ReadCall {
    /// None if Spark would not read the same files from the path.
    pub fn new(method: &str, findings: &Findings) -> Option<Self> {
        let leaves_out = findings.warnings.iter().any(|warning| matches!(warning, Warning::LeftOut { .. }));
        let path =
            findings.spark_path.as_ref().filter(|_| !leaves_out && findings.detected.part.is_none())?;
        Some(Self(format!("spark.read.{method}({}", literal(path))))
    }

    pub fn flag(&mut self, name: &str, is_set: bool) {
        if is_set {
            self.0 += &format!(", {name}=True");
        }
    }

    pub fn text(&mut self, name: &str, value: &str) {
        self.0 += &format!(", {name}={}", literal(value));
    }

    /// Tells whether the encoding needs `multiLine`. None if Spark lacks it.
    pub fn encoding(&mut self, texts: &[Text], findings: &Findings) -> Option<bool> {
        let is_latin1 = |text: &Text| !text.bytes.iter().any(|byte| (0x80..0xA0).contains(byte));
        let name = match findings.detected.encoding.as_deref()? {
            _ if texts.iter().any(|text| text.charset != texts[0].charset) => return None,
            "UTF-8" => return Some(false),
            "windows-1252" if texts.iter().all(is_latin1) => "ISO-8859-1",
            other => Some(other).filter(|name| Charset::is_spark_name(name))?,
        };
        self.text("encoding", name);
        Some(name.starts_with("UTF"))
    }

    pub fn finish(self) -> String {
        self.0 + ")"
    }
}
