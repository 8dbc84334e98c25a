//! Reads a block of JSON rows as columns.

use arrow::array::{ArrayRef, RecordBatch, StringBuilder};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use etincelle_columnar::{batch, list_array, to_array};
use etincelle_plan::{DataType, Error, Result, Value};
use serde::Deserialize;
use serde_json::value::RawValue;
use std::sync::Arc;

/// `columns` are positions in a row, with their types. Other cells are skipped without being decoded.
pub(crate) fn read_rows(json: &[u8], columns: &[(usize, DataType)]) -> Result<RecordBatch> {
    let rows: Vec<Vec<&RawValue>> = serde_json::from_slice(json).map_err(Error::internal)?;
    let column = |(index, data_type): &(usize, DataType)| {
        let cells = rows.iter().map(|row| row.get(*index).copied().unwrap_or(RawValue::NULL));
        if matches!(data_type, DataType::Array(element, _) if **element == DataType::String) {
            return lists_of_words(cells);
        }
        let values = cells.map(|cell| Value::from_json(&parse(cell)?, data_type));
        to_array(&values.collect::<Result<Vec<_>>>()?, data_type)
    };
    batch(columns.iter().map(column).collect::<Result<_>>()?, rows.len())
}

fn parse<'a, T: Deserialize<'a>>(cell: &'a RawValue) -> Result<T> {
    serde_json::from_str(cell.get()).map_err(Error::internal)
}

/// A tokenised corpus has millions of words, too many to allocate one by one.
fn lists_of_words<'a>(cells: impl Iterator<Item = &'a RawValue>) -> Result<ArrayRef> {
    let (mut words, mut lengths, mut present) = (StringBuilder::new(), Vec::new(), Vec::new());
    for cell in cells {
        let list: Option<Vec<&RawValue>> = parse(cell)?;
        present.push(list.is_some());
        lengths.push(list.as_ref().map_or(0, Vec::len));
        for word in list.into_iter().flatten() {
            match word.get().strip_prefix('"').and_then(|quoted| quoted.strip_suffix('"')) {
                Some(plain) if !plain.contains('\\') => words.append_value(plain),
                _ => words.append_option(parse::<Option<String>>(word)?),
            }
        }
    }
    let nulls = Some(NullBuffer::from(present)).filter(|nulls| nulls.null_count() > 0);
    list_array(OffsetBuffer::from_lengths(lengths), Arc::new(words.finish()), nulls)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_of_words_are_read_as_any_other_value_is() {
        let json = r#"[[1, ["a", "", "\u00e9\"\\", null]], [2, null], [3, []], [4, [ "é z" ]]]"#;
        let data_type = DataType::array(DataType::String, true);
        let rows: Vec<serde_json::Value> = serde_json::from_str(json).unwrap();
        let values: Vec<_> = rows.iter().map(|row| Value::from_json(&row[1], &data_type).unwrap()).collect();
        let read = read_rows(json.as_bytes(), &[(1, data_type.clone())]).unwrap();
        assert_eq!(read.column(0), &to_array(&values, &data_type).unwrap());
    }
}
