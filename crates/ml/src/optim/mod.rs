//! Solvers that several estimators share.

mod lbfgs;
mod least_squares;
mod line_search;
mod linear;

pub use lbfgs::{Minimum, Objective, Solver};
pub use least_squares::{LeastSquares, LeastSquaresFit, MOST_FEATURES};
pub use linear::{Intercept, LinearFit, LinearProblem, Penalty};
