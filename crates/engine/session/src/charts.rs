//! Charts and profiles, whose queries run as ordinary jobs.

use crate::Session;
use crate::requests::reply;
use etincelle_charts::{Language, Source};
use etincelle_plan::{Plan, Result};
use etincelle_protocol::charts::{ChartRequest, ask};
use serde_json::Value as Json;

impl Session {
    pub(crate) fn handle_chart(&self, request: ChartRequest) -> Result<Json> {
        match request {
            ChartRequest::Suggest { plan, chart, kind } => self.reading(&plan, "chart", |source| {
                reply::<ask::Suggest>(etincelle_charts::suggest(&source, &chart, kind)?)
            }),
            ChartRequest::Draw { plan, chart } => self.reading(&plan, "chart", |source| {
                reply::<ask::Draw>(etincelle_charts::draw(source, &chart)?)
            }),
            ChartRequest::Display { figure } => {
                reply::<ask::Display>(etincelle_charts::display(&figure, Language::English))
            }
            ChartRequest::Pyspark { chart } => self.reading(&Plan::table(&chart.table), "chart", |source| {
                let fields = source.fields().to_vec();
                let figure = etincelle_charts::draw(source, &chart)?;
                reply::<ask::Pyspark>(etincelle_charts::to_pyspark(&chart, &fields, Some(&figure)))
            }),
            ChartRequest::Profile { plan } => self.reading(&plan, "profile", |source| {
                reply::<ask::Profile>(etincelle_charts::profile(&source)?)
            }),
        }
    }

    /// The plan is resolved once, so that every pass sees the same files and the same random draws.
    fn reading(&self, plan: &Plan, job: &str, work: impl FnOnce(Source) -> Result<Json>) -> Result<Json> {
        let frame = self.keep(self.resolve(plan)?);
        let run = |plan: &Plan| Ok(self.table_of(&self.resolve(plan)?, job)?.rows().collect());
        let answer = work(Source::new(Plan::Frame(frame.id), frame.fields, &run));
        self.release(&[frame.id]);
        answer
    }
}
