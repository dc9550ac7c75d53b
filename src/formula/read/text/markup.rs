//! Takes out the LaTeX that only changes the look, and writes its signs and cases as plain text.

use std::collections::BTreeMap;

use super::scan::{leading_letters, outside};
use super::{Origin, Source};
use crate::formula::Kind;

/// Commands and what they become. Lesson format 1 has those of the first of each pair of tables.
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
    (&["displaystyle", "textstyle", "limits", "mathopen", "mathclose", "rm"], " "),
];
const LATER_SIGNS: &[(&[&str], &str)] = &[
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
    (&["nolimits", "scriptstyle", "nonumber", "notag", "bf", "it", "enspace", "thinspace"], " "),
];

/// Commands whose braced argument is ordinary text.
const FONTS: [&str; 6] = ["operatorname", "mathrm", "text", "mathit", "mathbf", "textrm"];
const LATER_FONTS: [&str; 10] =
    ["boldsymbol", "bm", "vec", "mathbb", "mathsf", "mbox", "hbox", "textit", "textbf", "mathop"];

/// Commands that go with their argument.
const NOTES: [&str; 4] = ["tag", "label", "hspace", "phantom"];

const SIZES: [&str; 8] = ["left", "right", "big", "bigl", "bigr", "bigg", "biggl", "biggr"];

/// The environments whose rows are the pieces of a function.
const CASES: [&str; 4] = ["cases", "dcases", "cases*", "dcases*"];

pub fn strip(folded: &Source, kind: Kind) -> Source {
    let rest = latex_copy(&folded.text);
    let mut stripper = Stripper {
        folded,
        kind,
        rest,
        out: Source::default(),
        replaced: BTreeMap::new(),
        environments: Vec::new(),
        lefts: Vec::new(),
    };
    stripper.open_displays();
    while !stripper.rest.is_empty() {
        stripper.step();
    }
    if folded.is_new() || rest.len() < folded.text.len() {
        stripper.out.note_new();
    }
    stripper.out
}

