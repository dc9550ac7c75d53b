//! For `#[serde(with)]`: a subject is sent as what it was read from, and read again.

use std::cell::Cell;
use std::sync::Arc;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Subject;
use crate::lesson::Landscape;

thread_local! {
    /// One run sends many messages.
    #[allow(clippy::missing_const_for_thread_local, reason = "it is const, which the lint misses for Windows")]
    static LAST: Cell<Option<Arc<Subject>>> = const { Cell::new(None) };
}

pub fn serialize<S: Serializer>(subject: &Arc<Subject>, serializer: S) -> Result<S::Ok, S::Error> {
    subject.landscape.serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<Subject>, D::Error> {
    let landscape = Landscape::deserialize(deserializer)?;
    let subject = match LAST.take() {
        Some(last) if last.landscape == landscape => last,
        _ => Arc::new(Subject::of(landscape).map_err(Error::custom)?),
    };
    LAST.set(Some(Arc::clone(&subject)));
    Ok(subject)
}
