//! The one grammar of statements. Their expressions are left as stretches of words.

use std::rc::Rc;

use super::language::{Blocks, Habit, Language};
use super::words::{Class, Stretch, Words};
use crate::formula::FormulaError;

const MOST_STATEMENTS: usize = 200;
const MOST_LEVELS: usize = 20;

/// A statement that begins with one of these only says where names come from, or clears the screen.
const PREAMBLES: [&str; 9] = ["import", "from", "using", "library", "require", "pass", "clc", "clear", "close"];
/// These say nothing of a value, but C's `int` makes it whole.
const DECLARATIONS: [&str; 15] = [
    "public", "private", "const", "let", "var", "local", "export", "static", "inline", "double", "float", "auto",
    "int", "size_t", "unsigned",
];
const ASSIGNING: [&str; 9] = ["=", "<-", "<<-", "+=", "-=", "*=", "/=", "^=", "**="];

/// What has no translation, and why.
const REFUSED: [(&[&str], &str); 3] = [
    (
        &["while", "do", "repeat", "goto"],
        "how often it goes round depends on the values; use a for loop with a fixed count",
    ),
    (&["break", "continue", "next"], "every round of a loop must be gone through; put the rest under an if"),
    (
        &["try", "with", "class", "switch", "match", "raise", "throw", "assert", "yield", "global"],
        "a formula has nothing like it",
    ),
];

pub struct Statement {
    pub action: Action,
    pub place: Stretch,
}

pub enum Action {
    /// `sign` is the index of the `=` or the `+=`. A target is a name, or a name and an index.
    Assign {
        targets: Vec<Stretch>,
        sign: usize,
        value: Stretch,
        is_whole: bool,
    },
    Define(String, Rc<Function>),
    Return(Stretch),
    Evaluate(Stretch),
    /// Returns the library's function of this name, at the argument that is bound to the same name.
    Apply(usize),
    If {
        branches: Vec<(Stretch, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    For {
        head: Stretch,
        body: Vec<Statement>,
    },
}

pub struct Argument {
    /// Several for JavaScript's `([x, y]) =>`.
    pub names: Vec<usize>,
    pub default: Option<Stretch>,
}

pub struct Function {
    pub arguments: Vec<Argument>,
    /// The variable that holds MATLAB's value.
    pub result: Option<String>,
    pub body: Vec<Statement>,
    pub place: Stretch,
}

/// MATLAB's count of the arguments that a call gave.
pub const ARGUMENT_COUNT: &str = "nargin";

impl Function {
    /// Such a function gives its later arguments their default values itself.
    pub fn counts_arguments(&self, words: &Words) -> bool {
        self.place.clone().any(|index| words.text(index) == ARGUMENT_COUNT)
    }

    /// The `sin` of `fminbnd(@sin, 0, 7)`.
    pub fn of_library(name: usize) -> Self {
        let body = vec![Statement { action: Action::Apply(name), place: name..name + 1 }];
        Self {
            arguments: vec![Argument { names: vec![name], default: None }],
            result: None,
            body,
            place: name..name + 1,
        }
    }

    /// One whose variables are the letters that have no value.
    pub fn of_expression(value: Stretch) -> Self {
        let body = vec![Statement { action: Action::Return(value.clone()), place: value.clone() }];
        Self { arguments: Vec::new(), result: None, body, place: value }
    }
}

impl Statement {
    pub fn may_return(&self) -> bool {
        match &self.action {
            Action::Return(_) => true,
            Action::If { branches, otherwise } => {
                branches.iter().flat_map(|(_, body)| body).chain(otherwise).any(Self::may_return)
            }
            Action::For { body, .. } => body.iter().any(Self::may_return),
            _ => false,
        }
    }
}

type Parsed<T> = Result<T, FormulaError>;

pub struct Parser<'a> {
    words: &'a Words,
    language: &'a Language,
    next: usize,
    end: usize,
    count: usize,
    level: usize,
}

impl<'a> Parser<'a> {
    pub fn new(words: &'a Words, language: &'a Language, stretch: Stretch) -> Self {
        Self { words, language, next: stretch.start, end: stretch.end, count: 0, level: 0 }
    }

