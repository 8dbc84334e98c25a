//! Dropped files: examined, then read as their author meant, with a warning for every guess and loss.

mod cells;
mod editions;
mod encoding;
mod fixed;
mod ipc;
mod json;
mod kept;
mod layout;
mod lines;
mod load;
mod piece;
mod place;
mod python;
mod scan;
mod table;
mod text;
mod typed;
mod unpack;
mod workbook;

pub(crate) use table::exact;

use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::{Context, absolute};
use bytes::Bytes;
use etincelle_cluster::Job;
use etincelle_columnar::{Source, Zone, display, value_at};
use etincelle_plan::{Error, Result};
use etincelle_protocol::files::{Change, Dialect, ImportFormat, Imported, Preview};
use etincelle_protocol::warnings::Warning;
use fixed::Ruler;
use icu_normalizer::ComposingNormalizerBorrowed;
use python::Program;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use table::sniff;
use text::Text;
use unpack::{Member, unreadable};

const PREVIEW_BYTES: usize = 1 << 20;

pub struct Import {
    pub source: Arc<dyn Source>,
    pub summary: Imported,
}

struct Run<'a> {
    context: &'a Context,
    job: &'a Job<'a>,
    /// How much of each file is read.
    limit: usize,
}

/// What the user asked for, and what has been learnt so far.
#[derive(Default)]
struct Findings {
    asked: Dialect,
    detected: Dialect,
    parts: Vec<String>,
    warnings: Vec<Warning>,
    offers: Vec<Change>,
    /// For a workbook, the columns that it stores as text which must stay so.
    sheet_codes: Option<HashSet<usize>>,
    /// The path to give Spark, unless it could not unpack what is there.
    spark_path: Option<String>,
    program: Option<Program>,
    /// The columns of a fixed-width file.
    ruler: Option<Ruler>,
    /// Whether the first lines of a large file misled about its encoding.
    doubts_encoding: bool,
}

impl Findings {
    fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn offer(&mut self, change: Change) {
        if !self.offers.contains(&change) {
            self.offers.push(change);
        }
    }

    /// Gives every column a name of its own, on one line.
    fn name_columns(&mut self, given: impl Iterator<Item = String>) -> Result<Vec<String>> {
        let tidy = |(at, name): (usize, String)| match name
            .split(['\n', '\r'])
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(" ")
            .trim()
        {
            "" => format!("_c{at}"),
            // With its accents as separate marks, a name could not be typed.
            name => ComposingNormalizerBorrowed::new_nfc().normalize(name).into_owned(),
        };
        let given: Vec<_> = given.enumerate().map(tidy).collect();
        let names = distinct_names(given.iter().cloned());
        let renamed = given.into_iter().zip(names.clone()).filter(|(from, to)| from != to);
        self.warnings.extend(renamed.map(|(from, to)| Warning::Renamed { from, to }));
        match self.asked.types.iter().find(|(name, data_type)| names.contains(name) && data_type.is_nested())
        {
            Some((name, _)) if self.detected.format != Some(ImportFormat::Json) => Err(
                Error::illegal_argument(format!("The column {name} cannot be imported as a nested type.")),
            ),
            _ => Ok(names),
        }
    }
}

/// A repeated name, whatever its case, becomes `name_2`, `name_3`…
pub(crate) fn distinct_names(names: impl Iterator<Item = String>) -> Vec<String> {
    let names: Vec<_> = names.collect();
    let mut taken: HashSet<_> = names.iter().map(|name| name.to_lowercase()).collect();
    let mut uses = HashMap::new();
    let distinct = |name: String| {
        let count = uses.entry(name.to_lowercase()).or_insert(0);
        loop {
            *count += 1;
            let numbered = format!("{name}_{count}");
            match *count {
                1 => return name,
                _ if taken.insert(numbered.to_lowercase()) => return numbered,
                _ => {}
            }
        }
    };
    names.into_iter().map(distinct).collect()
}

/// Reads the file or folder at `path`. `table` is the name that it will be known by.
pub fn import(path: &str, table: &str, overrides: &Dialect, context: &Context) -> Result<Import> {
    examine(path, table, overrides, usize::MAX, context)
}

/// What [`import`] would give, judged from the start of the file.
pub fn preview(path: &str, overrides: &Dialect, rows: usize, context: &Context) -> Result<Preview> {
    let name = path.rsplit('/').next().and_then(|name| name.split('.').next()).unwrap_or_default();
    let Import { source, summary } = examine(path, name, overrides, PREVIEW_BYTES, context)?;
    let (zone, all) = (Zone::parse(&context.settings.time_zone)?, Vec::from_iter(0..summary.fields.len()));
    let mut cells = Vec::new();
    for partition in 0..source.partitions() {
        let mut batches = source.read(partition, &all)?;
        while cells.len() < rows
            && let Some(read) = batches.next().transpose()?
        {
            for row in 0..read.num_rows().min(rows - cells.len()) {
                let values = read.columns().iter().map(|column| value_at(column, row)).zip(&summary.fields);
                cells.push(
                    values
                        .map(|(value, field)| {
                            (!value.is_null()).then(|| display(&value, &field.data_type, &zone))
                        })
                        .collect(),
                );
            }
        }
    }
    Ok(Preview { table: summary, cells })
}

