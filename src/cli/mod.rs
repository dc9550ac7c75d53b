//! The command line: a thin shell over the same calls that the window makes.

mod args;
mod export;
mod solve;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

#[cfg(feature = "gui")]
use crate::app::launch;
use crate::base::Watch;
use crate::lecture::{self, Document};
use crate::lesson::{Lesson, builtin};
#[cfg(feature = "gui")]
use crate::platform::window::alert;
use crate::platform::{self, Role};
use crate::study::{Refusal, Study};
use args::{Arguments, Command, ProblemArguments};

enum Failure {
    /// Exit status 2.
    BadInput(String),
    /// The input was good, but a file or the window could not be had. Exit status 1.
    Fault(String),
    /// The run stopped short. Exit status 1.
    Incomplete(String),
}

/// The other stages say in words what is wrong with their input.
impl<T: Into<String>> From<T> for Failure {
    fn from(cause: T) -> Self {
        Self::BadInput(cause.into())
    }
}

/// Runs the program with the process's arguments: the window, `solve`, `export` or `lessons`.
pub fn run() -> ExitCode {
    let outcome = match platform::start() {
        Role::Program => obey(Arguments::parse()),
        Role::Page => launch(None, None).map_err(Failure::Fault),
        Role::Worker => Ok(()),
    };
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::BadInput(message)) => (2, format!("error: {message}")),
        Err(Failure::Fault(message)) => (1, format!("error: {message}")),
        Err(Failure::Incomplete(message)) => (1, message),
    };
    remark(&message);
    ExitCode::from(status)
}

fn obey(arguments: Arguments) -> Result<(), Failure> {
    match arguments.command {
        Some(Command::Solve(arguments)) => solve::run(*arguments),
        Some(Command::Export(arguments)) => export::run(*arguments),
        Some(Command::Lessons) => print(list_lessons),
        None => open_window(arguments.problem).inspect_err(|failure| match failure {
            Failure::BadInput(message) => alert(message, true),
            Failure::Fault(message) | Failure::Incomplete(message) => alert(message, false),
        }),
    }
}

fn list_lessons(out: &mut dyn Write) -> io::Result<()> {
    let lessons = builtin::all().iter().map(|builtin| (builtin.name, &builtin.lesson.title));
    let all: Vec<(&str, &String)> =
        lessons.chain(lecture::builtin::all().iter().map(|builtin| (builtin.name, &builtin.lecture.title))).collect();
    let width = all.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    all.iter().try_for_each(|(name, title)| writeln!(out, "{name:width$}  {title}"))
}

fn open_window(arguments: ProblemArguments) -> Result<(), Failure> {
    let file = arguments.file.as_deref().and_then(|path| std::path::absolute(path).ok());
    let document = match arguments.document()? {
        Some(lecture @ Document::Lecture(_)) if arguments.slide.is_none() && !arguments.has_overrides() => {
            Some(lecture)
        }
        _ if arguments == ProblemArguments::default() => None,
        _ => {
            let lesson = arguments.into_slide()?.lesson;
            Study::unsolved(&lesson.problem).map_err(|refusal| refuse(&refusal, &lesson))?;
            Some(lesson.into())
        }
    };
    launch(document, file).map_err(Failure::Fault)
}

#[cfg(not(feature = "gui"))]
fn launch(_: Option<Document>, _: Option<std::path::PathBuf>) -> Result<(), String> {
    Err("this build has no window, since it was made without the `gui` feature.\n`multibisect solve` and \
         `multibisect export` work; for the window, build with the default features."
        .to_owned())
}

#[cfg(not(feature = "gui"))]
fn alert(_: &str, _: bool) {}

fn study(lesson: &Lesson) -> Result<Study, Failure> {
    Study::solve(&lesson.problem, &Watch::default()).map_err(|refusal| refuse(&refusal, lesson))
}

fn refuse(refusal: &Refusal, lesson: &Lesson) -> Failure {
    let text = lesson.problem.goal.text();
    Failure::BadInput(match refusal {
        Refusal::Formula(error) if !text.trim().is_empty() => format!("{error}\n{}", error.marked(text)),
        _ => refusal.to_string(),
    })
}

/// A run that stopped short has been reported all the same, but the exit status says so.
fn judge(study: &Study) -> Result<(), Failure> {
    match study.record.status {
        Some(status) if status.is_success() => Ok(()),
        _ => Err(Failure::Incomplete(study.ending().unwrap_or_default())),
    }
}

fn remark_on_warnings(study: &Study) {
    study.warnings.iter().for_each(|warning| remark(&format!("warning: {}", warning.message)));
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Fault(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error; if that is closed, there is nobody left to tell.
fn remark(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
