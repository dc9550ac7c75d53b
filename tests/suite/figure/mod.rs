//! What is drawn and said.

mod scenes;