fn read(path: &str, overrides: &Dialect, run: &Run) -> Result<(Arc<dyn Source>, Findings)> {
    let attempt = |doubts_encoding| {
        let spark_path = Some(path.to_owned());
        let mut findings =
            Findings { asked: overrides.clone(), doubts_encoding, spark_path, ..Findings::default() };
        let members = unpack::members(&absolute(&run.context.directory, path), run.context, &mut findings)?;
        findings.spark_path.take_if(|_| !members.iter().all(Member::is_within_reach_of_spark));
        let source = read_members(members, run, &mut findings)?;
        if source.fields().len() > MAX_COLUMNS {
            return Err(too_many_columns(MAX_COLUMNS));
        }
        Ok((typed::with_types(source, run, &mut findings)?, findings))
    };
    let first = Some(attempt(false)?).filter(|(_, findings)| !findings.doubts_encoding);
    first.map_or_else(|| attempt(true), Ok)
}

/// The table that a file of text would give if it were dropped.
pub(crate) fn read_back(name: &str, content: Bytes, context: &Context, job: &Job) -> Result<Arc<dyn Source>> {
    let member = Member { name: name.into(), bytes: content, external: None, was_packed: false };
    read_members(vec![member], &Run { context, job, limit: usize::MAX }, &mut Findings::default())
}

fn examine(path: &str, table: &str, overrides: &Dialect, limit: usize, context: &Context) -> Result<Import> {
    editions::check(overrides)?;
    let (source, findings) = context.cluster.job(&format!("import {path}"), |job| {
        let run = Run { context, job, limit };
        let (source, mut findings) = read(path, overrides, &run)?;
        editions::offer_present(path, overrides, &source, &run, &mut findings)?;
        Ok((source, findings))
    })?;
    let Findings { detected, parts, warnings, offers, program, .. } = findings;
    let (warnings, warnings_fr) = warnings.iter().map(|warning| warning.texts().into()).unzip();
    let summary = Imported {
        warnings,
        warnings_fr,
        offers,
        fields: source.fields().to_vec(),
        rows: source.rows(),
        detected: Dialect { types: overrides.types.clone(), ..detected },
        parts,
        pyspark: program.map(Program::finish).unwrap_or_else(|| {
            format!("spark.table({})", python::literal(&etincelle_plan::quote_if_needed(table)))
        }),
    };
    Ok(Import { source, summary })
}

fn binary_format(member: &Member, asked: &Dialect) -> Option<ImportFormat> {
    let is_named = |names: &[&str]| names.contains(&member.extension().as_str());
    match &member.bytes[..] {
        [b'P', b'A', b'R', b'1', ..] if member.bytes.ends_with(b"PAR1") || is_named(&["parquet"]) => {
            Some(ImportFormat::Parquet)
        }
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] | [0xFF, 0xFF, 0xFF, 0xFF, ..] => {
            Some(ImportFormat::Arrow)
        }
        _ => unpack::is_workbook(&member.bytes, asked).then_some(ImportFormat::Excel),
    }
}

fn read_members(members: Vec<Member>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let main = members
        .iter()
        .max_by_key(|member| member.size())
        .ok_or_else(|| Error::internal("no file to import"))?;
    let (extension, format) =
        (main.extension(), findings.asked.format.or_else(|| binary_format(main, &findings.asked)));
    // HTML that passes for a workbook is text.
    let is_markup = main.bytes.iter().take(64).find(|byte| byte.is_ascii_graphic()) == Some(&b'<');
    findings.detected.format = format;
    match format {
        Some(ImportFormat::Parquet) => typed::parquet(members, run, findings),
        Some(ImportFormat::Arrow) => typed::arrow(&members, run, findings),
        Some(ImportFormat::Excel) if !is_markup => {
            findings.spark_path = None;
            let sheets =
                members.iter().map(|member| workbook::sheet(member, findings)).collect::<Result<_>>()?;
            table::import(sheets, workbook::sheet_syntax(), run, findings)
        }
        _ => {
            let texts = members
                .into_iter()
                .map(|member| encoding::decode(member, findings))
                .collect::<Result<_>>()?;
            read_texts(texts, &extension, run, findings)
        }
    }
}

