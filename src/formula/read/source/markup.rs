//! Takes out the LaTeX that only changes the look, and writes its signs and cases as plain text.

use std::collections::BTreeMap;

use super::{Origin, SourceText};
use crate::formula::Kind;
use crate::formula::read::scan::{is_among, leading, leading_letters, outside};

/// Commands and what they become.
const SIGNS: &[(&[&str], &str)] = &[
    (&["cdot", "times", "ast"], "*"),
    (&["div"], "/"),
    (&["bmod"], "%"),
    (&["ge", "geq", "geqslant"], ">="),
    (&["le", "leq", "leqslant"], "<="),
    (&["gt"], ">"),
    (&["lt"], "<"),
    (&["land", "wedge"], " and "),
    (&["lor", "vee"], " or "),
    (&["vert", "mid"], "|"),
    (&["lfloor"], "⌊"),
    (&["rfloor"], "⌋"),
    (&["lceil"], "⌈"),
    (&["rceil"], "⌉"),
    (&["ne", "neq"], "!="),
    (&["in"], "∈"),
    (&["to", "mapsto", "rightarrow", "longmapsto"], "->"),
    (&["coloneqq", "equiv", "triangleq"], "="),
    (&["colon"], ":"),
    (&["dots", "ldots", "cdots", "dotsc"], "..."),
    (&["infty"], "∞"),
    (&["forall"], " for all "),
    (&["sum"], "∑"),
    (&["prod"], "∏"),
    (&["lbrace"], "{"),
    (&["rbrace"], "}"),
    (&["lbrack"], "["),
    (&["rbrack"], "]"),
    (&["displaystyle", "textstyle", "scriptstyle", "limits", "nolimits", "mathopen", "mathclose"], " "),
    (&["rm", "bf", "it", "nonumber", "notag", "enspace", "thinspace"], " "),
];

/// Commands whose braced argument is ordinary text.
pub const FONTS: &str =
    "operatorname mathrm text mathit mathbf textrm boldsymbol bm vec mathbb mathsf mbox hbox textit textbf mathop";

/// Commands that go with their argument.
const NOTES: &str = "tag label hspace phantom";

pub const SIZES: &str = "left right big bigl bigr bigg biggl biggr";

/// The environments whose rows are the pieces of a function.
const CASES: &str = "cases dcases cases* dcases*";

pub fn strip(folded: &SourceText, kind: Kind) -> SourceText {
    let mut stripper = Stripper {
        folded,
        kind,
        rest: latex_copy(&folded.text),
        out: SourceText::default(),
        replaced: BTreeMap::new(),
        environments: Vec::new(),
        lefts: Vec::new(),
    };
    displays(stripper.rest).for_each(|inside| stripper.drop_braces(inside, " "));
    while !stripper.rest.is_empty() {
        stripper.step();
    }
    stripper.out
}

/// A formula copied from an encyclopaedia's page comes twice: as bare signs, and then as LaTeX.
pub fn latex_copy(text: &str) -> &str {
    let Some((bare, latex)) = text.find("{\\displaystyle").map(|at| text.split_at(at)) else { return text };
    let outline = |text: &str| (text.contains('='), text.contains('x'), text.matches(char::is_numeric).count());
    let is_copy = bare.trim().contains(' ')
        && !bare.contains(['\\', '^', '*'])
        && bare.trim_end().ends_with(|c: char| c.is_alphanumeric() || ")]|".contains(c))
        && outline(bare) == outline(latex)
        && !["min", "max"].iter().any(|word| bare.trim_start().starts_with(word));
    if is_copy { latex } else { text }
}

/// The insides of the displays with which `text` begins. A long formula comes as several, which are no product.
pub fn displays(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (inside, after) = braced(text)?;
        let is_styled = ["\\displaystyle", "\\textstyle"].iter().any(|style| inside.trim_start().starts_with(style));
        text = after;
        (is_styled && !after.trim_start().starts_with(['^', '*', '/'])).then_some(inside)
    })
}

/// The name of each command, and what follows it up to the next.
pub fn commands(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let commands = text.split("\\\\").flat_map(|line| line.split('\\').skip(1));
    commands.map(|command| leading(command, char::is_ascii_alphabetic))
}

