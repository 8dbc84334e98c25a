//! What is downloaded comes back the same, in any time zone.

use crate::*;
use arrow::array::{ArrayRef, RecordBatch, TimestampNanosecondArray};
use etincelle_columnar::{batch, parse_timestamp, to_array};
use etincelle_io::{Export, export};
use etincelle_plan::{DataType, Field, Value};
use etincelle_protocol::files::{Change, DETECTION, ExportFormat};
use fastrand::Rng;

const ZONES: [&str; 3] = ["UTC", "Europe/Paris", "America/New_York"];
const CSV: [ExportFormat; 2] = [ExportFormat::Csv, ExportFormat::CsvFrench];
const NAMES: [&str; 9] = ["id", "née", "sum(x)", "=A1", "2024", "a b", " x", "q\"", "total"];
const TEXTS: [&str; 22] = [
    "",
    " ",
    "+33 6 12 34 56 78",
    "'+1",
    "'",
    "=1+1",
    "-",
    "NULL",
    "NA",
    "007",
    "12",
    "1,5",
    "true",
    "2024-01-31",
    "a\r\nb",
    "a\rb\n",
    "\tx",
    " é ",
    "say \"hi\"; \\",
    "# note",
    "{\"a\":1}",
    "Total",
];
/// Both times that clocks show 02:30 in Paris and 01:30 in New York.
const INSTANTS: [&str; 5] = [
    "2024-10-27 00:30:00",
    "2024-10-27 01:30:00",
    "2024-11-03 05:30:00",
    "2024-11-03 06:30:00.25",
    "2024-01-31 00:00:00",
];

type Columns = Vec<(Field, Vec<Value>)>;

fn in_zone(zone: &str, files: &[(&str, &[u8])]) -> Context {
    let mut context = workspace(files);
    context.settings.time_zone = zone.into();
    context
}

fn download(columns: &Columns, format: ExportFormat, zone: &str) -> Export {
    let arrays = columns.iter().map(|(field, values)| to_array(values, &field.data_type).unwrap()).collect();
    let fields: Vec<_> = columns.iter().map(|(field, _)| field.clone()).collect();
    export(format, &fields, &[vec![batch(arrays, columns[0].1.len()).unwrap()]], &in_zone(zone, &[])).unwrap()
}

fn dropped(content: &[u8], name: &str, zone: &str, overrides: &Dialect) -> (Columns, Vec<Change>) {
    let Import { source, summary } =
        import(name, "t", overrides, &in_zone(zone, &[(name, content)])).unwrap();
    let values = |at: usize| {
        let batches = (0..source.partitions())
            .flat_map(|partition| source.read(partition, &[at]).unwrap().map(Result::unwrap));
        batches.flat_map(|read| (0..read.num_rows()).map(move |row| value_at(read.column(0), row))).collect()
    };
    (
        source.fields().iter().enumerate().map(|(at, field)| (field.clone(), values(at))).collect(),
        summary.offers,
    )
}

fn micros(text: &str) -> i64 {
    parse_timestamp(text, &Zone::UTC).unwrap()
}

fn random_value(data_type: &DataType, rng: &mut Rng) -> Value {
    match data_type {
        DataType::String => rng.choice(TEXTS).unwrap().into(),
        DataType::Integer => Value::Int(rng.i64(-3..3000)),
        DataType::Long => Value::Int(rng.i64(1 << 40..)),
        DataType::Double => {
            Value::Float(rng.choice([1.234, -0.5, 1e21, 3.1, 0.1 + 0.2, 1e-7, f64::INFINITY]).unwrap())
        }
        DataType::Decimal(..) => Value::Decimal(rng.i128(10_i128.pow(25)..10_i128.pow(30))),
        DataType::Boolean => Value::Boolean(rng.bool()),
        DataType::Date => Value::Int(rng.i64(-9000..30_000)),
        DataType::Timestamp => Value::Int(micros(rng.choice(INSTANTS).unwrap())),
        DataType::Array(element, _) => {
            Value::Array((0..rng.usize(1..3)).map(|_| random_value(element, rng)).collect())
        }
        DataType::Struct(fields) => {
            Value::Struct(fields.iter().map(|field| random_value(&field.data_type, rng)).collect())
        }
        other => panic!("no values of {other}"),
    }
}

