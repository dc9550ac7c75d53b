//! The flags.

use std::io::{self, Read};
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::base::Choice;
use crate::export::{self, Selection, Sides, Stages};
use crate::formula::{MAX_CODE_LENGTH, MAX_LENGTH, constant};
use crate::lecture::{self, Document, Slide};
use crate::lesson::{self, BoxRequest, Contender, Draft, Layer, Lesson, Query, Rival, Theme, ViewKind};
use crate::record::{Stage, StepSize};
use crate::solver::{Acceleration, Method};

/// Watch Wood's multidimensional bisection bracket every global minimum of a function.
///
/// With no command, opens the window.
#[derive(Parser)]
#[command(name = "multibisect", version, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub problem: ProblemArguments,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run the method and print its table
    Solve(Box<SolveArguments>),
    /// Write pictures of iterations as PNG, SVG, PDF or GIF
    Export(Box<ExportArguments>),
    /// List the built-in lessons
    Lessons,
}

/// A list in one argument. Named, since clap takes a bare `Vec` for a repeated flag.
type List<T> = Vec<T>;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArguments {
    /// A saved lesson or lecture (.toml), or a PNG, SVG or web page exported by this program
    #[arg(conflicts_with = "lesson")]
    pub file: Option<PathBuf>,
    /// A built-in lesson or lecture
    #[arg(long, value_name = "NAME")]
    lesson: Option<String>,
    /// One slide of a lecture, from 1 [default: the first]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = count)]
    pub slide: Option<usize>,
    /// The function, a whole problem or a short program, as you would write it or paste it; - reads standard input
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, value_parser = text_or_input)]
    function: Option<String>,
    /// One more constraint; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    subject_to: Vec<String>,
    /// An admissible set, as an inequality whose last variable is the height
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    set: Option<String>,
    /// Find the highest value instead of the lowest
    #[arg(long, alias = "maximize")]
    maximise: bool,
    /// A value for a letter of the formula; may be repeated
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = lesson::parse_parameter)]
    parameters: Vec<(String, f64)>,
    /// A range for each variable, or one for all: -5:10,0:15 or [-5,10]x[0,15] or -5<=x<=10; or auto, for one that holds the optimum [default: the formula's; else auto with constraints, and -5:5 each without]
    #[arg(long = "box", value_name = "LO:HI,...", allow_hyphen_values = true, value_parser = lesson::parse_box)]
    ranges: Option<BoxRequest>,
    /// The centre of the paper's standard domain
    #[arg(long, alias = "center", value_name = "X,...", allow_hyphen_values = true, value_parser = lesson::parse_numbers)]
    centre: Option<List<f64>>,
    /// Its radius
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = constant)]
    radius: Option<f64>,
    /// Use the ball with that centre and radius instead
    #[arg(long)]
    disc: bool,
    /// Cover the box or disc with standard domains of this radius
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = constant)]
    tile_radius: Option<f64>,
    /// The Lipschitz constant, or auto [default: found from the formula]
    #[arg(short = 'M', long, value_name = "M", allow_hyphen_values = true, value_parser = slope)]
    lipschitz: Option<Slope>,
    /// Stop when the best value is this close to the lower bound [default: 1e-3 or less]
    #[arg(long, value_name = "E", allow_hyphen_values = true, value_parser = constant)]
    eps: Option<f64>,
    /// bisection, midpoint, deepest, basso, mladineo or manual [default: bisection]
    #[arg(long, value_parser = Method::parse)]
    method: Option<Method>,
    /// For the manual method: where to evaluate, one point an iteration
    #[arg(long, value_name = "X,Y;X,Y", allow_hyphen_values = true, value_parser = lesson::parse_probes)]
    probes: Option<List<Vec<f64>>>,
    /// auto, on, off, or legible for the paper's steps if they can be followed by eye [default: auto]
    #[arg(long, value_name = "WHEN", value_parser = Acceleration::parse)]
    accelerate: Option<Acceleration>,
    /// Eliminate simplexes that lie in another, as Definition 4.4 says
    #[arg(long)]
    drop_nested: bool,
    /// Stop after this many iterations
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = count)]
    max_iterations: Option<usize>,
    /// The budget: how many simplexes the whole run may make [default: 2000000]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = count)]
    max_simplexes: Option<usize>,
    /// Finish with a local search in each surviving region
    #[arg(long)]
    polish: bool,
    /// Run this too, side by side: a method, downhill or grid
    #[arg(long, value_name = "METHOD", value_parser = Contender::parse)]
    compare: Option<Contender>,
    /// Where downhill starts [default: the centre of the domain]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = lesson::parse_numbers)]
    start: Option<List<f64>>,
    /// Run with this M too, side by side
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = constant)]
    compare_lipschitz: Option<f64>,
}

