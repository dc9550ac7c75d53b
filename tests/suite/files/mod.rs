//! What is written and read back.

mod exports;
mod lessons;
mod releases;
