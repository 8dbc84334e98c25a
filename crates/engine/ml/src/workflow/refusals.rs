//! Why rows cannot be learnt from. Each reason has a condition, by which the page words it in French.

use etincelle_plan::{Error, ErrorKind};

fn refusal(reason: &str, message: String) -> Error {
    Error::new(ErrorKind::IllegalArgument, &format!("MODEL.{reason}"), message)
}

pub fn no_rows() -> Error {
    refusal("NO_ROWS", "There are no rows to learn from.".into())
}

pub fn no_numbers(column: &str) -> Error {
    let message = format!(
        "No row can be used: each lacks a value in {column}. A column that is read as a number must hold numbers."
    );
    refusal("NO_NUMBERS", message).with("column", column)
}

pub fn label_without_numbers(column: &str) -> Error {
    let message =
        format!("Column {column} holds no numbers to predict. To predict a category, choose a classifier.");
    refusal("LABEL_WITHOUT_NUMBERS", message).with("column", column)
}

pub fn no_complete_row(columns: &[&str]) -> Error {
    let message = format!("No row can be used: each lacks a value in {}.", columns.join(" or "));
    refusal("NO_COMPLETE_ROW", message).with("column", columns.join(", "))
}

pub fn class_count(column: &str, count: usize, most: usize) -> Error {
    let found = format!("column {column} has {count} in the training rows");
    let error = match (count, most) {
        (..2, _) => {
            refusal("ONE_CLASS", format!("A classifier needs at least 2 different values, and {found}."))
        }
        (_, 2) => refusal(
            "NOT_TWO_CLASSES",
            format!("This classifier takes 2 different values, and {found}. Use one-vs-rest."),
        ),
        _ => refusal(
            "TOO_MANY_CLASSES",
            format!(
                "This classifier takes up to {most} different values, and {found}. To predict a quantity, choose a regression."
            ),
        ),
    };
    error.with("column", column).with("count", count.to_string()).with("most", most.to_string())
}

pub fn metric_for_two_classes(metric: &str, column: &str, count: usize) -> Error {
    let message =
        format!("{metric} takes two classes, and column {column} has {count}. Tune for another metric.");
    refusal("METRIC_FOR_TWO_CLASSES", message).with("column", column).with("count", count.to_string())
}

pub fn no_words() -> Error {
    refusal("NO_WORDS", "The chosen texts hold no words.".into())
}

pub fn empty_fold() -> Error {
    refusal("EMPTY_FOLD", "There are too few training rows for this many folds.".into())
}

/// `message` is the estimator's own.
pub fn unfit_feature(feature: &str, message: String) -> Error {
    refusal("UNFIT_FEATURE", message).with("column", feature)
}