#[test]
fn any_table_comes_back_exactly() {
    let pair = DataType::Struct(vec![
        Field::new("z", DataType::Integer, true),
        Field::new("at", DataType::Timestamp, true),
    ]);
    let types = [
        DataType::String,
        DataType::String,
        DataType::String,
        DataType::Integer,
        DataType::Long,
        DataType::Double,
        DataType::Decimal(38, 4),
        DataType::Boolean,
        DataType::Date,
        DataType::Timestamp,
        DataType::array(pair.clone(), true),
        pair,
    ];
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (zone, rows, width) = (ZONES[seed as usize % 3], rng.usize(1..6), rng.usize(1..4));
        let format =
            rng.choice([CSV[0], CSV[1], CSV[0], CSV[1], ExportFormat::Parquet, ExportFormat::Arrow]).unwrap();
        let names = rng
            .choose_multiple(if format == ExportFormat::Arrow { &NAMES[..6] } else { &NAMES }.iter(), width);
        let column = |name: &&str| {
            let (data_type, sure) = (rng.choice(&types).unwrap(), rng.usize(..rows));
            let value = |row| {
                if row != sure && rng.u8(..3) == 0 { Value::Null } else { random_value(data_type, &mut rng) }
            };
            (Field::new(*name, data_type.clone(), true), (0..rows).map(value).collect())
        };
        let columns: Columns = names.into_iter().map(column).collect();
        let content = download(&columns, format, zone).content;
        let (back, _) = dropped(&content, &format!("a.{}", format.extension()), zone, &Dialect::default());
        assert_eq!(back, columns, "seed {seed}: {:?}", String::from_utf8_lossy(&content));
    }
}

#[test]
fn csv_is_plain_unless_that_would_change_it() {
    let table = |phone: &str| {
        let column = |name, data_type, value| (Field::new(name, data_type, true), vec![value]);
        let Export { content, guarded } = download(
            &vec![
                column("n", DataType::Decimal(9, 2), Value::Decimal(150)),
                column("phone", DataType::String, phone.into()),
            ],
            ExportFormat::Csv,
            "UTC",
        );
        (String::from_utf8(content).unwrap(), guarded)
    };
    assert_eq!(table("unlisted"), ("n,phone\n1.50,unlisted\n".into(), 0));
    assert_eq!(table("+33 6 12"), ("n,\"phone\"\n1.50,\"'+33 6 12\"\n".into(), 1));
    // The apostrophes of other programs are their own.
    check(&drop_file("a.csv", "n,phone\n1,'+33 6 12\n"), &["n int|phone string", "1|'+33 6 12"], &[]);
    check(
        &drop_file("a.csv", "n,\"note\"\n1,\"a\"\n2,b,c\n3,\"d\"\n"),
        &["n int|note string|_c2 string", "1|a|NULL", "2|b|c", "3|d|NULL"],
        &["more values"],
    );
}

#[test]
fn a_time_that_the_zone_skips_does_not_move() {
    let columns = vec![(
        Field::new("at", DataType::TimestampNtz, true),
        vec![Value::Int(micros("2024-03-31 02:30:00"))],
    )];
    let content = download(&columns, ExportFormat::Csv, "Europe/Paris").content;
    assert_eq!(dropped(&content, "a.csv", "Europe/Paris", &Dialect::default()).0, columns);
}

/// As pandas writes them.
#[test]
fn nanoseconds_without_a_zone_keep_their_time_of_day() {
    let midnight = micros("2024-01-31 00:00:00");
    let rows = RecordBatch::try_from_iter([(
        "at",
        Arc::new(TimestampNanosecondArray::from(vec![midnight * 1000])) as ArrayRef,
    )])
    .unwrap();
    let mut parquet = parquet::arrow::ArrowWriter::try_new(Vec::new(), rows.schema(), None).unwrap();
    let mut feather = arrow::ipc::writer::FileWriter::try_new(Vec::new(), &rows.schema()).unwrap();
    parquet.write(&rows).unwrap();
    feather.write(&rows).unwrap();
    for (name, content) in
        [("a.parquet", parquet.into_inner().unwrap()), ("a.feather", feather.into_inner().unwrap())]
    {
        for zone in ZONES {
            let column = |data_type| vec![(Field::new("at", data_type, true), vec![Value::Int(midnight)])];
            assert_eq!(
                dropped(&content, name, zone, &Dialect::default()),
                (column(DataType::TimestampNtz), vec![])
            );
            let saved = Dialect { detection: Some(1), ..Dialect::default() };
            assert_eq!(
                dropped(&content, name, zone, &saved),
                (column(DataType::Timestamp), vec![Change::Detection(DETECTION)])
            );
        }
    }
}

#[test]
fn row_groups_are_trusted_over_a_count_of_zero() {
    let columns = vec![(Field::new("n", DataType::Integer, true), vec![Value::Int(5); 3])];
    let mut content = download(&columns, ExportFormat::Parquet, "UTC").content;
    // In Thrift: the count of 3, then a list of one row group.
    let count = content.windows(4).position(|four| four == [0x16, 6, 0x19, 0x1C]).unwrap();
    content[count + 1] = 0;
    assert_eq!(dropped(&content, "a.parquet", "UTC", &Dialect::default()).0, columns);
}
