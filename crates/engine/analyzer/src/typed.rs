//! A resolved expression, with what Spark knows of it beyond its value.

use crate::relation::Column;
use etincelle_columnar::{Zone, display};
use etincelle_functions::Argument;
use etincelle_logical::{Attribute, Expr};
use etincelle_plan::{DataType, Metadata, Value};

#[derive(Clone)]
pub(crate) struct Typed {
    pub expr: Expr,
    pub nullable: bool,
    /// How it reads inside a generated column name.
    pub text: String,
    pub naming: Naming,
    pub metadata: Metadata,
}

#[derive(Clone)]
pub(crate) enum Naming {
    /// Named by its text.
    Generated,
    /// A column of the input, unchanged.
    Column(Box<Column>),
    /// `address.city` is named `city`.
    Field(String),
    Alias(String),
    /// A cast keeps the name of a column or alias.
    Inherited(String),
}

impl Typed {
    pub fn new(expr: Expr, nullable: bool, text: impl Into<String>) -> Self {
        Self { expr, nullable, text: text.into(), naming: Naming::Generated, metadata: Metadata::new() }
    }

    /// Stands for a result that an operator below the projection computes.
    pub fn placeholder(attribute: &Attribute, nullable: bool) -> Self {
        Self::new(attribute.expr(), nullable, &*attribute.name)
    }

    pub fn literal(value: Value, data_type: DataType, zone: &Zone) -> Self {
        let text = literal_text(&value, &data_type, zone);
        let nullable = value.is_null();
        Self::new(Expr::Literal(value, data_type), nullable, text)
    }

    pub fn null(data_type: DataType) -> Self {
        Self::new(Expr::Literal(Value::Null, data_type), true, "NULL")
    }

    pub fn string(text: &str) -> Self {
        Self::new(Expr::Literal(text.into(), DataType::String), false, text)
    }

    pub fn integer(value: i64, data_type: DataType) -> Self {
        Self::new(Expr::Literal(value.into(), data_type), false, value.to_string())
    }

    pub fn data_type(&self) -> &DataType {
        self.expr.data_type()
    }

    pub fn own_name(&self) -> Option<&str> {
        match &self.naming {
            Naming::Generated => None,
            Naming::Column(column) => Some(&column.name),
            Naming::Field(name) | Naming::Alias(name) | Naming::Inherited(name) => Some(name),
        }
    }

    /// The name of the column that it makes.
    pub fn name(&self) -> &str {
        self.own_name().unwrap_or(&self.text)
    }

    pub fn alias(self, name: impl Into<String>) -> Self {
        Self { naming: Naming::Alias(name.into()), ..self }
    }

    pub fn argument(&self) -> Argument {
        let name = self.own_name().filter(|_| !matches!(self.naming, Naming::Inherited(_)));
        Argument {
            data_type: self.data_type().clone(),
            nullable: self.nullable,
            constant: self.expr.as_literal().cloned(),
            text: self.text.clone(),
            name: name.map(str::to_owned),
        }
    }
}

fn literal_text(value: &Value, data_type: &DataType, zone: &Zone) -> String {
    let shown = display(value, data_type, zone);
    match (value, data_type) {
        (Value::Null, _) => shown,
        (Value::Decimal(digits), DataType::Decimal(_, scale)) => {
            etincelle_columnar::decimal::format_scientific(*digits, *scale)
        }
        (_, DataType::Date | DataType::Timestamp | DataType::TimestampNtz | DataType::CalendarInterval) => {
            format!("{} '{shown}'", data_type.sql())
        }
        (Value::Binary(_), _) => format!("X'{}'", shown.replace(['[', ']', ' '], "")),
        (Value::Array(items), DataType::Array(element, _)) => {
            let items: Vec<_> = items.iter().map(|item| literal_text(item, element, zone)).collect();
            format!("ARRAY({})", items.join(", "))
        }
        _ => shown,
    }
}
