//! The workspace, and the readers and writers of its files.
