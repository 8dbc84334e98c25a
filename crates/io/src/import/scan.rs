//! Goes through text files in parallel, although a line break may be inside a record.

use super::warning::Cases;
use crate::read::plan_splits;
use crate::text::charset::Charset;
use crate::text::lines::{WINDOW_BYTES, count_breaks, line_end};
use bytes::Bytes;
use etincelle_cluster::{Job, Task};
use etincelle_columnar::BATCH_ROWS;
use etincelle_plan::{Result, Settings};
use std::borrow::Cow;
use std::ops::Range;

/// The work of one task, small enough for progress to show.
pub const CHUNK_BYTES: usize = 8 << 20;

pub struct Text {
    pub name: String,
    pub bytes: Bytes,
    pub charset: Charset,
    /// Where the records are.
    pub body: Range<usize>,
    /// Whether Spark would cut the file into several partitions.
    pub can_split: bool,
}

impl Text {
    pub fn new(name: String, bytes: Bytes) -> Self {
        Self { name, body: 0..bytes.len(), bytes, charset: Charset::UTF8, can_split: false }
    }

    /// The first lines of the body.
    pub fn head(&self) -> Cow<'_, str> {
        let bytes = &self.bytes[..self.body.end];
        let end = line_end(bytes, bytes.len().min(self.body.start + (128 << 10))).1;
        self.charset.decode(&bytes[self.body.start..end.min(self.body.start + CHUNK_BYTES)])
    }

    pub fn skip_lines(&mut self, count: usize) {
        for _ in 0..count.min(self.body.len()) {
            self.body.start = line_end(&self.bytes[..self.body.end], self.body.start).1;
        }
    }
}

/// Whole records, about as many as make a batch.
#[derive(Clone)]
pub struct Piece {
    pub file: usize,
    pub range: Range<usize>,
    pub partition: usize,
    breaks: usize,
}

impl Piece {
    pub fn text<'a>(&self, texts: &'a [Text]) -> Cow<'a, str> {
        texts[self.file].charset.decode(&texts[self.file].bytes[self.range.clone()])
    }

    pub fn place(&self, offset: usize) -> Place {
        Place { file: self.file, piece: self.range.start, offset }
    }
}

/// A position in the decoded text of a piece. Its line is worked out only if it is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: usize,
    piece: usize,
    offset: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub first: Place,
    pub example: String,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, place: Place, example: &str) {
        if self.count == 0 {
            (self.first, self.example) = (place, example.chars().take(40).collect());
        }
        self.count += 1;
    }

    pub fn merge(&mut self, other: &Tally) {
        if other.count > 0 && (self.count == 0 || other.first < self.first) {
            (self.first, self.example) = (other.first, other.example.clone());
        }
        self.count += other.count;
    }
}

/// What a format does with the pieces of its files.
pub trait Survey: Sync {
    type Summary: Default + Send;

    /// Whether most line breaks end a record, so that a task can guess where to begin.
    fn has_lines(&self) -> bool;

    /// Gives a function from the start of a record to the start of the next.
    fn cutter(&self) -> impl FnMut(&[u8], usize) -> usize;

    fn look(&self, summary: &mut Self::Summary, text: &str, piece: &Piece) -> Result<()>;
}

/// Text files, cut into pieces.
pub struct Scanned {
    pub texts: Vec<Text>,
    /// In the order of the files.
    pub pieces: Vec<Piece>,
}

struct Chunk {
    file: usize,
    partition: usize,
    /// Its records are those that start in this range.
    range: Range<usize>,
}

fn chunks(texts: &[Text], has_lines: bool, limit: usize, settings: &Settings) -> Vec<Chunk> {
    let sizes: Vec<_> = texts.iter().map(|text| (text.bytes.len(), text.can_split && has_lines)).collect();
    let mut chunks = Vec::new();
    for (partition, splits) in plan_splits(&sizes, settings).into_iter().enumerate() {
        for (file, split) in splits {
            let Text { bytes, body, .. } = &texts[file];
            let boundary = |at| {
                if at == 0 { 0 } else { line_end(bytes, at).1 }
                    .clamp(body.start, body.end.min(body.start.saturating_add(limit)))
            };
            let step = if has_lines { CHUNK_BYTES } else { split.len() };
            let ranges = split
                .clone()
                .step_by(step)
                .map(|start| boundary(start)..boundary(split.end.min(start + step)));
            chunks.extend(ranges.filter(|range| !range.is_empty()).map(|range| Chunk {
                file,
                partition,
                range,
            }));
        }
    }
    chunks.sort_by_key(|chunk| (chunk.file, chunk.range.start));
    chunks
}

