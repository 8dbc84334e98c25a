//! What a column, or each entry of a vector, stands for. It is kept in the field's metadata under
//! `ml_attr`, in Spark's layout.

use etincelle_columnar::text_hash;
use etincelle_plan::{DataType, Field};
use serde_json::{Map, Value as Json, json};

const KEY: &str = "ml_attr";

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Scale {
    #[default]
    Numeric,
    Binary,
    /// The name of each category, by its index.
    Nominal(Vec<String>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub scale: Scale,
}

impl Attribute {
    pub fn new(name: impl Into<String>, scale: Scale) -> Self {
        Self { name: name.into(), scale }
    }

    pub fn of(field: &Field) -> Self {
        let scale =
            field.metadata.get(KEY).map(|json| Scale::read(json["type"].as_str().unwrap_or_default(), json));
        Self::new(&field.name, scale.unwrap_or_default())
    }

    /// A column of doubles.
    pub fn field(&self, nullable: bool) -> Field {
        let mut entry = self.entry(None);
        entry.insert("type".into(), self.scale.name().into());
        let mut field = Field::new(&self.name, DataType::Double, nullable);
        field.metadata.insert(KEY.into(), in_sparks_order(entry.into()));
        field
    }

    fn entry(&self, index: Option<usize>) -> Map<String, Json> {
        let mut entry = Map::new();
        if let Scale::Nominal(values) = &self.scale {
            entry.insert("vals".into(), values.as_slice().into());
        }
        entry.extend(index.map(|index| ("idx".into(), index.into())));
        if !self.name.is_empty() {
            entry.insert("name".into(), self.name.as_str().into());
        }
        entry
    }
}

/// Spark builds metadata in hash tables of 16 buckets, whose order shows when a program prints it.
fn in_sparks_order(json: Json) -> Json {
    match json {
        Json::Array(items) => items.into_iter().map(in_sparks_order).collect(),
        Json::Object(entries) => {
            let mut entries: Vec<_> = entries.into_iter().collect();
            entries.sort_by_key(|(key, _)| {
                let code = text_hash(key) as u32;
                let spread = (code ^ code >> 16) as i32;
                (spread & 15, spread)
            });
            Json::Object(entries.into_iter().map(|(key, value)| (key, in_sparks_order(value))).collect())
        }
        plain => plain,
    }
}

impl Scale {
    /// The number of categories, unless it is numeric.
    pub fn arity(&self) -> Option<usize> {
        match self {
            Self::Numeric => None,
            Self::Binary => Some(2),
            Self::Nominal(values) => Some(values.len()),
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Numeric => "numeric",
            Self::Binary => "binary",
            Self::Nominal(_) => "nominal",
        }
    }

    fn read(name: &str, entry: &Json) -> Self {
        match (name, entry["vals"].as_array(), entry["num_vals"].as_u64()) {
            ("binary", ..) => Self::Binary,
            ("nominal", Some(values), _) => Self::Nominal(
                values.iter().map(|value| value.as_str().unwrap_or_default().to_owned()).collect(),
            ),
            ("nominal", _, Some(count)) if count < 1 << 24 => {
                Self::Nominal((0..count).map(|at| at.to_string()).collect())
            }
            _ => Self::Numeric,
        }
    }
}

/// The entries of a column of vectors. Only those that are described are listed, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slots {
    pub size: usize,
    pub described: Vec<(usize, Attribute)>,
}

impl Slots {
    pub fn all(attributes: impl IntoIterator<Item = Attribute>) -> Self {
        let described: Vec<_> = attributes.into_iter().enumerate().collect();
        Self { size: described.len(), described }
    }

    /// One after the other.
    pub fn joined(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            whole.described.extend(
                part.described
                    .into_iter()
                    .map(|(index, attribute)| (whole.size.saturating_add(index), attribute)),
            );
            whole.size = whole.size.saturating_add(part.size);
        }
        whole
    }

    pub fn of(field: &Field) -> Option<Self> {
        let json = field.metadata.get(KEY)?;
        let size = i32::try_from(json["num_attrs"].as_u64()?).ok()? as usize;
        let mut described = Vec::new();
        for (scale, entries) in json["attrs"].as_object().into_iter().flatten() {
            for entry in entries.as_array()? {
                let index = entry["idx"].as_u64().filter(|&index| index < size as u64)? as usize;
                let name = entry["name"].as_str().unwrap_or_default();
                described.push((index, Attribute::new(name, Scale::read(scale, entry))));
            }
        }
        described.sort_by_key(|(index, _)| *index);
        Some(Self { size, described })
    }

    pub fn get(&self, index: usize) -> Option<&Attribute> {
        self.described.binary_search_by_key(&index, |(own, _)| *own).ok().map(|at| &self.described[at].1)
    }

    /// The entries at these indices, as a vector of their own.
    pub fn pick(&self, indices: &[usize]) -> Self {
        let described =
            indices.iter().enumerate().filter_map(|(new, &old)| Some((new, self.get(old)?.clone())));
        Self { size: indices.len(), described: described.collect() }
    }

    pub fn field(&self, name: &str) -> Field {
        let mut groups = Map::new();
        for scale in ["numeric", "nominal", "binary"] {
            let members = self.described.iter().filter(|(_, attribute)| attribute.scale.name() == scale);
            let entries: Vec<Json> =
                members.map(|(index, attribute)| attribute.entry(Some(*index)).into()).collect();
            if !entries.is_empty() {
                groups.insert(scale.into(), entries.into());
            }
        }
        let description = match groups.is_empty() {
            true => json!({ "num_attrs": self.size }),
            false => json!({ "attrs": groups, "num_attrs": self.size }),
        };
        let mut field = Field::new(name, DataType::Vector, true);
        field.metadata.insert(KEY.into(), in_sparks_order(description));
        field
    }

    pub fn field_of_size(name: &str, size: Option<usize>) -> Field {
        match size {
            Some(size) => Self { size, described: Vec::new() }.field(name),
            None => Field::new(name, DataType::Vector, true),
        }
    }
}
