//! Imports files that state their own types: Parquet and Arrow.

use super::load::{DESCRIPTION, share};
use super::python::Program;
use super::table::order_of;
use super::unpack::{Member, folders, unreadable};
use super::{Findings, Run, ipc};
use crate::formats::parquet::named::{adopt, spark_fields};
use crate::formats::{Opening, parquet};
use crate::options::Options;
use crate::read::discovery::discover;
use crate::read::{DataFile, open};
use arrow::array::RecordBatch;
use etincelle_columnar::{BATCH_ROWS, CastMode, MemorySource, Source, Zone, batch, can_cast, cast};
use etincelle_plan::{DataType, Error, Field, Result};
use std::sync::Arc;

pub fn parquet(members: Vec<Member>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let folders: Vec<_> = members.iter().map(|member| folders(&member.name)).collect();
    let partitioning =
        discover(&Vec::from_iter(folders.iter().map(Vec::as_slice)), &[], &run.context.settings)?;
    let file = |(member, partition_values): (Member, _)| {
        Arc::new(DataFile { path: member.name, bytes: member.bytes, modified: 0, partition_values })
    };
    let files: Vec<_> = members.into_iter().zip(partitioning.values).map(file).collect();
    let options = Options::new(&[("mergeSchema".into(), "true".into())].into());
    let opening = Opening {
        files: &files,
        options: &options,
        schema: None,
        context: run.context,
        notes: &mut Vec::new(),
    };
    let format = if findings.asked.is_first_edition() { &parquet::FIRST_EDITION } else { &parquet::FORMAT };
    let source = open(format, opening, partitioning.fields)?;
    findings.program = Program::new("parquet", findings).map(|mut program| {
        program.flag("mergeSchema", files.len() > 1);
        program.keep(source.fields().iter().map(|field| field.name.as_str()));
        program
    });
    Ok(source)
}

pub fn arrow(members: &[Member], run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let nanos = if findings.asked.is_first_edition() { DataType::Timestamp } else { DataType::TimestampNtz };
    let files = run.job.stage("Parse", members.len(), |task| {
        let member = &members[task.partition];
        let (schema, reader) = ipc::read(&member.name, &member.bytes)?;
        let (fields, mut batches) = (spark_fields(schema.fields(), &nanos)?, Vec::new());
        for read in reader {
            task.check_cancelled()?;
            let read = read?;
            let columns = read
                .columns()
                .iter()
                .zip(&fields)
                .map(|(array, field)| adopt(array, &field.data_type, &field.name));
            let (whole, rows) = (batch(columns.collect::<Result<_>>()?, read.num_rows())?, read.num_rows());
            batches.extend(
                (0..rows).step_by(BATCH_ROWS).map(|start| whole.slice(start, BATCH_ROWS.min(rows - start))),
            );
        }
        Ok((fields, batches))
    })?;
    let (schemas, mut partitions): (Vec<Vec<Field>>, Vec<Vec<RecordBatch>>) = files.into_iter().unzip();
    let others = members.iter().zip(&schemas).zip(&mut partitions);
    for ((member, fields), batches) in others.filter(|((_, fields), _)| **fields != schemas[0]) {
        let order = order_of(fields, &schemas[0]).ok_or_else(|| {
            unreadable(&member.name, format!("its columns are not those of {}", members[0].name))
        })?;
        for read in batches {
            *read = batch(order.iter().map(|at| read.column(*at).clone()).collect(), read.num_rows())?;
        }
    }
    let names = findings.name_columns(schemas[0].iter().map(|field| field.name.clone()))?;
    let rows = partitions.iter().flatten().map(|read| read.num_rows() as u64).sum();
    Ok(Arc::new(MemorySource {
        fields: schemas[0].iter().zip(names).map(|(field, name)| Field { name, ..field.clone() }).collect(),
        partitions: share(partitions, rows, run),
        planned_bytes: Some(members.iter().map(|member| member.bytes.len() as u64).sum()),
        description: DESCRIPTION.into(),
    }))
}

/// Casts columns to the types that the user chose. A value that does not fit is an error.
pub fn with_types(source: Arc<dyn Source>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let chosen = |field: &Field| Field {
        data_type: findings.asked.types.get(&field.name).unwrap_or(&field.data_type).clone(),
        ..field.clone()
    };
    let fields: Vec<_> = source.fields().iter().map(chosen).collect();
    if fields == source.fields() {
        return Ok(source);
    }
    let pairs = || source.fields().iter().zip(&fields);
    if let Some(program) = &mut findings.program {
        pairs().filter(|(from, to)| from != to).for_each(|(_, to)| program.cast(&to.name, &to.data_type));
    }
    if let Some((from, to)) =
        pairs().find(|(from, to)| !can_cast(&from.data_type, &to.data_type, CastMode::Ansi))
    {
        let message =
            format!("The column {} is {}, which cannot become {}.", from.name, from.data_type, to.data_type);
        return Err(Error::analysis("DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION", message));
    }
    let (all, zone) = (Vec::from_iter(0..fields.len()), Zone::parse(&run.context.settings.time_zone)?);
    let partitions = run.job.stage("Convert types", source.partitions(), |task| {
        let convert = |read: Result<RecordBatch>| {
            task.check_cancelled()?;
            let read = read?;
            let columns = read.columns().iter().zip(pairs()).map(|(array, (from, to))| {
                cast(array, &from.data_type, &to.data_type, CastMode::Ansi, &zone)
            });
            batch(columns.collect::<Result<_>>()?, read.num_rows())
        };
        source.read(task.partition, &all)?.map(convert).collect()
    })?;
    Ok(Arc::new(MemorySource {
        fields,
        partitions,
        planned_bytes: source.planned_bytes(),
        description: source.describe(),
    }))
}
