//! Domains as books write them: `[-5, 10] x [0, 15]`, `-5 <= x, y <= 5`, `x = 0..3`, `x from 0 to 3`.

use super::clauses::Clause;
use crate::base::MAX_N;
use crate::formula::names;
use crate::formula::read::scan::{
    after_word, after_words, closing, enclosed, ends, has_outside, interval, is_name, outside, split, split_once,
};

/// Enough sides for `[0, 1]^99` to be refused, even with a height among them.
const MOST_SIDES: usize = MAX_N + 2;

/// The text of one range. An end that is missing or infinite is `None`.
#[derive(Clone, Copy)]
pub struct RangeText<'a> {
    /// `None` for a range that goes by its position.
    pub variable: Option<&'a str>,
    pub lo: Option<&'a str>,
    pub hi: Option<&'a str>,
    /// As for `|x| <= 2`: the lower end is minus the upper.
    pub is_symmetric: bool,
    /// Whether each end was typed with < or >.
    pub is_strict: [bool; 2],
    /// Whether it follows `subject to`.
    pub is_constraining: bool,
}

/// Words for a sign: whether they bound from below, and whether strictly.
const SIGNS: [(&[&str], bool, bool); 4] = [
    (&["nonnegative", "non-negative"], true, false),
    (&["nonpositive", "non-positive"], false, false),
    (&["positive"], true, true),
    (&["negative"], false, true),
];

impl<'a> RangeText<'a> {
    fn between(lo: &'a str, hi: &'a str) -> Self {
        Self {
            variable: None,
            lo: finite(lo),
            hi: finite(hi),
            is_symmetric: false,
            is_strict: [false; 2],
            is_constraining: false,
        }
    }

    fn of(self, variable: &'a str) -> Self {
        Self { variable: Some(variable), ..self }
    }
}

fn finite(end: &str) -> Option<&str> {
    (!["∞", "inf", "infinity", "oo"].contains(&end.trim_start_matches(['+', '-', ' ']))).then_some(end)
}

fn is_variable(text: &str) -> bool {
    let word = text.trim_start_matches('\\');
    is_name(text) && names::constant(word).is_none() && finite(text).is_some()
}

/// Fails with the first clause that is no range.
pub fn read<'a>(clauses: &[Clause<'a>]) -> Result<Vec<RangeText<'a>>, Clause<'a>> {
    let mut all: Vec<RangeText<'a>> = Vec::new();
    // The x of `x, y ∈ [0, 1]`, until its range comes.
    let mut waiting: Vec<Clause<'a>> = Vec::new();
    // Whether the last range was the `-5 <= x` that `y <= 5` may complete.
    let mut is_open = false;
    // The `positive x` that serves the y of `positive x and y` too.
    let mut leading_sign: Option<RangeText<'a>> = None;
    for clause in clauses {
        if is_variable(clause.text) {
            match leading_sign {
                Some(sign) => all.push(sign.of(clause.text)),
                None => waiting.push(clause.clone()),
            }
            continue;
        }
        let mut found = ranges(clause.text).ok_or_else(|| clause.clone())?;
        found.iter_mut().for_each(|range| range.is_constraining = clause.is_constraining);
        let begins_with_sign = SIGNS.iter().any(|(words, ..)| after_word(clause.text, words).is_some());
        leading_sign = if begins_with_sign { found.first().copied() } else { None };
        if is_open
            && let [only @ RangeText { lo: None, is_symmetric: false, .. }] = &mut found[..]
            && let Some(open) = all.last_mut()
        {
            (open.hi, only.lo) = (only.hi, open.lo);
        }
        is_open = match found[..] {
            [RangeText { variable: Some(name), lo: Some(_), hi: None, .. }] if !begins_with_sign => {
                clause.text.ends_with(name)
            }
            _ => false,
        };
        // In `x, y ∈ [0, 1] x [2, 3]` each has its own.
        if found.len() == waiting.len() + 1 && found.len() > 1 {
            let last = found[0].variable;
            let names = waiting.drain(..).map(|name| Some(name.text)).chain([last]);
            found.iter_mut().zip(names).for_each(|(range, name)| range.variable = name);
        } else if found.len() > 1 && found[0].variable == found[1].variable {
            found.iter_mut().for_each(|range| range.variable = None);
        }
        all.extend(waiting.drain(..).filter_map(|name| Some(found.first()?.of(name.text))));
        all.extend(found);
    }
    waiting.into_iter().next().map_or(Ok(all), Err)
}

pub fn is_range(text: &str) -> bool {
    ranges(text).is_some()
}

/// `positive x`, or `x is non-negative`.
fn of_sign(text: &str) -> Option<RangeText<'_>> {
    SIGNS.iter().find_map(|(words, is_lower, is_strict)| {
        let (before, after) = words.iter().find_map(|word| split_once(text, word))?;
        let fillers = ["is", "are", "both", "all", "real", "reals", "numbers", "values", "of"];
        let mut names =
            before.split(' ').chain(after.split(' ')).filter(|word| !word.is_empty() && !fillers.contains(word));
        let name = names.next().filter(|name| is_variable(name) && names.next().is_none())?;
        let range = if *is_lower { RangeText::between("0", "∞") } else { RangeText::between("-∞", "0") };
        Some(RangeText { is_strict: [*is_strict; 2], ..range }.of(name))
    })
}

