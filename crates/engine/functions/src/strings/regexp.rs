//! Functions of regular expressions, in Java's syntax.

use super::java_regex::{Groups, JavaRegex, Patterns, whole};
use super::{byte_offset, give, length};
use crate::collections::maps::MapMaker;
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Error, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["rlike", "regexp", "regexp_like"],
        "text, pattern",
        "Whether a pattern matches anywhere.",
        |call| {
            let binding = call.wants(&[STRING])?.named(&call.name.to_uppercase());
            binding.booleans(searching(|regex, row| regex.is_match(row.str(0)).map(Some)))
        },
    ),
    scalar(&["regexp_count"], "text, pattern", "The number of matches.", |call| {
        call.wants(&[STRING])?.ints(searching(|regex, row| {
            regex.matches(row.str(0), 0, false).try_fold(0, |count, found| found.map(|_| count + 1)).map(Some)
        }))
    }),
    scalar(
        &["regexp_instr"],
        "text, pattern[, group]",
        "The position of the first match from 1, or 0.",
        |call| {
            call.wants(&[STRING, STRING, INT])?.defaults(2, &["0"]).ints(searching(|regex, row| {
                let first = regex.matches(row.str(0), 0, false).next().transpose()?;
                Ok(Some(first.map_or(0, |groups| length(&row.str(0)[..whole(&groups).start]) + 1)))
            }))
        },
    ),
    scalar(&["regexp_substr"], "text, pattern", "The first match, or null.", |call| {
        call.wants(&[STRING])?.nullable(true).rows(searching(|regex, row| {
            let first = regex.matches(row.str(0), 0, false).next().transpose()?;
            Ok(first.map(|groups| &row.str(0)[whole(&groups)]).filter(|text| !text.is_empty()).into())
        }))
    }),
    scalar(
        &["regexp_extract"],
        "text, pattern[, group]",
        "A group of the first match, or an empty string.",
        |call| {
            let patterns = Patterns::default();
            call.wants(&[STRING, STRING, INT])?.defaults(2, &["1"]).strings(move |row, out| {
                patterns.with(row.str(1), |regex| {
                    give(extracted(regex, row).next().transpose()?.unwrap_or(""), out)
                })
            })
        },
    ),
    scalar(&["regexp_extract_all"], "text, pattern[, group]", "A group of every match.", |call| {
        let binding = call.wants(&[STRING, STRING, INT])?.defaults(2, &["1"]);
        binding.returns(DataType::array(DataType::String, true)).rows(searching(|regex, row| {
            extracted(regex, row).map(|text| text.map(Value::from)).collect::<Result<_>>().map(Value::Array)
        }))
    }),
    scalar(
        &["regexp_replace"],
        "text, pattern, new[, start]",
        "Replaces every match; `$1` is a group.",
        replace,
    ),
    scalar(&["split"], "text, pattern[, limit]", "The parts between matches.", |call| {
        let binding = call.wants(&[STRING, STRING, INT])?.defaults(2, &["-1"]);
        let patterns = Patterns::default();
        binding.returns(DataType::array(DataType::String, false)).rows(move |row| {
            let parts = split(&patterns, row.str(0), row.str(1), row.int(2))?;
            Ok(Value::Array(parts.into_iter().map(Value::from).collect()))
        })
    }),
    scalar(&["str_to_map"], "text[, between_entries[, after_key]]", "Reads `a:1,b:2` as a map.", |call| {
        let (maker, patterns) = (MapMaker::new(call, &DataType::String)?, Patterns::default());
        let result = DataType::map(DataType::String, DataType::String, true);
        call.wants(&[STRING])?.defaults(1, &[",", ":"]).returns(result).rows(move |row| {
            let entries = split(&patterns, row.str(0), row.str_or(1, ","), 0)?.into_iter().map(|entry| {
                let parts = split(&patterns, entry, row.str_or(2, ":"), 2)?;
                Ok((parts[0].into(), parts.get(1).copied().into()))
            });
            maker.make(entries.collect::<Result<Vec<_>>>()?)
        })
    }),
];

