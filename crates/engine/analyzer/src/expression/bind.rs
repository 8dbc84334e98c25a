//! Binds functions to resolved arguments, and adds the casts that they ask for.

use super::Aggregates;
use crate::Analyzer;
use crate::suggest::did_you_mean;
use crate::typed::{Naming, Typed};
use etincelle_functions::{
    Binder, Bound, Call, Definition, Scalar, bind_extract, definitions, lookup, operators,
};
use etincelle_logical::{AggregateCall, Attribute, Binding, Expr, Function, Variant};
use etincelle_plan::{DataType, Error, Result, quote};
use std::sync::Arc;

/// What an aggregate or window call has besides its arguments.
#[derive(Default)]
pub(crate) struct Modifiers {
    pub distinct: bool,
    pub ignore_nulls: Option<bool>,
    pub within_group: Vec<etincelle_functions::Direction>,
    pub filter: Option<Typed>,
}

pub(super) fn definition(name: &str) -> Result<&'static Definition> {
    lookup(name).ok_or_else(|| {
        let names = definitions().flat_map(|definition| definition.names.iter().copied());
        let message =
            format!("Étincelle has no function named {}.{}", quote(name), did_you_mean(name, names));
        Error::analysis("UNRESOLVED_ROUTINE", message).with("routineName", quote(name))
    })
}

impl Analyzer<'_> {
    /// Runs a binder. Gives its answer and the arguments, cast as it asks.
    pub(super) fn bind<T>(
        &mut self,
        binder: fn(&Call) -> Result<Bound<T>>,
        name: &str,
        args: Vec<Typed>,
        modifiers: &Modifiers,
    ) -> Result<(Bound<T>, Vec<Expr>)> {
        self.next_seed();
        let bound = binder(&Call {
            name,
            args: &args.iter().map(Typed::argument).collect::<Vec<_>>(),
            settings: &self.settings,
            distinct: modifiers.distinct,
            ignore_nulls: modifiers.ignore_nulls,
            within_group: &modifiers.within_group,
        })?;
        let cast = |(arg, wanted): (Typed, &DataType)| match arg.expr {
            Expr::Lambda(parameters, body) => {
                let body = self.cast(Typed { expr: *body, ..arg }, wanted)?;
                Ok(Expr::Lambda(parameters, Box::new(body.expr)))
            }
            _ => Ok(self.cast(arg, wanted)?.expr),
        };
        let args = args.into_iter().zip(&bound.arguments).map(cast).collect::<Result<_>>()?;
        Ok((bound, args))
    }

    fn variant(&self, Modifiers { ignore_nulls, within_group, .. }: &Modifiers) -> Variant {
        let (settings, within_group) = (self.meaning.clone(), within_group.clone());
        Variant::BuiltIn(Arc::new(Binding { settings, ignore_nulls: *ignore_nulls, within_group }))
    }

    pub(super) fn applied(&self, name: &str, bound: Bound<Scalar>, args: Vec<Expr>) -> Typed {
        let function = Function {
            name: name.to_owned(),
            variant: self.variant(&Modifiers::default()),
            data_type: bound.data_type,
            implementation: bound.implementation,
        };
        Typed::new(Expr::Call(Arc::new(function), args).folded(), bound.nullable, bound.text)
    }

    /// A built-in scalar function.
    pub(crate) fn call(&mut self, name: &str, args: Vec<Typed>) -> Result<Typed> {
        let (Binder::Scalar(binder) | Binder::HigherOrder(_, binder)) = definition(name)?.binder else {
            return Err(Error::internal(format!("{name} is not a scalar function")));
        };
        let (bound, args) = self.bind(binder, name, self.padded_alike(name, args), &Modifiers::default())?;
        Ok(self.applied(name, bound, args))
    }

    pub(super) fn aggregate_call(
        &mut self,
        name: &str,
        args: Vec<Typed>,
        modifiers: Modifiers,
    ) -> Result<(AggregateCall, Attribute, bool)> {
        let definition = definition(name)?;
        let Binder::Aggregate(binder) = definition.binder else {
            return Err(Error::internal(format!("{name} is not an aggregate function")));
        };
        let (mut bound, args) = self.bind(binder, name, args, &modifiers)?;
        if let Some(filter) = &modifiers.filter {
            bound.text += &format!(" FILTER (WHERE {})", filter.text);
        }
        let call = AggregateCall {
            name: definition.names.iter().find(|own| **own == name).unwrap_or(&definition.names[0]),
            function: bound.implementation,
            variant: self.variant(&modifiers),
            args,
            distinct: modifiers.distinct,
            filter: modifiers.filter.map(|filter| filter.expr),
            ansi: self.settings.ansi,
        };
        Ok((call, Attribute::fresh(&bound.text, bound.data_type), bound.nullable))
    }

    /// Adds an aggregate to `found`, unless it is there already, and gives its placeholder.
    pub(crate) fn aggregate(
        &mut self,
        name: &str,
        args: Vec<Typed>,
        modifiers: Modifiers,
        found: &mut Aggregates,
    ) -> Result<Typed> {
        let (call, mut attribute, nullable) = self.aggregate_call(name, args, modifiers)?;
        let same = |(own, other): &&(Attribute, AggregateCall)| {
            (&own.name, &other.variant, &other.args, &other.filter)
                == (&attribute.name, &call.variant, &call.args, &call.filter)
        };
        match found.iter().find(same) {
            Some((own, _)) => attribute = own.clone(),
            None => found.push((attribute.clone(), call)),
        }
        Ok(Typed::placeholder(&attribute, nullable))
    }

    /// A cast that Spark adds by itself, and does not show.
    pub(crate) fn cast(&self, value: Typed, to: &DataType) -> Result<Typed> {
        if value.data_type() == to {
            return Ok(value);
        }
        let text = value.text.clone();
        Ok(Typed { text, ..self.explicit_cast(value, to, false)? })
    }

    pub(crate) fn explicit_cast(&self, value: Typed, to: &DataType, lenient: bool) -> Result<Typed> {
        let bound = operators::bind_cast(&value.argument(), to, lenient, &self.settings)?;
        let naming = match (&value.naming, value.own_name()) {
            (Naming::Field(_), _) | (_, None) => Naming::Generated,
            (_, Some(name)) => Naming::Inherited(name.to_owned()),
        };
        let cast = if value.data_type() == to {
            Typed::new(value.expr, bound.nullable, bound.text)
        } else {
            self.applied(if lenient { "try_cast" } else { "cast" }, bound, vec![value.expr])
        };
        Ok(Typed { naming, ..cast })
    }

    /// `base[key]` or `base.key`.
    pub(crate) fn extract(&mut self, base: Typed, key: Typed) -> Result<Typed> {
        let (bound, args) =
            self.bind(bind_extract, "extract_value", vec![base, key], &Modifiers::default())?;
        Ok(self.applied("extract_value", bound, args))
    }
}
