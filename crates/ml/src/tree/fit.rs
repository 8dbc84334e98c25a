use super::bins::Binned;
use super::grow::{Grower, Impurity, Sample};
use super::model::TreeModel;
use super::nodes::{Combination, Ensemble};
use crate::instances::Instances;
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::{Error, Result};
use std::sync::Arc;

/// One tree, or a forest with one task for each tree.
pub fn bag(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    let (impurity, classes) = match params.text("impurity")? {
        "variance" => (Impurity::Variance, None),
        name => {
            let classes = instances.class_weights()?.len();
            (if name == "gini" { Impurity::Gini(classes) } else { Impurity::Entropy(classes) }, Some(classes))
        }
    };
    let count = params.count("numTrees").unwrap_or(1);
    let binned = Binned::new(&instances, params.count("maxBins")?, job)?;
    let grower = grower(params, &instances, &binned, impurity, count)?;
    let (labels, sampling): (Vec<_>, _) =
        (instances.iter().map(|row| row.label).collect(), Sampling::new(params)?);
    let trees = job.stage("grow trees", count, |task| {
        let mut random = sampling.random(task.partition);
        grower.grow(sampling.draw(&instances, &labels, &mut random), 0, &mut random, task)
    })?;
    let combination = if params.has("numTrees") { Combination::Average } else { Combination::Single };
    let ensemble = Ensemble { trees, weights: vec![1.0; count], combination, features: instances.features };
    Ok(Arc::new(TreeModel { ensemble, classes, history: vec![0.0] }))
}

pub fn boost(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    if params.optional("validationIndicatorCol").is_some() {
        return Err(Error::unsupported(format!("validationIndicatorCol in {}", params.class)));
    }
    let instances = Instances::read(params, frame, job)?;
    let classes = (params.text("lossType")? == "logistic").then_some(2);
    if classes.is_some() && (instances.class_weights()?.iter().skip(2)).any(|&weight| weight > 0.0) {
        return Err(instances.bad_label("has more than the two classes that GBTClassifier takes"));
    }
    // Gives the loss and its negative gradient.
    let loss: fn(f64, f64) -> (f64, f64) = match params.text("lossType")? {
        "logistic" => {
            |y, score| (2.0 * (-2.0 * y * score).exp().ln_1p(), 4.0 * y / (1.0 + (2.0 * y * score).exp()))
        }
        "absolute" => |y, score| ((y - score).abs(), if y < score { -1.0 } else { 1.0 }),
        _ => |y, score| ((y - score).powi(2), 2.0 * (y - score)),
    };
    let labels: Vec<f64> = instances
        .iter()
        .map(|row| if classes.is_some() { 2.0 * row.label - 1.0 } else { row.label })
        .collect();
    let binned = Binned::new(&instances, params.count("maxBins")?, job)?;
    let (grower, sampling) =
        (grower(params, &instances, &binned, Impurity::Variance, 1)?, Sampling::new(params)?);
    let total_weight: f64 = instances.iter().map(|row| row.weight).sum();

    let mut ensemble = Ensemble {
        trees: Vec::new(),
        weights: Vec::new(),
        combination: Combination::Boosted,
        features: instances.features,
    };
    let (mut targets, mut scores, mut history) = (labels.clone(), vec![0.0; labels.len()], Vec::new());
    for round in 0..params.count("maxIter")?.max(1) {
        let grown = job.stage("grow a tree", 1, |task| {
            let mut random = sampling.random(round);
            let tree = grower.grow(sampling.draw(&instances, &targets, &mut random), 0, &mut random, task)?;
            let predictions: Vec<f64> =
                instances.iter().map(|row| tree.leaf(row.features).0.prediction).collect();
            Ok((tree, predictions))
        })?;
        let weight = if round == 0 { 1.0 } else { params.number("stepSize")? };
        for (tree, predictions) in grown {
            crate::linalg::add_scaled(&mut scores, weight, &predictions);
            ensemble.trees.push(tree);
            ensemble.weights.push(weight);
        }
        let mut total_loss = 0.0;
        for (index, row) in instances.iter().enumerate() {
            let (value, descent) = loss(labels[index], scores[index]);
            targets[index] = descent;
            total_loss += row.weight * value;
        }
        history.push(total_loss / total_weight);
        job.report_loss(total_loss / total_weight);
    }
    Ok(Arc::new(TreeModel { ensemble, classes, history }))
}

fn grower<'a>(
    params: &Params,
    instances: &Instances,
    binned: &'a Binned,
    impurity: Impurity,
    trees: usize,
) -> Result<Grower<'a>> {
    let all = instances.features as f64;
    let strategy = params.text("featureSubsetStrategy").unwrap_or("all").to_lowercase();
    let features_per_node = match (strategy.as_str(), impurity) {
        ("all", _) => all,
        ("auto", _) if trees == 1 => all,
        ("onethird", _) | ("auto", Impurity::Variance) => all / 3.0,
        ("sqrt" | "auto", _) => all.sqrt(),
        ("log2", _) => all.log2().max(1.0),
        (number, _) => match (number.parse::<u32>(), number.parse::<f64>()) {
            (Ok(count @ 1..), _) => count.into(),
            (_, Ok(share)) if share > 0.0 && share <= 1.0 => share * all,
            _ => return Err(params.invalid(format!("featureSubsetStrategy cannot be {number}"))),
        },
    };
    Ok(Grower {
        binned,
        impurity,
        max_depth: params.count("maxDepth")?,
        min_rows: params.number("minInstancesPerNode")?,
        min_weight: params.number("minWeightFractionPerNode")?
            * instances.iter().map(|row| row.weight).sum::<f64>(),
        min_gain: params.number("minInfoGain")?,
        features_per_node: features_per_node.ceil().min(all) as usize,
    })
}

/// How each tree's rows are drawn.
struct Sampling {
    seed: i64,
    rate: f64,
    with_replacement: bool,
}

impl Sampling {
    fn new(params: &Params) -> Result<Self> {
        let rate = params.number("subsamplingRate").unwrap_or(1.0);
        if rate == 0.0 {
            return Err(params.invalid("subsamplingRate must be above 0"));
        }
        Ok(Self {
            seed: params.integer("seed")?,
            rate,
            with_replacement: params.flag("bootstrap").unwrap_or(false),
        })
    }

    fn random(&self, tree: usize) -> XorShift {
        XorShift::new(XorShift::hash_seed(self.seed).wrapping_add(tree as i64))
    }

    fn draw(&self, instances: &Instances, targets: &[f64], random: &mut XorShift) -> Vec<Sample> {
        let none = (-self.rate).exp();
        let mut copies = || {
            if !self.with_replacement {
                return f64::from(random.next_double() < self.rate);
            }
            // Knuth's draw from a Poisson distribution.
            let (mut count, mut product) = (0.0, random.next_double());
            while product > none {
                (count, product) = (count + 1.0, product * random.next_double());
            }
            count
        };
        let samples = instances.iter().zip(targets).enumerate().map(|(row, (instance, &target))| {
            let copies = copies();
            Sample { row, copies, weight: copies * instance.weight, target }
        });
        samples.filter(|sample| sample.copies > 0.0).collect()
    }
}
