//! The hidden `_metadata` column of files, and the functions that read it. A scan only gives it when asked.

use super::Resolver;
use crate::relation::Column;
use crate::typed::Typed;
use etincelle_logical::{Attribute, ColumnId, Node};
use etincelle_plan::{Call, DataType, Error, Expr, Result, Value};

/// The same for every scan, since the column has no id until it is used.
const ID: ColumnId = ColumnId(u32::MAX);
pub(super) const NAME: &str = "_metadata";

fn attribute_of(node: &Node) -> Option<Attribute> {
    let Node::Scan { source, .. } = node else { return None };
    let data_type = source.with_metadata()?.fields().last()?.data_type.clone();
    Some(Attribute { id: ID, name: NAME.into(), data_type })
}

/// The scan of files, changed to give the column too, if that is what `id` stands for.
pub(crate) fn scan_with(node: &Node, id: ColumnId) -> Option<(Node, Attribute)> {
    let Node::Scan { source, columns, output } = Some(node).filter(|_| id == ID)? else { return None };
    let (source, attribute) = (source.with_metadata()?, attribute_of(node)?);
    let columns = columns.iter().copied().chain([source.fields().len() - 1]).collect();
    let output = output.iter().cloned().chain([attribute.clone()]).collect();
    Some((Node::Scan { source, columns, output }, attribute))
}

/// The column of the one scan of files that the rows come from.
fn find(node: &Node) -> Result<Option<Attribute>> {
    if matches!(node, Node::Aggregate { .. }) {
        return Ok(None);
    }
    let below = node.children().into_iter().map(|child| find(child)).collect::<Result<Vec<_>>>()?;
    let mut found = below.into_iter().flatten().chain(attribute_of(node));
    match (found.next(), found.next()) {
        (Some(_), second) if second.is_some() || matches!(node, Node::Union { .. } | Node::Expand { .. }) => {
            Err(Error::unsupported("the name or metadata of files after a union or a join; select it before"))
        }
        (first, _) => Ok(first),
    }
}

impl Resolver<'_, '_> {
    pub(super) fn file_metadata(&self) -> Result<Option<Typed>> {
        Ok(find(self.input.node())?.map(|attribute| Column::new(attribute, false).typed()))
    }

    /// `input_file_name`, `input_file_block_start` or `input_file_block_length`.
    pub(super) fn input_file(&mut self, name: &str, call: &Call) -> Result<Typed> {
        if !call.args.is_empty() {
            return Err(Error::analysis(
                "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
                format!("`{name}` takes no argument."),
            ));
        }
        let value =
            match (self.file_metadata()?, name.strip_prefix("input_").filter(|own| *own != "file_name")) {
                (Some(metadata), Some(field)) => self.analyzer.extract(metadata, Typed::string(field))?,
                (Some(metadata), None) => {
                    let path = self.analyzer.extract(metadata, Typed::string("file_path"))?;
                    let arguments = vec![path, Typed::string("^file:"), Typed::string("file://")];
                    self.analyzer.call("regexp_replace", arguments)?
                }
                (None, Some(_)) => self.resolve(&Expr::literal(Value::Int(-1), DataType::Long))?,
                (None, None) => Typed::string(""),
            };
        Ok(Typed::new(value.expr, false, format!("{name}()")))
    }
}
