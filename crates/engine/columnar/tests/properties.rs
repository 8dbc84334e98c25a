//! Properties that hold for any value, tried on seeded random ones.

use chrono::Datelike;
use etincelle_columnar::time::{Date, MICROS_PER_DAY, format_timestamp};
use etincelle_columnar::*;
use etincelle_plan::{DataType, Field, Value};
use fastrand::Rng;
use num_bigint::BigInt;

fn for_many(mut check: impl FnMut(&mut Rng)) {
    let mut random = Rng::with_seed(7);
    (0..2000).for_each(|_| check(&mut random));
}

fn unscaled(random: &mut Rng) -> i128 {
    let limit = decimal::power(random.u8(1..=38));
    random.i128(1 - limit..limit)
}

#[test]
fn the_calendar_agrees_with_chrono() {
    for_many(|random| {
        let days = random.i64(-3_000_000..3_000_000);
        let (ours, theirs) =
            (Date::from_days(days), chrono::DateTime::from_timestamp(days * 86_400, 0).unwrap());
        assert_eq!(
            (ours.year, ours.month, ours.day),
            (theirs.year().into(), theirs.month().into(), theirs.day().into())
        );
        assert_eq!(ours.iso_week().1, i64::from(theirs.iso_week().week()));
        assert_eq!(parse_date(&ours.to_string()), Some(days as i32));
    });
}

#[test]
fn what_is_printed_reads_back() {
    let paris = Zone::parse("Europe/Paris").unwrap();
    let pattern = Pattern::new("d MMMM yyyy h:mm:ss.SSSSSS a XXX").unwrap();
    for_many(|random| {
        let double = f64::from_bits(random.u64(..));
        assert!(compare(&parse_double(&format_double(double)).into(), &double.into()).is_eq(), "{double:e}");
        let (digits, scale) = (unscaled(random), random.u8(..=38));
        assert_eq!(parse_decimal(&decimal::format_scientific(digits, scale), 38, scale), Some(digits));
        let instant = random.i64(0..100_000 * MICROS_PER_DAY);
        assert_eq!(parse_timestamp(&format_timestamp(instant), &Zone::UTC), Some(instant));
        assert_eq!(pattern.parse(&pattern.format(instant, &paris), &Zone::UTC), Some(instant));
    });
}

#[test]
fn decimal_arithmetic_agrees_with_big_integers() {
    let rounded = |a: BigInt, b: BigInt| {
        let magnitude = BigInt::from((a.magnitude() * 2_u8 + b.magnitude()) / (b.magnitude() * 2_u8));
        i128::try_from(if a.sign() == b.sign() { magnitude } else { -magnitude }).ok()
    };
    for_many(|random| {
        let (a, b, places) = (unscaled(random), unscaled(random) | 1, random.u8(..=38));
        let unit = BigInt::from(decimal::power(places));
        assert_eq!(decimal::multiply(a, b, places), rounded(BigInt::from(a) * b, unit.clone()));
        assert_eq!(decimal::divide(a, b, places), rounded(unit * a, b.into()));
    });
}

#[test]
fn a_cast_of_a_slice_ignores_the_rows_outside_it() {
    let shape = |element| DataType::Struct(vec![Field::new("items", DataType::array(element, true), true)]);
    let row = |item: Value| Value::Struct(vec![Value::Array(vec![item, Value::Null])]);
    let (from, to) = (shape(DataType::String), shape(DataType::Integer));
    let all = to_array(&[row("x".into()), row("4".into()), Value::Null], &from).unwrap();
    let some = cast(&all.slice(1, 2), &from, &to, CastMode::Ansi, &Zone::UTC).unwrap();
    assert_eq!([value_at(&some, 0), value_at(&some, 1)], [row(4.into()), Value::Null]);
    assert!(cast(&all, &from, &to, CastMode::Ansi, &Zone::UTC).unwrap_err().is("CAST_INVALID_INPUT"));
}