/// A kernel whose second argument is a pattern.
fn searching<T: 'static>(each: fn(&JavaRegex, &Row) -> Result<T>) -> impl Fn(&Row) -> Result<T> + Shared {
    let patterns = Patterns::default();
    move |row| patterns.with(row.str(1), |regex| each(regex, row))
}

fn group<'a>(text: &'a str, groups: &Groups, index: usize) -> Option<&'a str> {
    Some(groups.get(index)?.clone().map_or("", |span| &text[span]))
}

fn extracted<'a>(regex: &JavaRegex, row: &Row<'a>) -> impl Iterator<Item = Result<&'a str>> {
    let (text, index) = (row.str(0), row.int_or(2, 1));
    regex.matches(text, 0, index != 0).map(move |groups| {
        group(text, &groups?, usize::try_from(index).unwrap_or(usize::MAX)).ok_or_else(|| {
            let message = format!(
                "The pattern has groups from 0 to {}, and none numbered {index}.",
                regex.group_count() - 1
            );
            Error::runtime("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", message)
        })
    })
}

/// At most `limit` parts, if it is positive.
fn split<'a>(patterns: &Patterns, text: &'a str, pattern: &str, limit: i64) -> Result<Vec<&'a str>> {
    let most = usize::try_from(limit).ok().filter(|limit| *limit > 0).unwrap_or(usize::MAX);
    if !pattern.is_empty() && !pattern.contains(|c| r"\.[]{}()*+?^$|".contains(c)) {
        return Ok(text.splitn(most, pattern).collect());
    }
    patterns.with(pattern, |regex| {
        let (mut parts, mut from) = (Vec::new(), 0);
        for found in regex.matches(text, 0, false) {
            let span = whole(&found?);
            if parts.len() + 1 == most || pattern.is_empty() && span.end == text.len() {
                break;
            }
            if span.end > 0 {
                parts.push(&text[from..span.start]);
                from = span.end;
            }
        }
        parts.push(&text[from..]);
        Ok(parts)
    })
}

fn replace(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[STRING, STRING, STRING, INT])?.defaults(3, &["1"]);
    if binding.required_constant(3)?.and_then(|start| start.as_int()).is_some_and(|start| start < 1) {
        return Err(call.mismatch("VALUE_OUT_OF_RANGE", "positions start at 1"));
    }
    let patterns = Patterns::default();
    binding.strings(move |row, out| {
        let (text, new, start) = (row.str(0), row.str(2), byte_offset(row.str(0), row.int_or(3, 1) - 1));
        if start > 0 && start == text.len() {
            return give(text, out);
        }
        out.push_str(&text[..start]);
        let (text, mut from) = (&text[start..], 0);
        patterns.with(row.str(1), |regex| {
            for groups in regex.matches(text, 0, new.contains('$')) {
                let groups = groups?;
                out.push_str(&text[from..whole(&groups).start]);
                from = whole(&groups).end;
                expand(new, regex, text, &groups, out).ok_or_else(|| {
                    let message = format!("The replacement '{new}' names a group that the pattern lacks. Write a plain $ or \\ after a backslash.");
                    Error::runtime("INVALID_REGEXP_REPLACE", message)
                })?;
            }
            give(&text[from..], out)
        })
    })
}

/// Writes a replacement, in which `$1` and `${name}` are groups and a backslash escapes.
fn expand(
    mut template: &str,
    regex: &JavaRegex,
    text: &str,
    groups: &Groups,
    out: &mut String,
) -> Option<()> {
    while let Some(at) = template.find(['$', '\\']) {
        out.push_str(&template[..at]);
        let rest = &template[at + 1..];
        let first = rest.chars().next()?;
        let (piece, used) = if template[at..].starts_with('\\') {
            (&rest[..first.len_utf8()], first.len_utf8())
        } else if first == '{' {
            let (name, _) = rest[1..].split_once('}')?;
            (group(text, groups, regex.group_named(name)?)?, name.len() + 2)
        } else {
            // As many digits as still name a group.
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            (1..=digits)
                .rev()
                .find_map(|used| Some((group(text, groups, rest[..used].parse().ok()?)?, used)))?
        };
        out.push_str(piece);
        template = &rest[used..];
    }
    out.push_str(template);
    Some(())
}