/// Obeys a first line such as `sep=;`, which Excel understands.
fn take_separator_line(text: &mut Text, findings: &mut Findings) {
    let head = text.head();
    let line =
        head.lines().next().unwrap_or_default().split('\r').next().unwrap_or_default().trim_matches('"');
    let declared = line
        .get(..4)
        .filter(|start| start.eq_ignore_ascii_case("sep="))
        .and_then(|_| line[4..].chars().next());
    if let Some(separator) = declared.filter(|separator| line[4..].chars().all(|c| c == *separator)) {
        findings.asked.separator.get_or_insert(separator.into());
        text.skip_lines(1);
    }
}

fn read_texts(
    mut texts: Vec<Text>,
    extension: &str,
    run: &Run,
    findings: &mut Findings,
) -> Result<Arc<dyn Source>> {
    use ImportFormat::{Csv, Excel, FixedWidth, Json};
    let is_weighed = !findings.asked.is_first_edition();
    if is_weighed && let Some(source) = exact::import(&mut texts, run, findings)? {
        return Ok(source);
    }
    if findings.asked.format != Some(ImportFormat::Text) {
        texts.iter_mut().for_each(|text| take_separator_line(text, findings));
    }
    let main = texts
        .iter()
        .max_by_key(|text| text.body.len())
        .ok_or_else(|| Error::internal("no file to import"))?;
    let head = main.head();
    if head.trim().is_empty() && head.len() >= main.body.len() {
        return Err(unreadable(&main.name, "the file is empty"));
    }
    if head.chars().zip(head.chars().skip(1)).any(|pair| matches!(pair, ('A'..='z', '\u{300}'..='\u{327}'))) {
        findings.warn(Warning::SeparateAccents);
    }
    let asked = findings.asked.format;
    let may_be = |format| asked.is_none_or(|asked| asked == format);
    let is_named_json = matches!(extension, "json" | "jsonl" | "ndjson" | "geojson");
    let is_named_table = matches!(extension, "csv" | "tsv" | "tab" | "psv") || asked == Some(Csv);
    if is_weighed && may_be(Excel) && workbook::looks_like_markup(&head) {
        (findings.detected.format, findings.spark_path) = (Some(Excel), None);
        let sheets =
            texts.into_iter().map(|text| workbook::markup_table(text, findings)).collect::<Result<_>>()?;
        return table::import(sheets, workbook::sheet_syntax(), run, findings);
    }
    if asked == Some(Json) || asked.is_none() && (is_named_json || json::looks_like_json(&head)) {
        findings.detected.format = Some(Json);
        return json::import(texts, run, findings);
    }
    let below_titles = crate::text::lines::numbered_lines(&head).nth(findings.asked.skip_lines.unwrap_or(0));
    let head = below_titles.map_or("", |(start, _)| &head[start..]);
    let mut syntax = if may_be(Csv) { sniff::sniff(head, &findings.asked, is_named_table)? } else { None };
    let is_open = is_weighed && findings.asked.separator.is_none();
    if is_open && syntax.as_ref().is_some_and(|syntax| sniff::is_one_column(head, syntax)) {
        syntax = Some(sniff::single_column(head, &findings.asked)?);
        findings.warn(Warning::OneColumn);
        findings.offer(Change::Separator(",".into()));
    }
    if syntax.is_none() && may_be(FixedWidth) && !(is_named_table && asked.is_none()) {
        if Ruler::find(main, asked.is_some()).is_some() {
            return read_fixed_width(texts, run, findings);
        } else if asked.is_some() {
            return Err(unreadable(&main.name, "its lines do not fall into columns of fixed width"));
        }
    }
    let is_list_of_values = || {
        head.lines().skip(1).take(50).filter(|line| cells::is_typed(line.trim())).count() * 2
            >= head.lines().take(50).count()
    };
    if syntax.is_none() && may_be(Csv) && (is_named_table || is_list_of_values()) {
        syntax = Some(sniff::single_column(head, &findings.asked)?);
    }
    let Some(syntax) = syntax else {
        findings.detected.format = Some(ImportFormat::Text);
        return lines::import(texts, run, findings);
    };
    findings.detected.format = Some(Csv);
    findings.detected.separator = Some(syntax.separator.replace(sniff::NO_SEPARATOR, ""));
    findings.detected.quote = Some(String::from_iter(syntax.quote.map(char::from)));
    table::import(texts, syntax, run, findings)
}

/// Any line can close a gap between two columns, so all of them are needed at once.
fn read_fixed_width(mut texts: Vec<Text>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    texts.iter_mut().try_for_each(Text::load)?;
    let main = texts.iter().max_by_key(|text| text.body.len());
    let Some(ruler) = main.and_then(|main| Ruler::find(main, true)) else {
        findings.detected.format = Some(ImportFormat::Text);
        return lines::import(texts, run, findings);
    };
    let texts = texts.into_iter().map(|text| ruler.delimit(&text)).collect();
    (findings.detected.format, findings.ruler) = (Some(ImportFormat::FixedWidth), Some(ruler));
    table::import(texts, Ruler::syntax(), run, findings)
}
