//! Intervals whose open ends are written with the bracket turned away, as in `]0, 1[`.

use crate::formula::read::scan::last_word;

/// Writes those ends as round brackets. Returns whether there were any.
pub fn turn_brackets(text: &mut String) -> bool {
    let (mut has_turned, mut from, mut last_end) = (false, 0, None);
    while let Some(open) = text[from..].find(['[', ']']).map(|at| from + at) {
        from = open + 1;
        let before = text[..open].trim_end();
        let is_factor = last_end.is_some_and(|end| ["x", "*"].contains(&text[end..open].trim()));
        if !(before.is_empty()
            || before.ends_with('∈')
            || ["in", "on", "over", "interval"].contains(&last_word(before))
            || is_factor)
        {
            continue;
        }
        let Some(close) = text[from..].find(['[', ']']).map(|at| from + at) else { break };
        let inside = text[from..close].trim();
        let is_pair = inside.matches([',', ';']).count() == 1
            && inside.matches('(').count() == inside.matches(')').count()
            && !inside.ends_with([',', ';'])
            && inside.split_once(')').is_none_or(|(first, _)| first.contains('('))
            && !text[close + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if is_pair {
            for (at, turned, round) in [(open, "]", "("), (close, "[", ")")] {
                if text[at..].starts_with(turned) {
                    text.replace_range(at..=at, round);
                    has_turned = true;
                }
            }
            (from, last_end) = (close + 1, Some(close + 1));
        }
    }
    has_turned
}
