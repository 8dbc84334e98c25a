//! Near names, for error messages.

use etincelle_plan::quote;

/// " Did you mean `a`, `b`?" with the names nearest to `wanted`, or nothing if there are none.
pub fn did_you_mean<'a>(wanted: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let nearest: Vec<_> = nearest(wanted, names).into_iter().map(quote).collect();
    if nearest.is_empty() { String::new() } else { format!(" Did you mean one of [{}]?", nearest.join(", ")) }
}

pub(crate) fn nearest<'a>(wanted: &str, names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted = wanted.to_lowercase();
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort_by_cached_key(|name| strsim::levenshtein(&wanted, &name.to_lowercase()));
    names.dedup();
    names.truncate(5);
    names
}
