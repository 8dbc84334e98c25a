//! Unresolved expressions.

use crate::{DataType, FrameId, Literal, Metadata, Plan, Position, Value};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Expr {
    Literal(Literal),
    /// `DATE '2024-01-31'`, `TIMESTAMP '…'`: reading it takes the session's time zone.
    TypedText {
        text: String,
        data_type: DataType,
    },
    /// A column, a field inside one, or a lambda's parameter: `["t", "address", "city"]`.
    Column {
        name: Vec<String>,
        position: Option<Position>,
    },
    /// `df["name"]`: the column of that very DataFrame, which tells the sides of a join apart.
    FrameColumn {
        frame: FrameId,
        name: Vec<String>,
    },
    /// `*`, `t.*`, `address.*` or `df["*"]`. `count(*)` is a call with a bare star.
    Star {
        #[serde(default)]
        target: Vec<String>,
        frame: Option<FrameId>,
        #[serde(default)]
        except: Vec<Vec<String>>,
    },
    /// The columns whose whole name matches.
    ColumnsMatching(String),
    TableColumnsMatching {
        table: String,
        pattern: String,
    },
    Call(Box<Call>),
    Cast {
        expr: Box<Expr>,
        to: DataType,
        #[serde(default)]
        lenient: bool,
    },
    /// Several names are for a generator's columns.
    Alias {
        expr: Box<Expr>,
        names: Vec<String>,
        metadata: Option<Metadata>,
    },
    /// `base[key]` or `base.key`, on an array, map or struct.
    Extract {
        base: Box<Expr>,
        key: Box<Expr>,
    },
    /// `withField`, or `dropFields` when there is no value.
    UpdateField {
        base: Box<Expr>,
        path: Vec<String>,
        value: Option<Box<Expr>>,
    },
    Over {
        function: Box<Expr>,
        window: Box<Window>,
    },
    Lambda {
        parameters: Vec<String>,
        body: Box<Expr>,
    },
    Ordered(Box<SortKey>),
    ScalarSubquery(Box<Plan>),
    Exists(Box<Plan>),
    InSubquery {
        values: Vec<Expr>,
        query: Box<Plan>,
    },
    /// `name => value`.
    NamedArgument {
        name: String,
        value: Box<Expr>,
    },
    /// `:name`. The first `?` is named "0", the second "1".
    Parameter(String),
    /// Text for the parser, as in `expr("a + 1")`.
    Sql(String),
}

/// A function or an operator.
///
/// Operators are named `+ - * / % div = <=> != < <= > >= and or not & | ^ ~ << >> >>> -x
/// positive isnull isnotnull`; `||` is `concat`. `in` takes the value and then the list, `between`
/// the value and both bounds, `like` and `ilike` an optional escape character, and `when` (CASE)
/// pairs of condition and result, then the optional default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Call {
    pub name: String,
    pub args: Vec<Expr>,
    pub distinct: bool,
    pub filter: Option<Expr>,
    pub ignore_nulls: Option<bool>,
    pub within_group: Vec<SortKey>,
    pub position: Option<Position>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SortKey {
    pub expr: Expr,
    pub descending: bool,
    /// By default, nulls come first when ascending and last when descending.
    pub nulls_first: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Window {
    /// A window of the WINDOW clause.
    pub name: Option<String>,
    pub partition_by: Vec<Expr>,
    pub order_by: Vec<SortKey>,
    pub frame: Option<WindowFrame>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WindowFrame {
    /// ROWS rather than RANGE.
    pub rows: bool,
    pub start: FrameBound,
    pub end: FrameBound,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FrameBound {
    UnboundedPreceding,
    Preceding(Expr),
    CurrentRow,
    /// `rowsBetween(-1, 1)` is `Following(-1)` to `Following(1)`, as its column name shows.
    Following(Expr),
    UnboundedFollowing,
}

impl Expr {
    /// The column of exactly this name: a dot in it is not a separator.
    pub fn column(name: impl Into<String>) -> Self {
        Self::Column { name: vec![name.into()], position: None }
    }

    pub fn star() -> Self {
        Self::Star { target: Vec::new(), frame: None, except: Vec::new() }
    }

    pub fn literal(value: impl Into<Value>, data_type: DataType) -> Self {
        Self::Literal(Literal { value: value.into(), data_type })
    }

    pub fn string(text: impl Into<String>) -> Self {
        Self::literal(text.into(), DataType::String)
    }

    pub fn int(value: i32) -> Self {
        Self::literal(value, DataType::Integer)
    }

    pub fn call(name: &str, args: Vec<Expr>) -> Self {
        Self::Call(Box::new(Call { name: name.to_owned(), args, ..Call::default() }))
    }

    pub fn cast(self, to: DataType) -> Self {
        Self::Cast { expr: Box::new(self), to, lenient: false }
    }

    pub fn alias(self, name: impl Into<String>) -> Self {
        Self::Alias { expr: Box::new(self), names: vec![name.into()], metadata: None }
    }
}
