//! What is written and read back.

mod exports;
mod figures;
mod lectures;
mod lessons;
mod print;
mod releases;
mod web;
