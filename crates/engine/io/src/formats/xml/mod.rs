//! XML, as Spark reads and writes it: a row for each element of one name.

pub mod convert;
pub mod infer;
mod reader;
pub mod tree;
pub mod writer;

use super::Format;
use crate::options::{Options, invalid};
use crate::text::scalars::Scalars;
use etincelle_plan::{Error, Result, Settings};

pub const FORMAT: Format = Format { names: &["xml"], open: reader::open, encoder: Some(writer::encoder) };

/// How names and values are spelled.
pub struct Spelling {
    /// What makes a field of an attribute.
    attribute_prefix: String,
    /// The field for the text of an element that has other fields.
    value_tag: String,
    null: Option<String>,
    reads_attributes: bool,
    drops_prefixes: bool,
    trims: bool,
    scalars: Scalars,
    settings: Settings,
}

impl Spelling {
    pub fn for_reading(options: &Options, settings: &Settings) -> Result<Self> {
        options.refuse(&["rowValidationXSDPath", "wildcardColName", "singleVariantColumn"])?;
        Self::new(options, Scalars::for_reading(options, settings)?, settings)
    }

    fn new(options: &Options, scalars: Scalars, settings: &Settings) -> Result<Self> {
        let (attribute_prefix, value_tag) =
            (options.text("attributePrefix", "_"), options.text("valueTag", "_VALUE"));
        if value_tag.is_empty() || value_tag == attribute_prefix {
            return Err(invalid("valueTag", &value_tag, "a name other than attributePrefix"));
        }
        Ok(Self {
            attribute_prefix,
            value_tag,
            null: options.get("nullValue").map(Into::into),
            reads_attributes: !options.flag("excludeAttribute", false)?,
            drops_prefixes: options.flag("ignoreNamespace", false)?,
            trims: options.flag("ignoreSurroundingSpaces", true)?,
            scalars,
            settings: settings.clone(),
        })
    }

    /// None for the word that stands for null.
    fn value<'a>(&self, text: &'a str) -> Option<&'a str> {
        let text = if self.trims { text.trim_matches(|c| c <= ' ') } else { text };
        (self.null.as_deref() != Some(text)).then_some(text)
    }
}

fn row_tag(options: &Options) -> Result<String> {
    let missing = || {
        Error::analysis(
            "XML_ROW_TAG_MISSING",
            "XML needs the option rowTag: the name of the element that is a row.",
        )
    };
    match options.get("rowTag").ok_or_else(missing)?.trim() {
        tag if tag.is_empty() || tag.starts_with('<') || tag.ends_with('>') => {
            Err(invalid("rowTag", tag, "a name without brackets"))
        }
        tag => Ok(tag.into()),
    }
}
