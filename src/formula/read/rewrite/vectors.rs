//! Letters with subscripts, and x as all the variables at once: `x_i`, `sum(x.^2)`, `‖x‖`.

use std::ops::Range;

use super::series::Counter;
use super::{Rewriter, Text};
use crate::formula::FormulaError;
use crate::formula::letters::USUAL_DIMENSION;
use crate::formula::names::STANDARD_LETTERS;
use crate::formula::read::lexer::{Bracket, NameId, Slice, Symbol};
use crate::formula::tree::{Fold, Letter};

/// What is known of how the formula uses its vector's letter.
#[derive(Default)]
pub(super) struct Vectors {
    /// Whether the letter is one number, so that its norm is its size.
    is_scalar: bool,
    /// Inside `sum(…)` or a norm, the letter stands for each variable in turn.
    is_elementwise: bool,
    /// How many variables its slices there leave out; `None` until it appears.
    left_out: Option<usize>,
    /// The one variable that it stands for, while a norm is written out.
    fixed: Option<usize>,
    pub has_norm: bool,
    has_bare_letter: bool,
}

impl Vectors {
    pub fn scalar() -> Self {
        Self { is_scalar: true, ..Self::default() }
    }
}

impl Rewriter<'_> {
    /// Whether the `‖x‖` just read as a norm was only `|x|`, since x is one number.
    pub(super) fn took_sizes_for_norms(&self) -> bool {
        let keys = || self.lexicon.names().iter().map(|name| name.key.as_str());
        let has_other_letter = keys().any(|key| STANDARD_LETTERS.contains(&key) && key != self.lexicon.vector);
        let asks_for_vector = keys().any(|key| key.starts_with(&format!("{}_", self.lexicon.vector)))
            || self
                .tokens
                .iter()
                .any(|token| token.symbol.is_series() || matches!(token.symbol, Symbol::Norm | Symbol::Subscript));
        let is_single = !asks_for_vector && self.n.is_none_or(|n| n == 1);
        self.vectors.has_norm && (self.vectors.has_bare_letter || has_other_letter || is_single)
    }

    pub(super) fn dimension(&mut self) -> String {
        self.mention(Letter::DIMENSION, self.span(self.next.saturating_sub(1)))
    }

    /// An index that the formula does not use for anything else.
    fn spare_index(&self) -> &'static str {
        let is_free = |key: &&str| self.lexicon.names().iter().all(|name| name.key != *key);
        ["i", "j", "k", "l", "m"].into_iter().find(is_free).unwrap_or("ι")
    }

    pub(super) fn letter(&mut self, name: NameId) -> Text {
        let (key, span) = (self.lexicon.key(name), self.span(self.next - 1));
        let letter = self.mention(key, span.clone());
        // LaTeX lets the exponent come first: `x^2_i`.
        let exponent_end = self.partners.get(self.next + 1).map(|close| close.unwrap_or(0).max(self.next + 1) + 1);
        if let Some(end) = exponent_end
            .filter(|end| self.peek() == Some(Symbol::Power) && self.symbol(*end) == Some(Symbol::Subscript))
            && !matches!(self.symbol(end - 1), Some(Symbol::Letter(_) | Symbol::Function(..)))
        {
            let exponent = self.nested(|inner| inner.within(inner.next + 1..end, Self::atom))?;
            self.next = end + 1;
            self.source.note_new();
            return Ok(format!("(element({letter},{})^{exponent})", self.nested(Self::script)?));
        }
        let slice = match self.peek() {
            Some(mark @ (Symbol::Subscript | Symbol::SubscriptFromZero)) => {
                self.next += 1;
                self.source.note_new();
                let shift = if mark == Symbol::Subscript { "" } else { "+1" };
                return Ok(format!("element({letter},{}{shift})", self.nested(Self::script)?));
            }
            _ if key == self.lexicon.vector
                && let Some(axis) = self.vectors.fixed =>
            {
                return Ok(format!("element({letter},{})", axis + 1));
            }
            Some(Symbol::Slice(slice)) if self.vectors.is_elementwise => {
                self.next += 1;
                slice
            }
            _ if key == self.lexicon.vector && self.vectors.is_elementwise => Slice::default(),
            _ => {
                self.vectors.has_bare_letter |= key == self.lexicon.vector;
                return Ok(letter);
            }
        };
        if *self.vectors.left_out.get_or_insert(slice.front + slice.back) != slice.front + slice.back {
            return Err(FormulaError::new(span, "the slices in this sum differ in length"));
        }
        let index = self.mention(self.spare_index(), span);
        Ok(if slice.front == 0 {
            format!("element({letter},{index})")
        } else {
            format!("element({letter},{index}+{})", slice.front)
        })
    }

    /// Reads with the vector's letter standing for each variable. There is a counter if it appeared.
    pub(super) fn elementwise<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, FormulaError>,
    ) -> Result<(T, Option<Counter>), FormulaError> {
        let outer = (self.vectors.is_elementwise, self.vectors.left_out.take());
        self.vectors.is_elementwise = true;
        let result = read(self)?;
        let left_out = self.vectors.left_out;
        (self.vectors.is_elementwise, self.vectors.left_out) = outer;
        let counter = left_out.map(|count| Counter {
            key: self.spare_index().to_owned(),
            from: "1".to_owned(),
            to: (count > 0).then(|| format!("{}-{count}", self.dimension())),
        });
        Ok((result, counter))
    }

    /// If the bar just read begins `||x||`, steps over the rest and returns what is inside.
    pub(super) fn doubled_bars(&mut self) -> Option<Range<usize>> {
        let first = self.find(self.next + 1..self.end, |symbol| symbol == Symbol::Bar)?;
        let inside = self.next + 1..first;
        let is_vector =
            |symbol| matches!(symbol, Symbol::Letter(name) if self.lexicon.key(name) == self.lexicon.vector);
        let is_norm = (!self.vectors.is_scalar
            && self.tokens[inside.clone()].iter().any(|token| is_vector(token.symbol)))
            || self.symbol(first + 2) == Some(Symbol::Subscript)
            || self.components(inside.clone()).len() > 1;
        let is_doubled = self.peek() == Some(Symbol::Bar) && self.symbol(first + 1) == Some(Symbol::Bar);
        (is_doubled && is_norm && self.symbol(first - 1).is_some_and(Symbol::ends_operand) && !inside.is_empty()).then(
            || {
                self.next = first + 2;
                inside
            },
        )
    }

    /// One that follows an operand closes, and any other opens.
    fn closing_double_bar(&self) -> Option<usize> {
        let (mut depth, mut last_closing) = (1, None);
        let mut bars =
            self.outside(self.next..self.end).filter(|index| self.tokens[*index].symbol == Symbol::DoubleBar);
        bars.find(|index| {
            let before = self.tokens[index - 1].symbol;
            let closes = before.ends_operand()
                || matches!(before, Symbol::Degree | Symbol::Factorial | Symbol::Slice(_))
                || last_closing == Some(index - 1);
            last_closing = closes.then_some(*index);
            depth += if closes { -1 } else { 1 };
            depth == 0
        })
    }

    pub(super) fn barred_norm(&mut self, close: Symbol) -> Text {
        let end = match close {
            Symbol::DoubleBar => self.closing_double_bar(),
            _ => self.partners[self.next - 1].filter(|end| self.symbol(*end) == Some(close)),
        };
        let end = end.ok_or_else(|| self.unclosed(self.next - 1, close))?;
        let inside = std::mem::replace(&mut self.next, end + 1)..end;
        self.scripted_norm(inside)
    }

    pub(super) fn scripted_norm(&mut self, inside: Range<usize>) -> Text {
        let mut order: Option<Range<usize>> = None;
        if self.eat(Symbol::Subscript) && self.peek().is_some() {
            self.source.note_new();
            order = Some(self.group().unwrap_or_else(|_| {
                self.next += 1;
                self.next - 1..self.next
            }));
        }
        self.norm(inside, order)
    }

    /// `norm(x)`, `norm(x, 1)` or `norm([x, y])`.
    pub(super) fn norm_call(&mut self) -> Text {
        let inside = self.group()?;
        match &self.items(inside.clone())[..] {
            [vector, order]
                if order.len() == 1
                    && matches!(self.tokens[order.start].symbol, Symbol::Number(_) | Symbol::Infinity) =>
            {
                self.norm(vector.clone(), Some(order.clone()))
            }
            _ => self.norm(inside, None),
        }
    }

    /// The maximum norm, with a term for each variable.
    fn greatest_size(&mut self, tokens: Range<usize>) -> Text {
        if self.vectors.fixed.is_some() {
            return Err(FormulaError::new(
                self.span_of(tokens),
                "a maximum norm cannot hold another; write one out with max",
            ));
        }
        let mut sizes: Vec<String> = Vec::new();
        for axis in 0..self.n.unwrap_or(USUAL_DIMENSION).max(1) {
            self.vectors.fixed = Some(axis);
            sizes.push(format!("abs({})", self.within(tokens.clone(), Self::value)?));
        }
        self.vectors.fixed = None;
        Ok(if sizes.len() == 1 { sizes.concat() } else { format!("max({})", sizes.join(",")) })
    }

    fn components(&self, inside: Range<usize>) -> Vec<Range<usize>> {
        let is_braces = |tokens: &Range<usize>| {
            self.tokens[tokens.start].symbol == Symbol::Open(Bracket::Curly)
                && self.find(tokens.start + 1..tokens.end, |symbol| symbol == Symbol::Colon).is_some()
        };
        self.items(self.enclosed(inside.clone()).filter(|_| !is_braces(&inside)).unwrap_or(inside))
    }

    fn norm(&mut self, inside: Range<usize>, order: Option<Range<usize>>) -> Text {
        let place = self.span_of(inside.start - 1..self.next);
        let is_row =
            self.symbol(inside.start) == Some(Symbol::Open(Bracket::Square)) && self.enclosed(inside.clone()).is_some();
        let components = self.components(inside);
        if is_row && components.len() == 1 && self.symbol(components[0].start.saturating_sub(3)) == Some(Symbol::Norm) {
            return Err(FormulaError::new(place, "put commas between the entries of this vector, as in norm([x, y])"));
        }
        let is_greatest = order.as_ref().is_some_and(|order| self.symbol(order.start) == Some(Symbol::Infinity));
        let order = order.filter(|_| !is_greatest).map(|order| self.within(order, Self::sum)).transpose()?;
        let read = |inner: &mut Self| {
            components
                .iter()
                .map(|tokens| inner.within(tokens.clone(), Self::value))
                .collect::<Result<Vec<String>, _>>()
        };
        let (parts, counter) =
            if components.len() > 1 || self.vectors.is_scalar { (read(self)?, None) } else { self.elementwise(read)? };
        if let ([size], None) = (&parts[..], &counter) {
            return Ok(format!("abs({size})"));
        }
        if parts.len() > 1 {
            self.source.note_new();
        }
        self.vectors.has_norm |= counter.is_some();
        if is_greatest {
            return match counter {
                None => Ok(format!("max(abs({}))", parts.join("),abs("))),
                Some(_) => self.greatest_size(components[0].clone()),
            };
        }
        let order = order.unwrap_or_else(|| "2e0".to_owned());
        let mut powers: Vec<String> = Vec::new();
        for part in &parts {
            self.repeat(&order)?;
            powers.push(match order.as_str() {
                "1e0" => format!("abs({part})"),
                "2e0" => format!("({part})^2"),
                _ => format!("abs({part})^({order})"),
            });
        }
        let total = counter
            .into_iter()
            .fold(powers.join("+"), |term, counter| self.series_text(Fold::Sum, counter, &term, place.clone()));
        Ok(match order.as_str() {
            "1e0" => format!("({total})"),
            "2e0" => format!("sqrt({total})"),
            _ => format!("(({total})^(1/({order})))"),
        })
    }
}
