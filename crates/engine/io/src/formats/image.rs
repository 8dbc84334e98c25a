//! `image`: a row for each file, with its pixels laid out as OpenCV has them.

use super::{Decoder, Format, Opened, Opening};
use crate::read::Split;
use etincelle_columnar::{Batches, batch, to_array};
use etincelle_plan::{DataType, Field, Result, Value};
use image::{ColorType, ImageReader};
use std::io::Cursor;
use std::sync::Arc;

pub const FORMAT: Format = Format { names: &["image"], open, encoder: None };

struct ImageDecoder {
    drop_invalid: bool,
}

fn image_type() -> DataType {
    let numbers = ["height", "width", "nChannels", "mode"].map(|name| (name, DataType::Integer));
    let fields =
        [("origin", DataType::String)].into_iter().chain(numbers).chain([("data", DataType::Binary)]);
    DataType::Struct(fields.map(|(name, data_type)| Field::new(name, data_type, true)).collect())
}

fn open(opening: Opening) -> Result<Opened> {
    let (fields, _) = opening.choose_from("image", &[Field::new("image", image_type(), true)])?;
    Ok((fields, Arc::new(ImageDecoder { drop_invalid: opening.options.flag("dropInvalid", false)? })))
}

/// Height, width, channels and OpenCV's type, then the pixels: grey, BGR or BGRA.
fn pixels(bytes: &[u8]) -> Option<([i64; 4], Vec<u8>)> {
    let image = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?.decode().ok()?;
    let (height, width) = (image.height().into(), image.width().into());
    let (channels, mut data) = match image.color() {
        ColorType::L8 | ColorType::L16 | ColorType::La8 | ColorType::La16 => {
            (1, image.into_luma8().into_raw())
        }
        color if color.has_alpha() => (4, image.into_rgba8().into_raw()),
        _ => (3, image.into_rgb8().into_raw()),
    };
    if channels > 1 {
        data.chunks_exact_mut(channels).for_each(|pixel| pixel.swap(0, 2));
    }
    Some(([height, width, channels as i64, (channels as i64 - 1) * 8], data))
}

impl Decoder for ImageDecoder {
    fn can_split(&self) -> bool {
        false
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        if columns.is_empty() && !self.drop_invalid {
            return Ok(Box::new(std::iter::once(batch(Vec::new(), 1))));
        }
        let (numbers, data) = match pixels(&split.file.bytes) {
            Some(image) => image,
            None if self.drop_invalid => return Ok(Box::new(std::iter::empty())),
            None => ([-1; 4], Vec::new()),
        };
        let fields =
            [split.file.uri().into()].into_iter().chain(numbers.map(Value::Int)).chain([data.into()]);
        let image = to_array(&[Value::Struct(fields.collect())], &image_type())?;
        Ok(Box::new(std::iter::once(batch(vec![image; columns.len()], 1))))
    }

    fn estimate_rows(&self, _: &Split) -> u64 {
        1
    }
}