/// Whether it is Mathematica's `#^2 &`.
pub fn has_slots(text: &str) -> bool {
    text.trim_end().ends_with('&') && text.contains('#')
}

/// The inside of the braces with which `text` begins, if they hold only one bracket, one word or one
/// environment: `{\bigl (}`.
pub fn mere_wrapping<'a>(before: &str, text: &'a str) -> Option<&'a str> {
    let name = leading_letters(text.strip_prefix('{')?.trim_start().strip_prefix('\\')?);
    let is_mere = |inside: &&str| {
        let argument = inside.trim()[1 + name.len()..].trim();
        match name {
            "begin" => argument.starts_with("{align") && !before.ends_with(['^', '}']),
            "text" | "mbox" => braced(argument).is_some_and(|(word, after)| word.len() > 1 && after.is_empty()),
            _ => name.starts_with("big") && argument.trim_start_matches('\\').chars().count() == 1,
        }
    };
    braced(text).map(|(inside, _)| inside).filter(is_mere)
}

/// What is inside the braces with which `text` begins, and what follows. Other brackets may be unpaired.
fn braced(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start().strip_prefix('{')?;
    let mut depth = 1;
    let (end, _) = text.match_indices(['{', '}']).find(|(at, brace)| {
        if !text[..*at].ends_with('\\') || text[..*at].ends_with("\\\\") {
            depth += if *brace == "{" { 1 } else { -1 };
        }
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Environment {
    Cases,
    /// One formula, broken over lines.
    Lines,
}

struct Stripper<'a> {
    folded: &'a SourceText,
    kind: Kind,
    rest: &'a str,
    out: SourceText,
    /// By offset, the braces ahead that belong to markup, and what each becomes.
    replaced: BTreeMap<usize, &'static str>,
    environments: Vec<Environment>,
    /// For each open `\left`, whether it is a brace.
    lefts: Vec<bool>,
}

impl<'a> Stripper<'a> {
    /// Writes `text` in place of everything before `after`.
    fn replace(&mut self, after: &'a str, text: &str) {
        let typed = &self.rest[..self.rest.len() - after.len()];
        let span = self.folded.span(typed);
        self.out.push(text, Origin { start: span.start, end: span.end, is_capital: self.folded.is_capital(typed) });
        self.rest = after;
    }

    fn drop_braces(&mut self, inside: &str, closer: &'static str) {
        let start = self.folded.offset(inside);
        self.replaced.extend([(start - 1, ""), (start + inside.len(), closer)]);
    }

    fn step(&mut self) {
        let rest = self.rest;
        let (first, after) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
        if let Some(text) = self.replaced.remove(&self.folded.offset(rest)) {
            return self.replace(after, text);
        }
        match (first, self.environments.last()) {
            ("\\", _) => self.command(after),
            ("#" | "&", None) if has_slots(&self.folded.text) => {
                self.replace(after, if first == "#" { "x" } else { "" })
            }
            ("o", Some(Environment::Cases)) if let Some(after) = rest.strip_prefix("o.w.") => {
                self.replace(after, "otherwise")
            }
            ("&", Some(Environment::Cases)) => self.replace(after, " , "),
            ("&", Some(Environment::Lines)) => self.replace(after, " "),
            ("{", _) if let Some(inside) = mere_wrapping(&self.out.text, rest) => self.drop_braces(inside, ""),
            _ => self.replace(after, first),
        }
    }

    fn command(&mut self, command: &'a str) {
        let (name, after) = leading(command, char::is_ascii_alphabetic);
        let is_capital = |at: usize| self.folded.is_capital(&name[at..]);
        match name {
            "" => self.escape(command),
            "vert" if is_capital(0) => self.replace(after, "‖"),
            "lvert" => self.replace(after, if is_capital(1) { "⟦" } else { "⦇" }),
            "rvert" => self.replace(after, if is_capital(1) { "⟧" } else { "⦈" }),
            "sigma" if is_capital(0) => self.replace(after, "∑"),
            "pi" if is_capital(0) && after.trim_start().starts_with('_') => self.replace(after, "∏"),
            "quad" | "qquad" => self.replace(after, if self.is_before_clause(after) { " , " } else { " " }),
            "begin" | "end" if let Some((environment, after)) = braced(after) => {
                self.environment(name, environment, after)
            }
            _ if let Some((_, text)) = SIGNS.iter().find(|(names, _)| names.contains(&name)) => {
                self.replace(after, text)
            }
            _ if is_among(SIZES, name) => self.sized(name, after.trim_start()),
            _ if is_among(NOTES, name) => self.replace(braced(after).map_or(after, |(_, after)| after), " "),
            _ if is_among(FONTS, name) => {
                let after = after.trim_start_matches('*');
                if let Some((inside, beyond)) = braced(after) {
                    self.drop_braces(inside, if beyond.starts_with(char::is_alphanumeric) { " " } else { "" });
                }
                self.replace(after.trim_start(), if self.out.text.ends_with(char::is_alphanumeric) { " " } else { "" });
            }
            _ => self.replace(command, "\\"),
        }
    }

    /// A backslash before something other than a letter.
    fn escape(&mut self, command: &'a str) {
        let after = command.get(1..).unwrap_or(command);
        match command.chars().next() {
            Some('\\') => {
                let skip = after.strip_prefix('[').and_then(|rest| rest.split_once(']'));
                let skip = skip.filter(|(size, _)| ["pt", "em", "ex", "mm"].iter().any(|unit| size.ends_with(unit)));
                let is_row = self.environments.last() == Some(&Environment::Cases);
                self.replace(skip.map_or(after, |(_, after)| after), if is_row { " ; " } else { " " });
            }
            // R's short way to begin a function.
            Some('(') if !after.contains("\\)") && !leading_letters(after).is_empty() && after.contains(')') => {
                self.replace(after, "function(")
            }
            Some(',' | ';' | ':' | '!' | ' ' | '(' | ')' | '[' | ']') => self.replace(after, " "),
            Some('{' | '}') => self.replace(after, &command[..1]),
            Some('|') => self.replace(after, "‖"),
            _ => self.replace(command, "\\"),
        }
    }

    /// Whether a wide space sets off a domain or a condition, as a comma would.
    fn is_before_clause(&self, after: &str) -> bool {
        let next = after.split("quad").next().unwrap_or(after);
        let next = &next[..outside(next).find(|(_, c)| ",;&".contains(*c)).map_or(next.len(), |(at, _)| at)];
        let relates = |(at, c): (usize, char)| {
            "<>=∈".contains(c) || (c == '\\' && is_among("le leq ge geq lt gt in", leading_letters(&next[at + 1..])))
        };
        self.kind == Kind::Function && !next.trim_start().starts_with(['+', '=']) && outside(next).any(relates)
    }

    /// `\left` and its kin say which way a bar faces, and `\right.` closes a brace unseen.
    fn sized(&mut self, name: &str, after: &'a str) {
        let (opens, closes) = (name == "left" || name.ends_with('l'), name == "right" || name.ends_with('r'));
        let closes_brace = name == "right" && self.lefts.pop() == Some(true);
        if name == "left" {
            self.lefts.push(after.starts_with("\\{") || after.starts_with("\\lbrace"));
        }
        match after.strip_prefix('|').or(after.strip_prefix("\\|")) {
            Some(rest) if opens || closes => {
                let [left, right] = if after.starts_with('|') { ["⦇", "⦈"] } else { ["⟦", "⟧"] };
                self.replace(rest, if opens { left } else { right });
            }
            _ if let Some(rest) = after.strip_prefix('.') => self.replace(rest, if closes_brace { "}" } else { "" }),
            _ => self.replace(after, ""),
        }
    }

    fn environment(&mut self, command: &str, name: &str, mut after: &'a str) {
        if command == "end" {
            let was_cases = self.environments.pop() == Some(Environment::Cases);
            return self.replace(after, if was_cases { "}" } else { " " });
        }
        if name == "array" {
            after = braced(after).map_or(after, |(_columns, after)| after);
        }
        let follows_brace = self.lefts.last() == Some(&true)
            && self.out.text.trim_end_matches([' ', '{']).len() < self.out.text.trim_end().len();
        let is_cases = is_among(CASES, name) || follows_brace;
        self.environments.push(if is_cases { Environment::Cases } else { Environment::Lines });
        self.replace(after, if is_cases { "{" } else { " " });
    }
}
