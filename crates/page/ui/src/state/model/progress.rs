//! A fit as the scheduler's events tell it.

use super::Models;
use etincelle_protocol::jobs::JobEvent;
use leptos::prelude::*;

#[derive(Clone, Default, PartialEq)]
pub struct FitProgress {
    /// Counts from 0.
    pub fit: usize,
    /// More than one when tuning, and 0 while the rows are being prepared.
    pub fits: usize,
    pub loss: Vec<f64>,
}

impl Models {
    pub fn follow(self, event: &JobEvent) {
        match *event {
            JobEvent::Fit { index, count, .. } => {
                self.progress.set(FitProgress { fit: index, fits: count, loss: Vec::new() });
            }
            JobEvent::Objective { value, .. } => self.progress.write().loss.push(value),
            _ => {}
        }
    }
}
