//! A picture as plain shapes, with no toolkit in it. The window and every export draw the same one.
//!
//! Each folder imports only from those before it: `landscape` and `scene`, `camera`, `draw`, `typeset` and `guides`,
//! `layers`, `caption` and `views`, `page`.

#![allow(clippy::disallowed_methods, reason = "the last place of a pixel is of no account")]

pub mod camera;
pub mod caption;
pub mod draw;
pub mod guides;
pub mod landscape;
pub mod layers;
mod page;
pub mod scene;
pub mod typeset;
pub mod views;
mod vocabulary;

pub use camera::Moment;
pub use caption::Caption;
pub use draw::{Figure, Palette};
pub use page::{Crowding, Page, contact_sheet, panel_name};

pub use vocabulary::Vocabulary;