fn ranges(text: &str) -> Option<Vec<RangeText<'_>>> {
    if has_outside(text, "<>") {
        let signs = outside(text).filter(|(_, c)| "<>".contains(*c));
        let mut is_strict: Vec<bool> =
            signs.map(|(at, _)| !text[at + 1..].starts_with('=') && !text[..at].ends_with('=')).collect();
        if has_outside(text, ">") {
            is_strict.reverse();
        }
        return inequality(text)
            .map(|range| vec![RangeText { is_strict: [is_strict[0], is_strict[is_strict.len() - 1]], ..range }]);
    } else if let Some(range) = of_sign(text) {
        return Some(vec![range]);
    }
    if let Some([name, lo, hi]) = enclosed(text).and_then(|inside| <[&str; 3]>::try_from(split(inside, ",")).ok())
        && is_variable(name)
    {
        return Some(vec![RangeText::between(lo, hi).of(name)]);
    }
    let named = |mark: &&str| {
        let (names, range) = split_once(text, mark)?;
        let names = enclosed(names).map_or(vec![names], |list| split(list, ","));
        let sides = sides(range)?;
        match (&names[..], &sides[..]) {
            ([""], _) => Some(sides),
            _ if !names.iter().all(|name| is_variable(name)) => None,
            ([name], _) => Some(sides.iter().map(|side| side.of(name)).collect()),
            (_, [side]) => Some(names.iter().map(|name| side.of(name)).collect()),
            (_, []) => Some(sides),
            _ if names.len() != sides.len() => None,
            _ => Some(sides.iter().zip(&names).map(|(side, name)| side.of(name)).collect()),
        }
    };
    ["∈", "is in", "in", "from", "between", "=", ":"].iter().find_map(named).or_else(|| sides(text))
}

/// One range, or a product or a power of ranges. The whole line gives none.
fn sides(text: &str) -> Option<Vec<RangeText<'_>>> {
    let mut text = after_words(text, &["the", "interval", "range"]);
    if text == "r" || text.starts_with("r^") {
        return Some(Vec::new());
    }
    let bare_ends = if enclosed(text).is_none() { ends(text) } else { None };
    if let Some((lo, hi)) = bare_ends.or_else(|| split_once(text, "and")) {
        return Some(vec![RangeText::between(lo, hi)]);
    }
    let mut sides: Vec<RangeText<'_>> = Vec::new();
    while !text.is_empty() {
        let (inside, after) = closing(text)?;
        let (mut times, mut after) = (1, after.trim_start());
        if let Some(power) = after.strip_prefix('^') {
            let end = power.find([' ', '*', 'x']).unwrap_or(power.len());
            let (count, rest) = closing(power).unwrap_or(power.split_at(end));
            // A letter stands for as many as there are.
            times = if is_name(count) {
                1
            } else {
                count.parse::<usize>().ok().filter(|count| *count > 0)?.min(MOST_SIDES)
            };
            after = rest;
        }
        let pairs: Option<Vec<&str>> = split(inside, ",").into_iter().map(enclosed).collect();
        let listed = pairs.and_then(|pairs| pairs.into_iter().map(interval).collect::<Option<Vec<_>>>());
        let listed = listed.or_else(|| interval(inside).map(|ends| vec![ends; times]))?;
        sides.extend(listed.into_iter().map(|(lo, hi)| RangeText::between(lo, hi)));
        text = after.trim_start().trim_start_matches(['x', '*']).trim_start_matches("by").trim_start();
    }
    (!sides.is_empty()).then_some(sides)
}

/// `0 <= x < 3`, `x > 0` or `|x| <= 2`, either way round.
fn inequality(text: &str) -> Option<RangeText<'_>> {
    let mut terms: Vec<&str> = split(text, "<>").into_iter().map(|term| term.trim_matches(['=', ' '])).collect();
    if has_outside(text, ">") {
        terms.reverse();
    }
    let is_bound = |term: &str| {
        !term.is_empty()
            && !term.replace("exp", "").contains(['x', 'y', 'z', 'w', '='])
            && split_once(term, "or").is_none()
    };
    let is_lone = |term: &str| {
        is_variable(term) && (!is_bound(term) || terms.iter().filter(|term| is_variable(term)).count() == 1)
    };
    match terms[..] {
        _ if has_outside(text, "<") && has_outside(text, ">") => None,
        [lo, name, hi] if is_variable(name) && is_bound(lo) && is_bound(hi) => {
            Some(RangeText::between(lo, hi).of(name))
        }
        [name, hi] if is_lone(name) && is_bound(hi) => Some(RangeText::between("-∞", hi).of(name)),
        [lo, name] if is_lone(name) && is_bound(lo) => Some(RangeText::between(lo, "∞").of(name)),
        [size, hi] if is_bound(hi) => {
            let barred = size.strip_prefix(['|', '⦇']).and_then(|rest| rest.strip_suffix(['|', '⦈']));
            let name = barred.or_else(|| enclosed(size.strip_prefix("abs")?))?.trim();
            is_variable(name).then(|| RangeText { is_symmetric: true, ..RangeText::between("-∞", hi) }.of(name))
        }
        _ => None,
    }
}
