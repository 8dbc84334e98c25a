//! What each algorithm does, in a sentence.

use super::glossary::{Glossary, look_up};

const SENTENCES: &Glossary = &[
    (
        "LogisticRegression",
        "Weighs each feature to give a probability. Quick and readable: a good first try.",
        "Pondère chaque variable pour donner une probabilité. Rapide et lisible : un bon premier essai.",
    ),
    (
        "NaiveBayes",
        "Counts how often each feature goes with each class. Good on texts.",
        "Compte la fréquence de chaque variable dans chaque classe. Efficace sur des textes.",
    ),
    (
        "LinearSVC",
        "Finds the boundary with the widest margin between two classes.",
        "Cherche la frontière qui laisse la plus large marge entre deux classes.",
    ),
    (
        "DecisionTreeClassifier",
        "A series of yes-or-no questions that you can read.",
        "Une suite de questions par oui ou par non, facile à lire.",
    ),
    (
        "RandomForestClassifier",
        "Many trees, each grown on a random sample, vote.",
        "De nombreux arbres, chacun appris sur un échantillon, votent.",
    ),
    (
        "GBTClassifier",
        "Each tree corrects the errors of those before it.",
        "Chaque arbre corrige les erreurs des précédents.",
    ),
    (
        "MultilayerPerceptronClassifier",
        "Layers of neurons, which can learn curved boundaries.",
        "Des couches de neurones, capables d’apprendre des frontières courbes.",
    ),
    (
        "LinearRegression",
        "Predicts a weighted sum of the features.",
        "Prédit une somme pondérée des variables.",
    ),
    (
        "GeneralizedLinearRegression",
        "A linear model for counts, proportions or skewed amounts: choose the family.",
        "Un modèle linéaire pour des comptages, des proportions ou des montants : choisissez la famille.",
    ),
    (
        "DecisionTreeRegressor",
        "A series of yes-or-no questions, each path ending on a mean.",
        "Une suite de questions par oui ou par non, qui aboutit à une moyenne.",
    ),
    (
        "RandomForestRegressor",
        "The mean of many trees, each grown on a random sample.",
        "La moyenne de nombreux arbres, chacun appris sur un échantillon.",
    ),
    (
        "GBTRegressor",
        "Each tree corrects the errors of those before it.",
        "Chaque arbre corrige les erreurs des précédents.",
    ),
    (
        "IsotonicRegression",
        "Fits a curve of one feature that only rises, or only falls.",
        "Ajuste sur une seule variable une courbe qui ne fait que monter, ou que descendre.",
    ),
    ("KMeans", "Groups the rows around k centres.", "Regroupe les lignes autour de k centres."),
    (
        "BisectingKMeans",
        "Splits clusters in two until there are k.",
        "Coupe les groupes en deux jusqu’à en avoir k.",
    ),
    (
        "GaussianMixture",
        "Finds k clusters that may be stretched, and may overlap.",
        "Trouve k groupes qui peuvent être allongés et se chevaucher.",
    ),
    (
        "LDA",
        "Finds sets of words that occur together, and each text’s share of them.",
        "Trouve des ensembles de mots qui vont de pair, et leur part dans chaque texte.",
    ),
    (
        "ALS",
        "Learns tastes from ratings, with one row for each user and item.",
        "Apprend les goûts à partir de notes, à raison d’une ligne par utilisateur et par article.",
    ),
    (
        "FMClassifier",
        "A linear model that also weighs each pair of features.",
        "Un modèle linéaire qui pondère aussi chaque paire de variables.",
    ),
    (
        "FMRegressor",
        "A linear model that also weighs each pair of features.",
        "Un modèle linéaire qui pondère aussi chaque paire de variables.",
    ),
];

pub fn algorithm(name: &str) -> &'static str {
    look_up(SENTENCES, name, "")
}
