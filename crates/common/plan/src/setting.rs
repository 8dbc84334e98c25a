//! The settings of Spark's that change what a query gives. Each is followed, or refused by name.
//!
//! Any other key can be set and read back, as in Spark: it tunes something that the engine does not have.

use crate::{Error, ErrorKind, Result};
use std::marker::PhantomData;

/// A setting whose value reads as a `T`, through [`crate::Settings::of`].
pub struct Setting<T> {
    pub entry: Entry,
    value: PhantomData<T>,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub key: &'static str,
    /// As `spark.conf.get` prints it. Empty if there is none.
    pub default: &'static str,
    kind: Kind,
    /// Whether it can only change how rows are shared out, or nothing at all.
    pub only_tunes: bool,
}

#[derive(Clone, Copy)]
enum Kind {
    Flag,
    /// The least and the greatest.
    Whole(i64, i64),
    Bytes,
    Choice(&'static [&'static str]),
    Text,
}

const fn setting<T>(key: &'static str, default: &'static str, kind: Kind) -> Setting<T> {
    Setting { entry: Entry { key, default, kind, only_tunes: false }, value: PhantomData }
}

const fn flag(key: &'static str, default: bool) -> Setting<bool> {
    setting(key, if default { "true" } else { "false" }, Kind::Flag)
}

const fn whole(key: &'static str, default: &'static str, least: i64) -> Setting<i64> {
    setting(key, default, Kind::Whole(least, i64::MAX))
}

const fn partitions(key: &'static str, default: &'static str) -> Setting<usize> {
    setting(key, default, Kind::Whole(1, 100_000))
}

const fn bytes(key: &'static str, default: &'static str) -> Setting<i64> {
    setting(key, default, Kind::Bytes)
}

