//! Classifiers. Those made of trees are in [`crate::tree`].

mod classifier;
mod linear_svc;
mod logistic;
mod naive_bayes;
mod perceptron;

pub use classifier::{Classifier, add_columns, ask, summarize};

use crate::Class;

pub const CLASSES: &[Class] = &[linear_svc::CLASS, logistic::CLASS, naive_bayes::CLASS, perceptron::CLASS];
