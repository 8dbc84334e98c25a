//! Feature transformers, and the estimators that fit them.

mod assembler;
mod count_vectorizer;
mod hashing;
mod idf;
mod one_hot;
mod slicer;
mod string_indexer;
mod tokenizers;

use crate::Class;

pub const CLASSES: &[Class] = &[
    assembler::CLASS,
    count_vectorizer::CLASS,
    hashing::FEATURE_HASHER,
    hashing::HASHING_TF,
    idf::CLASS,
    one_hot::CLASS,
    slicer::CLASS,
    string_indexer::INDEX_TO_STRING,
    string_indexer::STRING_INDEXER,
    tokenizers::N_GRAM,
    tokenizers::REGEX_TOKENIZER,
    tokenizers::TOKENIZER,
];
