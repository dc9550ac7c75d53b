//! Splits code into words, and drops its comments, prompts and broken lines.

use std::ops::{Deref, Range};

use super::language::{Blocks, Habit, Language};
use crate::formula::{FormulaError, MAX_NESTING};

/// The longest that fits is taken.
const SIGNS: [&str; 33] = [
    "===", "!==", "**=", "<<-", "%*%", "%/%", "...", "**", "==", "!=", "~=", "<=", ">=", "&&", "||", "+=", "-=", "*=",
    "/=", "^=", "++", "--", "->", "=>", "<-", "::", "//", "%%", ".*", "./", ".^", ".+", ".-",
];

/// A line that ends in one of these goes on.
const UNFINISHED: [&str; 17] =
    ["+", "-", "*", "/", "^", "**", ".*", "./", ".^", ".+", ".-", ",", "=", "<-", "->", "=>", "?"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// With its modules, as in `np.linalg.norm`.
    Name,
    Number,
    Sign,
    Quoted,
    EndOfLine,
}

pub struct Word {
    pub class: Class,
    pub text: String,
    pub span: Range<usize>,
    /// Of the line that it is on.
    pub indent: usize,
    /// For an opening bracket, the index of the one that closes it.
    partner: Option<usize>,
}

/// Some words in a row, by their indices.
pub type Stretch = Range<usize>;

pub struct Words(Vec<Word>);

impl Deref for Words {
    type Target = [Word];

    fn deref(&self) -> &[Word] {
        &self.0
    }
}

struct Splitter<'a> {
    typed: &'a [char],
    language: &'a Language,
    at: usize,
    indent: usize,
    words: Vec<Word>,
    open: Vec<usize>,
}

impl Splitter<'_> {
    fn sees(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(offset, c)| self.typed.get(self.at + offset) == Some(&c))
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.typed[self.at..].iter().take_while(|c| wanted(**c)).count();
    }

    fn skip_past(&mut self, end: &str) {
        while self.at < self.typed.len() && !self.sees(end) {
            self.at += 1;
        }
        self.at = self.typed.len().min(self.at + end.len());
    }

    fn is_at(&self, offset: usize, wanted: fn(&char) -> bool) -> bool {
        self.typed.get(self.at + offset).is_some_and(wanted)
    }

    fn push(&mut self, class: Class, start: usize) {
        let text: String = self.typed[start..self.at].iter().collect();
        self.words.push(Word { class, text, span: start..self.at, indent: self.indent, partner: None });
    }

    /// Steps over an interpreter's prompt or a Markdown fence, and measures the indentation.
    fn begin_line(&mut self) {
        if self.sees("```") || self.sees("#include") {
            self.skip_while(|c| c != '\n');
        }
        let prompts = [">>> ", "... ", ">> ", "> ", "julia> "];
        self.at += prompts.iter().find(|prompt| self.sees(prompt)).map_or(0, |prompt| prompt.len());
        let start = self.at;
        self.skip_while(|c| c != '\n' && c.is_whitespace());
        self.indent = self.typed[start..self.at].iter().map(|c| if *c == '\t' { 8 } else { 1 }).sum();
    }

    fn end_line(&mut self) {
        self.at += 1;
        let innermost = self.open.last().map(|open| self.words[*open].text.as_str());
        let is_block = innermost.is_none_or(|bracket| bracket == "{" && self.language.blocks == Blocks::Braced);
        let goes_on = self.words.last().is_none_or(|last| UNFINISHED.contains(&last.text.as_str()));
        let (start, indent) = (self.at - 1, self.indent);
        // Between MATLAB's square brackets it ends a row.
        if (is_block || (innermost == Some("[") && self.language.has(Habit::RoundIndices))) && !goes_on {
            self.push(Class::EndOfLine, start);
        }
        self.begin_line();
        if !is_block || (goes_on && !self.words.is_empty()) {
            self.indent = indent;
        }
    }

    fn name(&mut self) {
        let is_part = |c: char| c.is_alphanumeric() || "_$".contains(c);
        self.skip_while(is_part);
        while (self.sees(".") && self.is_at(1, |c| c.is_alphabetic()))
            || self.typed[..self.at].ends_with(&['s', 't', 'd']) && self.sees("::")
        {
            self.at += if self.sees(".") { 1 } else { 2 };
            self.skip_while(is_part);
        }
    }

    fn number(&mut self) {
        self.skip_while(|c| c.is_ascii_digit());
        // A spreadsheet with semicolons between arguments has decimal commas.
        let has_comma = self.sees(",") && self.is_at(1, char::is_ascii_digit) && self.language.has(Habit::Spreadsheet);
        let is_decimal = has_comma && (self.open.is_empty() || self.typed.contains(&';'));
        if (self.sees(".") && !self.is_at(1, |c| "*/^.".contains(*c))) || is_decimal {
            self.at += 1;
            self.skip_while(|c| c.is_ascii_digit());
        }
        let digit = if self.is_at(1, |c| "+-".contains(*c)) { 2 } else { 1 };
        if self.is_at(0, |c| "eE".contains(*c)) && self.is_at(digit, char::is_ascii_digit) {
            self.at += digit;
            self.skip_while(|c| c.is_ascii_digit());
        }
    }

    fn bracket(&mut self, c: char) -> Result<(), FormulaError> {
        let (index, span) = (self.words.len() - 1, self.at - 1..self.at);
        if "([{".contains(c) {
            self.open.push(index);
        } else if let Some(open) = self.open.pop() {
            self.words[open].partner = Some(index);
        } else {
            return Err(FormulaError::new(span, "this bracket closes nothing; remove it, or open it earlier"));
        }
        if self.open.len() > MAX_NESTING / 2 {
            return Err(FormulaError::new(span, "the code is nested too deeply; the limit is 100 levels"));
        }
        Ok(())
    }

    fn step(&mut self) -> Result<(), FormulaError> {
        let (start, c, language) = (self.at, self.typed[self.at], self.language);
        let follows_operand = self.words.last().is_some_and(|last| last.span.end == start && last.ends_operand());
        match c {
            '\n' => self.end_line(),
            _ if c.is_whitespace() => self.at += 1,
            _ if self.sees(language.comment) => self.skip_while(|c| c != '\n'),
            '/' if self.sees("/*") => self.skip_past("*/"),
            '\\' | '.' if self.sees("\\\n") || (self.sees("...") && language.has(Habit::RoundIndices)) => {
                self.skip_past("\n")
            }
            '"' | '\'' if !follows_operand || c == '"' => {
                let triple = c.to_string().repeat(3);
                let quote = if self.sees(&triple) { triple } else { c.to_string() };
                self.at += quote.len();
                self.skip_past(&quote);
                self.push(Class::Quoted, start);
            }
            _ if c.is_ascii_digit() || (c == '.' && self.is_at(1, char::is_ascii_digit)) => {
                self.number();
                self.push(Class::Number, start);
                // C's `2.0f` and R's `2L`.
                if language.blocks == Blocks::Braced
                    && self.is_at(0, |c| "fL".contains(*c))
                    && !self.is_at(1, |c| c.is_alphanumeric())
                {
                    self.at += 1;
                }
            }
            _ if c.is_alphabetic() || "_$".contains(c) => {
                self.name();
                self.push(Class::Name, start);
            }
            // Julia's `sin.(x)` is `sin(x)` of each entry, as every function is here.
            '.' if self.sees(".(") => self.at += 1,
            _ => {
                let is_own = |sign: &&&str| **sign != "<-" || language.has(Habit::LikeR);
                self.at += SIGNS.iter().filter(is_own).find(|sign| self.sees(sign)).map_or(1, |sign| sign.len());
                self.push(Class::Sign, start);
                if "([{)]}".contains(c) {
                    self.bracket(c)?;
                }
            }
        }
        Ok(())
    }
}

