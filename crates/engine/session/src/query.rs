//! From a plan to its rows: resolve, use caches, optimise, run as a job.

use crate::Session;
use arrow::array::RecordBatch;
use etincelle_analyzer::{Analyzer, Relation, UserFunction};
use etincelle_columnar::{Zone, value_at};
use etincelle_logical::NodeRef;
use etincelle_plan::{
    DataType, ExplainMode, Expr, Field, FrameId, Literal, Plan, Read, Result, Routine, Statement, Value,
};
use etincelle_protocol::catalog::Subject;
use etincelle_protocol::jobs::Plans;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The whole result of a query.
pub struct Table {
    pub fields: Vec<Field>,
    pub batches: Vec<RecordBatch>,
    /// The session's, in which timestamps are shown.
    pub zone: Zone,
}

impl Table {
    pub fn rows(&self) -> impl Iterator<Item = Vec<Value>> {
        self.batches.iter().flat_map(rows_of)
    }
}

pub(crate) fn rows_of(batch: &RecordBatch) -> impl Iterator<Item = Vec<Value>> {
    (0..batch.num_rows()).map(|row| batch.columns().iter().map(|column| value_at(column, row)).collect())
}

impl Session {
    /// Runs one SQL statement.
    pub fn query(&self, sql: &str) -> Result<Table> {
        self.begin_request();
        self.table_of(&self.sql(sql, BTreeMap::new())?, sql)
    }

    /// A query is only resolved; a command is carried out.
    pub(crate) fn sql(&self, text: &str, parameters: BTreeMap<String, Expr>) -> Result<Relation> {
        let text = etincelle_sql::substitute_variables(text, &self.settings());
        match self.analyzer(parameters.clone()).parse_statement(&text)? {
            Statement::Query(plan) => self.analyzer(parameters).resolve(&plan),
            Statement::Command(command) => self.command(*command, parameters),
        }
    }

    pub(crate) fn analyzer(&self, parameters: BTreeMap<String, Expr>) -> Analyzer<'_> {
        Analyzer::new(self, self.settings(), parameters)
    }

    pub(crate) fn resolve(&self, plan: &Plan) -> Result<Relation> {
        self.analyzer(BTreeMap::new()).resolve(plan)
    }

    fn plans(&self, relation: &Relation) -> Result<(NodeRef, Plans)> {
        let analyzed = relation.plan();
        let optimized = self.optimized(&analyzed)?;
        let physical = etincelle_execution::explain(&optimized, &self.settings());
        Ok((
            optimized.clone(),
            Plans { analyzed: analyzed.to_string(), optimized: optimized.to_string(), physical },
        ))
    }

    /// The partitions of a relation, computed by one job.
    pub(crate) fn run(&self, relation: &Relation, description: &str) -> Result<Vec<Vec<RecordBatch>>> {
        let (plan, plans) = self.plans(relation)?;
        self.cluster.job(description, |job| {
            job.set_plans(plans);
            etincelle_execution::execute(&plan, job, &self.settings())
        })
    }

    pub(crate) fn table_of(&self, relation: &Relation, description: &str) -> Result<Table> {
        let batches = self.run(relation, description)?.concat();
        Ok(Table { fields: relation.fields(), batches, zone: self.zone()? })
    }

    pub(crate) fn zone(&self) -> Result<Zone> {
        Zone::parse(&self.settings().time_zone)
    }

    pub(crate) fn count(&self, relation: &Relation) -> Result<i64> {
        let counted = self.table_of(&self.analyzer(BTreeMap::new()).count(relation)?, "count")?;
        Ok(counted.rows().flatten().filter_map(|count| count.as_int()).sum())
    }

    pub(crate) fn explain(&self, relation: &Relation, mode: ExplainMode) -> Result<String> {
        let (_, Plans { analyzed, optimized, physical }) = self.plans(relation)?;
        let physical = format!("== Physical Plan ==\n{}\n\n", physical.trim_end());
        let optimized = format!("== Optimized Logical Plan ==\n{optimized}\n");
        Ok(match mode {
            ExplainMode::Simple | ExplainMode::Formatted | ExplainMode::Codegen => physical,
            ExplainMode::Cost => optimized + &physical,
            ExplainMode::Extended => {
                let fields: Vec<_> = relation
                    .fields()
                    .iter()
                    .map(|field| format!("{}: {}", field.name, field.data_type))
                    .collect();
                let fields = fields.join(", ");
                format!(
                    "== Parsed Logical Plan ==\n{analyzed}\n== Analyzed Logical Plan ==\n{fields}\n{analyzed}\n{optimized}{physical}"
                )
            }
        })
    }
}

impl etincelle_analyzer::Catalog for Session {
    fn frame(&self, id: FrameId) -> Result<Relation> {
        let frames = self.frames.borrow();
        let kept = frames.get(id)?;
        self.note_inherited(&kept.lineage);
        Ok(kept.relation.clone())
    }

    fn table(&self, name: &[String]) -> Result<Relation> {
        self.named_relation(name)
    }

    fn read(&self, read: &Read) -> Result<Relation> {
        self.open_files(read)
    }

    fn collect(&self, relation: &Relation) -> Result<Vec<Vec<Value>>> {
        Ok(self.table_of(relation, "collect")?.rows().collect())
    }

    fn routine(&self, name: &[String]) -> Option<Rc<Routine>> {
        self.find_routine(name).inspect(|routine| self.note_fixed(Subject::Function(routine.name.join("."))))
    }

    fn variable(&self, name: &str) -> Option<Literal> {
        let name = name.to_lowercase();
        let value = self.declared.borrow().variables.get(&name)?.value.clone();
        self.note_fixed(Subject::Variable(name));
        Some(value)
    }

    fn function(&self, name: &str, arguments: &[DataType]) -> Option<Result<UserFunction>> {
        let name = name.to_lowercase();
        let bind = self.functions.borrow().get(&name)?.bind.clone();
        // A UDF that was never registered is one of Python's variables.
        if !name.contains('#') {
            self.note_fixed(Subject::Function(name));
        }
        Some(bind(arguments))
    }
}