/// A formula copied from an encyclopaedia's page comes twice: as bare signs, and then as LaTeX.
fn latex_copy(text: &str) -> &str {
    match text.find("{\\displaystyle").map(|at| text.split_at(at)) {
        Some((bare, latex))
            if bare.trim().contains(' ')
                && !bare.contains('\\')
                && bare.trim_end().ends_with(|c: char| c.is_alphanumeric() || ")]|".contains(c))
                && bare.contains('=') == latex.contains('=')
                && !bare.contains(['^', '*'])
                && bare.matches(char::is_numeric).count() == latex.matches(char::is_numeric).count()
                && bare.contains('x') == latex.contains('x')
                && !bare.trim_start().starts_with("min")
                && !bare.trim_start().starts_with("max") =>
        {
            latex
        }
        _ => text,
    }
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
    folded: &'a Source,
    kind: Kind,
    rest: &'a str,
    out: Source,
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

    /// A long formula comes as several displays in a row, which are not factors of a product.
    fn open_displays(&mut self) {
        let mut rest = self.rest;
        while let Some((inside, after)) = braced(rest)
            && ["\\displaystyle", "\\textstyle"].iter().any(|style| inside.trim_start().starts_with(style))
            && !after.trim_start().starts_with(['^', '*', '/'])
        {
            if inside.contains('=') || rest.len() < self.rest.len() {
                self.out.note_new();
            }
            self.drop_braces(inside, " ");
            rest = after;
        }
    }

    fn step(&mut self) {
        let rest = self.rest;
        let (first, after) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
        if let Some(text) = self.replaced.remove(&self.folded.offset(rest)) {
            return self.replace(after, text);
        }
        match (first, self.environments.last()) {
            ("\\", _) => self.command(after),
            // Mathematica's `#^2 &`.
            ("#" | "&", None) if rest.trim_end().ends_with('&') && self.folded.text.contains('#') => {
                self.out.note_new();
                self.replace(after, if first == "#" { "x" } else { "" });
            }
            ("o", Some(Environment::Cases)) if let Some(after) = rest.strip_prefix("o.w.") => {
                self.replace(after, "otherwise")
            }
            ("&", Some(Environment::Cases)) => self.replace(after, " , "),
            ("&", Some(Environment::Lines)) => self.replace(after, " "),
            ("{", _) if let Some(inside) = self.mere_wrapping() => {
                self.out.note_new();
                self.drop_braces(inside, "");
            }
            _ => self.replace(after, first),
        }
    }

    /// The inside of braces that hold only one bracket, one word or one environment: `{\bigl (}`.
    fn mere_wrapping(&self) -> Option<&'a str> {
        let command = self.rest[1..].trim_start().strip_prefix('\\')?;
        let name = leading_letters(command);
        let (inside, _) =
            braced(self.rest).filter(|_| name.starts_with("big") || ["text", "mbox", "begin"].contains(&name))?;
        let argument = inside.trim()[1 + name.len()..].trim();
        let is_mere = match name {
            "begin" => argument.starts_with("{align") && !self.out.text.ends_with(['^', '}']),
            "text" | "mbox" => braced(argument).is_some_and(|(word, after)| word.len() > 1 && after.is_empty()),
            _ => argument.trim_start_matches('\\').chars().count() == 1,
        };
        is_mere.then_some(inside)
    }

    fn command(&mut self, command: &'a str) {
        let name = &command[..command.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len())];
        let after = &command[name.len()..];
        let sign =
            |table: &[(&[&str], &'static str)]| table.iter().find(|(names, _)| names.contains(&name)).map(|row| row.1);
        let is_capital = |at: usize| self.folded.is_capital(&name[at..]);
        if sign(LATER_SIGNS).is_some() || LATER_FONTS.contains(&name) || NOTES.contains(&name) {
            self.out.note_new();
        }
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
            _ if let Some(text) = sign(SIGNS).or(sign(LATER_SIGNS)) => self.replace(after, text),
            _ if SIZES.contains(&name) => self.sized(name, after.trim_start()),
            _ if NOTES.contains(&name) => self.replace(braced(after).map_or(after, |(_, after)| after), " "),
            _ if FONTS.contains(&name) || LATER_FONTS.contains(&name) => {
                let after = after.trim_start_matches('*');
                if let Some((inside, beyond)) = braced(after) {
                    self.drop_braces(inside, if beyond.starts_with(char::is_alphanumeric) { " " } else { "" });
                    if after.starts_with(' ') {
                        self.out.note_new();
                    }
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
            "<>=∈".contains(c)
                || (c == '\\'
                    && ["le", "leq", "ge", "geq", "lt", "gt", "in"].contains(&leading_letters(&next[at + 1..])))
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
        let facing = |left: &'static str, right: &'static str| if opens { left } else { right };
        if let Some(after) = after.strip_prefix('.') {
            self.out.note_new();
            self.replace(after, if closes_brace { "}" } else { "" });
        } else if let Some(after) = after.strip_prefix('|').filter(|_| opens || closes) {
            self.replace(after, facing("⦇", "⦈"));
        } else if let Some(after) = after.strip_prefix("\\|").filter(|_| opens || closes) {
            self.replace(after, facing("⟦", "⟧"));
        } else {
            self.replace(after, "");
        }
    }

    fn environment(&mut self, command: &str, name: &str, mut after: &'a str) {
        self.out.note_new();
        if command == "end" {
            let was_cases = self.environments.pop() == Some(Environment::Cases);
            return self.replace(after, if was_cases { "}" } else { " " });
        }
        if name == "array" {
            after = braced(after).map_or(after, |(_columns, after)| after);
        }
        let follows_brace = self.lefts.last() == Some(&true)
            && self.out.text.trim_end_matches([' ', '{']).len() < self.out.text.trim_end().len();
        let is_cases = CASES.contains(&name) || follows_brace;
        self.environments.push(if is_cases { Environment::Cases } else { Environment::Lines });
        self.replace(after, if is_cases { "{" } else { " " });
    }
}
