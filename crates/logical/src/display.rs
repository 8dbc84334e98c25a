//! Expressions as plans show them.

use crate::Expr;
use etincelle_columnar::{Zone, display};
use std::fmt;

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let args =
            |separator| self.children().iter().map(Expr::to_string).collect::<Vec<_>>().join(separator);
        match self {
            Self::Column(column) => write!(f, "{}#{}", column.name, column.id.0),
            Self::Literal(value, data_type) => f.write_str(&display(value, data_type, &Zone::UTC)),
            Self::Call(function, _) => write!(f, "{}({})", function.name, args(", ")),
            Self::Lambda(_, body) => write!(f, "lambdafunction({body})"),
            Self::Subquery(..) => f.write_str("subquery"),
        }
    }
}
