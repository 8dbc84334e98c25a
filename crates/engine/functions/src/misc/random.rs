//! Values that depend on a row's place: each partition draws from the seed plus its index.

use crate::kit::{Binding, DOUBLE, INT, INTEGRAL, NUMERIC, Shared, scalar};
use crate::operators::wider_type;
use crate::{Bound, Call, Definition, Scalar};
use arrow::array::{ArrayRef, Float64Array, Int32Array, Int64Array, StringArray, new_null_array};
use etincelle_columnar::{CastMode, MersenneTwister, XorShift, Zone, arrow_type, cast};
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["rand", "random"], "[seed]", "A number from 0 up to 1.", |call| {
        doubles(call, "rand", XorShift::next_double)
    }),
    scalar(&["randn"], "[seed]", "A standard normal number.", |call| {
        doubles(call, "randn", XorShift::next_gaussian)
    }),
    scalar(&["uniform"], "low, high[, seed]", "A number from low up to high, of their type.", uniform),
    scalar(&["randstr"], "length[, seed]", "A string of letters and digits.", random_string),
    scalar(&["uuid"], "[seed]", "A version 4 UUID.", |call| {
        let binding = call.requires(&[INTEGRAL])?.text("uuid()").returns(DataType::String);
        let seed = seed(call, 0)?;
        draw(binding, seed, MersenneTwister::new, |random, rows| {
            Ok(Arc::new(StringArray::from_iter_values((0..rows).map(|_| uuid(random)))))
        })
    }),
    scalar(
        &["monotonically_increasing_id"],
        "",
        "Counts rows, from 2^33 times the partition's index.",
        |call| {
            draw(
                call.as_given().returns(DataType::Long),
                0,
                |partition| partition << 33,
                |next, rows| {
                    let first = std::mem::replace(next, *next + rows as i64);
                    Ok(Arc::new(Int64Array::from_iter_values(first..*next)))
                },
            )
        },
    ),
    scalar(&["spark_partition_id"], "", "The index of the row's partition.", |call| {
        let binding = call.as_given().named("SPARK_PARTITION_ID").returns(DataType::Integer);
        draw(
            binding,
            0,
            |partition| partition as i32,
            |index, rows| Ok(Arc::new(Int32Array::from_value(*index, rows))),
        )
    }),
];

/// The constant at `index`. Without one, every call gets a seed of its own.
fn seed(call: &Call, index: usize) -> Result<i64> {
    static CALLS: AtomicI64 = AtomicI64::new(0);
    let Some(arg) = call.args.get(index) else {
        return Ok(XorShift::hash_seed(
            call.settings.seed.wrapping_add(CALLS.fetch_add(1, Ordering::Relaxed)),
        ));
    };
    let message = || format!("The seed of `{}` must be a constant, but is {}.", call.name, arg.text);
    let constant =
        arg.constant.as_ref().ok_or_else(|| Error::analysis("SEED_EXPRESSION_IS_UNFOLDABLE", message()))?;
    Ok(constant.as_int().unwrap_or(0).wrapping_add(call.settings.seed_shift))
}

fn draw<S: Send + 'static>(
    binding: Binding,
    seed: i64,
    start: fn(i64) -> S,
    next: impl Fn(&mut S, usize) -> Result<ArrayRef> + Clone + Shared,
) -> Result<Bound<Scalar>> {
    binding.nullable(false).finish(Scalar::PerPartition(Arc::new(move |partition| {
        let (mut state, next) = (start(seed.wrapping_add(partition as i64)), next.clone());
        Box::new(move |_, rows| next(&mut state, rows))
    })))
}

fn doubles(call: &Call, name: &str, next: fn(&mut XorShift) -> f64) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[INTEGRAL])?.named(name).returns(DataType::Double);
    draw(binding, seed(call, 0)?, XorShift::new, move |random, rows| {
        Ok(Arc::new(Float64Array::from_iter_values((0..rows).map(|_| next(random)))))
    })
}

fn uniform(call: &Call) -> Result<Bound<Scalar>> {
    let given = call.wants(&[NUMERIC, NUMERIC, INTEGRAL])?.arguments;
    let data_type = match (&given[0], &given[1]) {
        (float @ DataType::Float, other) | (other, float @ DataType::Float) if *other != DataType::Double => {
            float.clone()
        }
        (decimal @ DataType::Decimal(..), other) | (other, decimal @ DataType::Decimal(..))
            if other.is_integral() =>
        {
            decimal.clone()
        }
        (low, high) => wider_type(low, high, call.settings).unwrap_or(DataType::Double),
    };
    let binding = call.wants(&[DOUBLE, DOUBLE, INTEGRAL])?.returns(data_type.clone());
    let bound = |index| Ok::<_, Error>(binding.required_constant(index)?.as_ref().and_then(Value::as_float));
    let (bounds, mode) = (bound(0)?.zip(bound(1)?), CastMode::from_ansi(call.settings.ansi));
    let drawn = draw(binding, seed(call, 2)?, XorShift::new, move |random, rows| {
        let Some((low, high)) = bounds else { return Ok(new_null_array(&arrow_type(&data_type), rows)) };
        let numbers = (0..rows).map(|_| low + (high - low) * random.next_double());
        let numbers: ArrayRef = Arc::new(Float64Array::from_iter_values(numbers));
        cast(&numbers, &DataType::Double, &data_type, mode, &Zone::UTC)
    })?;
    Ok(Bound { nullable: bounds.is_none(), ..drawn })
}

fn random_string(call: &Call) -> Result<Bound<Scalar>> {
    const ALPHABET: &[u8; 62] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let binding = call.wants(&[INT, INTEGRAL])?.returns(DataType::String);
    let length = binding.required_constant(0)?.and_then(|length| length.as_int()).unwrap_or(0);
    if length < 0 {
        return Err(Error::runtime(
            "INVALID_PARAMETER_VALUE.LENGTH",
            "The length of `randstr` cannot be negative.",
        ));
    }
    draw(binding, seed(call, 1)?, XorShift::new, move |random, rows| {
        if length * rows as i64 > 1 << 30 {
            return Err(Error::unsupported("more than 1 GB of text in one column of a batch"));
        }
        let mut letter = || char::from(ALPHABET[(random.next_bits(32) % 62).unsigned_abs() as usize]);
        let strings = (0..rows).map(|_| (0..length).map(|_| letter()).collect::<String>());
        Ok(Arc::new(StringArray::from_iter_values(strings)))
    })
}

fn uuid(random: &mut MersenneTwister) -> String {
    let [a, b, c, d] = [(); 4].map(|()| random.next_bits(32) as u32);
    let (version, variant) = (b & 0x0fff | 0x4000, c >> 16 & 0x3fff | 0x8000);
    format!("{a:08x}-{:04x}-{version:04x}-{variant:04x}-{:04x}{d:08x}", b >> 16, c & 0xffff)
}
