//! All the tests, in one binary so that they link once. None needs a display.

#![allow(clippy::disallowed_methods, reason = "the standard library is an independent check")]

#[cfg(feature = "gui")]
mod app;
mod command_line;
mod figure;
mod files;
mod formula;
mod method;
mod support;
