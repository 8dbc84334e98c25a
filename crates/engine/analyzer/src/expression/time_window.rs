//! `window(time, duration, slide, start)`, which puts each row in the periods that hold its time.

use super::Resolver;
use crate::typed::{Naming, Typed};
use etincelle_plan::{DataType, Error, Expr, Result, Value};

const MICROS_A_DAY: i64 = 86_400_000_000;

impl Resolver<'_, '_> {
    pub(super) fn time_window(&mut self, args: &[Expr]) -> Result<Typed> {
        let [time, lengths @ ..] = args else { return Err(bad_window("a time and a duration")) };
        let lengths = lengths.iter().map(|length| self.micros(length)).collect::<Result<Vec<_>>>()?;
        let (duration, slide, offset) = match lengths[..] {
            [duration] => (duration, duration, 0),
            [duration, slide] => (duration, slide, 0),
            [duration, slide, offset] => (duration, slide, offset),
            _ => return Err(bad_window("a time, a duration, and at most a slide and a start")),
        };
        if slide <= 0 || slide > duration || offset.abs() >= slide {
            return Err(bad_window(
                "a positive slide, no longer than the duration and longer than the start",
            ));
        }
        let long = |value: i64| Expr::literal(value, DataType::Long);
        let call = |name: &str, a: Expr, b: Expr| Expr::call(name, vec![a, b]);
        let micros = Expr::call("unix_micros", vec![time.clone().cast(DataType::Timestamp)]);
        let last =
            call("-", micros.clone(), call("pmod", call("-", micros.clone(), long(offset)), long(slide)));
        // Starts run back from the latest for as long as the period still holds the time.
        let bound = call("-", micros, long(duration - 1));
        let starts = Expr::call("explode", vec![Expr::call("sequence", vec![last, bound, long(-slide)])]);
        let start = self.generator(&starts, &[], false)?.and_then(|mut columns| columns.pop());
        let (mut start, generated) =
            start.zip(self.found.generators.pop()).ok_or_else(|| Error::internal("no explode"))?;
        match self.found.early_generators.iter().find(|earlier| earlier.args == generated.args) {
            Some(earlier) => start = Typed::placeholder(&earlier.output[0], false),
            None => self.found.early_generators.push(generated),
        }
        let end = self.analyzer.call("+", vec![start.clone(), Typed::integer(duration, DataType::Long)])?;
        let mut bound = |micros: Typed, name: &str| -> Result<Typed> {
            Ok(Typed { nullable: true, ..self.analyzer.call("timestamp_micros", vec![micros])?.alias(name) })
        };
        let fields = vec![bound(start, "start")?, bound(end, "end")?];
        Ok(Typed {
            text: "window".into(),
            nullable: slide < duration,
            naming: Naming::Field("window".into()),
            ..self.analyzer.call("struct", fields)?
        })
    }

    /// The last instant of a period.
    pub(super) fn window_time(&mut self, args: &[Expr]) -> Result<Typed> {
        let [window] = args else { return Err(bad_window("one column made by window()")) };
        let window = self.resolve(window)?;
        let text = format!("window_time({})", window.text);
        let end = self.analyzer.extract(window, Typed::string("end"))?;
        let instant = self.analyzer.literal(Value::Int(1), DataType::DAY_TO_SECOND)?;
        Ok(Typed { text, ..self.analyzer.call("-", vec![end, instant])? })
    }

    fn micros(&mut self, length: &Expr) -> Result<i64> {
        let length = self.resolve(length)?;
        let length = match length.expr.constant()? {
            Value::String(text) => {
                self.analyzer.explicit_cast(Typed::string(&text), &DataType::CalendarInterval, true)?
            }
            _ => length,
        };
        match (length.expr.constant()?, length.data_type()) {
            (Value::Interval { months: 0, days, micros }, _) => {
                Ok(i64::from(days).saturating_mul(MICROS_A_DAY).saturating_add(micros))
            }
            (Value::Int(micros), DataType::DayTimeInterval(..)) => Ok(micros),
            _ => Err(bad_window("lengths such as '10 minutes', in weeks or smaller units")),
        }
    }
}

impl Typed {
    pub(crate) fn is_period(&self) -> bool {
        self.text == "window" && matches!(self.naming, Naming::Field(_))
    }
}

fn bad_window(needs: &str) -> Error {
    Error::analysis(
        "DATATYPE_MISMATCH.PARAMETER_CONSTRAINT_VIOLATION",
        format!("A time window needs {needs}."),
    )
}
