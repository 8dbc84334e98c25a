//! Turns elements into values of a given type.

use super::Spelling;
use super::tree::{Content, Element};
use etincelle_plan::{DataType, Field, Value};

/// An attribute, some text or an element.
#[derive(Clone, Copy)]
enum Item<'a> {
    Text(&'a str),
    Element(&'a Element),
}

/// What an element holds, each under the name of its field.
fn items<'a>(element: &'a Element, spelling: &'a Spelling) -> impl Iterator<Item = (String, Item<'a>)> {
    let attributes = element
        .attributes
        .iter()
        .map(|(name, value)| (format!("{}{name}", spelling.attribute_prefix), Item::Text(value)));
    attributes.chain(element.content.iter().filter_map(|content| match content {
        Content::Element(inner) => Some((inner.name.clone(), Item::Element(inner))),
        Content::Text(text) => {
            (!text.trim().is_empty()).then(|| (spelling.value_tag.clone(), Item::Text(text)))
        }
    }))
}

/// The values of a row, and whether it is malformed. As in Spark, those after a misfit stay null.
pub fn record(element: Option<&Element>, fields: &[Field], spelling: &Spelling) -> (Vec<Value>, bool) {
    let mut values = vec![Value::Null; fields.len()];
    let fill = |(name, item): (String, Item)| {
        let exact = fields.iter().position(|field| field.name == name);
        let Some(at) =
            exact.or_else(|| fields.iter().position(|field| spelling.settings.same_name(&field.name, &name)))
        else {
            return Some(());
        };
        match (value(item, &fields[at].data_type, spelling)?, &mut values[at]) {
            (Value::Array(more), Value::Array(own)) => own.extend(more),
            (value, own) => *own = value,
        }
        Some(())
    };
    let bad = element.and_then(|element| items(element, spelling).try_for_each(fill)).is_none();
    (values, bad)
}

/// None if it does not fit. An array gets one element from each item.
fn value(item: Item, data_type: &DataType, spelling: &Spelling) -> Option<Value> {
    match (item, data_type) {
        (_, DataType::Array(element, _)) => Some(Value::Array(vec![value(item, element, spelling)?])),
        (Item::Element(element), DataType::Struct(fields)) => {
            let (values, bad) = record(Some(element), fields, spelling);
            (!bad).then_some(Value::Struct(values))
        }
        (Item::Element(element), DataType::Map(_, values, _)) if !element.content.is_empty() => {
            let pair = |(name, item)| Some((Value::String(name), value(item, values, spelling)?));
            let pairs: Vec<_> = items(element, spelling).map(pair).collect::<Option<_>>()?;
            // Of two with one key, the last counts.
            let is_last = |at: &usize| pairs[at + 1..].iter().all(|(key, _)| *key != pairs[*at].0);
            Some(Value::Map((0..pairs.len()).filter(is_last).map(|at| pairs[at].clone()).collect()))
        }
        (Item::Element(element), DataType::String) => {
            value(Item::Text(&element.markup()), data_type, spelling)
        }
        (Item::Element(element), _) => value(Item::Text(element.text()?), data_type, spelling),
        (Item::Text(text), _) => match spelling.value(text) {
            Some(text) if !text.is_empty() || *data_type == DataType::String => {
                spelling.scalars.parse(text, data_type)
            }
            _ => Some(Value::Null),
        },
    }
}
