//! Data types and field lists.

use crate::lexer::Kind;
use crate::parser::{Parser, parse_error};
use etincelle_plan::{
    COMMENT, DEFAULT_VALUE, DataType, Error, ErrorKind, Field, IntervalUnit, Position, Result, SIZED_TYPE,
};

impl Parser<'_> {
    pub fn data_type(&mut self) -> Result<DataType> {
        if self.token(0).kind != Kind::Word {
            return Err(self.expected("a type"));
        }
        self.refuse(&["TIME", "GEOMETRY", "GEOGRAPHY"])?;
        let position = self.position();
        let name = self.advance().to_ascii_lowercase();
        Ok(match name.as_str() {
            "array" | "map" | "struct" => self.nested(|parser| parser.container_type(&name, position))?,
            "void" => DataType::Null,
            "boolean" => DataType::Boolean,
            "tinyint" | "byte" => DataType::Byte,
            "smallint" | "short" => DataType::Short,
            "int" | "integer" => DataType::Integer,
            "bigint" | "long" => DataType::Long,
            "float" | "real" => DataType::Float,
            "double" => DataType::Double,
            "decimal" | "dec" | "numeric" => self.decimal_type(position)?,
            "string" | "char" | "character" | "varchar" => self.string_type(&name, position)?,
            "binary" => DataType::Binary,
            "variant" => DataType::Variant,
            "date" => DataType::Date,
            "timestamp" if self.eat("WITHOUT TIME ZONE") => DataType::TimestampNtz,
            "timestamp" | "timestamp_ltz" => {
                self.eat("WITH LOCAL TIME ZONE");
                DataType::Timestamp
            }
            "timestamp_ntz" => DataType::TimestampNtz,
            "interval" => self.interval_type()?,
            _ => {
                let message = format!("There is no type named {}.", name.to_uppercase());
                return Err(parse_error("UNSUPPORTED_DATATYPE", message, position));
            }
        })
    }

    fn container_type(&mut self, name: &str, position: Position) -> Result<DataType> {
        if name == "struct" && self.eat_any(&["<>", "< >"]) {
            return Ok(DataType::Struct(Vec::new()));
        }
        if !self.eat("<") {
            let condition = format!("INCOMPLETE_TYPE_DEFINITION.{}", name.to_uppercase());
            let examples = "ARRAY<INT>, MAP<STRING, INT> or STRUCT<id: INT>";
            return Err(parse_error(&condition, format!("Say what it holds, as in {examples}."), position));
        }
        let data_type = match name {
            "array" => DataType::array(self.data_type()?, true),
            "map" => {
                let key = self.data_type()?;
                self.expect(",")?;
                DataType::map(key, self.data_type()?, true)
            }
            _ => DataType::Struct(self.separated(Self::field)?),
        };
        self.expect(">")?;
        Ok(data_type)
    }

    fn decimal_type(&mut self, position: Position) -> Result<DataType> {
        if !self.eat("(") {
            return Ok(DataType::Decimal(10, 0));
        }
        let precision = self.integer()?;
        let scale = self.after(",", Self::integer)?.unwrap_or(0);
        self.expect(")")?;
        decimal(precision, scale).map_err(|error| error.at(position))
    }

    fn string_type(&mut self, name: &str, position: Position) -> Result<DataType> {
        if name != "string" {
            if !self.at("(") {
                let message = format!("{0} needs a length, as in {0}(10).", name.to_uppercase());
                return Err(parse_error("DATATYPE_MISSING_SIZE", message, position));
            }
            self.parenthesized(Self::integer)?;
        }
        self.eat("COLLATE UTF8_BINARY");
        self.refuse(&["COLLATE"])?;
        Ok(DataType::String)
    }

    fn interval_type(&mut self) -> Result<DataType> {
        let unit = |parser: &mut Self| IntervalUnit::ALL.into_iter().find(|unit| parser.eat(unit.name()));
        let Some(first) = unit(self) else {
            return Ok(DataType::CalendarInterval);
        };
        if !self.eat("TO") {
            return Ok(interval(first, first));
        }
        let position = self.position();
        let last = unit(self).ok_or_else(|| self.expected("a unit of time"))?;
        interval_range(first, last, position)
    }

    /// `name[:] type [NOT NULL] [COMMENT 'text']`.
    pub fn field(&mut self) -> Result<Field> {
        let name = self.declared_name()?;
        self.eat(":");
        let mut field = Field::new(name, self.data_type()?, true);
        while self.field_clause(&mut field)? {}
        Ok(field)
    }

    /// A field of a table or of a function's parameters, which keeps its length and may have a default.
    pub fn column(&mut self) -> Result<Field> {
        let name = self.declared_name()?;
        self.eat(":");
        let mut field = self.column_type(name)?;
        loop {
            if self.eat("DEFAULT") {
                let (_, text) = self.with_text(Self::value_expression)?;
                field.metadata.insert(DEFAULT_VALUE.to_owned(), text.into());
            } else if !self.field_clause(&mut field)? {
                return Ok(field);
            }
        }
    }

    pub fn column_type(&mut self, name: String) -> Result<Field> {
        let kind = [("CHAR (", "char"), ("CHARACTER (", "char"), ("VARCHAR (", "varchar")]
            .into_iter()
            .find(|(words, _)| self.at(words));
        let sized = kind.map(|(_, kind)| format!("{kind}({})", self.token(2).text));
        let (data_type, text) = self.with_text(Self::data_type)?;
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '(');
        if sized.is_none() && words.map(str::to_lowercase).any(|word| word.starts_with("char(")) {
            return Err(self.unsupported("CHAR(n) inside an array, a map or a struct"));
        }
        let mut field = Field::new(name, data_type, true);
        field.metadata.extend(sized.map(|sized| (SIZED_TYPE.to_owned(), sized.into())));
        Ok(field)
    }

    /// Reads one clause, if there is one.
    fn field_clause(&mut self, field: &mut Field) -> Result<bool> {
        self.refuse(&["DEFAULT", "GENERATED", "PRIMARY KEY", "UNIQUE", "REFERENCES", "CHECK", "CONSTRAINT"])?;
        if self.eat("NOT NULL") {
            field.nullable = false;
        } else if let Some(comment) = self.after("COMMENT", Self::string)? {
            field.metadata.insert(COMMENT.to_owned(), comment.into());
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    pub fn integer(&mut self) -> Result<i64> {
        let value = self.token(0).text.parse().map_err(|_| self.expected("a whole number"))?;
        self.advance();
        Ok(value)
    }
}

pub fn decimal(precision: i64, scale: i64) -> Result<DataType> {
    if precision > 38 {
        let message = format!("A decimal holds at most 38 digits, not {precision}.");
        return Err(Error::new(ErrorKind::Arithmetic, "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", message));
    }
    if scale > precision {
        let message = format!("A decimal of {precision} digits cannot have {scale} after the point.");
        return Err(Error::analysis("", message));
    }
    if precision == 0 {
        return Err(Error::unsupported("decimals of no digit"));
    }
    Ok(DataType::Decimal(precision as u8, scale as u8))
}

pub fn interval(first: IntervalUnit, last: IntervalUnit) -> DataType {
    if last <= IntervalUnit::Month {
        DataType::YearMonthInterval(first, last)
    } else {
        DataType::DayTimeInterval(first, last)
    }
}

/// The type written `first TO last`.
pub fn interval_range(first: IntervalUnit, last: IntervalUnit, position: Position) -> Result<DataType> {
    if first >= last || first <= IntervalUnit::Month && last > IntervalUnit::Month {
        let message = format!("An interval cannot go from {} to {}.", first.name(), last.name());
        return Err(parse_error("INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION", message, position));
    }
    Ok(interval(first, last))
}
