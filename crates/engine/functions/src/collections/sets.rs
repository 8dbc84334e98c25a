//! Arrays as sets. Results keep the order in which elements first appear.

use super::{element_of, tightest};
use crate::kit::*;
use crate::{Call, Definition};
use etincelle_columnar::Key;
use etincelle_plan::{DataType, Result, Value};
use indexmap::IndexSet;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["array_distinct"], "array", "Removes repeated elements.", |call| {
        call.check_orderable(call.type_of(0))?;
        call.requires(&[ARRAY])?.rows(|row| Ok(array(set(row, 0))))
    }),
    scalar(&["array_union"], "a, b", "The distinct elements of either array.", |call| {
        pair(call, |a, b| a || b)?.rows(|row| Ok(array(set(row, 0).union(&set(row, 1)).cloned())))
    }),
    scalar(&["array_intersect"], "a, b", "The distinct elements of both arrays.", |call| {
        pair(call, |a, b| a && b)?.rows(|row| Ok(array(set(row, 0).intersection(&set(row, 1)).cloned())))
    }),
    scalar(&["array_except"], "a, b", "The distinct elements of a that b lacks.", |call| {
        pair(call, |a, _| a)?.rows(|row| Ok(array(set(row, 0).difference(&set(row, 1)).cloned())))
    }),
    scalar(&["arrays_overlap"], "a, b", "Whether two arrays share an element.", |call| {
        let nullable = call.args.iter().any(|arg| arg.nullable || element_of(&arg.data_type).1);
        pair(call, |a, _| a)?.returns(DataType::Boolean).nullable(nullable).booleans(|row| {
            let (a, b, null) = (set(row, 0), set(row, 1), Key(Value::Null));
            let shared = a.intersection(&b).any(|key| *key != null);
            let unknown = !a.is_empty() && !b.is_empty() && (a.contains(&null) || b.contains(&null));
            Ok((shared || !unknown).then_some(shared))
        })
    }),
];

fn set(row: &Row, argument: usize) -> IndexSet<Key, foldhash::fast::FixedState> {
    row.list(argument).into_iter().map(Key).collect()
}

fn array(keys: impl IntoIterator<Item = Key>) -> Value {
    Value::Array(keys.into_iter().map(|key| key.0).collect())
}

/// `nulls` says whether the result can hold a null, from whether each array can.
fn pair<'a>(call: &'a Call, nulls: fn(bool, bool) -> bool) -> Result<Binding<'a>> {
    call.requires(&[ARRAY])?;
    let ((a, a_nulls), (b, b_nulls)) = (element_of(call.type_of(0)), element_of(call.type_of(1)));
    let common = tightest(call, &a, &b).ok_or_else(|| {
        call.mismatch(
            "BINARY_ARRAY_DIFF_TYPES",
            format!("one array holds {} and the other {}", a.sql(), b.sql()),
        )
    })?;
    call.check_orderable(&common)?;
    let list = |nulls| DataType::array(common.clone(), nulls);
    Ok(call.casts(vec![list(a_nulls), list(b_nulls)]).returns(list(nulls(a_nulls, b_nulls))))
}
