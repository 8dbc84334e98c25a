//! What is open around the notebook.

use leptos::prelude::*;

/// Below this many pixels, the left panel covers the notebook. The style sheet has the same figure.
const NARROW: f64 = 1000.0;

#[derive(Clone, Copy)]
pub struct Panels {
    pub library: RwSignal<bool>,
    pub jobs: RwSignal<bool>,
    pub wide_jobs: RwSignal<bool>,
    pub shortcuts: RwSignal<bool>,
    pub samples: RwSignal<bool>,
}

fn is_narrow() -> bool {
    window().inner_width().ok().and_then(|width| width.as_f64()).is_some_and(|width| width < NARROW)
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            library: RwSignal::new(!is_narrow()),
            jobs: RwSignal::default(),
            wide_jobs: RwSignal::default(),
            shortcuts: RwSignal::default(),
            samples: RwSignal::default(),
        }
    }
}

impl Panels {
    /// Closes whatever hides the notebook.
    pub fn make_way(self) {
        self.samples.set(false);
        if is_narrow() {
            self.library.set(false);
        }
    }
}
