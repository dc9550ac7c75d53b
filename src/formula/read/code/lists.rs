//! Lists: how they are written and indexed, and what loops go through.

use super::blocks::Supplied;
use super::language::Habit;
use super::translator::{Done, MOST_VALUES, Translator};
use super::value::Value;
use super::words::{Class, Stretch};

/// A range that comes this near its end, in steps, has reached it.
const REACHED: f64 = 1e-9;

impl Translator<'_> {
    /// What is between the brackets of a list: its entries, its rows, or a comprehension.
    pub fn list(&mut self, inside: Stretch) -> Done<Value> {
        let words = self.words;
        if let Some(first) = words.find(inside.clone(), &["for"]) {
            let mut entries: Vec<Value> = Vec::new();
            let before = self.scope().clone();
            self.comprehend(inside.start..first, &words.split(first + 1..inside.end, &["for"]), &mut entries)?;
            *self.scope() = before;
            return Ok(entries.into_iter().collect());
        }
        let mut rows: Vec<Value> = Vec::new();
        for row in words.split(inside.clone(), &[";", "\n"]).into_iter().filter(|row| !row.is_empty()) {
            let items = self.entries_of_row(row);
            self.check_count(items.len().max(rows.len() + 1), &inside)?;
            let mut entries = items.into_iter().map(|item| self.value(item)).collect::<Done<Vec<Value>>>()?;
            // MATLAB joins lists that stand side by side.
            if self.language.has(Habit::RoundIndices) {
                self.check_count(entries.iter().map(|entry| entry.entries().len()).sum(), &inside)?;
                entries = entries.iter().flat_map(Value::entries).cloned().collect();
            }
            rows.push(entries.into_iter().collect());
        }
        Ok(match &rows[..] {
            [only] => only.clone(),
            _ if rows.iter().all(|row| row.entries().len() == 1) => {
                rows.iter().flat_map(Value::entries).cloned().collect()
            }
            _ => rows.into_iter().collect(),
        })
    }

    /// In MATLAB and Julia a space parts them too: `[1 -2]` has two, and `[1 - 2]` one.
    fn entries_of_row(&self, row: Stretch) -> Vec<Stretch> {
        let words = self.words;
        let is_spaced = |index: usize| words.get(index).is_some_and(|word| words[index - 1].span.end < word.span.start);
        let begins_entry = |index: &usize| {
            let is_sign = ["-", "+"].contains(&words.text(*index)) && !is_spaced(index + 1);
            let is_operand = words[*index].class != Class::Sign || words.inside(*index).is_some();
            words[index - 1].ends_operand() && is_spaced(*index) && (is_sign || is_operand)
        };
        let parted = |item: Stretch| {
            let mut start = item.start;
            let cuts: Vec<usize> = words.outside(item.clone()).skip(1).filter(begins_entry).chain([item.end]).collect();
            cuts.into_iter().map(move |end| std::mem::replace(&mut start, end)..end)
        };
        let has_spaces = self.language.has(Habit::RoundIndices) || self.language.has(Habit::LikeJulia);
        if has_spaces { words.items(row).into_iter().flat_map(parted).collect() } else { words.items(row) }
    }

    fn comprehend(&mut self, term: Stretch, loops: &[Stretch], entries: &mut Vec<Value>) -> Done<()> {
        let Some((head, inner)) = loops.split_first() else {
            entries.push(self.value(term.clone())?);
            return if entries.len() > MOST_VALUES { self.check_count(entries.len(), &term) } else { Ok(()) };
        };
        if let Some(filter) = self.words.find(head.clone(), &["if"]) {
            return self
                .words
                .refuse(filter..head.end, "a filter cannot be translated; write a if condition else 0 in the term");
        }
        let (names, rounds) = self.rounds(head.clone())?;
        rounds.entries().iter().try_for_each(|value| {
            self.count_with(&names, value.clone())?;
            self.nested(head, |this| this.comprehend(term.clone(), inner, entries))
        })
    }

    /// The names that a loop gives values, and those values.
    pub fn rounds(&mut self, head: Stretch) -> Done<(Vec<Stretch>, Value)> {
        let words = self.words;
        let head = if words.find(head.clone(), &["in", "="]).is_some() { head } else { words.unwrapped(head) };
        if let [from, test, step] = &words.split(head.clone(), &[";"])[..] {
            return self.counted_rounds(from, test, step);
        }
        // JavaScript's `in` goes through the keys.
        let joints: &[&str] =
            if self.language.has(Habit::SignedRemainder) { &["of", ":"] } else { &["in", "=", "∈"] };
        let Some(joint) = words.find(head.clone(), joints).filter(|joint| *joint > head.start) else {
            return words.refuse(head, "a loop must go through a range or a list, as in for k in range(5)");
        };
        let declared = head.start
            + usize::from(joint > head.start + 1 && words.is_name(head.start) && words.is_name(head.start + 1));
        let names = words.items(words.unwrapped(declared..joint));
        match self.value(joint + 1..head.end)? {
            list @ Value::List(_) if !names.is_empty() => Ok((names, list)),
            _ => self.misfit(joint + 1..head.end, "a loop must go through a range or a list"),
        }
    }

    /// `int k = 1; k <= 5; k++`.
    fn counted_rounds(&mut self, from: &Stretch, test: &Stretch, step: &Stretch) -> Done<(Vec<Stretch>, Value)> {
        let words = self.words;
        let refuse = || words.refuse(from.start..step.end, "a loop must count, as in k = 0; k < 5; k++");
        let Some(name) = words.find(from.clone(), &["="]).filter(|sign| *sign > from.start).map(|sign| sign - 1) else {
            return refuse();
        };
        let is_counter = |index: usize| words.text(index) == words.text(name);
        let by = match (words.find(step.clone(), &["++", "--", "+=", "-="]).map(|sign| words.text(sign)), step.len()) {
            (Some(sign @ ("++" | "--")), 2) if step.clone().any(is_counter) => {
                if sign == "++" {
                    1
                } else {
                    -1
                }
            }
            (Some(sign), 3..)
                if is_counter(step.start) && sign == words.text(step.start + 1) && sign.ends_with('=') =>
            {
                self.count(step.start + 2..step.end)? * if sign == "+=" { 1 } else { -1 }
            }
            _ => return refuse(),
        };
        let beyond = match (is_counter(test.start), words.text(test.start + 1), by.signum()) {
            (true, "<", 1) | (true, ">", -1) => 0,
            (true, "<=", 1) | (true, ">=", -1) => by.signum(),
            _ => return refuse(),
        };
        let ends = [self.count(name + 2..from.end)?, self.count(test.start + 2..test.end)? + beyond, by];
        let counter = name..name + 1;
        Ok((vec![counter], self.progression(&ends.map(Value::whole), false, test)?))
    }

    fn count(&mut self, stretch: Stretch) -> Done<i64> {
        let value = self.value(stretch.clone())?;
        self.whole_number(&value, &stretch)
    }

    /// From, to and by.
    pub fn progression(&mut self, [from, to, by]: &[Value; 3], has_end: bool, place: &Stretch) -> Done<Value> {
        let [Some(first), Some(last), Some(step)] = [from, to, by].map(|value| self.constant(value)) else {
            return self
                .words
                .refuse(place.clone(), "the ends of a range must be numbers that do not depend on the variables");
        };
        let steps = (last - first) / step;
        let count = if has_end { (steps + REACHED).floor() + 1.0 } else { (steps - REACHED).ceil() };
        self.check_count(if step == 0.0 { usize::MAX } else { count as usize }, place)?;
        if first.fract() == 0.0 && step.fract() == 0.0 {
            let (first, step) = (self.whole_number(from, place)?, self.whole_number(by, place)?);
            let _noted_if_whole = self.whole_number(to, place);
            return Ok((0..count as i64)
                .map(|index| Value::whole(first.saturating_add(index.saturating_mul(step))))
                .collect());
        }
        let indices = (0..count as i64).map(Value::whole).collect();
        self.apply("q1 + q2*q3", vec![from.clone(), indices, by.clone()], place)
    }

    /// `1:n`, or `0:0.5:2`.
    pub fn colon_range(&mut self, stretch: Stretch) -> Done<Value> {
        let (words, parts) = (self.words, self.words.split(stretch.clone(), &[":"]));
        if self.language.has(Habit::LikeR)
            && parts.iter().any(|part| words.find(part.start + 1..part.end, &["+", "-", "*", "/"]).is_some())
        {
            return words.refuse(
                stretch,
                "in R a colon binds tighter than arithmetic; put brackets, as in 1:(n - 1) or 2*(1:n)",
            );
        }
        match &parts.into_iter().map(|part| self.value(part)).collect::<Done<Vec<Value>>>()?[..] {
            [from, to] => self.progression(&[from.clone(), to.clone(), Value::whole(1)], true, &stretch),
            [from, by, to] => self.progression(&[from.clone(), to.clone(), by.clone()], true, &stretch),
            _ => words.refuse(stretch, "a range is written 1:5, or with a step 1:2:5"),
        }
    }

    fn index_value(&mut self, index: Stretch, length: usize) -> Done<Value> {
        self.ends.push(length);
        let value = self.value(index);
        self.ends.pop();
        value
    }

    /// Counted from 0. Python counts a negative index from the end.
    fn place_of(&mut self, index: &Value, length: usize, place: &Stretch) -> Done<Option<usize>> {
        let (index, first) = (self.whole_number(index, place)?, self.language.first_index());
        if index < 0 && self.language.has(Habit::LikeR) {
            return self.words.refuse(
                place.clone(),
                "a negative index cannot be translated; list the entries that are wanted, as in x[2:n]",
            );
        }
        Ok(usize::try_from(if index < 0 && first == 0 { index + length as i64 } else { index - first }).ok())
    }

    pub fn position(&mut self, index: Stretch, length: usize) -> Done<Option<usize>> {
        let value = self.index_value(index.clone(), length)?;
        self.place_of(&value, length, &index)
    }

    /// `x[0]`, `x[1:]`, `x(2:end)`, `x[[1]]` or `a[i, j]`.
    pub fn entry(&mut self, list: Value, inside: Stretch) -> Done<Value> {
        let words = self.words;
        let inside = if self.language.has(Habit::LikeR) { words.unwrapped(inside) } else { inside };
        self.entry_by(list, &words.split(inside, &[","]))
    }

    fn entry_by(&mut self, list: Value, indices: &[Stretch]) -> Done<Value> {
        let Some((index, deeper)) = indices.split_first() else { return Ok(list) };
        let (words, Value::List(entries)) = (self.words, &list) else {
            return self.misfit(index.clone(), "this is one number, which has no entries");
        };
        let (length, parts) = (entries.len(), words.split(index.clone(), &[":"]));
        let chosen: Vec<Option<usize>> = match &parts[..] {
            _ if parts.iter().all(Stretch::is_empty) => (0..length).map(Some).collect(),
            [from, to] if self.language.first_index() == 0 => {
                let mut end = |part: &Stretch, usual: usize| {
                    if part.is_empty() {
                        Ok(usual)
                    } else {
                        self.position(part.clone(), length).map(|end| end.unwrap_or(0).min(length))
                    }
                };
                (end(from, 0)?..end(to, length)?).map(Some).collect()
            }
            _ => match self.index_value(index.clone(), length)? {
                Value::List(all) => all.iter().map(|each| self.place_of(each, length, index)).collect::<Done<_>>()?,
                one => match self.place_of(&one, length, index)?.and_then(|place| entries.get(place)) {
                    Some(entry) => return self.entry_by(entry.clone(), deeper),
                    None => vec![None],
                },
            },
        };
        self.spend(chosen.len(), index)?;
        let Some(picked) = chosen.into_iter().map(|place| entries.get(place?)).collect::<Option<Vec<&Value>>>() else {
            return self.misfit(index.clone(), format!("there is no such entry; the list has {length}"));
        };
        picked.into_iter().map(|entry| self.entry_by(entry.clone(), deeper)).collect()
    }

    pub fn supplied(&mut self, inside: Stretch) -> Done<Supplied> {
        let words = self.words;
        if words.find(inside.clone(), &["for"]).is_some() {
            return Ok(vec![(None, self.list(inside)?)]);
        }
        let items = words.items(inside.clone());
        self.check_count(items.len(), &inside)?;
        let argument = |item: Stretch| {
            let is_named = words.text(item.start + 1) == "=" && !self.language.has(Habit::Spreadsheet);
            let name = is_named.then(|| words.text(item.start).to_owned());
            // What kind of number an array holds is all one here.
            if name.as_deref() == Some("dtype") {
                None
            } else {
                Some(self.value(item.start + 2 * usize::from(is_named)..item.end).map(|value| (name, value)))
            }
        };
        items.into_iter().filter_map(argument).collect()
    }
}
