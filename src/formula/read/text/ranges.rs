//! Domains as books write them: `[-5, 10] x [0, 15]`, `-5 <= x, y <= 5`, `x = 0..3`, `x from 0 to 3`.

use super::clauses::Part;
use super::scan::{after_word, closing, enclosed, has_outside, is_name, outside, split, split_once};
use crate::base::MAX_N;
use crate::formula::names;

/// The text of one range. An end that is missing or infinite is `None`.
#[derive(Clone, Copy, Default)]
pub struct Extent<'a> {
    /// `None` for a range that goes by its position.
    pub variable: Option<&'a str>,
    pub lo: Option<&'a str>,
    pub hi: Option<&'a str>,
    /// As for `|x| <= 2`: the lower end is minus the upper.
    pub is_symmetric: bool,
}

impl<'a> Extent<'a> {
    fn between(lo: &'a str, hi: &'a str) -> Self {
        Self { lo: finite(lo), hi: finite(hi), ..Self::default() }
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
    is_name(text) && !names::CONSTANTS.iter().any(|constant| constant.name == word) && finite(text).is_some()
}

/// Fails with the first part that is no range.
pub(super) fn read<'a>(parts: &[Part<'a>]) -> Result<Vec<Extent<'a>>, Part<'a>> {
    let mut all: Vec<(Extent<'a>, Part<'a>)> = Vec::new();
    // The x of `x, y ∈ [0, 1]`, until its range comes.
    let mut waiting: Vec<Part<'a>> = Vec::new();
    // Whether the last range was the `-5 <= x` that `y <= 5` may complete.
    let mut is_open = false;
    for part in parts {
        if is_variable(part.text) {
            waiting.push(*part);
            continue;
        }
        let mut found = extents(part.text).ok_or(*part)?;
        if let ([only], Some((open, _))) = (&mut found[..], all.last_mut().filter(|_| is_open))
            && only.lo.is_none()
            && !only.is_symmetric
        {
            (open.hi, only.lo) = (only.hi, open.lo);
        }
        is_open = matches!(found[..], [Extent { variable: Some(name), lo: Some(_), hi: None, .. }] if part.text.ends_with(name));
        // In `x, y ∈ [0, 1] x [2, 3]` each has its own.
        if found.len() == waiting.len() + 1 && found.len() > 1 {
            let last = found[0].variable;
            let names = waiting.drain(..).map(|name| Some(name.text)).chain([last]);
            found.iter_mut().zip(names).for_each(|(extent, name)| extent.variable = name);
        } else if found.len() > 1 && found[0].variable == found[1].variable {
            found.iter_mut().for_each(|extent| extent.variable = None);
        }
        all.extend(waiting.drain(..).filter_map(|name| Some((found.first()?.of(name.text), *part))));
        all.extend(found.into_iter().map(|extent| (extent, *part)));
    }
    // After `subject to`, only bounds that make a box are a domain.
    let is_closed = |extent: &Extent<'_>| {
        let same = || all.iter().map(|(other, _)| other).filter(|other| other.variable == extent.variable);
        same().any(|other| other.lo.is_some() || other.is_symmetric) && same().any(|other| other.hi.is_some())
    };
    let unclosed = all.iter().find(|(extent, part)| part.constraining.is_some() && !is_closed(extent));
    match waiting.first().or(unclosed.map(|(_, part)| part)) {
        Some(part) => Err(*part),
        None => Ok(all.into_iter().map(|(extent, _)| extent).collect()),
    }
}

fn extents(text: &str) -> Option<Vec<Extent<'_>>> {
    if has_outside(text, "<>") {
        return inequality(text).map(|extent| vec![extent]);
    }
    if let Some([name, lo, hi]) = enclosed(text).and_then(|inside| <[&str; 3]>::try_from(split(inside, ",")).ok())
        && is_variable(name)
    {
        return Some(vec![Extent::between(lo, hi).of(name)]);
    }
    let named = |mark: &&str| {
        let (names, range) = split_once(text, mark)?;
        let names = enclosed(names).map_or(vec![names], |list| split(list, ","));
        let sides = sides(range).filter(|_| names == [""] || names.iter().all(|name| is_variable(name)))?;
        match (&names[..], &sides[..]) {
            ([""], _) => Some(sides),
            ([name], _) => Some(sides.iter().map(|side| side.of(name)).collect()),
            (_, [side]) => Some(names.iter().map(|name| side.of(name)).collect()),
            (_, []) => Some(sides),
            _ => (names.len() == sides.len())
                .then(|| sides.iter().zip(&names).map(|(side, name)| side.of(name)).collect()),
        }
    };
    ["∈", "is in", "in", "from", "between", "=", ":"].iter().find_map(named).or_else(|| sides(text))
}

