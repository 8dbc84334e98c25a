//! What is open around the notebook.

use leptos::prelude::*;

/// Below this many pixels, the left panel covers the notebook. The style sheet has the same figure.
const NARROW: f64 = 1000.0;

/// The panels that take turns on the right of the notebook.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Jobs,
    Variables,
    Reference,
}

#[derive(Clone, Copy)]
pub struct Panels {
    pub library: RwSignal<bool>,
    side: RwSignal<Option<Side>>,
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
            side: RwSignal::default(),
            wide_jobs: RwSignal::default(),
            shortcuts: RwSignal::default(),
            samples: RwSignal::default(),
        }
    }
}

impl Panels {
    pub fn side(self) -> Option<Side> {
        self.side.get()
    }

    pub fn open(self, side: Option<Side>) {
        if self.side.get_untracked() != side {
            self.side.set(side);
        }
    }

    /// Closes whatever hides the notebook.
    pub fn make_way(self) {
        self.samples.set(false);
        if is_narrow() {
            self.library.set(false);
        }
    }
}