    fn peek(&self) -> &'a str {
        if self.next < self.end { self.words.text(self.next) } else { "" }
    }

    fn eat(&mut self, wanted: &[&str]) -> bool {
        let is_seen = wanted.contains(&self.peek());
        self.next += usize::from(is_seen);
        is_seen
    }

    fn skip_ends(&mut self) {
        while self.eat(&["\n", ";"]) || (self.language.has(Habit::RoundIndices) && self.eat(&[","])) {}
    }

    /// Steps over the rest of a simple statement, or up to one of `stops`.
    fn rest(&mut self, stops: &[&str]) -> Stretch {
        let is_end = |index: &usize| match self.words.text(*index) {
            "\n" => {
                // In C and JavaScript a line may begin with the sign that joins it on.
                !(self.language.has(Habit::SignedRemainder)
                    && ["+", "-", "*", "/", "?", ":"].contains(&self.words.text(index + 1)))
            }
            ";" => true,
            "end" | "else" | "elseif" if self.language.blocks == Blocks::Ended => true,
            word => stops.contains(&word),
        };
        let end = self.words.outside(self.next..self.end).find(is_end).unwrap_or(self.end);
        std::mem::replace(&mut self.next, end)..end
    }

    pub fn all(&mut self) -> Parsed<Vec<Statement>> {
        let block = self.statements(&|_| false)?;
        if self.next < self.end {
            self.words.refuse(self.next..self.next, "this closes nothing; remove it")
        } else {
            Ok(block)
        }
    }

    fn statements(&mut self, is_over: &dyn Fn(&Self) -> bool) -> Parsed<Vec<Statement>> {
        let mut block: Vec<Statement> = Vec::new();
        self.skip_ends();
        while self.next < self.end
            && !is_over(self)
            && !["end", "endfunction", "endif", "endfor", "else", "elif", "elseif"].contains(&self.peek())
        {
            self.statement(&mut block)?;
            self.skip_ends();
        }
        Ok(block)
    }

    /// What a head governs. `opener` is the head's first word.
    fn block(&mut self, opener: usize) -> Parsed<Vec<Statement>> {
        self.level += 1;
        if self.level > MOST_LEVELS {
            return self.words.refuse(opener..opener, "blocks are nested too deeply; the limit is 20 levels");
        }
        let block = match self.language.blocks {
            Blocks::Ended => self.statements(&|_| false)?,
            Blocks::Indented => {
                let (indent, line) = (self.words[opener].indent, self.words.find(self.next..self.end, &["\n"]));
                self.statements(&|parser| {
                    line.is_some_and(|end| parser.next > end) && parser.words[parser.next].indent <= indent
                })?
            }
            Blocks::Braced => {
                while self.eat(&["\n"]) {}
                let mut block: Vec<Statement> = Vec::new();
                if let Some(inside) = self.words.within("{", self.next) {
                    let outer = std::mem::replace(&mut self.end, inside.end);
                    self.next = inside.start;
                    block = self.all()?;
                    (self.next, self.end) = (inside.end + 1, outer);
                } else {
                    self.statement(&mut block)?;
                }
                block
            }
        };
        self.level -= 1;
        Ok(block)
    }

    fn close(&mut self) {
        if self.language.blocks == Blocks::Ended {
            self.eat(&["end", "endfunction", "endif", "endfor"]);
        }
    }

    /// The condition of an `if`, or what a `for` goes through.
    fn head(&mut self) -> Parsed<Stretch> {
        match (self.language.blocks, self.words.within("(", self.next)) {
            (Blocks::Braced, Some(inside)) => {
                self.next = inside.end + 1;
                Ok(inside)
            }
            (Blocks::Braced, None) => self.words.refuse(self.next..self.next, "brackets must follow here"),
            (Blocks::Indented, _) => {
                let head = self.rest(&[":"]);
                self.eat(&[":"]);
                Ok(head)
            }
            (Blocks::Ended, _) => Ok(self.rest(if self.language.has(Habit::RoundIndices) { &[","] } else { &[] })),
        }
    }

