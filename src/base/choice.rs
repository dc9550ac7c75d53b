//! Enums that users pick by name, on the command line and in lesson files.

pub trait Choice: Copy + PartialEq + 'static {
    /// Every value with its name. A value's first name is the one that is written.
    const NAMES: &'static [(&'static str, Self)];

    fn name(self) -> &'static str {
        let named = Self::NAMES.iter().find(|(_, value)| *value == self);
        named.map_or("", |(name, _)| name)
    }

    /// Reads a name in any letter case.
    fn parse(text: &str) -> Result<Self, String> {
        let wanted = super::text::as_name(text);
        if let Some((_, value)) = Self::NAMES.iter().find(|(name, _)| *name == wanted) {
            return Ok(*value);
        }
        let names: Vec<&str> = Self::all().map(Self::name).collect();
        Err(format!("\"{text}\" is not one of {}", names.join(", ")))
    }

    fn all() -> impl Iterator<Item = Self> {
        let first_names = Self::NAMES.iter().filter(|(name, value)| value.name() == *name);
        first_names.map(|(_, value)| *value)
    }
}

/// The known word that `typed` is most likely a slip for.
pub fn closest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    if length > 64 {
        return None;
    }
    known
        .into_iter()
        .map(|word| (strsim::damerau_levenshtein(typed, word), word))
        .filter(|(slips, _)| *slips <= (length + 1) / 3)
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, word)| word)
}
