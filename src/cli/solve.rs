//! `multibisect solve`.

use std::io::{self, Write};

use super::args::{Format, SolveArguments};
use super::{Failure, judge, print, remark_on_warnings};
use crate::base::{Choice, Sample, Watch, Way, number};
use crate::domain::Shape;
use crate::export::{json, table};
use crate::study::RivalRun;
use crate::study::Study;

pub fn run(arguments: SolveArguments) -> Result<(), Failure> {
    let lesson = arguments.problem.into_slide()?.lesson;
    let mut study = super::study(&lesson)?;
    if arguments.minima {
        study.find_minima(&Watch::default());
    }
    print(|out| match arguments.format {
        Format::Table => report(&study, arguments.simplexes, out),
        Format::Json => json::write(&study, arguments.simplexes, out),
        Format::Csv => out.write_all(table::csv(&study).as_bytes()),
        Format::Latex => out.write_all(table::latex(&study, &lesson.title).as_bytes()),
    })?;
    if matches!(arguments.format, Format::Csv | Format::Latex) {
        remark_on_warnings(&study);
    }
    judge(&study)
}

fn report(study: &Study, with_simplexes: bool, out: &mut dyn Write) -> io::Result<()> {
    let record = &study.record;
    let subject = &study.subject;
    let sense = subject.sense;
    let lead = subject.signature().unwrap_or("set".to_owned());
    writeln!(out, "{}{lead} {}", sense.pick("", "maximise "), subject.plain())?;
    let slope =
        format!("M = {} ({}){}, ", number::exact(study.lipschitz.value), study.lipschitz.in_words(), study.cap_note());
    writeln!(
        out,
        "{}eps = {}, method {}\n",
        if study.n() == 0 { "" } else { &slope },
        number::significant(study.eps, 4),
        study.method().name()
    )?;
    if study.trial.is_some() {
        writeln!(out, "{}\n", study.reason_for_steps())?;
    }
    writeln!(out, "{}\n{}", table::text(study), study.ending().unwrap_or_default())?;
    let outward = |height: f64, way: Way| sense.own(way.to_digits(height, digits(height, study)));
    let best = number::exact(outward(study.best().f, Way::Up));
    writeln!(out, "best value   {}", placed(best, &study.best().x, study))?;
    writeln!(
        out,
        "{} bound  {}",
        sense.pick("lower", "upper"),
        number::exact(outward(study.lower_bound(), Way::Down))
    )?;
    if let Shape::Box(ranges) = &record.domain.shape
        && study.n() > 0
    {
        writeln!(out, "domain       {}", subject.box_in_words(ranges))?;
    }
    writeln!(out, "evaluations  {}, and {} on intervals", record.probes.len(), record.interval_evaluations)?;
    writeln!(out, "guaranteed   {}", if study.is_guaranteed() { "yes" } else { "no" })?;
    let verdict = study.verdict();
    writeln!(out, "\n{verdict}")?;
    for warning in study.warnings.iter().filter(|warning| warning.message != verdict.explanation) {
        writeln!(out, "warning: {}", warning.message)?;
    }
    if study.problem.polish {
        writeln!(out, "\n{} after the local finish:", sense.pick("Minimisers", "Maximisers"))?;
        study.minimisers.iter().try_for_each(|found| writeln!(out, "  {}", value_at(found.end(), study)))?;
    }
    if let Some(minima) = &study.minima {
        let more = if minima.is_partial { " (there are more)" } else { "" };
        writeln!(
            out,
            "\nLocal {}: {} of {}{more} left",
            sense.pick("minima", "maxima"),
            minima.left_after(record.iterations.len()),
            minima.found.len()
        )?;
        for minimum in &minima.found {
            let fate = minimum.eliminated_at.map_or("survives".to_owned(), |i| format!("eliminated at iteration {i}"));
            writeln!(
                out,
                "  {}{}: {fate}",
                value_at(minimum.at, study),
                if minimum.floor.is_some() { sense.pick(", one of many as low", ", one of many as high") } else { "" }
            )?;
        }
    }
    if with_simplexes {
        writeln!(out, "\nThe last system{}, as T[apex, height]:", sense.pick("", " of the run on -f"))?;
        for (apex, height) in record.last_system() {
            writeln!(out, "  T[{}, {}]", coordinates(&apex, study), number::significant(height, 6))?;
        }
    }
    let Some((rival, verdict)) = study.rival.as_ref().zip(study.rivalry_in_words()) else { return Ok(()) };
    writeln!(out, "\nCompared with:")?;
    if let RivalRun::Method(second) = rival {
        return report(second, with_simplexes, out);
    }
    writeln!(out, "method       {}", rival.contender().name())?;
    writeln!(
        out,
        "best         {}",
        rival.best().map_or("none: it is only counted".to_owned(), |best| value_at(best, study))
    )?;
    writeln!(out, "cost         {}, against {}", rival.cost().in_words(), study.cost().in_words())?;
    if let RivalRun::Downhill(descent) = rival {
        writeln!(out, "starts       {:.0}% of {} reach the best value", 100.0 * descent.share(), descent.starts.len())?;
    }
    writeln!(out, "guaranteed   {}\n{verdict}", if rival.is_guaranteed() { "yes" } else { "no" })
}

/// Six digits, or enough to show a tenth of ε.
fn digits(value: f64, study: &Study) -> usize {
    (libm::log10(value.abs() / study.eps) + 2.0).clamp(6.0, 17.0) as usize
}

fn coordinates(x: &[f64], study: &Study) -> String {
    // Six decimals, and more in a small domain or for a fine ε.
    const COARSEST: f64 = 1e-6;
    let resolution =
        (COARSEST * (0.1 * study.record.domain.size()).min(1.0)).min(0.1 * study.eps).max(f64::MIN_POSITIVE);
    let parts: Vec<String> = x.iter().map(|at| number::exact(number::rounded_to(*at, resolution))).collect();
    format!("({})", parts.join(", "))
}

fn value_at(sample: Sample, study: &Study) -> String {
    placed(number::significant(study.subject.sense.own(sample.f), digits(sample.f, study)), &sample.x, study)
}

fn placed(value: String, x: &[f64], study: &Study) -> String {
    if x.is_empty() { value } else { format!("{value} at {}", coordinates(x, study)) }
}