/// `None` for automatic.
#[derive(Clone, Copy, PartialEq)]
struct Slope(Option<f64>);

fn slope(text: &str) -> Result<Slope, String> {
    if text.eq_ignore_ascii_case("auto") { Ok(Slope(None)) } else { constant(text).map(|value| Slope(Some(value))) }
}

fn text_or_input(text: &str) -> Result<String, String> {
    if text != "-" {
        return Ok(text.to_owned());
    }
    // Enough for a text that is too long to be refused as that, in any encoding.
    let mut bytes: Vec<u8> = Vec::new();
    io::stdin()
        .take(4 * (MAX_CODE_LENGTH + MAX_LENGTH + 1) as u64)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("standard input cannot be read: {error}"))?;
    Ok(lesson::load::decode(&bytes)?.trim_end().replace("\r\n", "\n"))
}

fn count(text: &str) -> Result<usize, String> {
    let whole = text.parse::<f64>().ok().filter(|value| *value >= 0.0 && value.fract() == 0.0);
    whole.map(|value| value as usize).ok_or_else(|| "expected a whole number, 0 or more".to_owned())
}

impl ProblemArguments {
    /// The file, or the built-in lesson or lecture.
    pub fn document(&self) -> Result<Option<Document>, String> {
        match (&self.file, &self.lesson) {
            (Some(path), _) => Document::load(path).map(Some),
            (_, Some(name)) => lecture::builtin::named(name).map(Some),
            _ => Ok(None),
        }
    }

    /// Whether a flag changes the problem, rather than only saying where it is.
    pub fn has_overrides(&self) -> bool {
        *self != Self { file: self.file.clone(), lesson: self.lesson.clone(), slide: self.slide, ..Self::default() }
    }

    /// The chosen slide of a lecture, or a lesson as a slide, with the flags laid over it.
    pub fn into_slide(self) -> Result<Slide, String> {
        let base =
            match (self.document()?, self.slide) {
                (Some(Document::Lecture(mut lecture)), number) => {
                    let (number, count) = (number.unwrap_or(1), lecture.slides.len());
                    if !(1..=count).contains(&number) {
                        return Err(format!("there is no slide {number}; this lecture has slides 1 to {count}"));
                    }
                    Some(lecture.slides.swap_remove(number - 1))
                }
                (Some(Document::Lesson(lesson)), None | Some(1)) => Some(Slide::from(*lesson)),
                (_, Some(number)) => return Err(format!("there is no slide {number}: --slide is for a lecture")),
                (None, None) if self.function.is_some() || self.set.is_some() => None,
                (None, None) => return Err(
                    "there is no problem to solve; give -f FORMULA, --set INEQUALITY, --lesson NAME or a lesson file"
                        .to_owned(),
                ),
            };
        let lesson = self.laid_over(base.as_ref().map(|slide| slide.lesson.clone()))?;
        Ok(base.map_or_else(|| Slide::from(lesson.clone()), |slide| Slide { lesson: lesson.clone(), ..slide }))
    }

