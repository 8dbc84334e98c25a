//! Makes maps, and takes them apart.

use super::elements::Elements;
use super::extract::match_key;
use super::{element_of, entry_of};
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::{Key, Zone, compare, display, struct_array};
use etincelle_plan::setting::MAP_KEY_POLICY;
use etincelle_plan::{DataType, Error, Field, Result, Value};
use indexmap::IndexMap;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["map"], "[key, value, ...]", "A map, from keys and values in turn.", map),
    scalar(&["map_from_arrays"], "keys, values", "A map, from two arrays of one length.", |call| {
        let binding = call.requires(&[ARRAY])?;
        let ((key, _), (value, nulls)) = (element_of(call.type_of(0)), element_of(call.type_of(1)));
        let maker = MapMaker::new(call, &key)?;
        binding.returns(DataType::map(key, value, nulls)).rows(move |row| match (row.list(0), row.list(1)) {
            (keys, values) if keys.len() == values.len() => maker.make(keys.into_iter().zip(values)),
            _ => Err(Error::runtime("", "A map needs as many keys as values.")),
        })
    }),
    scalar(
        &["map_from_entries"],
        "entries",
        "A map, from an array of structs of a key and a value.",
        from_entries,
    ),
    scalar(&["map_concat"], "[map, ...]", "The entries of all the maps.", |call| {
        call.requires(&[MAP])
            .map_err(|_| call.mismatch("MAP_CONCAT_DIFF_TYPES", "every argument must be a MAP"))?;
        let result = match call.common_type(0..call.args.len())? {
            DataType::Null => DataType::map(DataType::String, DataType::String, true),
            common => common,
        };
        let maker = MapMaker::new(call, &entry_of(&result).0)?;
        let binding = call.casts(vec![result.clone(); call.args.len()]).returns(result);
        binding.rows(move |row| maker.make((0..row.count()).flat_map(|index| row.pairs(index))))
    }),
    scalar(&["map_keys"], "map", "The keys, as an array.", |call| side(call, 0, entry_of(call.type_of(0)).0)),
    scalar(&["map_values"], "map", "The values, as an array.", |call| {
        side(call, 1, entry_of(call.type_of(0)).1)
    }),
    scalar(&["map_entries"], "map", "The entries, as an array of structs.", |call| {
        let entry = DataType::Struct(entry_fields(call.type_of(0)));
        call.requires(&[MAP])?.returns(DataType::array(entry, false)).kernel(|inputs, rows| {
            let entries = Elements::of(&inputs[0], rows)?;
            entries.rebuild(vec![struct_array(entries.columns.clone(), None, entries.columns[0].len())?])
        })
    }),
    scalar(&["map_contains_key"], "map, key", "Whether a map has a key.", |call| {
        call.requires(&[MAP, ANY])?;
        match_key(call)?.nullable(true).booleans(|row| {
            let wanted = row.value(1);
            Ok(Some(row.pairs(0).iter().any(|(key, _)| compare(key, &wanted).is_eq())))
        })
    }),
];

pub fn entry_fields(map: &DataType) -> Vec<Field> {
    let (key, value, nulls) = entry_of(map);
    vec![Field::new("key", key, false), Field::new("value", value, nulls)]
}

/// Applies the rules on keys: none is null, and none is repeated unless the settings allow it.
pub struct MapMaker {
    last_wins: bool,
    key_type: DataType,
    zone: Zone,
}

impl MapMaker {
    pub fn new(call: &Call, key_type: &DataType) -> Result<Self> {
        if key_type.is_nested() && !key_type.is_orderable() {
            return Err(call.mismatch("INVALID_MAP_KEY_TYPE", "a key cannot hold a map"));
        }
        let last_wins = call.settings.of(MAP_KEY_POLICY) == "LAST_WIN";
        Ok(Self { last_wins, key_type: key_type.clone(), zone: call.zone()? })
    }

    pub fn make(&self, entries: impl IntoIterator<Item = (Value, Value)>) -> Result<Value> {
        let mut map = IndexMap::<_, _, foldhash::fast::FixedState>::default();
        for (key, value) in entries {
            if key.is_null() {
                return Err(Error::runtime("NULL_MAP_KEY", "The key of a map cannot be null."));
            }
            let (index, replaced) = map.insert_full(Key(key), value);
            if let Some((key, _)) = map.get_index(index).filter(|_| replaced.is_some() && !self.last_wins) {
                let way_out = "Set \"spark.sql.mapKeyDedupPolicy\" to \"LAST_WIN\" to keep the last value.";
                let key = display(&key.0, &self.key_type, &self.zone);
                return Err(Error::runtime(
                    "DUPLICATED_MAP_KEY",
                    format!("A map has the key {key} twice. {way_out}"),
                ));
            }
        }
        Ok(Value::Map(map.into_iter().map(|(key, value)| (key.0, value)).collect()))
    }
}

fn map(call: &Call) -> Result<Bound<Scalar>> {
    let count = call.args.len();
    if count % 2 == 1 {
        return Err(call.wrong_count("an even number of"));
    }
    let common = |first, subclass, what| {
        let reason = format!("its {what} have no common type");
        call.common_type((first..count).step_by(2)).map_err(|_| call.mismatch(subclass, reason))
    };
    let key = common(0, "CREATE_MAP_KEY_DIFF_TYPES", "keys")?;
    let value = common(1, "CREATE_MAP_VALUE_DIFF_TYPES", "values")?;
    let maker = MapMaker::new(call, &key)?;
    let binding = call.casts([&key, &value].into_iter().cycle().take(count).cloned().collect());
    let nulls = (1..count).step_by(2).any(|index| binding.is_nullable(index));
    binding.returns(DataType::map(key, value, nulls)).nullable(false).sees_nulls().rows(move |row| {
        maker.make((0..count).step_by(2).map(|index| (row.value(index), row.value(index + 1))))
    })
}

fn from_entries(call: &Call) -> Result<Bound<Scalar>> {
    let wrong = || call.wrong_type(0, "an ARRAY of STRUCT with two fields");
    let (DataType::Struct(fields), null_entries) = element_of(call.type_of(0)) else { return Err(wrong()) };
    let [key, value] = &fields[..] else { return Err(wrong()) };
    let maker = MapMaker::new(call, &key.data_type)?;
    let result = DataType::map(key.data_type.clone(), value.data_type.clone(), value.nullable);
    call.as_given().returns(result).nullable(call.args[0].nullable || null_entries).rows(move |row| {
        let pair = |entry: &Value| entry.as_slice().map(|fields| (fields[0].clone(), fields[1].clone()));
        row.list(0)
            .iter()
            .map(pair)
            .collect::<Option<Vec<_>>>()
            .map_or(Ok(Value::Null), |pairs| maker.make(pairs))
    })
}

fn side(call: &Call, index: usize, element: DataType) -> Result<Bound<Scalar>> {
    call.requires(&[MAP])?.returns(DataType::array(element, true)).kernel(move |inputs, rows| {
        let entries = Elements::of(&inputs[0], rows)?;
        entries.rebuild(vec![entries.columns[index].clone()])
    })
}
