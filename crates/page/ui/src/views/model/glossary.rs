//! Spark's names for algorithms, parameters and metrics, in words.

use crate::words::t;
use etincelle_model::{HIDDEN_LAYERS, Offer};
use etincelle_protocol::ml::{ParamDefinition, Task};

/// Spark's name, English, French.
pub type Glossary = [(&'static str, &'static str, &'static str)];

const ALGORITHMS: &Glossary = &[
    ("LogisticRegression", "Logistic regression", "Régression logistique"),
    ("NaiveBayes", "Naive Bayes", "Bayésien naïf"),
    ("LinearSVC", "Linear SVM", "SVM linéaire"),
    ("DecisionTreeClassifier", "Decision tree (classes)", "Arbre de décision (classes)"),
    ("RandomForestClassifier", "Random forest (classes)", "Forêt aléatoire (classes)"),
    ("GBTClassifier", "Boosted trees (classes)", "Gradient boosting (classes)"),
    ("MultilayerPerceptronClassifier", "Neural network (perceptron)", "Réseau de neurones (perceptron)"),
    ("LinearRegression", "Linear regression", "Régression linéaire"),
    ("GeneralizedLinearRegression", "Generalised linear model", "Modèle linéaire généralisé"),
    ("DecisionTreeRegressor", "Decision tree (numbers)", "Arbre de décision (nombres)"),
    ("RandomForestRegressor", "Random forest (numbers)", "Forêt aléatoire (nombres)"),
    ("GBTRegressor", "Boosted trees (numbers)", "Gradient boosting (nombres)"),
    ("IsotonicRegression", "Isotonic regression", "Régression isotonique"),
    ("FMClassifier", "Factorisation machine (classes)", "Machine à factorisation (classes)"),
    ("FMRegressor", "Factorisation machine (numbers)", "Machine à factorisation (nombres)"),
    ("KMeans", "K-means", "K-moyennes"),
    ("BisectingKMeans", "Bisecting k-means", "K-moyennes par bissection"),
    ("GaussianMixture", "Gaussian mixture", "Mélange de gaussiennes"),
    ("LDA", "Topic model (LDA)", "Modèle de thèmes (LDA)"),
    ("ALS", "Recommender (ALS)", "Recommandation (ALS)"),
];

const PARAMETERS: &Glossary = &[
    ("maxIter", "Iterations", "Itérations"),
    ("regParam", "Penalty", "Pénalité"),
    ("elasticNetParam", "Share of L1", "Part de L1"),
    ("tol", "Tolerance", "Tolérance"),
    ("fitIntercept", "Fit an intercept", "Estimer une constante"),
    ("standardization", "Penalise on one scale", "Pénaliser à échelle égale"),
    ("family", "Family", "Famille"),
    ("link", "Link function", "Fonction de lien"),
    ("variancePower", "Tweedie power", "Puissance de Tweedie"),
    ("linkPower", "Power of the link", "Puissance du lien"),
    ("loss", "Loss", "Perte"),
    ("lossType", "Loss", "Perte"),
    ("epsilon", "Huber threshold", "Seuil de Huber"),
    ("threshold", "Decision threshold", "Seuil de décision"),
    ("smoothing", "Smoothing", "Lissage"),
    ("modelType", "Distribution", "Loi"),
    ("solver", "Solver", "Solveur"),
    ("optimizer", "Optimiser", "Optimiseur"),
    ("k", "Number of clusters", "Nombre de groupes"),
    ("initMode", "Initialisation", "Initialisation"),
    ("initSteps", "Initialisation rounds", "Tours d’initialisation"),
    ("minDivisibleClusterSize", "Smallest to split", "Taille à diviser"),
    ("seed", "Random seed", "Graine aléatoire"),
    ("distanceMeasure", "Distance", "Distance"),
    ("maxDepth", "Greatest depth", "Profondeur maximale"),
    ("maxBins", "Bins per feature", "Intervalles par variable"),
    ("numTrees", "Number of trees", "Nombre d’arbres"),
    ("stepSize", "Learning rate", "Taux d’apprentissage"),
    ("minInstancesPerNode", "Rows per leaf", "Lignes par feuille"),
    ("minInfoGain", "Least gain", "Gain minimal"),
    ("minWeightFractionPerNode", "Share per leaf", "Part par feuille"),
    ("impurity", "Impurity", "Impureté"),
    ("featureSubsetStrategy", "Features per node", "Variables par nœud"),
    ("subsamplingRate", "Share sampled", "Part tirée"),
    ("bootstrap", "Draw with replacement", "Tirer avec remise"),
    ("hiddenLayers", "Hidden layers", "Couches cachées"),
    ("isotonic", "Rising curve", "Courbe croissante"),
    ("topicConcentration", "Prior on words", "A priori sur les mots"),
    ("optimizeDocConcentration", "Learn the prior", "Estimer l’a priori"),
    ("learningOffset", "Early slowdown", "Frein initial"),
    ("learningDecay", "Decay of the rate", "Décroissance du taux"),
    ("factorSize", "Factors", "Facteurs"),
    ("fitLinear", "Fit linear terms", "Estimer les termes linéaires"),
    ("miniBatchFraction", "Share per step", "Part par pas"),
    ("initStd", "Initial spread", "Dispersion initiale"),
    ("rank", "Number of factors", "Nombre de facteurs"),
    ("implicitPrefs", "Implicit ratings", "Notes implicites"),
    ("alpha", "Confidence of a use", "Confiance par usage"),
    ("nonnegative", "No negative factor", "Facteurs positifs"),
    ("numUserBlocks", "Blocks of users", "Blocs d’utilisateurs"),
    ("numItemBlocks", "Blocks of items", "Blocs d’articles"),
];

const METRICS: &Glossary = &[
    ("accuracy", "Accuracy", "Exactitude"),
    ("f1", "F1", "F1"),
    ("weightedPrecision", "Weighted precision", "Précision pondérée"),
    ("weightedRecall", "Weighted recall", "Rappel pondéré"),
    ("areaUnderROC", "Area under ROC", "Aire sous ROC"),
    ("areaUnderPR", "Area under PR", "Aire sous PR"),
    ("rmse", "RMSE", "RMSE"),
    ("mae", "Mean absolute error", "Erreur absolue moyenne"),
    ("r2", "R²", "R²"),
    ("silhouette", "Silhouette", "Silhouette"),
    ("logPerplexity", "Log perplexity", "Log-perplexité"),
    ("logLikelihood", "Log likelihood", "Log-vraisemblance"),
];

pub fn look_up<'a>(glossary: &Glossary, name: &str, otherwise: &'a str) -> &'a str {
    glossary.iter().find(|entry| entry.0 == name).map_or(otherwise, |(_, english, french)| t(english, french))
}

pub fn algorithm(name: &str) -> String {
    look_up(ALGORITHMS, name, name).into()
}

pub fn metric(name: &str) -> String {
    look_up(METRICS, name, name).into()
}

pub fn parameter(offer: &Offer, param: &ParamDefinition) -> String {
    match (offer.task, param.name.as_str()) {
        (Task::Topics, "k") => say!("Number of topics (k)", "Nombre de thèmes (k)"),
        (_, HIDDEN_LAYERS) => look_up(PARAMETERS, HIDDEN_LAYERS, "").into(),
        (_, name) => format!("{} ({name})", look_up(PARAMETERS, name, &param.doc)),
    }
}
