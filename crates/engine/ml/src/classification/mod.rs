//! Classifiers. Those made of trees are in [`crate::tree`].

mod classifier;
mod linear_svc;
mod logistic;
mod naive_bayes;
mod perceptron;

pub use classifier::{Classifier, add_columns, ask, summarize};
pub use linear_svc::hinge;
pub use logistic::{binomial_loss, fit_from as logistic_from};

use crate::Class;

pub const CLASSES: &[Class] = &[linear_svc::CLASS, logistic::CLASS, naive_bayes::CLASS, perceptron::CLASS];
