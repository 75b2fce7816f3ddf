//! Puts users' text before people and programs, so that it stays text.

pub(crate) mod json;
pub(crate) mod message;
pub(crate) mod prepared;
pub(crate) mod text;
