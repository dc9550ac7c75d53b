//! All the tests, in one binary so that they link once. None needs a display.

mod api;
mod command_line;
mod driver;
mod exports;
mod figures;
mod formulas;
mod guarantees;
mod lesson_files;
mod monkey;
mod paper;
mod problems;
mod properties;
mod support;
mod window;
mod window_files;
