//! Which format of lesson files a text needs: the one table of what each format added to formulas.

use super::grammar::Shorthand;
use super::letters::Roles;
use super::lexicon::Lexicon;
use super::outline::{Form, Head, Outline, Statement};
use super::problem::PosedProblem;
use super::scan::{is_among, leading_letters};
use super::source::{SourceText, characters, markup};
use super::token::{Bracket, Dialect, Symbol, Token, Tokens, is_keyword};
use crate::formula::axes::Axes;
use crate::formula::composites;
use crate::formula::names::STANDARD_LETTERS;
use crate::formula::tree::Node;
use Feature::*;

/// Each feature with the first format that has it, oldest first. An older format refuses it, or reads it
/// in another way.
const ADDED: &[(u8, Feature)] = &[
    (2, Characters("ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛᴺᴰᶿ∥∨≡")),
    (2, InSource(|source| source.typed.windows(2).any(|pair| characters::is_raised_again(pair[0], pair[1])))),
    // Markup.
    (2, Commands("ne neq in to mapsto rightarrow longmapsto coloneqq equiv triangleq colon infty forall sum prod")),
    (2, Commands("dots ldots cdots dotsc lbrace rbrace lbrack rbrack begin end tag label hspace phantom")),
    (2, Commands("nolimits scriptstyle nonumber notag bf it enspace thinspace")),
    (2, Commands("boldsymbol bm vec mathbb mathsf mbox hbox textit textbf mathop")),
    (2, InMarkup(has_spaced_font_or_unseen_bracket)),
    (2, InMarkup(markup::has_slots)),
    (2, InMarkup(has_mere_wrapping)),
    (2, InMarkup(|text| markup::latex_copy(text) != text)),
    (2, InMarkup(|text| markup::displays(text).enumerate().any(|(index, inside)| index > 0 || inside.contains('=')))),
    // What is said about the expression.
    (2, InOutline(|outline| outline.sense.is_some() || outline.has_clauses)),
    (2, InHead(|head| matches!(head.form, Form::Prefix | Form::Block | Form::Arrow))),
    (2, InHead(|head| matches!(head.form, Form::Def(result) if !result.is_empty()))),
    (2, InHead(|head| matches!(head.form, Form::Equation(left) if left.contains(['[', '.', ';'])))),
    (2, InHead(|head| head.arguments().is_some_and(|names| names != head.listed()))),
    // Signs and words.
    (2, Spellings("... .. .+ .- .( %% -> === == !== != <> ! ∑ ∏ ∞ ∈ ? : ||")),
    (2, Spellings("erf erfc gamma tgamma factorial sinc sind cosd tand coth csch exp2 surd cuberoot")),
    (2, InExpression(|read| !read.tokens.skipped.is_empty())),
    (2, AtToken(|_, token| !token.symbol.is_letter() && is_keyword(token.bare()))),
    (2, AtToken(|_, token| matches!(token.symbol, Symbol::Dimension | Symbol::Slice(_)))),
    (2, AtToken(is_numbered_function)),
    (2, AtToken(is_unlisted_letter)),
    (2, AtToken(is_index_from_one)),
    // Grammar.
    (2, InExpression(|read| read.shorthand.has_listed_vector || read.shorthand.has_bracketed_condition)),
    (2, InExpression(|read| has_order_of_norm(&read.tokens) || has_base_first(&read.tokens))),
    (2, InTree(|node| matches!(node, Node::Element { .. } | Node::Series(_) | Node::Pieces(_)))),
    (2, InTree(is_atan_of_two)),
    // Letters.
    (2, InProblem(|problem, _| !problem.definitions.is_empty())),
    (2, InProblem(|problem, roles| matches!(&roles.axes, Axes::Own(keys) if *keys != problem.arguments))),
    (2, InProblem(|_, roles| matches!(&roles.axes, Axes::Own(keys) if keys.iter().any(|key| key.contains('_'))))),
    // Whole problems. Pasted code is of this format too.
    (3, InProblem(|problem, _| problem.is_constrained())),
    (3, InSource(|source| source.has_turned_brackets)),
    (3, Words("positive negative inside outside along provided satisfying constraint subjected")),
    (3, InOutline(|outline| outline.statements.iter().any(names_first_entry))),
    (3, AtToken(is_composite)),
    (3, AtLaterStatement(ends_with_bare_line_break)),
];

/// The format of constraints, and of whatever `code` translates.
pub const OF_WHOLE_PROBLEMS: u8 = 3;

