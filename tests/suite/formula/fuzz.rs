//! No text may panic the reader, hang it, or mark a place outside itself.
//!
//! `FUZZ_CASES=1000000 cargo test fuzz` runs for longer.

use std::time::{Duration, Instant};

use glam::Vec2;
use multibisect::internals::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::dialects::rows;
use crate::support::*;

/// Generous, since tests share the machine; a hang is far longer.
const PATIENCE: Duration = Duration::from_secs(20);

const USUAL_CASES: u32 = 6000;

const WORDS: &str = r"x y t a i n e θ 0 1 2 0,5 . .. ... , ; : ? ( ) [ ] { } | || ‖ _ ^ ² ⁻ ₁ ᵢ + - * / ! = == < <= > >= -> => & && ∈ ∑ Π ∞ √ İ ß \ \\ \left \right \right. \{ \} \| \frac \text{ \begin{cases} \end{cases} \begin{array} {\displaystyle \quad \sum_{i=1}^{3} sum( norm( if( piecewise( range( log log3 Log[ max min where for in on if else otherwise and or to from s.t. function lambda def return x_i x[0] x[1:] [0,1] a=1 w_i= sin gamma len(x)";

fn cases() -> u32 {
    std::env::var("FUZZ_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(USUAL_CASES)
}

fn survives(text: &str) -> Result<(), TestCaseError> {
    let (started, length) = (Instant::now(), text.chars().count());
    let _ = parse_box(text);
    for draft in [
        Draft { function: Some(text.to_owned()), ..Draft::default() },
        Draft { set: Some(text.to_owned()), ..Draft::default() },
    ] {
        let Ok(problem) = draft.complete(None) else { continue };
        match Study::unsolved(&problem) {
            Ok(Study { subject, .. }) => {
                let (formula, variables) = (&subject.formula, subject.variables());
                formula.program.value(&[0.5; 7]);
                let size = Typeset::statement(&subject).fitted(19.0, Vec2::new(600.0, 90.0)).size();
                prop_assert!(size.x <= 601.0 && size.y <= 91.0, "{size} for {text}");
                prop_assert!(!formula.minimised(variables).is_empty() && !formula.pretty(variables).is_empty());
                let alternative = formula
                    .doubt
                    .as_ref()
                    .map(|doubt| Formula::read(&doubt.alternative, problem.goal.kind(), problem.given()));
                prop_assert!(alternative.is_none_or(|read| read.is_ok()), "{text}");
            }
            Err(Refusal::Formula(error)) => {
                prop_assert!(
                    error.span.start <= error.span.end && error.span.end <= length && error.marked(text).contains('^'),
                    "{text}"
                );
                prop_assert!(!error.message.contains("cannot be read"), "{text}: {error}");
            }
            Err(_) => {}
        }
    }
    prop_assert!(started.elapsed() < PATIENCE, "{text}");
    Ok(())
}

fn words() -> impl Strategy<Value = String> {
    (select(WORDS.split(' ').collect::<Vec<&str>>()), select(vec!["", " "]))
        .prop_map(|(word, space)| format!("{word}{space}"))
}

/// A formula of the dialects with some stretches cut, replaced or doubled, or with another put inside it.
fn mutants() -> impl Strategy<Value = String> {
    let known: Vec<String> = rows().into_iter().map(|row| row.typed).collect();
    let insertion = prop_oneof![2 => Just(String::new()), 4 => words(), 1 => select(known.clone())];
    let edits = prop::collection::vec((any::<Index>(), 0..5usize, insertion, 0..3usize), 1..4);
    (select(known), edits).prop_map(|(text, edits)| {
        edits.into_iter().fold(text, |text, (place, length, insertion, copies)| {
            let characters: Vec<char> = text.chars().collect();
            let (before, rest) = characters.split_at(place.index(characters.len() + 1));
            let (stretch, after) = rest.split_at(length.min(rest.len()));
            [String::from_iter(before), String::from_iter(stretch).repeat(copies), insertion, String::from_iter(after)]
                .concat()
        })
    })
}

proptest! {
    #![proptest_config(seeded(cases()))]

    #[test]
    fn no_text_panics_or_hangs(text in prop_oneof![prop::collection::vec(words(), 0..14).prop_map(|words| words.concat()), mutants()]) {
        survives(&text)?;
    }
}

#[test]
fn the_longest_and_deepest_texts_are_dealt_with_quickly() {
    let nested = |open: &str, close: &str, levels: usize| format!("{}x{}", open.repeat(levels), close.repeat(levels));
    let doubling: String = "bcdfghjklmnopqrstu"
        .chars()
        .zip("abcdfghjklmnopqrst".chars())
        .map(|(next, last)| format!(", {last} = {next}+{next}+{next}"))
        .collect();
    let mut texts = vec![
        format!("a where u = x{doubling}"),
        nested("(0<", "<1)", 190),
        nested("if(x<1,", ",2)", 199),
        nested("if(", "<1,1,2)", 199),
        nested("{x==0 or y==1 and x==y:1,", "}", 199),
        nested("{x==0:1,x!=y and y==2:", ",3}", 60),
        nested("\\sum_{i=1}^{2}", "", 199),
        nested("norm(", ")", 199),
        nested("norm(", ",inf)", 199),
        nested("\\frac{1}{1+", "}", 199),
        nested("-sqrt(1+2*", ")^2", 199),
        format!("{{{}0}}", (0..99).map(|k| format!("sin({k}x)<0 and cos({k}y)<0: {k}, ")).collect::<String>()),
        format!("\\sum_{{i=1}}^{{10000}} ({}x)", "sin(i x)+".repeat(900)),
        "\\sum_{i=1}^{10000} if(x < i, x - i, (x - i)^2)".to_owned(),
    ];
    texts.extend(
        WORDS
            .split(' ')
            .flat_map(|word| [format!("{word} "), format!("x{word}")])
            .map(|unit| unit.repeat(if cases() > USUAL_CASES { 9990 } else { 1000 } / unit.chars().count())),
    );
    texts.iter().for_each(|text| survives(text).unwrap());
}