/// The first choice is the default.
const fn choice(key: &'static str, choices: &'static [&'static str]) -> Setting<String> {
    setting(key, choices[0], Kind::Choice(choices))
}

const fn text(key: &'static str, default: &'static str) -> Setting<String> {
    setting(key, default, Kind::Text)
}

const fn tuning<T>(mut setting: Setting<T>) -> Setting<T> {
    setting.entry.only_tunes = true;
    setting
}

macro_rules! table {
    ($($name:ident: $value:ty = $setting:expr;)*) => {
        $(pub const $name: Setting<$value> = $setting;)*
        pub const KNOWN: &[Entry] = &[$($name.entry),*];
    };
}

table! {
    ANSI: bool = flag("spark.sql.ansi.enabled", true);
    CASE_SENSITIVE: bool = flag("spark.sql.caseSensitive", false);
    TIME_ZONE: String = text("spark.sql.session.timeZone", "");

    // How text is read.
    DOUBLE_QUOTED_NAMES: bool = flag("spark.sql.ansi.doubleQuotedIdentifiers", false);
    EXPONENT_AS_DECIMAL: bool = flag("spark.sql.legacy.exponentLiteralAsDecimal.enabled", false);
    FEW_COMPUTED_NAMES: bool = flag("spark.sql.legacy.identifierClause", false);
    HAVING_AS_WHERE: bool = flag("spark.sql.legacy.parser.havingWithoutGroupByAsWhere", false);
    QUOTED_PATTERNS: bool = flag("spark.sql.parser.quotedRegexColumnNames", false);
    RAW_STRINGS: bool = flag("spark.sql.parser.escapedStringLiterals", false);
    SET_OPERATORS_IN_ORDER: bool = flag("spark.sql.legacy.setopsPrecedence.enabled", false);
    SUBSTITUTE: bool = flag("spark.sql.variable.substitute", true);

    // What names mean.
    COMMON_TABLE_PRECEDENCE: String =
        choice("spark.sql.legacy.ctePrecedencePolicy", &["CORRECTED", "EXCEPTION", "LEGACY"]);
    FAIL_AMBIGUOUS_SELF_JOIN: bool = flag("spark.sql.analyzer.failAmbiguousSelfJoin", true);
    GROUP_BY_ALIASES: bool = flag("spark.sql.groupByAliases", true);
    GROUP_BY_ORDINAL: bool = flag("spark.sql.groupByOrdinal", true);
    LATERAL_ALIASES: bool = flag("spark.sql.lateralColumnAlias.enableImplicitResolution", true);
    ORDER_BY_ORDINAL: bool = flag("spark.sql.orderByOrdinal", true);
    RETAIN_GROUP_COLUMNS: bool = flag("spark.sql.retainGroupColumns", true);

    // Limits.
    PIVOT_MAX_VALUES: i64 = whole("spark.sql.pivotMaxValues", "10000", 0);
    RECURSION_LEVELS: i64 = whole("spark.sql.cteRecursionLevelLimit", "100", -1);
    RECURSION_ROWS: i64 = whole("spark.sql.cteRecursionRowLimit", "1000000", -1);
    TRANSPOSE_MAX_VALUES: i64 = whole("spark.sql.transposeMaxValues", "500", 0);

    // Functions.
    CHUNK_BASE64: bool = flag("spark.sql.chunkBase64String.enabled", true);
    DECIMAL_PRECISION_LOSS: bool = flag("spark.sql.decimalOperations.allowPrecisionLoss", true);
    HASH_OF_MAPS: bool = flag("spark.sql.legacy.allowHashOnMapType", false);
    JAVA_CHARSETS: bool = flag("spark.sql.legacy.javaCharsets", false);
    MAP_KEY_POLICY: String = choice("spark.sql.mapKeyDedupPolicy", &["EXCEPTION", "LAST_WIN"]);
    REPLACE_MALFORMED_TEXT: bool = flag("spark.sql.legacy.codingErrorAction", false);
    SIZE_OF_NULL: bool = flag("spark.sql.legacy.sizeOfNull", true);
    TIME_PARSER_POLICY: String =
        choice("spark.sql.legacy.timeParserPolicy", &["CORRECTED", "EXCEPTION", "LEGACY"]);

    // Tables and files.
    CHARS_AS_STRINGS: bool = flag("spark.sql.legacy.charVarcharAsString", false);
    CORRUPT_RECORD_COLUMN: String = text("spark.sql.columnNameOfCorruptRecord", "_corrupt_record");
    CSV_COLUMN_PRUNING: bool = flag("spark.sql.csv.parser.columnPruning.enabled", true);
    DEFAULT_SOURCE: String = text("spark.sql.sources.default", "parquet");
    IGNORE_CORRUPT_FILES: bool = flag("spark.sql.files.ignoreCorruptFiles", false);
    INFER_PARTITION_TYPES: bool = flag("spark.sql.sources.partitionColumnTypeInference.enabled", true);
    JSON_SKIPS_NULLS: bool = flag("spark.sql.jsonGenerator.ignoreNullFields", true);
    MAX_RECORDS_PER_FILE: i64 = whole("spark.sql.files.maxRecordsPerFile", "0", i64::MIN);
    PARQUET_CODEC: String = text("spark.sql.parquet.compression.codec", "snappy");
    PARQUET_MERGE_SCHEMA: bool = flag("spark.sql.parquet.mergeSchema", false);
    PARTITION_OVERWRITE: String = choice("spark.sql.sources.partitionOverwriteMode", &["STATIC", "DYNAMIC"]);
    STORE_ASSIGNMENT: String = choice("spark.sql.storeAssignmentPolicy", &["ANSI", "LEGACY", "STRICT"]);
    UNNAMED_VIEW_COLUMNS: bool = flag("spark.sql.legacy.allowAutoGeneratedAliasForView", false);
    WAREHOUSE: String = tuning(text("spark.sql.warehouse.dir", "spark-warehouse"));

    // Partitions and joins, which decide the order of rows.
    ADAPTIVE: bool = tuning(flag("spark.sql.adaptive.enabled", true));
    BROADCAST_THRESHOLD: i64 = tuning(bytes("spark.sql.autoBroadcastJoinThreshold", "10485760b"));
    COALESCE_PARTITIONS: bool = tuning(flag("spark.sql.adaptive.coalescePartitions.enabled", true));
    FILE_OPEN_COST: i64 = bytes("spark.sql.files.openCostInBytes", "4194304b");
    LEAF_PARALLELISM: usize = partitions("spark.sql.leafNodeDefaultParallelism", "");
    MAX_PARTITION_BYTES: i64 = bytes("spark.sql.files.maxPartitionBytes", "134217728b");
    MIN_FILE_PARTITIONS: usize = partitions("spark.sql.files.minPartitionNum", "");
    PARALLELISM: usize = tuning(partitions("spark.default.parallelism", ""));
    SHUFFLE_PARTITIONS: usize = tuning(partitions("spark.sql.shuffle.partitions", "200"));

    // These change no row, and programs read them.
    ADVISORY_PARTITION_BYTES: i64 = tuning(bytes("spark.sql.adaptive.advisoryPartitionSizeInBytes", "67108864b"));
    ARROW: bool = tuning(flag("spark.sql.execution.arrow.pyspark.enabled", true));
    CATALOG: String = tuning(text("spark.sql.catalogImplementation", "in-memory"));
    CROSS_JOINS: bool = tuning(flag("spark.sql.crossJoin.enabled", true));
    EAGER_EVALUATION: bool = tuning(flag("spark.sql.repl.eagerEval.enabled", false));
    SKEW_JOINS: bool = tuning(flag("spark.sql.adaptive.skewJoin.enabled", true));
}

/// What the engine does only at the default.
pub const FIXED: &[Entry] = &[
    choice("spark.sql.timestampType", &["TIMESTAMP_LTZ", "TIMESTAMP_NTZ"]).entry,
    text("spark.sql.binaryOutputStyle", "").entry,
    text("spark.sql.files.maxPartitionNum", "").entry,
    text("spark.sql.functionResolution.sessionOrder", "second").entry,
    text("spark.sql.legacy.csv.enableDateTimeParsingFallback", "").entry,
    text("spark.sql.legacy.json.enableDateTimeParsingFallback", "").entry,
    flag("spark.sql.legacy.nullInEmptyListBehavior", false).entry,
    flag("spark.sql.optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled", false).entry,
    flag("spark.sql.analyzer.allowSubqueryExpressionsInLambdasOrHigherOrderFunctions", false).entry,
    flag("spark.sql.ansi.enforceReservedKeywords", false).entry,
    flag("spark.sql.ansi.relationPrecedence", false).entry,
    flag("spark.sql.charAsVarchar", false).entry,
    flag("spark.sql.defaultColumn.useNullsForMissingDefaultValues", true).entry,
    flag("spark.sql.files.ignoreInvalidPartitionPaths", false).entry,
    flag("spark.sql.function.concatBinaryAsString", false).entry,
    flag("spark.sql.function.eltOutputAsString", false).entry,
    flag("spark.sql.json.enableExactStringParsing", true).entry,
    flag("spark.sql.json.enablePartialResults", true).entry,
    flag("spark.sql.legacy.allowNegativeScaleOfDecimal", false).entry,
    flag("spark.sql.legacy.allowNullComparisonResultInArraySort", false).entry,
    flag("spark.sql.legacy.allowParameterlessCount", false).entry,
    flag("spark.sql.legacy.allowSessionVariableInPersistedView", false).entry,
    flag("spark.sql.legacy.allowStarWithSingleTableIdentifierInCount", false).entry,
    flag("spark.sql.legacy.allowTempViewCreationWithMultipleNameparts", false).entry,
    flag("spark.sql.legacy.allowZeroIndexInFormatString", false).entry,
    flag("spark.sql.legacy.castComplexTypesToString.enabled", false).entry,
    flag("spark.sql.legacy.consecutiveStringLiterals.enabled", false).entry,
    flag("spark.sql.legacy.createEmptyCollectionUsingStringType", false).entry,
    flag("spark.sql.legacy.decimal.retainFractionDigitsOnTruncate", false).entry,
    flag("spark.sql.legacy.disableMapKeyNormalization", false).entry,
    flag("spark.sql.legacy.duplicateBetweenInput", false).entry,
    flag("spark.sql.legacy.execution.pandas.groupedMap.assignColumnsByName", true).entry,
    flag("spark.sql.legacy.followThreeValuedLogicInArrayExists", true).entry,
    flag("spark.sql.legacy.fromDayTimeString.enabled", false).entry,
    flag("spark.sql.legacy.groupingIdWithAppendedUserGroupBy", false).entry,
    flag("spark.sql.legacy.histogramNumericPropagateInputType", true).entry,
    flag("spark.sql.legacy.inSubqueryNullability", false).entry,
    flag("spark.sql.legacy.integerGroupingId", false).entry,
    flag("spark.sql.legacy.interval.enabled", false).entry,
    flag("spark.sql.legacy.json.allowEmptyString.enabled", false).entry,
    flag("spark.sql.legacy.keepCommandOutputSchema", false).entry,
    flag("spark.sql.legacy.keepPartitionSpecAsStringLiteral", false).entry,
    flag("spark.sql.legacy.literal.pickMinimumPrecision", true).entry,
    flag("spark.sql.legacy.lpadRpadAlwaysReturnString", false).entry,
    flag("spark.sql.legacy.negativeIndexInArrayInsert", false).entry,
    flag("spark.sql.legacy.noCharPaddingInPredicate", false).entry,
    flag("spark.sql.legacy.nullValueWrittenAsQuotedEmptyStringCsv", false).entry,
    flag("spark.sql.legacy.parquet.nanosAsLong", false).entry,
    flag("spark.sql.legacy.parquet.returnNullStructIfAllFieldsMissing", false).entry,
    flag("spark.sql.legacy.parseNullPartitionSpecAsStringLiteral", false).entry,
    flag("spark.sql.legacy.percentileDiscCalculation", false).entry,
    flag("spark.sql.legacy.persistentCatalogFirst", false).entry,
    flag("spark.sql.legacy.respectNullabilityInTextDatasetConversion", false).entry,
    flag("spark.sql.legacy.scalarSubqueryCountBugBehavior", false).entry,
    flag("spark.sql.legacy.statisticalAggregate", false).entry,
    flag("spark.sql.legacy.storeAnalyzedPlanForView", false).entry,
    flag("spark.sql.legacy.truncateForEmptyRegexSplit", false).entry,
    flag("spark.sql.legacy.typeCoercion.datetimeToString.enabled", false).entry,
    flag("spark.sql.legacy.useCurrentConfigsForView", false).entry,
    flag("spark.sql.legacy.v1IdentifierNoCatalog", false).entry,
    flag("spark.sql.legacy.viewSchemaBindingMode", true).entry,
    flag("spark.sql.legacy.viewSchemaCompensation", true).entry,
    flag("spark.sql.parquet.binaryAsString", false).entry,
    flag("spark.sql.parquet.fieldId.read.enabled", false).entry,
    flag("spark.sql.parquet.inferTimestampNTZ.enabled", true).entry,
    flag("spark.sql.parquet.int96AsTimestamp", true).entry,
    flag("spark.sql.parquet.int96TimestampConversion", false).entry,
    flag("spark.sql.preserveCharVarcharTypeInfo", false).entry,
    flag("spark.sql.readSideCharPadding", true).entry,
    flag("spark.sql.selfJoinAutoResolveAmbiguity", true).entry,
    flag("spark.sql.stableDerivedColumnAlias.enabled", false).entry,
    flag("spark.sql.timeType.enabled", false).entry,
    flag("spark.sql.variant.allowDuplicateKeys", false).entry,
];

pub fn find(key: &str) -> Option<&'static Entry> {
    KNOWN.iter().chain(FIXED).find(|entry| entry.key == key)
}