/// Something to look for in the output of one stage. Lists are parted by spaces.
enum Feature {
    Characters(&'static str),
    /// Anywhere in the text.
    Words(&'static str),
    /// Of LaTeX.
    Commands(&'static str),
    /// Of tokens other than letters.
    Spellings(&'static str),
    InSource(fn(&SourceText) -> bool),
    InMarkup(fn(&str) -> bool),
    /// Given the text before each assignment and range.
    AtLaterStatement(fn(&SourceText, &str) -> bool),
    InOutline(fn(&Outline<'_>) -> bool),
    InHead(fn(&Head<'_>) -> bool),
    InExpression(fn(&Expression<'_>) -> bool),
    AtToken(fn(&Outputs<'_>, &Token<'_>) -> bool),
    InTree(fn(&Node) -> bool),
    InProblem(fn(&PosedProblem, &Roles) -> bool),
}

pub struct Expression<'a> {
    pub tokens: Tokens<'a>,
    pub shorthand: Shorthand,
}

/// What the stages made of one text.
pub struct Outputs<'a> {
    pub source: &'a SourceText,
    pub outline: &'a Outline<'a>,
    pub lexicon: &'a Lexicon,
    pub expressions: &'a [Expression<'a>],
    pub problem: &'a PosedProblem,
    pub roles: &'a Roles,
}

impl Outputs<'_> {
    pub fn oldest_format(&self) -> u8 {
        let needed = ADDED.iter().rev().find(|(_, feature)| self.has(feature));
        needed.map_or(1, |(format, _)| *format)
    }

    fn has(&self, feature: &Feature) -> bool {
        let mut tokens = self.expressions.iter().flat_map(|read| read.tokens.iter());
        match feature {
            Characters(list) => self.source.typed.iter().any(|c| !c.is_ascii() && list.contains(*c)),
            Words(list) => list.split(' ').any(|word| self.source.text.contains(word)),
            Commands(list) => markup::commands(&self.source.marked_up).any(|(name, _)| is_among(list, name)),
            Spellings(list) => tokens
                .any(|token| !token.symbol.is_letter() && list.contains(token.bare()) && is_among(list, token.bare())),
            InSource(test) => test(self.source),
            InMarkup(test) => test(&self.source.marked_up),
            AtLaterStatement(test) => self.outline.statements.iter().any(|statement| match statement {
                Statement::Assignment(assignment) => test(self.source, self.source.before(assignment.name)),
                Statement::Range(range) => [range.lo, range.variable]
                    .into_iter()
                    .flatten()
                    .any(|part| test(self.source, self.source.before(part))),
                _ => false,
            }),
            InOutline(test) => test(self.outline),
            InHead(test) => self.outline.heads.iter().any(test),
            InExpression(test) => self.expressions.iter().any(test),
            AtToken(test) => tokens.any(|token| test(self, token)),
            InTree(test) => self.problem.tree.has(*test),
            InProblem(test) => test(self.problem, self.roles),
        }
    }
}

/// `\text {a}` or `\right.`.
fn has_spaced_font_or_unseen_bracket(text: &str) -> bool {
    markup::commands(text).any(|(name, after)| {
        let after_star = after.trim_start_matches('*');
        (is_among(markup::FONTS, name) && after_star.starts_with(' ') && after_star.trim_start().starts_with('{'))
            || (is_among(markup::SIZES, name) && after.trim_start().starts_with('.'))
    })
}

/// `{\bigl (}`, unless the braces are those of a font.
fn has_mere_wrapping(text: &str) -> bool {
    text.match_indices('{').map(|(at, _)| text.split_at(at)).any(|(before, rest)| {
        let is_of_font = || before.rsplit_once('\\').is_some_and(|(_, name)| is_among(markup::FONTS, name));
        markup::mere_wrapping(before, rest).is_some() && !before.ends_with('\\') && !is_of_font()
    })
}

/// `log3(x)`, or the `log10|x|` that format 1 reads as a product.
fn is_numbered_function(outputs: &Outputs<'_>, token: &Token<'_>) -> bool {
    let Symbol::Function(function, _) = token.symbol else { return false };
    let has_number = token.text.ends_with(|c: char| !c.is_alphabetic());
    has_number && (function.name == "log" || outputs.source.after(token.text).starts_with(['[', '|', '‖', '√']))
}

/// Any letter but x, y, z, w and h, unless a head spells it so.
fn is_unlisted_letter(outputs: &Outputs<'_>, token: &Token<'_>) -> bool {
    let word = leading_letters(token.bare());
    token.symbol.is_letter()
        && !(STANDARD_LETTERS.contains(&word) || word == "h")
        && outputs.lexicon.declared().all(|name| leading_letters(&name.to_lowercase()) != word)
}

/// `x[1]` or `v(1)` for the first variable. Format 1 has only `x[0]` and `x(1)`.
fn is_index_from_one(Outputs { lexicon, .. }: &Outputs<'_>, token: &Token<'_>) -> bool {
    let has = |bracket: &str| token.symbol.is_letter() && token.text.contains(bracket);
    has("[[") || (has("[") && !lexicon.counts_from_zero) || (has("(") && lexicon.vector != "x")
}

/// `‖x‖_1`.
fn has_order_of_norm(tokens: &Tokens<'_>) -> bool {
    let is_bar = |symbol| matches!(symbol, Symbol::Bar | Symbol::DoubleBar | Symbol::Close(Bracket::Norm));
    tokens.windows(3).any(|three| is_bar(three[0].symbol) && three[1].symbol == Symbol::Subscript)
}

/// Mathematica's `Log[2, x]`.
fn has_base_first(tokens: &Tokens<'_>) -> bool {
    (0..tokens.len()).any(|index| {
        matches!(tokens[index].symbol, Symbol::Function(_, Dialect::Mathematica))
            && tokens.inside(index + 1).is_some_and(|inside| tokens.items(inside).len() == 2)
    })
}

/// `x1 = x(1)`.
fn names_first_entry(statement: &Statement<'_>) -> bool {
    matches!(statement, Statement::Assignment(one) if one.value.ends_with("(1)") || one.value.ends_with("[0]"))
}

fn is_composite(_: &Outputs<'_>, token: &Token<'_>) -> bool {
    matches!(token.symbol, Symbol::Function(function, _) if composites::named(function.name).is_some())
}

/// With no comma or semicolon before it.
fn ends_with_bare_line_break(source: &SourceText, text: &str) -> bool {
    let words = text.trim_end();
    (words.len()..text.len()).any(|at| source.is_line_break(&text[at..])) && !words.ends_with([',', ';'])
}

fn is_atan_of_two(node: &Node) -> bool {
    matches!(node, Node::Call { function, arguments } if function.name == "atan" && arguments.len() == 2)
}
