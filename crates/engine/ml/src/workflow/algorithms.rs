//! The parameters that a model cell shows for each estimator.

use crate::Class;
use etincelle_model::{HIDDEN_LAYERS, OFFERS, Offer};
use etincelle_plan::Result;
use etincelle_protocol::ml::{Algorithm, ParamDefinition, ParamKind};

/// These only matter beside something that a cell does not offer, or the cell sets them itself.
const NOT_IN_FORMS: &[&str] = &["validationTol", "featureIndex", "coldStartStrategy"];

pub fn algorithms() -> Result<Vec<Algorithm>> {
    OFFERS.iter().map(describe).collect()
}

fn describe(offer: &Offer) -> Result<Algorithm> {
    let mut params = Class::named(offer.name)?.definitions();
    for param in &mut params {
        if param.name == "layers" {
            (param.name, param.doc) = (HIDDEN_LAYERS.into(), "the size of each hidden layer".into());
        }
        if let Some(preset) = offer.preset(&param.name) {
            param.default = preset;
        }
    }
    params.retain(is_adjustable);
    Ok(Algorithm { name: offer.name.into(), task: offer.task, params })
}

fn is_adjustable(param: &ParamDefinition) -> bool {
    let fits_a_form = match &param.kind {
        ParamKind::Choice(options) => options.len() > 1,
        ParamKind::Integer { .. } | ParamKind::Number { .. } | ParamKind::Boolean => true,
        _ => [HIDDEN_LAYERS, "featureSubsetStrategy"].contains(&param.name.as_str()),
    };
    fits_a_form && param.doc != crate::shared::NO_EFFECT && !NOT_IN_FORMS.contains(&param.name.as_str())
}
