//! Transformers that compute each vector from one other, with nothing to learn.

use crate::attributes::Slots;
use crate::linalg::{Vector, VectorRef, check_room};
use crate::params::{Kind, Param, Params};
use crate::shared::ONE_COLUMN;
use crate::{Class, Frame};
use etincelle_plan::{Error, Result};
use std::f64::consts::PI;

const P: Param = Param::number("p", "which norm becomes 1").at_least(1.0).or("2.0");
const SCALING: Param = Param::new("scalingVec", Kind::Vector, "what each entry is multiplied by");
const INVERSE: Param = Param::flag("inverse", false, "whether to undo the transform");
const DEGREE: Param = Param::integer("degree", "the highest total power").between(1.0, 1000.0).or("2");

pub const NORMALIZER: Class = Class::transformer("Normalizer", &[ONE_COLUMN, &[P]], normalize);
pub const ELEMENTWISE_PRODUCT: Class =
    Class::transformer("ElementwiseProduct", &[ONE_COLUMN, &[SCALING]], multiply);
pub const DCT: Class = Class::transformer("DCT", &[ONE_COLUMN, &[INVERSE]], cosine_transform);
pub const POLYNOMIAL_EXPANSION: Class =
    Class::transformer("PolynomialExpansion", &[ONE_COLUMN, &[DEGREE]], expand);

fn input_size(params: &Params, frame: &Frame) -> Result<Option<usize>> {
    Ok(Slots::of(&frame.vectors(params.text("inputCol")?)?.0).map(|slots| slots.size))
}

fn normalize(params: &Params, frame: &mut Frame) -> Result<()> {
    let p = params.number("p")?;
    frame.map_input_vectors(params, (None, input_size(params, frame)?), move |vector| {
        let sizes = vector.values.iter().map(|value| value.abs());
        let norm = match p {
            2.0 => vector.squared_norm().sqrt(),
            f64::INFINITY => sizes.fold(0.0, f64::max),
            _ => sizes.map(|size| size.powf(p)).sum::<f64>().powf(1.0 / p),
        };
        Ok(vector.map(|_, value| if norm == 0.0 { value } else { value / norm }))
    })
}

fn multiply(params: &Params, frame: &mut Frame) -> Result<()> {
    let factors = params.vector("scalingVec")?;
    let size = Some(factors.size);
    frame.map_input_vectors(params, (size, size), move |vector| {
        Ok(vector.map(|index, value| value * factors.view().get(index)))
    })
}

/// The orthonormal DCT-II, whose inverse is its transpose.
fn cosine_transform(params: &Params, frame: &mut Frame) -> Result<()> {
    let inverse = params.flag("inverse")?;
    frame.map_input_vectors(params, (None, input_size(params, frame)?), move |vector| {
        check_room(vector.size, vector.values.len(), "a cosine transform")?;
        let size = vector.size as f64;
        let basis = |frequency: usize, at: usize| match frequency {
            0 => (1.0 / size).sqrt(),
            _ => (2.0 / size).sqrt() * (PI * frequency as f64 * (at as f64 + 0.5) / size).cos(),
        };
        let entry = |own| {
            vector
                .entries()
                .map(|(other, value)| value * if inverse { basis(other, own) } else { basis(own, other) })
                .sum()
        };
        Ok(Vector::dense((0..vector.size).map(entry).collect()))
    })
}

/// The number of monomials of at most this degree, 1 included. It saturates.
fn monomials(variables: usize, degree: usize) -> usize {
    (1..=degree).fold(1.0, |count: f64, step| (count * (variables + step) as f64 / step as f64).round())
        as usize
}

/// Lists the products that are not zero in Spark's order: by the power of the last variable, then
/// likewise among the others. `start` is the place of `factor` itself.
fn add_products(
    entries: &[(usize, f64)],
    degree: usize,
    factor: f64,
    start: usize,
    products: &mut Vec<(usize, f64)>,
) {
    products.push((start, factor));
    for (count, &(variable, value)) in entries.iter().enumerate().filter(|_| degree > 0) {
        let (mut place, mut product) = (start, factor);
        for power in 1..=degree {
            (place, product) = (place + monomials(variable, degree - power + 1), product * value);
            add_products(&entries[..count], degree - power, product, place, products);
        }
    }
}

fn polynomial(vector: VectorRef, degree: usize) -> Result<Vector> {
    let (size, entries): (_, Vec<_>) = (monomials(vector.size, degree) - 1, vector.nonzeros().collect());
    if size > i32::MAX as usize {
        return Err(Error::illegal_argument(format!(
            "A polynomial of degree {degree} in {} features has too many terms.",
            vector.size
        )));
    }
    check_room(
        1,
        if vector.indices.is_some() { monomials(entries.len(), degree) } else { size },
        "a polynomial",
    )?;
    let mut products = Vec::new();
    add_products(&entries, degree, 1.0, 0, &mut products);
    let sparse = Vector::sparse(size, products[1..].iter().map(|&(place, product)| (place - 1, product)));
    Ok(if vector.indices.is_some() { sparse } else { Vector::dense(sparse.view().to_dense()) })
}

fn expand(params: &Params, frame: &mut Frame) -> Result<()> {
    let degree = params.count("degree")?;
    let size = input_size(params, frame)?.map(|size| monomials(size, degree) - 1);
    frame.map_input_vectors(params, (None, size), move |vector| polynomial(vector, degree))
}
