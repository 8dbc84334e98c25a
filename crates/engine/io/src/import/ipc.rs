//! Arrow's file and stream formats. Compressed buffers, which pandas writes by default, are unpacked here,
//! since Arrow's own support would add encoders that the lab does not need.

use super::unpack::unreadable;
use crate::limits::{MAX_BYTES, out_of_memory, too_large};
use arrow::array::RecordBatch;
use arrow::buffer::Buffer;
use arrow::datatypes::SchemaRef;
use arrow::ipc::convert::try_fb_to_schema;
use arrow::ipc::reader::FileDecoder;
use arrow::ipc::{Block, CompressionType, Message, MetadataVersion, root_as_footer, root_as_message};
use etincelle_plan::{Error, Result};
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

/// In place of a buffer's unpacked length, says that it is not compressed.
const PLAIN: i64 = -1;

/// A message, with the length before it and its body after.
struct Framed<'a> {
    message: Message<'a>,
    head: &'a [u8],
    body: &'a [u8],
}

fn part(start: i64, length: i64) -> Option<Range<usize>> {
    Some(usize::try_from(start).ok()?..usize::try_from(start.checked_add(length)?).ok()?)
}

impl<'a> Framed<'a> {
    fn at(bytes: &'a [u8], start: usize) -> Option<Self> {
        let bytes = bytes.get(start..)?;
        let marker = if bytes.starts_with(&[0xFF; 4]) { 4 } else { 0 };
        let length = i32::from_le_bytes(*bytes[marker..].first_chunk()?);
        let metadata = part(marker as i64 + 4, length.into())?;
        let message = root_as_message(bytes.get(metadata.clone())?).ok()?;
        let body = bytes.get(part(metadata.end as i64, message.bodyLength())?)?;
        Some(Self { message, head: &bytes[..metadata.end], body })
    }
}

/// The schema, and the dictionaries and batches in the order in which they apply.
fn contents(bytes: &[u8]) -> Option<(arrow::ipc::Schema<'_>, Vec<Framed<'_>>)> {
    if let Some(rest) = bytes.strip_suffix(b"ARROW1").filter(|_| bytes.starts_with(b"ARROW1")) {
        let (rest, length) = rest.split_last_chunk()?;
        let start = rest.len().checked_sub(u32::from_le_bytes(*length) as usize)?;
        let footer = root_as_footer(&rest[start..]).ok()?;
        let blocks = footer.dictionaries().into_iter().chain(footer.recordBatches()).flatten();
        let messages = blocks.map(|block| Framed::at(bytes, block.offset().try_into().ok()?));
        return Some((footer.schema()?, messages.collect::<Option<_>>()?));
    }
    let (mut messages, mut at) = (Vec::new(), 0);
    while !matches!(bytes[at..], [] | [0, 0, 0, 0, ..] | [0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0, ..]) {
        let framed = Framed::at(bytes, at)?;
        at += framed.head.len() + framed.body.len();
        messages.push(framed);
    }
    Some((messages.first()?.message.header_as_schema()?, messages.split_off(1)))
}

struct Unpacker<'a> {
    name: &'a str,
    /// How many more bytes the file may unpack to.
    room: usize,
}

impl Unpacker<'_> {
    fn damaged(&self) -> Error {
        unreadable(self.name, "the Arrow file is damaged or incomplete")
    }

    /// A copy of a message in which no buffer is compressed.
    fn unpack(&mut self, Framed { message, head, body }: &Framed) -> Result<Vec<u8>> {
        let batch = message.header_as_record_batch().or_else(|| message.header_as_dictionary_batch()?.data());
        let (batch, buffers) =
            batch.and_then(|own| Some((own, own.buffers()?))).ok_or_else(|| self.damaged())?;
        let stored = buffers.iter().map(|buffer| body.get(part(buffer.offset(), buffer.length())?));
        let stored: Vec<_> = stored.collect::<Option<_>>().ok_or_else(|| self.damaged())?;
        let Some(compression) = batch.compression() else { return Ok([*head, body].concat()) };
        let mut copy = head.to_vec();
        // The place of each buffer is two integers in the metadata, which are overwritten.
        let places = buffers.bytes().as_ptr().addr() - head.as_ptr().addr();
        for (index, stored) in stored.into_iter().enumerate() {
            let (length, packed) = stored.split_first_chunk().unwrap_or((&[0; 8], &[]));
            let length = i64::from_le_bytes(*length);
            let size =
                if length == PLAIN { packed.len() } else { length.try_into().map_err(|_| self.damaged())? };
            self.room = self.room.checked_sub(size).ok_or_else(|| too_large(self.name))?;
            copy.try_reserve(size + 24).map_err(|_| out_of_memory(self.name))?;
            copy.resize((copy.len() + 8).next_multiple_of(16) - 8, 0);
            let start = copy.len();
            copy.extend(PLAIN.to_le_bytes());
            let reader: Box<dyn Read> = match compression.codec() {
                _ if length <= 0 => Box::new(packed),
                CompressionType::LZ4_FRAME => Box::new(lz4_flex::frame::FrameDecoder::new(packed)),
                _ => Box::new(zstd::Decoder::with_buffer(packed).map_err(|_| self.damaged())?),
            };
            if reader.take(size as u64).read_to_end(&mut copy).ok() != Some(size) {
                return Err(self.damaged());
            }
            let place = [start - head.len(), size + 8].map(|value| (value as i64).to_le_bytes());
            copy[places + 16 * index..][..16].copy_from_slice(place.as_flattened());
        }
        copy.shrink_to_fit();
        Ok(copy)
    }
}

pub fn read<'a>(
    name: &'a str,
    bytes: &'a [u8],
) -> Result<(SchemaRef, impl Iterator<Item = Result<RecordBatch>>)> {
    let mut unpacker = Unpacker { name, room: MAX_BYTES };
    let failed = move |cause| unreadable(name, format!("the Arrow file is damaged ({cause})"));
    let (schema, messages) = contents(bytes).ok_or_else(|| unpacker.damaged())?;
    let schema = Arc::new(try_fb_to_schema(schema).map_err(failed)?);
    // The oldest version stands for any.
    let mut decoder = FileDecoder::new(schema.clone(), MetadataVersion::V1);
    let mut decode = move |framed: Framed| {
        let (buffer, head) = (Buffer::from_vec(unpacker.unpack(&framed)?), framed.head.len());
        let block = Block::new(0, head as i32, (buffer.len() - head) as i64);
        match framed.message.header_as_dictionary_batch() {
            Some(_) => decoder.read_dictionary(&block, &buffer).map(|()| None),
            None => decoder.read_record_batch(&block, &buffer),
        }
        .map_err(failed)
    };
    Ok((schema, messages.into_iter().filter_map(move |framed| decode(framed).transpose())))
}
