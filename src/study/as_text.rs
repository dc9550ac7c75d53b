//! For `#[serde(with)]`: a subject is sent as what it was read from, and read again.

use std::cell::Cell;
use std::sync::Arc;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Subject;
use crate::formula::Walls;
use crate::lesson::Landscape;

thread_local! {
    /// One run sends many messages.
    #[allow(clippy::missing_const_for_thread_local, reason = "it is const, which the lint misses for Windows")]
    static LAST: Cell<Option<Arc<Subject>>> = const { Cell::new(None) };
}

pub fn serialize<S: Serializer>(subject: &Arc<Subject>, serializer: S) -> Result<S::Ok, S::Error> {
    (&subject.landscape, subject.walls()).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<Subject>, D::Error> {
    let (landscape, walls) = <(Landscape, Option<Walls>)>::deserialize(deserializer)?;
    let subject = match LAST.take() {
        Some(last) if last.landscape == landscape && last.walls() == walls.as_ref() => last,
        _ => {
            let bare = Subject::of(landscape).map_err(Error::custom)?;
            Arc::new(if let Some(walls) = walls { bare.walled(walls).map_err(Error::custom)? } else { bare })
        }
    };
    LAST.set(Some(Arc::clone(&subject)));
    Ok(subject)
}