    fn statement(&mut self, block: &mut Vec<Statement>) -> Parsed<()> {
        let (start, words) = (self.next, self.words);
        self.count += 1;
        if self.count > MOST_STATEMENTS {
            return words.refuse(start..start, "there are too many statements; the limit is 200");
        }
        let mut is_whole = false;
        while DECLARATIONS.contains(&self.peek()) && (words.is_name(self.next + 1) || words.text(self.next + 1) == "[")
        {
            is_whole |= ["int", "size_t", "unsigned"].contains(&self.peek());
            self.next += 1;
        }
        let (first, is_declared) = (self.peek(), self.next > start);
        let is_word = !ASSIGNING.contains(&words.text(self.next + 1));
        let action = match first {
            _ if is_word && let Some((_, why)) = REFUSED.iter().find(|(list, _)| list.contains(&first)) => {
                return words.refuse(self.next..self.next, format!("\"{first}\" cannot be translated: {why}"));
            }
            _ if is_word && PREAMBLES.contains(&first) => {
                self.rest(&[]);
                return Ok(());
            }
            "if" => self.branches()?,
            "for" => {
                self.next += 1;
                let (head, body) = (self.head()?, self.block(start)?);
                self.close();
                Action::For { head, body }
            }
            "return" => {
                self.next += 1;
                Action::Return(self.rest(if self.language.blocks == Blocks::Braced { &["else"] } else { &[] }))
            }
            "def" | "function" if words.text(self.next + 1) != "(" => {
                self.next += 1;
                self.definition(start)?
            }
            _ if is_declared && words.text(self.next + 1) == "(" => self.definition(start)?,
            _ => return self.simple(start, is_declared, is_whole, block),
        };
        block.push(Statement { action, place: start..self.next });
        Ok(())
    }

    fn branches(&mut self) -> Parsed<Action> {
        let (opener, mut branches, mut otherwise) = (self.next, Vec::new(), Vec::new());
        loop {
            self.next += 1;
            branches.push((self.head()?, self.block(opener)?));
            let before = self.next;
            self.skip_ends();
            let is_own = self.language.blocks != Blocks::Indented
                || self.words.get(self.next).is_some_and(|word| word.indent == self.words[opener].indent);
            match self.peek() {
                "elif" | "elseif" if is_own => continue,
                "else" if is_own => {
                    self.next += 1;
                    self.eat(&[":"]);
                    otherwise = self.block(opener)?;
                }
                _ if self.language.blocks == Blocks::Braced => self.next = before,
                _ => {}
            }
            self.close();
            return Ok(Action::If { branches, otherwise });
        }
    }

    /// From the name of `def f(x):`, `double f(double x) {` or `function y = f(x)`.
    fn definition(&mut self, start: usize) -> Parsed<Action> {
        let words = self.words;
        let mut result: Option<String> = None;
        if words.text(words.after(self.next)) == "=" {
            let first = words.inside(self.next).map_or(self.next, |results| results.start);
            (result, self.next) = (Some(words.text(first).to_owned()), words.after(self.next) + 1);
        }
        let (name, Some(list)) = (self.peek().to_owned(), words.within("(", self.next + 1)) else {
            return words.refuse(start..self.next + 1, "a function needs a name and its arguments, as in f(x)");
        };
        self.next = list.end + 1;
        // The type of its value.
        if ["->", "::", ":"].contains(&self.peek()) {
            self.rest(if self.language.blocks == Blocks::Indented { &[":"] } else { &["{"] });
            self.eat(&[":"]);
        }
        let body = self.block(start)?;
        self.close();
        Ok(Action::Define(name, self.function(list, result, body, start)?))
    }

