//! Stops operators from computing or carrying columns that nothing reads.

use crate::build::select;
use crate::{Attribute, ColumnSet, Node, NodeRef};
use std::sync::Arc;

/// A plan that gives at least the `needed` columns of `node`.
pub fn prune(node: &NodeRef, needed: &ColumnSet) -> NodeRef {
    let mut node = (**node).clone();
    let wanted = |attribute: &Attribute| needed.contains(&attribute.id);
    let mut passes_input_on = true;
    match &mut node {
        Node::Scan { columns, output, .. } | Node::Cached { columns, output, .. } => {
            *columns = chosen(columns, output, needed);
            output.retain(wanted);
        }
        Node::Project { items, .. } => {
            items.retain(|(attribute, _)| wanted(attribute));
            passes_input_on = false;
        }
        Node::Aggregate { aggregates, .. } => {
            aggregates.retain(|(attribute, _)| wanted(attribute));
            passes_input_on = false;
        }
        Node::Expand { projections, output, .. } => {
            projections.iter_mut().for_each(|projection| *projection = chosen(projection, output, needed));
            output.retain(wanted);
            passes_input_on = false;
        }
        Node::Window { input, functions, .. } => {
            functions.retain(|(attribute, _)| wanted(attribute));
            if functions.is_empty() {
                return prune(input, needed);
            }
        }
        Node::Union { inputs, output } => {
            for input in inputs {
                let own = chosen(&input.output(), output, needed);
                *input = select(prune(input, &own.iter().map(|attribute| attribute.id).collect()), &own);
            }
            output.retain(wanted);
            return Arc::new(node);
        }
        _ => {}
    }
    let mut read = node.columns();
    read.extend(needed.iter().filter(|_| passes_input_on));
    // These copy or keep their rows, so an unread column costs them time and memory.
    let copies = matches!(
        node,
        Node::Join(_)
            | Node::Sort { .. }
            | Node::Window { .. }
            | Node::Repartition { .. }
            | Node::Generate { .. }
    );
    node.map_children(|child| {
        let pruned = prune(child, &read);
        let own: Vec<_> =
            pruned.output().into_iter().filter(|attribute| read.contains(&attribute.id)).collect();
        if copies { select(pruned, &own) } else { pruned }
    })
}

/// The values that stand at the positions of the needed columns.
fn chosen<T: Clone>(values: &[T], output: &[Attribute], needed: &ColumnSet) -> Vec<T> {
    let pairs = values.iter().zip(output);
    pairs.filter(|(_, attribute)| needed.contains(&attribute.id)).map(|(value, _)| value.clone()).collect()
}
