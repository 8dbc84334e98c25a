//! Feature transformers, and the estimators that fit them.

mod assembler;
mod buckets;
mod census;
mod count_vectorizer;
mod formula;
mod hashing;
mod idf;
mod imputer;
mod interaction;
mod lsh;
mod one_hot;
mod pca;
mod scalers;
mod selectors;
mod size_hint;
mod slicer;
mod stop_words;
mod string_indexer;
mod target_encoder;
mod tokenizers;
mod vector_indexer;
mod vector_maps;
mod word2vec;

pub use census::Census;

use crate::Class;

pub const CLASSES: &[Class] = &[
    assembler::CLASS,
    buckets::BINARIZER,
    buckets::BUCKETIZER,
    buckets::QUANTILE_DISCRETIZER,
    count_vectorizer::CLASS,
    formula::CLASS,
    hashing::FEATURE_HASHER,
    hashing::HASHING_TF,
    idf::CLASS,
    imputer::CLASS,
    interaction::CLASS,
    lsh::DISTANCE,
    lsh::MIN_HASH,
    lsh::PROJECTION,
    one_hot::CLASS,
    pca::CLASS,
    scalers::MAX_ABS,
    scalers::MIN_MAX,
    scalers::ROBUST,
    scalers::STANDARD,
    selectors::CHI_SQUARED,
    selectors::UNIVARIATE,
    selectors::VARIANCE_THRESHOLD,
    size_hint::CLASS,
    slicer::CLASS,
    stop_words::LISTS,
    stop_words::REMOVER,
    string_indexer::INDEX_TO_STRING,
    string_indexer::STRING_INDEXER,
    target_encoder::CLASS,
    tokenizers::N_GRAM,
    tokenizers::REGEX_TOKENIZER,
    tokenizers::TOKENIZER,
    vector_indexer::CLASS,
    vector_maps::DCT,
    vector_maps::ELEMENTWISE_PRODUCT,
    vector_maps::NORMALIZER,
    vector_maps::POLYNOMIAL_EXPANSION,
    word2vec::CLASS,
];