fn survey_chunk<S: Survey>(
    survey: &S,
    texts: &[Text],
    chunk: &Chunk,
    task: &Task,
) -> Result<(S::Summary, Vec<Piece>)> {
    let bytes = &texts[chunk.file].bytes[..texts[chunk.file].body.end];
    let (mut summary, mut pieces, mut next) = (S::Summary::default(), Vec::new(), survey.cutter());
    let mut at = chunk.range.start;
    while at < chunk.range.end {
        task.check_cancelled()?;
        let (start, mut records) = (at, 0);
        while at < chunk.range.end.min(start + WINDOW_BYTES) && records < BATCH_ROWS {
            (at, records) = (next(bytes, at), records + 1);
        }
        let piece = Piece {
            file: chunk.file,
            range: start..at,
            partition: chunk.partition,
            breaks: count_breaks(&bytes[start..at]),
        };
        survey.look(&mut summary, &piece.text(texts), &piece)?;
        task.record(|metrics| metrics.input.bytes += piece.range.len() as u64);
        pieces.push(piece);
    }
    Ok((summary, pieces))
}

/// Surveys about the first `limit` bytes of each text. The summaries are in the order of the files.
///
/// Each task assumes that it begins at a record. Where the task before it ran past that point, it
/// is done again from the right place.
pub fn scan<S: Survey>(
    survey: &S,
    texts: Vec<Text>,
    limit: usize,
    job: &Job,
    settings: &Settings,
) -> Result<(Scanned, Vec<S::Summary>)> {
    let mut chunks = chunks(&texts, survey.has_lines(), limit, settings);
    let mut done: Vec<(S::Summary, Vec<Piece>)> = chunks.iter().map(|_| Default::default()).collect();
    let mut due: Vec<_> = (0..chunks.len()).collect();
    while !due.is_empty() {
        let results = job.stage("Examine", due.len(), |task| {
            survey_chunk(survey, &texts, &chunks[due[task.partition]], task)
        })?;
        due.drain(..).zip(results).for_each(|(at, result)| done[at] = result);
        let ends: Vec<_> = chunks
            .iter()
            .zip(&done)
            .map(|(chunk, (_, pieces))| pieces.last().map_or(chunk.range.start, |last| last.range.end))
            .collect();
        for at in 1..chunks.len() {
            if chunks[at].file == chunks[at - 1].file && chunks[at].range.start != ends[at - 1] {
                chunks[at].range.start = ends[at - 1];
                due.push(at);
            }
        }
    }
    let (summaries, pieces): (Vec<_>, Vec<_>) = done.into_iter().unzip();
    Ok((Scanned { texts, pieces: pieces.concat() }, summaries))
}

impl Scanned {
    /// The line and the column of a place, from 1.
    pub fn position(&self, place: Place) -> (usize, usize) {
        let text = &self.texts[place.file];
        let own = || self.pieces.iter().filter(|piece| piece.file == place.file);
        let earlier: usize =
            own().take_while(|piece| piece.range.start < place.piece).map(|piece| piece.breaks).sum();
        let piece = own()
            .find(|piece| piece.range.start == place.piece)
            .map(|piece| piece.text(&self.texts))
            .unwrap_or_default();
        let before = piece.get(..place.offset).unwrap_or_default();
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        let line_start =
            text.bytes[..place.piece].iter().rev().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        let carried = if count_breaks(before.as_bytes()) == 0 { line_start.count() } else { 0 };
        (
            count_breaks(&text.bytes[..text.body.start]) + earlier + count_breaks(before.as_bytes()) + 1,
            carried + column + 1,
        )
    }

    /// None if it never happened.
    pub fn cases(&self, tally: &Tally) -> Option<Cases> {
        (tally.count > 0).then(|| Cases {
            count: tally.count,
            line: self.position(tally.first).0,
            file: (self.texts.len() > 1).then(|| self.texts[tally.first.file].name.clone()),
            example: tally.example.clone(),
        })
    }
}