impl Word {
    pub fn ends_operand(&self) -> bool {
        matches!(self.class, Class::Name | Class::Number) || [")", "]", "}", "'"].contains(&self.text.as_str())
    }
}

impl Words {
    pub fn of(typed: &[char], language: &Language) -> Result<Self, FormulaError> {
        let mut splitter = Splitter { typed, language, at: 0, indent: 0, words: Vec::new(), open: Vec::new() };
        splitter.begin_line();
        while splitter.at < typed.len() {
            splitter.step()?;
        }
        match splitter.open.last() {
            Some(open) => Err(FormulaError::new(splitter.words[*open].span.clone(), "this bracket is not closed")),
            None => Ok(Self(splitter.words)),
        }
    }

    /// Empty beyond the end.
    pub fn text(&self, index: usize) -> &str {
        self.get(index).map_or("", |word| &word.text)
    }

    pub fn is_name(&self, index: usize) -> bool {
        self.get(index).is_some_and(|word| word.class == Class::Name)
    }

    /// What is inside the bracket that opens at `index`.
    pub fn inside(&self, index: usize) -> Option<Stretch> {
        self.get(index)?.partner.map(|close| index + 1..close)
    }

    /// What is inside, if the bracket at `index` is of this kind.
    pub fn within(&self, bracket: &str, index: usize) -> Option<Stretch> {
        if self.text(index) == bracket { self.inside(index) } else { None }
    }

    /// The index after this word, or after the brackets that it opens.
    pub fn after(&self, index: usize) -> usize {
        self.inside(index).map_or(index, |inside| inside.end) + 1
    }

    /// The indices of those that are outside brackets, and of the opening brackets.
    pub fn outside(&self, stretch: Stretch) -> impl Iterator<Item = usize> {
        let all = std::iter::successors(Some(stretch.start), |index| Some(self.after(*index)));
        all.take_while(move |index| *index < stretch.end)
    }

    pub fn find(&self, stretch: Stretch, wanted: &[&str]) -> Option<usize> {
        self.outside(stretch).find(|index| wanted.contains(&self.text(*index)))
    }

    /// The stretches between these words, empty ones too.
    pub fn split(&self, stretch: Stretch, at: &[&str]) -> Vec<Stretch> {
        let cuts = self.outside(stretch.clone()).filter(|index| at.contains(&self.text(*index)));
        let mut start = stretch.start;
        cuts.chain([stretch.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// The arguments of a call, or the entries of a list.
    pub fn items(&self, stretch: Stretch) -> Vec<Stretch> {
        self.split(stretch, &[",", ";"]).into_iter().filter(|item| !item.is_empty()).collect()
    }

    /// Without brackets round all of it.
    pub fn unwrapped(&self, stretch: Stretch) -> Stretch {
        self.inside(stretch.start).filter(|inside| inside.end + 1 == stretch.end).unwrap_or(stretch)
    }

    /// Where it was typed. An empty stretch has the place of the word after it, or else of the last.
    pub fn span(&self, stretch: Stretch) -> Range<usize> {
        let span = |index: usize| self.get(index).or(self.last()).map_or(0..0, |word| word.span.clone());
        span(stretch.start).start..span(stretch.end.max(stretch.start + 1) - 1).end
    }

    pub fn refuse<T>(&self, place: Stretch, message: impl Into<String>) -> Result<T, FormulaError> {
        Err(FormulaError::new(self.span(place), message))
    }
}
