//! Makes one table of the files that have the same columns.

use super::top::Top;
use crate::formats::csv::tokens::{Record, Syntax};
use crate::import::Findings;
use crate::import::text::Text;
use etincelle_plan::Result;
use etincelle_protocol::warnings::Warning;

/// Where each of `wanted` is in `names`, if those are the same in another order.
pub fn order_of<T: PartialEq>(names: &[T], wanted: &[T]) -> Option<Vec<usize>> {
    let order: Vec<_> =
        wanted.iter().map(|name| names.iter().position(|own| own == name)).collect::<Option<_>>()?;
    (names.len() == order.len() && (0..names.len()).all(|at| order.contains(&at))).then_some(order)
}

/// Writes the body again with its cells in that order. Cells past the header stay at the end.
fn reorder(text: &mut Text, syntax: &Syntax, order: &[usize]) -> Result<()> {
    text.load()?;
    let (bytes, mut record) = (text.at_hand(), Record::default());
    let (mut at, mut out) = (text.body.start, bytes[..text.body.start].to_vec());
    while at < bytes.len() {
        let (start, next) = (at, syntax.read(bytes, at, &mut record));
        at = next;
        if record.len() != order.len() && matches!(bytes[start], b'#' | b'\n' | b'\r') {
            out.extend_from_slice(&bytes[start..next]);
            continue;
        }
        for (index, from) in order.iter().copied().chain(order.len()..record.len()).enumerate() {
            out.extend(syntax.separator.bytes().filter(|_| index > 0));
            let Some(cell) = record.cells.get(from) else { continue };
            let content = &(if cell.rewritten { &record.unescaped } else { bytes })[cell.start..cell.end];
            let quote = syntax.quote.filter(|quote| cell.quoted || content.first() == Some(quote));
            out.extend(quote);
            for byte in content {
                let is_special = quote.is_some() && [quote, syntax.escape].contains(&Some(*byte));
                out.extend(syntax.escape.filter(|_| is_special).into_iter().chain([*byte]));
            }
            out.extend(quote);
        }
        out.push(b'\n');
    }
    (text.body.end, text.bytes) = (out.len(), out.into());
    Ok(())
}

/// Keeps the files that have the columns of the largest, and gives the top of that one.
pub fn keep_alike(
    texts: Vec<Text>,
    mut tops: Vec<Top>,
    syntax: &Syntax,
    findings: &mut Findings,
) -> Result<(Vec<Text>, Top)> {
    let main = (0..texts.len()).max_by_key(|at| texts[*at].size()).unwrap_or(0);
    let (mut kept, mut others) = (Vec::new(), Vec::new());
    for (mut text, top) in texts.into_iter().zip(&tops) {
        let (names, width) = (&tops[main].names, tops[main].width);
        let has_header = top.header.is_some();
        if has_header == tops[main].header.is_some() && top.names == *names && top.width == width {
            kept.push((text, top));
        } else if let Some(order) =
            order_of(&top.names, names).filter(|_| has_header && !findings.asked.is_first_edition())
        {
            // Spark takes columns by position.
            findings.spark_path = None;
            reorder(&mut text, syntax, &order)?;
            kept.push((text, top));
        } else {
            others.push(text.name);
        }
    }
    if !others.is_empty() {
        findings.spark_path = None;
        let read: Vec<_> = kept.iter().map(|(text, _)| text.name.clone()).collect();
        findings.warn(Warning::OtherColumns { read, others });
    }
    let mut notes = kept.iter().filter_map(|(_, top)| top.notes.clone());
    let notes =
        notes.next().map(|(count, first)| (notes.map(|(more, _)| more).sum::<usize>() + count, first));
    let kept = kept.into_iter().map(|(text, _)| text).collect();
    Ok((kept, Top { notes, ..tops.swap_remove(main) }))
}
