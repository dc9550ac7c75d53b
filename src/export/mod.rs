pub mod atomic;
pub mod json;
pub mod table;
pub type Selection = String;
pub type Size = String;
