//! Power iteration clustering (Lin and Cohen, 2010). Each vertex's value is replaced again and again
//! by the weighted mean of its neighbours'. The values that come close early are then grouped by k-means.

use super::K;
use crate::columns::bad_row;
use crate::frame::MAX_TASKS;
use crate::instances::finite_numbers;
use crate::linalg::{VectorBuilder, VectorRef};
use crate::params::{Param, Params};
use crate::shared::{MAX_ITER, WEIGHT_COL};
use crate::{Answer, Class, Frame, Stage};
use arrow::array::AsArray;
use arrow::datatypes::Int64Type;
use etincelle_cluster::Job;
use etincelle_columnar::{XorShift, value_at};
use etincelle_plan::{DataType, Field, Result, Value};
use std::collections::BTreeSet;

const PARAMS: &[Param] = &[
    K.or("2"),
    MAX_ITER.or("20"),
    Param::choice("initMode", &["random", "degree"], "what each vertex starts from"),
    Param::text("srcCol", "the column of the first vertex of each edge").or("src"),
    Param::text("dstCol", "the column of the second vertex of each edge").or("dst"),
    WEIGHT_COL,
];

pub const CLASS: Class = Class::measure("PowerIterationClustering", &[PARAMS], assign_clusters);

/// For each vertex, the positions of its neighbours and how alike they are.
type Neighbours = Vec<Vec<(usize, f64)>>;

fn assign_clusters(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (ids, neighbours) = read_graph(params, frame.clone(), job)?;
    let mut vectors = VectorBuilder::default();
    embed(&neighbours, params, job)?.iter().for_each(|&value| vectors.push(VectorRef::dense(&[value])));
    let fields = vec![Field::new("features", DataType::Vector, true)];
    let mut points = Frame::in_memory(vec![vec![vectors.finish()?]], fields, frame.settings());
    let settings = [("k".to_owned(), params.count("k")?.into())].into_iter().collect();
    Stage::new("KMeans", &settings, None)?.fit(&points, job)?.transform(&mut points)?;
    let clusters = points.collect(job, &[points.column("prediction")?.1])?.concat();
    let rows = ids.iter().enumerate().map(|(at, &id)| vec![Value::Int(id), value_at(&clusters[0], at)]);
    Ok(Answer::table(&[("id", DataType::Long, false), ("cluster", DataType::Integer, false)], rows.collect()))
}

fn read_graph(params: &Params, mut frame: Frame, job: &Job) -> Result<(Vec<i64>, Neighbours)> {
    let (names, weight) = ([params.text("srcCol")?, params.text("dstCol")?], params.optional("weightCol"));
    let mut slots = Vec::new();
    for name in names {
        let column = frame.typed(name, "whole numbers", DataType::is_integral)?;
        slots.push(frame.cast(&column, &DataType::Long)?);
    }
    slots.extend(weight.map(|name| frame.numbers(name)).transpose()?.map(|(_, slot)| slot));
    let chunks = frame.scan(job, "read edges", &slots, &|chunk| {
        names.iter().zip(&chunk).try_for_each(|(name, ids)| finite_numbers(ids, name, f64::MIN).map(drop))?;
        let weights = weight.map(|name| finite_numbers(&chunk[2], name, 0.0)).transpose()?;
        let [from, to] = [0, 1].map(|at| chunk[at].as_primitive::<Int64Type>().values());
        let edges =
            (0..from.len()).map(|row| (from[row], to[row], weights.as_ref().map_or(1.0, |all| all[row])));
        Ok(edges.filter(|(from, to, _)| from != to).collect::<Vec<_>>())
    })?;
    let edges = chunks.concat();
    if !edges.iter().any(|edge| edge.2 > 0.0) {
        return Err(bad_row(names[0], "has no edge with a weight between two vertices"));
    }
    let ids = Vec::from_iter(edges.iter().flat_map(|edge| [edge.0, edge.1]).collect::<BTreeSet<_>>());
    let mut neighbours = vec![Vec::new(); ids.len()];
    for (from, to, weight) in edges {
        let [from, to] = [from, to].map(|id| ids.partition_point(|other| *other < id));
        neighbours[from].push((to, weight));
        neighbours[to].push((from, weight));
    }
    Ok((ids, neighbours))
}

fn embed(neighbours: &Neighbours, params: &Params, job: &Job) -> Result<Vec<f64>> {
    let degree = |own: &[(usize, f64)]| own.iter().map(|(_, weight)| weight).sum::<f64>();
    let normalized = |values: Vec<f64>| {
        let total: f64 = values.iter().map(|value| value.abs()).sum();
        values.into_iter().map(|value| value / total).collect::<Vec<_>>()
    };
    let (by_degree, mut random) = (params.text("initMode")? == "degree", XorShift::new(0));
    let first = neighbours.iter().map(|own| if by_degree { degree(own) } else { random.next_gaussian() });
    let (mut values, mut speed) = (normalized(first.collect()), f64::MAX);
    let shares: Vec<_> = neighbours.chunks(neighbours.len().div_ceil(MAX_TASKS).max(4096)).collect();
    for _ in 0..params.count("maxIter")? {
        let mean = |own: &Vec<(usize, f64)>| {
            own.iter().map(|&(other, weight)| weight * values[other]).sum::<f64>()
                / degree(own).max(f64::EPSILON)
        };
        let means = job.stage("average neighbours", shares.len(), |task| {
            Ok(shares[task.partition].iter().map(mean).collect::<Vec<_>>())
        })?;
        let next = normalized(means.concat());
        let change: f64 = next.iter().zip(&values).map(|(new, old)| (new - old).abs()).sum();
        values = next;
        if (std::mem::replace(&mut speed, change) - change).abs() <= (1e-5 / values.len() as f64).max(1e-8) {
            break;
        }
    }
    Ok(values)
}
