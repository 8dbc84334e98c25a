//! Goes through text files in parallel, although a line break may be inside a record.

use super::Run;
use super::kept::Room;
use super::piece::{Piece, Scanned};
use super::text::Text;
use crate::read::plan_splits;
use crate::text::charset::Charset;
use crate::text::lines::{WINDOW_BYTES, count_breaks, line_end};
use arrow::array::ArrayRef;
use bytes::Bytes;
use etincelle_cluster::Task;
use etincelle_columnar::BATCH_ROWS;
use etincelle_plan::Result;
use etincelle_protocol::jobs::Volume;
use std::borrow::Cow;
use std::ops::Range;

/// The work of one task, small enough for progress to show.
pub const CHUNK_BYTES: usize = 8 << 20;
/// What is first read beyond a chunk, for the end of its last record.
const MARGIN_BYTES: usize = 32 << 10;
/// A quote that is still open after this much is taken never to close.
const LONGEST_QUOTE: usize = 64 << 20;

/// What a format does with the pieces of its files.
pub trait Survey: Sync {
    type Summary: Default + Send;
    /// What [`Survey::cut`] leaves for [`Survey::look`].
    type Scratch: Default;

    /// Whether most line breaks end a record, so that a task can guess where to begin.
    fn has_lines(&self) -> bool;

    /// Finds the end of a batch of records, all of which start before `stop`.
    fn cut(&self, bytes: &[u8], stop: usize, scratch: &mut Self::Scratch) -> Cut;

    /// Gives the number of rows, and the first columns if their types were guessed.
    fn look(
        &self,
        summary: &mut Self::Summary,
        text: &str,
        piece: &Piece,
        scratch: &mut Self::Scratch,
    ) -> Result<(usize, Vec<ArrayRef>)>;
}

pub struct Cut {
    pub end: usize,
    /// Whether the bytes ended inside quotes.
    pub ran_out: bool,
}

impl Cut {
    /// `next` leads from the start of a record to the start of the next.
    pub fn by_record(stop: usize, mut next: impl FnMut(usize) -> usize) -> Self {
        let (mut end, mut records) = (0, 0);
        while end < stop && records < BATCH_ROWS {
            (end, records) = (next(end), records + 1);
        }
        Self { end, ran_out: false }
    }
}

struct Chunk {
    file: usize,
    partition: usize,
    /// Its records are those that start after a line break in this range.
    range: Range<usize>,
    /// Where the first of them starts, if that is known.
    start: Option<usize>,
}

#[derive(Default)]
struct Surveyed<T> {
    summary: T,
    pieces: Vec<Piece>,
    range: Range<usize>,
}

fn chunks(texts: &[Text], has_lines: bool, run: &Run) -> Vec<Chunk> {
    let sizes: Vec<_> = texts.iter().map(|text| (text.size(), text.can_split && has_lines)).collect();
    let mut chunks = Vec::new();
    for (partition, splits) in plan_splits(&sizes, &run.context.settings).into_iter().enumerate() {
        for (file, split) in splits {
            let body = &texts[file].body;
            let end = split.end.min(body.end).min(body.start.saturating_add(run.limit));
            let step = if has_lines { CHUNK_BYTES } else { split.len() };
            chunks.extend((split.start.max(body.start)..end).step_by(step).map(|from| Chunk {
                file,
                partition,
                range: from..end.min(from + step),
                start: (from == body.start).then_some(from),
            }));
        }
    }
    chunks.sort_by_key(|chunk| (chunk.file, chunk.range.start));
    chunks
}

/// The bytes of a body from some point on, as far as they have been read.
struct Window<'a> {
    text: &'a Text,
    start: usize,
    bytes: Bytes,
}

impl<'a> Window<'a> {
    fn new(text: &'a Text, range: Range<usize>) -> Result<Self> {
        let end = if text.external.is_some() { range.end.min(text.body.end) } else { text.body.end };
        Ok(Self { text, start: range.start, bytes: text.read(range.start..end)? })
    }

