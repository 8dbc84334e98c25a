//! Spark's names for algorithms, parameters and metrics, in words.

use crate::words::{self, t, whole};
use etincelle_protocol::ml::{ParamDefinition, RowCounts};

type Glossary = [(&'static str, &'static str, &'static str)];

const ALGORITHMS: &Glossary = &[
    ("LogisticRegression", "Logistic regression", "Régression logistique"),
    ("NaiveBayes", "Naive Bayes", "Bayésien naïf"),
    ("LinearRegression", "Linear regression", "Régression linéaire"),
    ("KMeans", "K-means", "K-moyennes"),
    ("LinearSVC", "Linear SVM", "SVM linéaire"),
    ("DecisionTreeClassifier", "Decision tree (classes)", "Arbre de décision (classes)"),
    ("DecisionTreeRegressor", "Decision tree (numbers)", "Arbre de décision (nombres)"),
    ("RandomForestClassifier", "Random forest (classes)", "Forêt aléatoire (classes)"),
    ("RandomForestRegressor", "Random forest (numbers)", "Forêt aléatoire (nombres)"),
    ("GBTClassifier", "Boosted trees (classes)", "Gradient boosting (classes)"),
    ("GBTRegressor", "Boosted trees (numbers)", "Gradient boosting (nombres)"),
];

const PARAMETERS: &Glossary = &[
    ("maxIter", "Most iterations", "Nombre maximal d’itérations"),
    ("regParam", "Strength of the penalty", "Force de la pénalité"),
    ("elasticNetParam", "Share of L1 in the penalty", "Part de L1 dans la pénalité"),
    ("tol", "Tolerance", "Tolérance"),
    ("fitIntercept", "Fit an intercept", "Estimer une constante"),
    ("standardization", "Standardise the features", "Réduire les variables"),
    ("family", "Family", "Famille"),
    ("threshold", "Decision threshold", "Seuil de décision"),
    ("smoothing", "Smoothing", "Lissage"),
    ("modelType", "Distribution", "Loi"),
    ("solver", "Solver", "Solveur"),
    ("k", "Number of clusters", "Nombre de groupes"),
    ("initMode", "Initialisation", "Initialisation"),
    ("seed", "Random seed", "Graine aléatoire"),
    ("distanceMeasure", "Distance", "Distance"),
    ("maxDepth", "Greatest depth", "Profondeur maximale"),
    ("maxBins", "Most bins a feature", "Intervalles par variable"),
    ("numTrees", "Number of trees", "Nombre d’arbres"),
    ("stepSize", "Learning rate", "Taux d’apprentissage"),
    ("minInstancesPerNode", "Fewest rows in a node", "Lignes par nœud, au minimum"),
    ("impurity", "Impurity", "Impureté"),
];

const METRICS: &Glossary = &[
    ("accuracy", "Accuracy", "Exactitude"),
    ("f1", "F1", "F1"),
    ("weightedPrecision", "Weighted precision", "Précision pondérée"),
    ("weightedRecall", "Weighted recall", "Rappel pondéré"),
    ("areaUnderROC", "Area under ROC", "Aire sous la courbe ROC"),
    ("areaUnderPR", "Area under PR", "Aire sous la courbe PR"),
    ("rmse", "RMSE", "RMSE"),
    ("mae", "Mean absolute error", "Erreur absolue moyenne"),
    ("r2", "R²", "R²"),
    ("silhouette", "Silhouette", "Silhouette"),
];

fn look_up<'a>(glossary: &Glossary, name: &str, otherwise: &'a str) -> &'a str {
    glossary.iter().find(|entry| entry.0 == name).map_or(otherwise, |(_, english, french)| t(english, french))
}

pub fn algorithm(name: &str) -> String {
    look_up(ALGORITHMS, name, name).into()
}

pub fn metric(name: &str) -> String {
    look_up(METRICS, name, name).into()
}

pub fn parameter(param: &ParamDefinition) -> String {
    format!("{} ({})", look_up(PARAMETERS, &param.name, &param.doc), param.name)
}

pub fn row_counts(counts: &RowCounts) -> String {
    let used = words::rows(counts.used);
    if counts.skipped == 0 {
        return used + ".";
    }
    let causes: Vec<_> =
        counts.missing.iter().map(|(column, count)| format!("{column} ({})", whole(*count as u64))).collect();
    let (skipped, causes) = (words::rows(counts.skipped), causes.join(", "));
    say!(
        "{used}. Skipped: {skipped}, for missing values in {causes}.",
        "{used}. Hors calcul : {skipped}, faute de valeur dans {causes}."
    )
}