/// Fails if the value does not suit the key, or asks for what the engine does not do.
pub fn check(key: &str, value: &str) -> Result<()> {
    let Some(entry) = find(key) else { return Ok(()) };
    let Some(plain) = entry.plain(value) else {
        let (subclass, wanted) = match entry.kind {
            Kind::Flag => ("TYPE_MISMATCH", "true or false".to_owned()),
            Kind::Whole(i64::MIN, _) => ("TYPE_MISMATCH", "a whole number".to_owned()),
            Kind::Whole(least, i64::MAX) => ("TYPE_MISMATCH", format!("a whole number from {least} up")),
            Kind::Whole(least, most) => ("TYPE_MISMATCH", format!("a whole number from {least} to {most}")),
            Kind::Choice(choices) => ("OUT_OF_RANGE_OF_OPTIONS", format!("one of {}", choices.join(", "))),
            Kind::Bytes | Kind::Text => ("TYPE_MISMATCH", "a size such as 500k, 128m or 3g".to_owned()),
        };
        let message = format!("{key} must be {wanted}, not '{}'.", value.trim());
        return Err(Error::new(
            ErrorKind::IllegalArgument,
            &format!("INVALID_CONF_VALUE.{subclass}"),
            message,
        ));
    };
    if plain != entry.default && FIXED.iter().any(|fixed| fixed.key == key) {
        return Err(Error::unsupported(format!("{key}={}", value.trim())));
    }
    Ok(())
}

impl Entry {
    /// The one way to write a value that has several: `true` for `True`, `1024` for `1k`.
    pub fn plain(&self, value: &str) -> Option<String> {
        let value = value.trim();
        let among = |choices: &[&str]| {
            choices
                .iter()
                .find(|choice| choice.eq_ignore_ascii_case(value))
                .map(|choice| (*choice).to_owned())
        };
        match self.kind {
            Kind::Flag => among(&["true", "false"]),
            Kind::Choice(choices) => among(choices),
            Kind::Whole(least, most) => value
                .parse::<i64>()
                .ok()
                .filter(|own| (least..=most).contains(own))
                .map(|own| own.to_string()),
            Kind::Bytes => size(&value.to_ascii_lowercase()).map(|size| size.to_string()),
            Kind::Text => Some(value.to_owned()),
        }
    }
}

fn size(text: &str) -> Option<i64> {
    let text = text.strip_suffix('b').unwrap_or(text);
    let power = "kmgtp".chars().position(|unit| text.ends_with(unit)).map_or(0, |at| at + 1);
    text[..text.len() - power.min(1)].parse::<i64>().ok()?.checked_mul(1 << (10 * power))
}
