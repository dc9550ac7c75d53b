//! A number as it was typed, and how faithfully an f64 holds it.

/// An f64 holds every whole number up to this, with a digit to spare.
pub const LARGEST_WHOLE: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    /// The f64 is the number: 3, or 0.25.
    Exact,
    /// The number is the shortest decimal that reads as the f64: 0.1.
    Shortest,
    /// Digits were typed that the f64 has lost.
    Rounded,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    /// The nearest f64.
    pub value: f64,
    pub fidelity: Fidelity,
}

impl Literal {
    pub fn whole(value: i64) -> Self {
        Self { value: value as f64, fidelity: Fidelity::Exact }
    }

    /// A value that came from elsewhere stands for the decimal that shows it.
    pub fn shown(value: f64) -> Self {
        Self::parse(&format!("{value:e}")).unwrap_or(Self { value, fidelity: Fidelity::Rounded })
    }

    /// From decimal text such as `1.5e-3`; `None` if it overflows.
    pub fn parse(text: &str) -> Option<Self> {
        let value = text.parse::<f64>().ok().filter(|value| value.is_finite())?;
        let typed = significant_digits(text);
        // No f64 has more than 767 significant digits.
        let is_exact = (typed.len() < 16 && value.fract() == 0.0 && (1.0..LARGEST_WHOLE).contains(&value.abs()))
            || typed == significant_digits(&format!("{value:.767e}"));
        let fidelity = if is_exact {
            Fidelity::Exact
        } else if typed == significant_digits(&format!("{value:e}")) {
            Fidelity::Shortest
        } else {
            Fidelity::Rounded
        };
        Some(Self { value, fidelity })
    }

    pub fn is_exact(self) -> bool {
        self.fidelity == Fidelity::Exact
    }
}

fn significant_digits(text: &str) -> String {
    let digits: String = text.chars().take_while(|c| *c != 'e').filter(char::is_ascii_digit).collect();
    digits.trim_matches('0').to_owned()
}
