//! Letters with subscripts, and x as all the variables at once: `x_i`, `sum(x.^2)`, `‖x‖`.

use super::series::Counter;
use super::{Parsed, Parser, Stretch};
use crate::formula::axes::USUAL_DIMENSION;
use crate::formula::names::{self, STANDARD_LETTERS};
use crate::formula::read::token::{Bracket, Slice, Symbol};
use crate::formula::spelling::NameId;
use crate::formula::tree::{Fold, Letter, Node, Operator};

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
    has_norm: bool,
    has_bare_letter: bool,
}

impl Vectors {
    pub fn scalar() -> Self {
        Self { is_scalar: true, ..Self::default() }
    }
}

#[derive(PartialEq)]
enum NormOrder {
    One,
    Two,
    Greatest,
    Other(Node),
}

impl Parser<'_> {
    /// Whether the `‖x‖` just read as a norm was only `|x|`, since x is one number.
    pub(super) fn took_sizes_for_norms(&self) -> bool {
        let (names, vector) = (&self.lexicon.names, &self.lexicon.vector);
        let has_other_letter = names.keys().any(|key| STANDARD_LETTERS.contains(&key) && key != vector);
        let is_of_vectors = |symbol: Symbol| symbol.is_series() || matches!(symbol, Symbol::Norm | Symbol::Subscript);
        let asks_for_vector = names.keys().any(|key| key.starts_with(&format!("{vector}_")))
            || self.tokens.has(0..self.tokens.len(), is_of_vectors);
        let is_single = !asks_for_vector && self.n.is_none_or(|n| n == 1);
        self.vectors.has_norm && (self.vectors.has_bare_letter || has_other_letter || is_single)
    }

    pub(super) fn dimension(&self) -> Node {
        self.letter_at(Letter::DIMENSION, self.last()).into()
    }

    /// An index that the formula does not use for anything else.
    fn spare_index(&self) -> &'static str {
        ["i", "j", "k", "l", "m"].into_iter().find(|key| !self.lexicon.names.has(key)).unwrap_or("ι")
    }

    pub(super) fn letter(&mut self, name: NameId) -> Parsed {
        let letter = self.letter_at(self.key(name), self.last());
        let is_vector = letter.key == self.lexicon.vector;
        // LaTeX lets the exponent come first: `x^2_i`.
        let exponent = self.next + 1..self.tokens.after(self.next + 1);
        if self.peek() == Some(Symbol::Power)
            && self.symbol(exponent.end) == Some(Symbol::Subscript)
            && !matches!(self.symbol(exponent.start), Some(Symbol::Letter(_) | Symbol::Function(..)))
        {
            let power = self.nested(|inner| inner.within(exponent.clone(), Self::atom))?;
            self.next = exponent.end + 1;
            return Ok(letter.element(self.nested(Self::script)?).raised(power));
        }
        let slice = match self.peek() {
            Some(mark @ (Symbol::Subscript | Symbol::SubscriptFromZero)) => {
                self.next += 1;
                let index = self.nested(Self::script)?;
                return Ok(letter.element(shifted(index, usize::from(mark == Symbol::SubscriptFromZero))));
            }
            _ if is_vector && let Some(axis) = self.vectors.fixed => {
                return Ok(letter.element(Node::whole(axis as i64 + 1)));
            }
            Some(Symbol::Slice(slice)) if self.vectors.is_elementwise => {
                self.next += 1;
                slice
            }
            _ if is_vector && self.vectors.is_elementwise => Slice::default(),
            _ => {
                self.vectors.has_bare_letter |= is_vector;
                return Ok(letter.into());
            }
        };
        if *self.vectors.left_out.get_or_insert(slice.front + slice.back) != slice.front + slice.back {
            return Err(letter.error("the slices in this sum differ in length"));
        }
        let index = Letter { key: self.spare_index().to_owned(), span: letter.span.clone() };
        Ok(letter.element(shifted(index.into(), slice.front)))
    }

    /// Reads with the vector's letter standing for each variable. There is a counter if it appeared.
    pub(super) fn elementwise<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<(T, Option<Counter>)> {
        let outer = (self.vectors.is_elementwise, self.vectors.left_out.take());
        self.vectors.is_elementwise = true;
        let result = read(self)?;
        let counter = self.vectors.left_out.map(|count| {
            let to = (count > 0).then(|| self.dimension().joined(Operator::Subtract, Node::whole(count as i64)));
            Counter::from_one(self.spare_index(), to)
        });
        (self.vectors.is_elementwise, self.vectors.left_out) = outer;
        Ok((result, counter))
    }

    /// If the bar just read begins `||x||`, steps over the rest and returns what is inside.
    pub(super) fn doubled_bars(&mut self) -> Option<Stretch> {
        let first = self.tokens.find(self.next + 1..self.end, |symbol| symbol == Symbol::Bar)?;
        let inside = self.next + 1..first;
        let is_vector = |symbol| matches!(symbol, Symbol::Letter(name) if self.key(name) == self.lexicon.vector);
        let is_norm = (!self.vectors.is_scalar && self.tokens.has(inside.clone(), is_vector))
            || self.symbol(first + 2) == Some(Symbol::Subscript)
            || self.components(inside.clone()).len() > 1;
        let is_doubled = self.peek() == Some(Symbol::Bar) && self.symbol(first + 1) == Some(Symbol::Bar);
        if !is_doubled || !is_norm || inside.is_empty() || !self.tokens[first - 1].symbol.ends_operand() {
            return None;
        }
        self.next = first + 2;
        Some(inside)
    }

    /// One that follows an operand closes, and any other opens.
    fn closing_double_bar(&self) -> Option<usize> {
        let (mut depth, mut last_closing) = (1, None);
        self.tokens.find_all(self.next..self.end, |symbol| symbol == Symbol::DoubleBar).find(|index| {
            let before = self.tokens[index - 1].symbol;
            let closes = before.ends_operand()
                || matches!(before, Symbol::Degree | Symbol::Factorial | Symbol::Slice(_))
                || last_closing == Some(index - 1);
            last_closing = closes.then_some(*index);
            depth += if closes { -1 } else { 1 };
            depth == 0
        })
    }

    pub(super) fn barred_norm(&mut self, open: Symbol) -> Parsed {
        let inside = match open {
            Symbol::Open(bracket) => self.closed(self.next - 1, bracket)?,
            _ if let Some(end) = self.closing_double_bar() => std::mem::replace(&mut self.next, end + 1)..end,
            _ => return self.unclosed(self.next - 1, open),
        };
        self.scripted_norm(inside)
    }

    pub(super) fn scripted_norm(&mut self, inside: Stretch) -> Parsed {
        let mut order: Option<Stretch> = None;
        if self.eat(Symbol::Subscript) && self.peek().is_some() {
            order = Some(self.group().unwrap_or_else(|_| {
                self.next += 1;
                self.last()
            }));
        }
        self.norm(inside, order)
    }

    /// `norm(x)`, `norm(x, 1)` or `norm([x, y])`.
    pub(super) fn norm_call(&mut self) -> Parsed {
        let inside = self.group()?;
        let is_order = |symbol| matches!(symbol, Symbol::Number(_) | Symbol::Infinity);
        match &self.tokens.items(inside.clone())[..] {
            [vector, order] if order.len() == 1 && self.tokens.has(order.clone(), is_order) => {
                self.norm(vector.clone(), Some(order.clone()))
            }
            _ => self.norm(inside, None),
        }
    }

    /// What is inside a maximum norm, for each variable in turn.
    fn for_each_variable(&mut self, stretch: Stretch) -> Parsed<Vec<Node>> {
        if self.vectors.fixed.is_some() {
            return self.refuse_at(stretch, "a maximum norm cannot hold another; write one out with max");
        }
        let mut entries: Vec<Node> = Vec::new();
        for axis in 0..self.n.unwrap_or(USUAL_DIMENSION).max(1) {
            self.vectors.fixed = Some(axis);
            entries.push(self.within(stretch.clone(), Self::value)?);
        }
        self.vectors.fixed = None;
        Ok(entries)
    }

    fn components(&self, inside: Stretch) -> Vec<Stretch> {
        let is_pieces = self.symbol(inside.start) == Some(Symbol::Open(Bracket::Curly))
            && self.tokens.find(inside.start + 1..inside.end, |symbol| symbol == Symbol::Colon).is_some();
        self.tokens.items(if is_pieces { inside } else { self.tokens.unwrapped(inside) })
    }

    fn norm(&mut self, inside: Stretch, order: Option<Stretch>) -> Parsed {
        let place = inside.start - 1..self.next;
        let is_row = self.symbol(inside.start) == Some(Symbol::Open(Bracket::Square))
            && self.tokens.enclosed(inside.clone()).is_some();
        let components = self.components(inside);
        if is_row && components.len() == 1 && self.symbol(components[0].start.saturating_sub(3)) == Some(Symbol::Norm) {
            return self.refuse_at(place, "put commas between the entries of this vector, as in norm([x, y])");
        }
        let order = order.map_or(Ok(NormOrder::Two), |order| self.order(order))?;
        let read = |inner: &mut Self| -> Parsed<Vec<Node>> {
            components.iter().map(|component| inner.within(component.clone(), Self::value)).collect()
        };
        let (mut entries, counter) =
            if components.len() > 1 || self.vectors.is_scalar { (read(self)?, None) } else { self.elementwise(read)? };
        self.shorthand.has_listed_vector |= entries.len() > 1;
        self.vectors.has_norm |= counter.is_some();
        let is_one_number = counter.is_none() && entries.len() == 1;
        if order == NormOrder::Greatest && counter.is_some() {
            entries = self.for_each_variable(components[0].clone())?;
        }
        if order == NormOrder::Greatest || is_one_number {
            let mut sizes: Vec<Node> = entries.into_iter().map(|entry| entry.passed_to("abs")).collect();
            let is_alone = sizes.len() == 1;
            return Ok(if is_alone {
                sizes.remove(0)
            } else {
                Node::Call { function: names::known("max"), arguments: sizes }
            });
        }
        let mut powers: Vec<Node> = Vec::new();
        for entry in entries {
            powers.push(match &order {
                NormOrder::Two => entry.raised(Node::whole(2)),
                NormOrder::Other(order) => entry.passed_to("abs").raised(self.copy(order)?),
                _ => entry.passed_to("abs"),
            });
        }
        let mut total = Node::chain(Operator::Add, powers);
        if let Some(counter) = counter {
            total = self.folded(Fold::Sum, counter, total, place);
        }
        Ok(match order {
            NormOrder::Two => total.passed_to("sqrt"),
            NormOrder::Other(order) => total.root(order),
            _ => total,
        })
    }

    fn order(&mut self, stretch: Stretch) -> Parsed<NormOrder> {
        if self.symbol(stretch.start) == Some(Symbol::Infinity) {
            return Ok(NormOrder::Greatest);
        }
        let is_bare = !self.tokens.has(stretch.clone(), Symbol::is_plain_bracket);
        Ok(match self.within(stretch, Self::sum)? {
            order if is_bare && order == Node::whole(1) => NormOrder::One,
            order if is_bare && order == Node::whole(2) => NormOrder::Two,
            order => NormOrder::Other(order),
        })
    }
}

fn shifted(index: Node, by: usize) -> Node {
    if by == 0 { index } else { index.joined(Operator::Add, Node::whole(by as i64)) }
}
