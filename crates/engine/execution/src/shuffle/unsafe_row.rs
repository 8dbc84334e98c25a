//! The bytes that Spark keeps a row in. Only their hash matters here.
//!
//! A row is a bitmap of nulls, a word for each value, then the values that do not fit a word,
//! whose own word holds their offset and size. Everything is padded to whole words.

use etincelle_plan::{DataType, Value};

pub fn encode(values: &[Value], types: &[&DataType]) -> Vec<u8> {
    let mut record = Record::new(Vec::new(), values.len(), 8);
    for (index, (value, data_type)) in values.iter().zip(types).enumerate() {
        record.set(index, value, data_type, true);
    }
    record.bytes
}

/// An array starts with its length, and packs narrow values.
fn encode_array<'a>(values: impl ExactSizeIterator<Item = &'a Value>, element: &DataType) -> Vec<u8> {
    let mut record = Record::new((values.len() as u64).to_le_bytes().to_vec(), values.len(), width(element));
    values.enumerate().for_each(|(index, value)| record.set(index, value, element, false));
    record.bytes
}

fn width(data_type: &DataType) -> usize {
    match data_type {
        DataType::Boolean | DataType::Byte => 1,
        DataType::Short => 2,
        DataType::Integer | DataType::Float | DataType::Date | DataType::YearMonthInterval(..) => 4,
        _ => 8,
    }
}

struct Record {
    bytes: Vec<u8>,
    bitmap: usize,
    slots: usize,
    slot_width: usize,
}

impl Record {
    fn new(mut bytes: Vec<u8>, values: usize, slot_width: usize) -> Self {
        let bitmap = bytes.len();
        let slots = bitmap + values.div_ceil(64) * 8;
        bytes.resize(slots + (values * slot_width).next_multiple_of(8), 0);
        Self { bytes, bitmap, slots, slot_width }
    }

    fn set(&mut self, index: usize, value: &Value, data_type: &DataType, in_row: bool) {
        if value.is_null() {
            self.bytes[self.bitmap + index / 8] |= 1 << (index % 8);
        }
        // A row leaves room to overwrite a long decimal or an interval, even a null one.
        let roomy = in_row && matches!(data_type, DataType::Decimal(19.., _) | DataType::CalendarInterval);
        let word = match (value, data_type) {
            (Value::Null, _) if !roomy => 0,
            (Value::Boolean(value), _) => u64::from(*value),
            (Value::Int(value), _) => *value as u64,
            (Value::Float(value), DataType::Float) => u64::from((*value as f32).to_bits()),
            (Value::Float(value), _) => value.to_bits(),
            (Value::Decimal(value), DataType::Decimal(..=18, _)) => *value as u64,
            _ => self.append(&long_value(value, data_type), if roomy { 16 } else { 0 }),
        };
        let (slot, width) = (self.slots + index * self.slot_width, width(data_type));
        self.bytes[slot..slot + width].copy_from_slice(&word.to_le_bytes()[..width]);
    }

    fn append(&mut self, value: &[u8], room: usize) -> u64 {
        let offset = self.bytes.len();
        self.bytes.extend(value);
        self.bytes.resize(offset + value.len().max(room).next_multiple_of(8), 0);
        (offset as u64) << 32 | value.len() as u64
    }
}

fn long_value(value: &Value, data_type: &DataType) -> Vec<u8> {
    let storage = data_type.storage();
    match (value, storage.as_ref().unwrap_or(data_type)) {
        (Value::String(text), _) => text.as_bytes().to_vec(),
        (Value::Binary(bytes), _) => bytes.clone(),
        (Value::Decimal(value), _) => {
            let sign_bits = if *value < 0 { value.leading_ones() } else { value.leading_zeros() };
            value.to_be_bytes()[(sign_bits as usize - 1) / 8..].to_vec()
        }
        (Value::Interval { months, days, micros }, _) => {
            [&months.to_le_bytes()[..], &days.to_le_bytes(), &micros.to_le_bytes()].concat()
        }
        (Value::Array(values), DataType::Array(element, _)) => encode_array(values.iter(), element),
        (Value::Map(pairs), DataType::Map(key, value, _)) => {
            let keys = encode_array(pairs.iter().map(|pair| &pair.0), key);
            let values = encode_array(pairs.iter().map(|pair| &pair.1), value);
            [(keys.len() as u64).to_le_bytes().to_vec(), keys, values].concat()
        }
        (Value::Struct(values), DataType::Struct(fields)) => {
            encode(values, &fields.iter().map(|field| &field.data_type).collect::<Vec<_>>())
        }
        _ => Vec::new(),
    }
}