    fn function(
        &self,
        list: Stretch,
        result: Option<String>,
        body: Vec<Statement>,
        start: usize,
    ) -> Parsed<Rc<Function>> {
        let words = self.words;
        let argument = |item: Stretch| {
            let sign = words.find(item.clone(), &["="]);
            let typed = item.start..words.find(item.clone(), &[":", "::", "="]).unwrap_or(item.end);
            let last = words.outside(typed.clone()).filter(|index| words.is_name(*index)).last();
            let names = match (last, words.inside(typed.start)) {
                (Some(name), _) if !["*", "**", "..."].contains(&words.text(typed.start)) => vec![name],
                (None, Some(inside)) => words.items(inside).into_iter().map(|name| name.start).collect(),
                _ => return words.refuse(item, "this argument needs a name of its own"),
            };
            Ok(Argument { names, default: sign.map(|sign| sign + 1..item.end) })
        };
        let arguments = words.items(list).into_iter().map(argument).collect::<Parsed<Vec<Argument>>>()?;
        Ok(Rc::new(Function { arguments, result, body, place: start..self.next }))
    }

    /// A function with no name, if one begins here: `lambda x:`, `@(x)`, `function(x)`, `x ->` or `(x) =>`.
    pub fn lambda(&mut self) -> Parsed<Option<Rc<Function>>> {
        let (start, words) = (self.next, self.words);
        let (list, body) = match self.peek() {
            "lambda" if let Some(colon) = words.find(start..self.end, &[":"]) => (start + 1..colon, colon + 1),
            "@" | "function" if let Some(list) = words.within("(", start + 1) => (list.clone(), list.end + 1),
            _ if ["->", "=>"].contains(&words.text(words.after(start))) => {
                (words.inside(start).unwrap_or(start..start + 1), words.after(start) + 1)
            }
            _ => return Ok(None),
        };
        self.next = body;
        let is_block = self.language.blocks == Blocks::Braced
            && (self.language.has(Habit::LikeR) || ["{", "\n"].contains(&self.peek()));
        let body = if is_block { self.block(start)? } else { vec![self.value()] };
        self.function(list, None, body, start).map(Some)
    }

    fn value(&mut self) -> Statement {
        let value = self.rest(&[]);
        Statement { action: Action::Return(value.clone()), place: value }
    }

    /// Assignments, or an expression.
    fn simple(&mut self, start: usize, is_declared: bool, is_whole: bool, block: &mut Vec<Statement>) -> Parsed<()> {
        let (words, first) = (self.words, self.next);
        let is_listed = is_declared || self.language.has(Habit::RoundIndices);
        let mut stops: Vec<&str> = if is_listed { vec![","] } else { Vec::new() };
        stops.extend((self.language.blocks == Blocks::Braced && self.level > 0).then_some("else"));
        let whole = self.rest(&stops);
        let sign = if self.language.has(Habit::Spreadsheet) { None } else { words.find(whole.clone(), &ASSIGNING) };
        let action = match sign {
            _ if whole.is_empty() => return words.refuse(whole, "this cannot begin a statement"),
            // A description in quotes, or a name that is only declared.
            None if (whole.len() == 1 && words[first].class == Class::Quoted) || is_declared => None,
            None => Some(Action::Evaluate(whole.clone())),
            // `f(x) = x^2`.
            Some(sign)
                if !self.language.has(Habit::RoundIndices)
                    && let Some(list) = words.within("(", first + 1)
                    && list.end + 1 == sign =>
            {
                self.next = sign + 1;
                let body = vec![self.value()];
                Some(Action::Define(words.text(first).to_owned(), self.function(list, None, body, start)?))
            }
            Some(sign) => {
                self.next = sign + 1;
                if let Some(function) = self.lambda()? {
                    Some(Action::Define(words.text(first).to_owned(), function))
                } else {
                    // R's `y <- if (c) a else b` keeps its else.
                    let value = self.rest(if words.text(sign + 1) == "if" { &[] } else { &stops });
                    let named = first..words.find(first..sign, &[":", "::"]).unwrap_or(sign);
                    Some(Action::Assign { targets: words.items(words.unwrapped(named)), sign, value, is_whole })
                }
            }
        };
        block.extend(action.map(|action| Statement { action, place: start..self.next }));
        if is_declared && self.eat(&[","]) {
            self.count += 1;
            if self.count > MOST_STATEMENTS {
                return words.refuse(start..start, "there are too many statements; the limit is 200");
            }
            return self.simple(self.next, true, is_whole, block);
        }
        Ok(())
    }
}
