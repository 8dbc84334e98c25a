//! The lab's page.
