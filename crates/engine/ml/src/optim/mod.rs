//! Solvers that several estimators share.

mod bounded;
mod descent;
mod lbfgs;
mod least_squares;
mod line_search;
mod linear;

pub use descent::{Update, descend, mean_loss};
pub use lbfgs::{Minimum, Objective, Solver};
pub use least_squares::{LeastSquares, LeastSquaresFit, MOST_FEATURES};
pub use linear::{Intercept, LinearFit, LinearProblem, Loss, Penalty};
