//! Finds the elements that are rows. No entity that a document declares is expanded.

use super::Spelling;
use crate::limits::MAX_NESTING;
use etincelle_plan::Result;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};

pub struct Element {
    pub name: String,
    /// Under their names in the document.
    pub attributes: Vec<(String, String)>,
    pub content: Vec<Content>,
}

pub enum Content {
    Text(String),
    Element(Element),
}

impl Element {
    fn new(start: &BytesStart, spelling: &Spelling) -> Option<Self> {
        let name = |name: QName| match name.0.split_once(':') {
            Some((_, local)) if spelling.drops_prefixes => local.to_owned(),
            _ => name.0.to_owned(),
        };
        let mut attributes = Vec::new();
        for attribute in start.attributes() {
            let attribute = attribute.ok()?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            attributes.extend(spelling.reads_attributes.then(|| (name(attribute.key), value.into_owned())));
        }
        Some(Self { name: name(start.name()), attributes, content: Vec::new() })
    }

    fn push_text(&mut self, text: &str) {
        match self.content.last_mut() {
            Some(Content::Text(last)) => last.push_str(text),
            _ => self.content.push(Content::Text(text.into())),
        }
    }

    /// None if it holds elements.
    pub fn text(&self) -> Option<&str> {
        match &self.content[..] {
            [] => Some(""),
            [Content::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// What it holds, as Spark gives it for a string: with its tags, but not escaped again.
    pub fn markup(&self) -> String {
        let piece = |content: &Content| match content {
            Content::Text(text) => text.clone(),
            Content::Element(inner) => {
                let attributes: String =
                    inner.attributes.iter().map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
                format!("<{0}{attributes}>{1}</{0}>", inner.name, inner.markup())
            }
        };
        self.content.iter().map(piece).collect()
    }
}

struct Rows<'a> {
    reader: Reader<&'a [u8]>,
    spelling: &'a Spelling,
    /// None for the root, whatever its name.
    tag: Option<&'a str>,
    depth: usize,
    has_root: bool,
}

impl Rows<'_> {
    /// None if the text is not well formed, and then Some(None) at its end.
    fn next(&mut self) -> Option<Option<Element>> {
        let mut open: Vec<Element> = Vec::new();
        loop {
            let text = match self.reader.read_event().ok()? {
                Event::Start(_) if self.depth == 0 && self.has_root || open.len() > MAX_NESTING => {
                    return None;
                }
                Event::Start(start) => {
                    let element = Element::new(&start, self.spelling)?;
                    (self.depth, self.has_root) = (self.depth + 1, true);
                    if !open.is_empty() || self.tag.is_none_or(|tag| tag == element.name) {
                        open.push(element);
                    }
                    continue;
                }
                Event::End(_) => {
                    self.depth = self.depth.checked_sub(1)?;
                    match (open.pop(), open.last_mut()) {
                        (Some(inner), Some(outer)) => outer.content.push(Content::Element(inner)),
                        (Some(row), None) => return Some(Some(row)),
                        (None, _) => {}
                    }
                    continue;
                }
                Event::Text(text) => text.xml10_content(),
                Event::CData(text) => text.xml10_content(),
                Event::GeneralRef(entity) => match entity.resolve_char_ref().ok()? {
                    Some(meant) => meant.to_string().into(),
                    None => resolve_predefined_entity(&entity)?.into(),
                },
                Event::Eof => return (self.depth == 0).then_some(None),
                _ => continue,
            };
            match open.last_mut() {
                Some(element) => element.push_text(&text),
                None if self.depth == 0 && !text.trim().is_empty() => return None,
                None => {}
            }
        }
    }
}

fn rows<'a>(text: &'a str, tag: Option<&'a str>, spelling: &'a Spelling) -> Rows<'a> {
    let mut reader = Reader::from_str(text.trim_start_matches('\u{feff}'));
    reader.config_mut().expand_empty_elements = true;
    Rows { reader, spelling, tag, depth: 0, has_root: false }
}

/// Visits each row. Where the text stops being well formed, a last visit has no element.
pub fn each(
    text: &str,
    tag: &str,
    spelling: &Spelling,
    mut visit: impl FnMut(Option<&Element>) -> Result<()>,
) -> Result<()> {
    let mut rows = rows(text, Some(tag), spelling);
    loop {
        match rows.next() {
            Some(Some(row)) => visit(Some(&row))?,
            Some(None) => return Ok(()),
            None => return visit(None),
        }
    }
}

pub fn root(text: &str, spelling: &Spelling) -> Option<Element> {
    rows(text, None, spelling).next()?
}