    /// Goes past what `measure` finds at the start, reading further while that may have been cut short.
    fn take(&mut self, mut measure: impl FnMut(&[u8]) -> Cut) -> Result<Bytes> {
        loop {
            let (Cut { end, ran_out }, length) = (measure(&self.bytes), self.bytes.len());
            let is_short = end == length || ran_out && length < LONGEST_QUOTE;
            if !is_short || self.start + length == self.text.body.end {
                self.start += end;
                return Ok(self.bytes.split_to(end));
            }
            let wanted = length.saturating_mul(2).saturating_add(MARGIN_BYTES);
            *self = Self::new(self.text, self.start..self.start.saturating_add(wanted))?;
        }
    }
}

fn survey_chunk<S: Survey>(
    survey: &S,
    text: &Text,
    chunk: &Chunk,
    room: Room,
    task: &Task,
) -> Result<Surveyed<S::Summary>> {
    let from = chunk.start.unwrap_or(chunk.range.start);
    let mut window = Window::new(text, from..from.max(chunk.range.end) + MARGIN_BYTES)?;
    if chunk.start.is_none() {
        window.take(|bytes| Cut { end: line_end(bytes, 0).1, ran_out: false })?;
    }
    let (mut summary, mut pieces, mut scratch) = (S::Summary::default(), Vec::new(), S::Scratch::default());
    let (first, stop) = (window.start, text.body.end.min(chunk.range.end + 1));
    while window.start < stop {
        task.check_cancelled()?;
        let start = window.start;
        let length = WINDOW_BYTES.min(stop - start);
        let bytes = window.take(|bytes| survey.cut(bytes, length.min(bytes.len()), &mut scratch))?;
        let (file, partition, breaks) = (chunk.file, chunk.partition, count_breaks(&bytes));
        let mut piece = Piece { file, range: start..window.start, partition, breaks, ..Piece::default() };
        let decoded = text.charset.decode(&bytes);
        if let Cow::Owned(decoded) = &decoded {
            survey.cut(decoded.as_bytes(), decoded.len(), &mut scratch);
            piece.is_broken = decoded.contains(char::REPLACEMENT_CHARACTER) && text.charset != Charset::Mixed;
            let high = bytes.iter().filter_map(|byte| byte.checked_sub(128));
            piece.high_bytes = high.fold(0, |seen, byte| seen | 1 << byte);
        }
        let (rows, columns) = survey.look(&mut summary, &decoded, &piece, &mut scratch)?;
        task.record(|metrics| metrics.input += Volume { rows: rows as u64, bytes: bytes.len() as u64 });
        let kept = columns.into_iter().map(|array| room.keep(array)).collect();
        pieces.push(Piece { rows, kept, ..piece });
    }
    Ok(Surveyed { summary, pieces, range: first..window.start })
}

/// Surveys each text, up to the limit of the run. The summaries are in the order of the files.
///
/// Each task assumes that it begins at a record. Where the task before it ran past that point, it
/// is done again from the right place.
pub fn scan<S: Survey>(survey: &S, texts: Vec<Text>, run: &Run) -> Result<(Scanned, Vec<S::Summary>)> {
    let (mut chunks, room) =
        (chunks(&texts, survey.has_lines(), run), Room::new(&texts, &run.context.settings));
    let mut done: Vec<Surveyed<S::Summary>> = chunks.iter().map(|_| Surveyed::default()).collect();
    let mut due: Vec<_> = (0..chunks.len()).collect();
    while !due.is_empty() {
        let results = run.job.stage("Read", due.len(), |task| {
            let chunk = &chunks[due[task.partition]];
            survey_chunk(survey, &texts[chunk.file], chunk, room, task)
        })?;
        due.drain(..).zip(results).for_each(|(at, result)| done[at] = result);
        for at in 1..chunks.len() {
            if chunks[at].file == chunks[at - 1].file && done[at].range.start != done[at - 1].range.end {
                chunks[at].start = Some(done[at - 1].range.end);
                done[at].pieces.clear();
                due.push(at);
            }
        }
    }
    let (summaries, pieces): (Vec<_>, Vec<_>) = done.into_iter().map(|own| (own.summary, own.pieces)).unzip();
    Ok((Scanned { texts, pieces: pieces.into_iter().flatten().collect() }, summaries))
}
