//! Puts users' text before people and programs, so that it stays text.

pub(super) mod decoder;
pub(super) mod json;
pub(super) mod message;
pub(super) mod region;
pub(super) mod services;
pub(super) mod text;