/// One range, or a product or a power of ranges. The whole line gives none.
fn sides(mut text: &str) -> Option<Vec<Extent<'_>>> {
    while let Some(rest) = after_word(text, &["the", "interval", "range"]) {
        text = rest;
    }
    if text == "r" || text.starts_with("r^") {
        return Some(Vec::new());
    }
    if let Some((lo, hi)) = ends(text).filter(|_| enclosed(text).is_none()).or_else(|| split_once(text, "and")) {
        return Some(vec![Extent::between(lo, hi)]);
    }
    let mut sides: Vec<Extent<'_>> = Vec::new();
    while !text.is_empty() {
        let (inside, after) = closing(text)?;
        let (mut times, mut after) = (1, after.trim_start());
        if let Some(power) = after.strip_prefix('^') {
            let end = power.find([' ', '*', 'x']).unwrap_or(power.len());
            let (count, rest) = closing(power).unwrap_or(power.split_at(end));
            // A letter stands for as many as there are.
            times =
                if is_name(count) { 1 } else { count.parse::<usize>().ok().filter(|count| *count > 0)?.min(MAX_N + 2) };
            after = rest;
        }
        let pairs: Option<Vec<&str>> = split(inside, ",").into_iter().map(enclosed).collect();
        let listed = pairs.and_then(|pairs| pairs.into_iter().map(interval).collect::<Option<Vec<_>>>());
        for (lo, hi) in listed.or_else(|| interval(inside).map(|ends| vec![ends; times]))? {
            sides.push(Extent::between(lo, hi));
        }
        text = after.trim_start().trim_start_matches(['x', '*']).trim_start_matches("by").trim_start();
    }
    (!sides.is_empty()).then_some(sides)
}

/// The ends of `0..3`, `0:3`, `0 to 3` or `[0, 3]`.
pub(super) fn ends(text: &str) -> Option<(&str, &str)> {
    let bare = ["...", "..", ":", "to"].iter().find_map(|mark| split_once(text, mark));
    bare.or_else(|| interval(enclosed(text)?)).filter(|(lo, hi)| !lo.is_empty() && !hi.is_empty())
}

/// The ends of what is inside an interval's brackets. With a semicolon, commas are decimal.
pub(super) fn interval(inside: &str) -> Option<(&str, &str)> {
    let spaced = split_once(inside, ", ").filter(|(_, hi)| !hi.contains(", "));
    let pair = |signs: &&str| <[&str; 2]>::try_from(split(inside, signs)).ok().map(|[lo, hi]| (lo, hi));
    let ends = [";", ","]
        .iter()
        .find_map(pair)
        .or(spaced)
        .or_else(|| ["..", ":"].iter().find_map(|mark| split_once(inside, mark)));
    ends.filter(|(lo, hi)| !lo.is_empty() && !hi.is_empty())
}

/// `0 <= x < 3`, `x > 0` or `|x| <= 2`, either way round.
fn inequality(text: &str) -> Option<Extent<'_>> {
    let mut terms: Vec<&str> = split(text, "<>").into_iter().map(|term| term.trim_matches(['=', ' '])).collect();
    if has_outside(text, ">") {
        terms.reverse();
        outside(text).all(|(_, c)| c != '<').then_some(())?;
    }
    let is_bound = |term: &str| !term.is_empty() && !term.replace("exp", "").contains(['x', 'y', 'z', 'w']);
    let is_lone = |term: &str| {
        is_variable(term) && (!is_bound(term) || terms.iter().filter(|term| is_variable(term)).count() == 1)
    };
    match terms[..] {
        [lo, name, hi] if is_variable(name) && is_bound(lo) && is_bound(hi) => Some(Extent::between(lo, hi).of(name)),
        [name, hi] if is_lone(name) && is_bound(hi) => Some(Extent { hi: finite(hi), ..Extent::default() }.of(name)),
        [lo, name] if is_lone(name) && is_bound(lo) => Some(Extent { lo: finite(lo), ..Extent::default() }.of(name)),
        [size, hi] if is_bound(hi) => {
            let barred = size.strip_prefix(['|', '⦇']).and_then(|rest| rest.strip_suffix(['|', '⦈']));
            let name = barred.or_else(|| enclosed(size.strip_prefix("abs")?))?.trim();
            is_variable(name).then(|| Extent { hi: finite(hi), is_symmetric: true, ..Extent::default() }.of(name))
        }
        _ => None,
    }
}
