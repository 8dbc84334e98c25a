//! XPath 1.0 over XML held in strings.

use crate::kit::{STRING, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Error, Result, Value};
use sxd_xpath::nodeset::Node;
use sxd_xpath::{Context, Factory, Value as Found};

/// The parser and the evaluator recurse, on a stack that is small in the browser.
const MAX_DEPTH: usize = 200;
const MAX_PATH_BYTES: usize = 1000;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["xpath"], "xml, path", "The text of each node that an XPath finds.", |call| {
        finding(call, DataType::array(DataType::String, true), |found| {
            let Found::Nodeset(nodes) = found else {
                return Err(Error::runtime("", "xpath needs a path that gives nodes. Try xpath_string."));
            };
            // As in the DOM, an element has no value of its own.
            let text = |node: Node| match node {
                Node::Element(_) | Node::Root(_) => Value::Null,
                _ => node.string_value().into(),
            };
            Ok(Value::Array(nodes.document_order().into_iter().map(text).collect()))
        })
    }),
    scalar(&["xpath_string"], "xml, path", "The text of the first node that an XPath finds.", |call| {
        finding(call, DataType::String, |found| Ok(found.string().into()))
    }),
    scalar(&["xpath_boolean"], "xml, path", "Whether an XPath is true, or finds a node.", |call| {
        finding(call, DataType::Boolean, |found| Ok(Value::Boolean(found.boolean())))
    }),
    scalar(&["xpath_short"], "xml, path", "What an XPath finds, as a SMALLINT, or 0.", |call| {
        finding(call, DataType::Short, |found| Ok(Value::Int((found.number() as i32 as i16).into())))
    }),
    scalar(&["xpath_int"], "xml, path", "What an XPath finds, as an INT, or 0.", |call| {
        finding(call, DataType::Integer, |found| Ok(Value::Int((found.number() as i32).into())))
    }),
    scalar(&["xpath_long"], "xml, path", "What an XPath finds, as a BIGINT, or 0.", |call| {
        finding(call, DataType::Long, |found| Ok(Value::Int(found.number() as i64)))
    }),
    scalar(&["xpath_float"], "xml, path", "What an XPath finds, as a FLOAT, or NaN.", |call| {
        finding(call, DataType::Float, |found| Ok(Value::Float((found.number() as f32).into())))
    }),
    scalar(
        &["xpath_double", "xpath_number"],
        "xml, path",
        "What an XPath finds, as a DOUBLE, or NaN.",
        |call| finding(call, DataType::Double, |found| Ok(Value::Float(found.number()))),
    ),
];

fn finding(call: &Call, data_type: DataType, convert: fn(Found) -> Result<Value>) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[STRING, STRING])?.returns(data_type).nullable(true);
    binding.required_constant(1)?;
    binding.rows(move |row| {
        let (xml, path) = (row.str(0), row.str(1));
        if xml.is_empty() || path.is_empty() {
            return Ok(Value::Null);
        }
        if path.len() > MAX_PATH_BYTES || path.matches(['(', '[']).count() > 40 {
            return Err(Error::unsupported("an XPath of more than 1,000 bytes or 40 brackets"));
        }
        let bad_path =
            |cause: String| Error::runtime("", format!("The XPath '{path}' is not valid: {cause}."));
        let compiled = Factory::new().build(path).map_err(|error| bad_path(error.to_string()))?;
        let compiled = compiled.ok_or_else(|| bad_path("it is blank".into()))?;
        if has_prefix(path) {
            return Err(Error::unsupported("namespace prefixes in an XPath; use *[local-name() = '…']"));
        }
        let package = sxd_document::parser::parse(xml).map_err(|error| {
            Error::runtime("", format!("The XML is not well formed at byte {}.", error.location()))
        })?;
        let root = package.as_document().root();
        let mut level = vec![Node::from(root)];
        for _ in 0..MAX_DEPTH {
            level.iter().for_each(join_texts);
            level = level.iter().flat_map(Node::children).collect();
        }
        if !level.is_empty() {
            return Err(Error::unsupported(format!("XML nested more than {MAX_DEPTH} levels deep")));
        }
        convert(compiled.evaluate(&Context::new(), root).map_err(|error| bad_path(error.to_string()))?)
    })
}

/// The parser cuts a text at each entity, such as `&amp;`, where XPath sees one node.
fn join_texts(parent: &Node) {
    for run in parent.children().chunk_by(|a, b| a.text().is_some() && b.text().is_some()) {
        if let [Node::Text(first), rest @ ..] = run {
            first.set_text(&run.iter().map(Node::string_value).collect::<String>());
            rest.iter().filter_map(|node| node.text()).for_each(|text| text.remove_from_parent());
        }
    }
}

/// The evaluator panics on a prefix that it was not told of.
fn has_prefix(path: &str) -> bool {
    let mut quote = None;
    let outside_quotes = |c: &char| {
        let was_outside = quote.is_none();
        if quote == Some(*c) {
            quote = None;
        } else if was_outside && matches!(c, '\'' | '"') {
            quote = Some(*c);
        }
        was_outside
    };
    path.chars().filter(outside_quotes).collect::<String>().replace("::", "").contains(':')
}
