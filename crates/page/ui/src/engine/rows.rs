//! A result that the engine holds for the page.

use super::{AbortController, Lease, ask, ask_until};
use crate::failure::Result;
use etincelle_plan::{Expr, Plan};
use etincelle_protocol::frames::Frame;
use etincelle_protocol::frames::ask::{Count, Materialize, Page as PageOf, Release, Resolve};
use futures::lock::Mutex;
use std::sync::Arc;

/// How many rows a preview computes.
const HEAD: usize = 10_000;

pub type Page = Vec<Vec<Option<String>>>;

/// A frame, released with its last clone.
#[derive(Clone)]
pub struct Rows {
    pub frame: Arc<Frame>,
    lease: Arc<Lease>,
    /// There if `frame` has only the first rows.
    rest: Option<Arc<Rest>>,
    total: Option<usize>,
}

struct Rest {
    whole: Rows,
    /// All the rows, once someone has scrolled past the first.
    computed: Mutex<Option<Rows>>,
}

impl PartialEq for Rows {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.lease, &other.lease) && self.total == other.total
    }
}

impl Rows {
    pub fn keep(frame: Frame) -> Self {
        let release = Release { frames: vec![frame.id] };
        Self { total: frame.rows, frame: Arc::new(frame), lease: Lease::new(release), rest: None }
    }

    pub async fn resolve(plan: Plan) -> Result<Self> {
        ask(Resolve { plan }).await.map(Self::keep)
    }

    pub async fn compute(plan: Plan) -> Result<Self> {
        ask(Materialize { plan }).await.map(Self::keep)
    }

    /// Computes only the first rows, so that looking at a huge result costs little.
    pub async fn preview(plan: Plan, stop: &AbortController) -> Result<Self> {
        let whole = Self::resolve(plan).await?;
        let plan = Plan::Limit { input: Box::new(whole.plan()), count: Expr::int(HEAD as i32 + 1) };
        let head = Self::keep(ask_until(Materialize { plan }, stop).await?);
        if head.count() <= HEAD {
            return Ok(head);
        }
        Ok(Self { rest: Some(Arc::new(Rest { whole, computed: Mutex::default() })), total: None, ..head })
    }

    /// Counts the rows of a preview, which lets its grid reach them all.
    pub async fn counted(self, stop: &AbortController) -> Result<Self> {
        match self.total {
            Some(_) => Ok(self),
            None => Ok(Self {
                total: Some(
                    usize::try_from(ask_until(Count { plan: self.plan() }, stop).await?)
                        .unwrap_or(usize::MAX),
                ),
                ..self
            }),
        }
    }

    /// The rows of a frame that may only have been resolved.
    pub async fn computed(self) -> Result<Self> {
        if self.frame.rows.is_some() { Ok(self) } else { Self::compute(self.plan()).await }
    }

    /// Of the whole result.
    pub fn plan(&self) -> Plan {
        Plan::Frame(self.rest.as_ref().map_or(self.frame.id, |rest| rest.whole.frame.id))
    }

    pub fn is_partial(&self) -> bool {
        self.rest.is_some()
    }

    pub fn is_counted(&self) -> bool {
        self.total.is_some()
    }

    /// How many rows can be shown.
    pub fn count(&self) -> usize {
        self.total.unwrap_or(if self.is_partial() { HEAD } else { 0 })
    }

    /// Whether a page that ends at `end` has to wait for the whole result to be computed.
    pub fn lacks(&self, end: usize) -> bool {
        let is_computed = |rest: &Rest| rest.computed.try_lock().is_some_and(|rows| rows.is_some());
        end > HEAD && self.rest.as_deref().is_some_and(|rest| !is_computed(rest))
    }

    pub async fn page(&self, offset: usize, limit: usize) -> Result<Page> {
        let mut frame = self.frame.id;
        if let Some(rest) = self.rest.as_ref().filter(|_| offset + limit > HEAD) {
            let mut computed = rest.computed.lock().await;
            frame = match &*computed {
                Some(rows) => rows.frame.id,
                None => computed.insert(Self::compute(self.plan()).await?).frame.id,
            };
        }
        ask(PageOf { frame, offset, limit }).await
    }
}
