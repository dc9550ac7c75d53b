//! How the languages differ, and how each is told from the others.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blocks {
    Indented,
    Braced,
    /// Closed by `end`.
    Ended,
}

/// Where a language departs from mathematics, or from most of the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Habit {
    CountsFromZero,
    /// `x(1)` is an entry, and `[1 2]` a list.
    RoundIndices,
    /// A function's value is that of its last statement.
    ReturnsLast,
    /// `1:n` is a range.
    ColonRanges,
    /// `1:n-1` is `(1:n) - 1`, `max` takes in every entry of every argument, and `x[-1]` leaves one out.
    LikeR,
    /// `1/2` is 0.
    WholeDivision,
    /// `%` keeps the sign of what is divided.
    SignedRemainder,
    /// `log(2, x)`; and `1/2x` is 1/(2x).
    LikeJulia,
    /// `sinc(x)` is sin(πx)/(πx).
    NormalisedSinc,
    /// Cells are the variables, and `-A1^2` is (−A1)².
    Spreadsheet,
}

use Habit::*;

pub struct Language {
    /// Any one of these shows that a text is in it. `␣` stands for the start of a word.
    signs: &'static [&'static str],
    pub comment: &'static str,
    pub blocks: Blocks,
    habits: &'static [Habit],
}

const SPREADSHEET: Language = Language { signs: &[], comment: "\0", blocks: Blocks::Ended, habits: &[Spreadsheet] };

/// Also any lines of assignments that show no language.
const JULIA: Language = Language {
    signs: &["::", "␣using ", "␣function ", "␣end", "␣optimize("],
    comment: "#",
    blocks: Blocks::Ended,
    habits: &[ReturnsLast, ColonRanges, LikeJulia, NormalisedSinc],
};

/// In the order in which they are tried: Python, C, JavaScript, R, MATLAB and Julia.
const LANGUAGES: [Language; 6] = [
    Language {
        signs: &[
            "␣def ",
            "␣import ",
            "␣np.",
            "␣numpy.",
            "␣math.",
            "␣scipy.",
            "= lambda ",
            "=lambda ",
            "(lambda ",
            ">>> ",
        ],
        comment: "#",
        blocks: Blocks::Indented,
        habits: &[CountsFromZero, NormalisedSinc],
    },
    Language {
        signs: &["␣double ", "␣float "],
        comment: "//",
        blocks: Blocks::Braced,
        habits: &[CountsFromZero, WholeDivision, SignedRemainder],
    },
    Language {
        signs: &["␣Math.", "␣let ", "␣var ", ") => ", "x => "],
        comment: "//",
        blocks: Blocks::Braced,
        habits: &[CountsFromZero, SignedRemainder],
    },
    Language {
        signs: &["<- ", "<-f", "<-c(", "␣function(", "␣function (", "␣optim(", "␣optimise(", "␣library("],
        comment: "#",
        blocks: Blocks::Braced,
        habits: &[ReturnsLast, ColonRanges, LikeR],
    },
    Language {
        signs: &["@(", "@ (", "␣fminbnd(", "␣fminsearch(", "␣fminunc(", "␣fmincon("],
        comment: "%",
        blocks: Blocks::Ended,
        habits: &[RoundIndices, ColonRanges, NormalisedSinc],
    },
    JULIA,
];

const C: usize = 1;
const JAVASCRIPT: usize = 2;
const MATLAB: usize = 4;

impl Language {
    /// `None` if nothing shows the text to be code.
    pub fn of(text: &str) -> Option<&'static Self> {
        if text.trim_start().starts_with('=') {
            return text.split(|c: char| !c.is_alphanumeric() && c != '$').any(is_cell).then_some(&SPREADSHEET);
        } else if text.contains('\\') && !text.contains("\\\n") && !text.contains("def ") {
            return None;
        }
        let code: String = text.lines().map(|line| without_comment(line).to_owned() + "\n").collect();
        let head = code.lines().find_map(|line| line.trim_start().strip_prefix("function "));
        let by_head = match head.and_then(|head| head.split_once('(')) {
            Some((name, _)) if name.contains('=') => Some(&LANGUAGES[MATLAB]),
            Some((name, _)) if !name.trim().is_empty() && !has_sign(&code, "␣end") => Some(&LANGUAGES[JAVASCRIPT]),
            // `<math.h>` is no sign of Python.
            _ => code.contains("#include").then_some(&LANGUAGES[C]),
        };
        let is_assigning = |line: &&str| line.split_once('=').is_some_and(|(name, _)| !name.contains(['<', '>']));
        let has_assignments = code.lines().filter(is_assigning).count() > 0 && text.trim().contains('\n');
        let by_signs = || LANGUAGES.iter().find(|language| language.signs.iter().any(|sign| has_sign(&code, sign)));
        by_head.or_else(by_signs).or(has_assignments.then_some(&JULIA))
    }

    pub fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub fn first_index(&self) -> i64 {
        i64::from(!self.has(CountsFromZero))
    }
}

/// Before the language is known. A comment may have any language's words.
fn without_comment(line: &str) -> &str {
    let start = ["# ", "// ", "% "].iter().filter_map(|mark| line.find(mark)).min();
    &line[..start.unwrap_or(line.len())]
}

fn has_sign(text: &str, sign: &str) -> bool {
    let Some(word) = sign.strip_prefix('␣') else { return text.contains(sign) };
    text.match_indices(word).any(|(at, _)| !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_'))
}

/// `A2` or `$AB$10`.
pub fn is_cell(word: &str) -> bool {
    let bare = word.replace('$', "");
    let column = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    (1..=2).contains(&column.len()) && column.len() < bare.len() && column.chars().all(|c| c.is_ascii_alphabetic())
}