    fn laid_over(self, base: Option<Lesson>) -> Result<Lesson, String> {
        let draft = Draft {
            function: self.function,
            set: self.set,
            constraints: self.subject_to,
            is_box_chosen: false,
            maximise: self.maximise,
            parameters: self.parameters,
            ranges: self.ranges,
            centre: self.centre,
            radius: self.radius,
            disc: self.disc,
            tile_radius: self.tile_radius,
            tiles_off: None,
            slope: self.lipschitz.map(|slope| slope.0),
            eps: self.eps,
            method: self.method,
            probes: self.probes,
            acceleration: self.accelerate,
            drop_nested: self.drop_nested,
            max_iterations: self.max_iterations,
            max_simplexes: self.max_simplexes,
            polish: self.polish,
            rival: Rival { method: self.compare, slope: self.compare_lipschitz, start: None },
            start: self.start,
        };
        let problem = draft.complete(base.as_ref().map(|base| base.problem.clone()))?;
        Ok(match base {
            // A built-in title and notes would misdescribe another function.
            Some(base) if self.file.is_some() || base.problem.goal.text() == problem.goal.text() => {
                Lesson { problem, ..base }
            }
            _ => Lesson::new(problem),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
    Latex,
}

#[derive(Args)]
pub struct SolveArguments {
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    pub format: Format,
    /// List the simplexes of the last system (table and JSON)
    #[arg(long)]
    pub simplexes: bool,
    /// List the local minima, and when each was eliminated (table and JSON)
    #[arg(long)]
    pub minima: bool,
    #[command(flatten)]
    pub problem: ProblemArguments,
}

#[derive(Args)]
pub struct ExportArguments {
    /// The file; its extension picks the format: png, svg, pdf or gif; csv or tex for the table; toml for the lesson;
    /// html for the web page with the lesson or lecture inside
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// 8, 0..8, 0,5,8, last or all [default: the lesson's position, or last]
    #[arg(long, value_name = "WHICH", allow_hyphen_values = true)]
    pub iteration: Option<Selection>,
    /// reduce, eliminate, or both for every step [default: eliminate]
    #[arg(long, value_parser = stages)]
    pub stage: Option<Stages>,
    /// map, section, wells, story (those three together), 3d, both, reduction or convergence
    #[arg(long, value_parser = ViewKind::parse)]
    pub view: Option<ViewKind>,
    /// In pixels, or on paper as in 12cmx8cm (or in mm, in or pt) [default: 1920x1080]
    #[arg(long, value_name = "WxH", allow_hyphen_values = true)]
    pub size: Option<Sides>,
    /// Dots an inch [default: 300 for a size on paper, otherwise 144]
    #[arg(long, allow_hyphen_values = true, value_parser = export::parse_dpi)]
    pub dpi: Option<f64>,
    /// The size of the labels on the page, as in 9pt [default: in scale with the picture; on paper, at least 8pt]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, value_parser = export::parse_font_size)]
    pub font_size: Option<f64>,
    /// light, dark or grey
    #[arg(long, value_parser = Theme::parse)]
    pub theme: Option<Theme>,
    /// Write a whole lecture as one PDF, with a page for each press of the clicker
    #[arg(long, conflicts_with_all = ["iteration", "stage", "sheet", "transparent"])]
    pub deck: bool,
    /// Show why the well with this letter goes, at the moment when it does; or with next, ask which will
    #[arg(long, value_name = "LETTER", value_parser = Query::parse, conflicts_with_all = ["deck", "sheet"])]
    pub well: Option<Query>,
    /// Beside downhill, mark the starts from which it reaches the lowest well
    #[arg(long)]
    pub starts: bool,
    /// Leave the background out
    #[arg(long)]
    pub transparent: bool,
    /// Put the chosen iterations on one page
    #[arg(long, alias = "contact-sheet")]
    pub sheet: bool,
    /// Leave out any of: axes, ticks, legend, colour-bar, title, caption, overview, minima, evaluations,
    /// removed, bracket, domain, landscape
    #[arg(long, value_name = "PARTS", value_delimiter = ',', value_parser = Layer::parse)]
    pub hide: Vec<Layer>,
    /// The title, in place of the lesson's
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
    /// Also write a caption for the figure: as LaTeX if the name ends in .tex, and otherwise as plain text
    #[arg(long, value_name = "FILE", conflicts_with = "deck")]
    pub caption: Option<PathBuf>,
    /// Seconds for each frame of a GIF
    #[arg(long, value_name = "SECONDS", default_value = "0.9", value_parser = delay)]
    pub delay: f64,
    #[command(flatten)]
    pub problem: ProblemArguments,
}

fn stages(text: &str) -> Result<Stages, String> {
    if text.eq_ignore_ascii_case("both") {
        Ok(Stages::Steps(StepSize::Stage))
    } else {
        Stage::parse(text).map(Stages::One)
    }
}

fn delay(text: &str) -> Result<f64, String> {
    constant(text)
        .ok()
        .filter(|seconds| (0.02..=600.0).contains(seconds))
        .ok_or_else(|| "expected 0.02 to 600 seconds".to_owned())
}
