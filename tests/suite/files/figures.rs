//! A figure for one column of a journal, and its caption.

use std::fs;
use std::path::Path;

use tempfile::tempdir;

use crate::support::*;

const WIDTH_CM: f64 = 8.5;

/// The SVG, whose caption is left in `folder`.
fn one_column(folder: &Path, flags: &str) -> String {
    let usual = ["export", "-f", BUMPY_BOWL, "--accelerate", "on", "--font-size", "8pt", "-o", "a.svg"];
    let run = run_in(folder, &usual.into_iter().chain(flags.split(' ')).collect::<Vec<_>>());
    assert_eq!(run.code, 0, "{}", run.err);
    fs::read_to_string(folder.join("a.svg")).unwrap()
}

/// The widths in centimetres of the distinct plots, which are what shapes are clipped to.
fn plots(svg: &roxmltree::Document) -> Vec<f64> {
    let units: f64 = svg.root_element().attribute("viewBox").unwrap().split(' ').nth(2).unwrap().parse().unwrap();
    let clips = svg.descendants().filter(|node| node.has_tag_name("clipPath")).flat_map(|clip| clip.children());
    let mut rects: Vec<[f64; 3]> = Vec::new();
    for rect in clips.filter(|node| node.has_tag_name("rect")) {
        let [x, y, width] = ["x", "y", "width"].map(|name| rect.attribute(name).unwrap().parse::<f64>().unwrap());
        if rects.iter().all(|known| (known[0] - x).hypot(known[1] - y) > 20.0) {
            rects.push([x, y, width]);
        }
    }
    rects.iter().map(|[.., width]| width / units * WIDTH_CM).collect()
}

fn count(svg: &roxmltree::Document, is_wanted: impl Fn(&str) -> bool) -> usize {
    svg.descendants().filter(|node| node.has_tag_name("text") && node.text().is_some_and(&is_wanted)).count()
}

#[test]
fn the_map_gets_most_of_a_column() {
    let svg = one_column(tempdir().unwrap().path(), "--iteration 3 --size 8.5cmx8.5cm");
    let widths = plots(&roxmltree::Document::parse(&svg).unwrap());
    assert!(widths[0] > 0.65 * WIDTH_CM, "{widths:?}");
}

#[test]
fn a_sheet_has_lettered_panels_that_share_their_axes_and_their_keys() {
    let svg = one_column(tempdir().unwrap().path(), "--iteration 1..4 --sheet --size 8.5cmx9.5cm --hide title");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let widths = plots(&svg);
    assert!(widths.len() == 4 && widths.iter().all(|width| *width > 0.35 * WIDTH_CM), "{widths:?}");
    for name in ["(a)", "(b)", "(c)", "(d)"] {
        assert_eq!(count(&svg, |text| text.starts_with(name)), 1);
    }
    // Two columns and two rows; one colour bar; one legend.
    assert_eq!(["x", "y", "f"].map(|name| count(&svg, |text| text == name)), [2, 2, 1]);
    assert_eq!(count(&svg, |text| text.starts_with("best")), 1);
    assert_eq!(count(&svg, |text| text.contains("E =") || text.contains("V =")), 0);
}

#[test]
fn a_caption_describes_the_figure_in_plain_text_or_in_latex() {
    let folder = tempdir().unwrap();
    let [plain, latex] = ["a.txt", "a.tex"].map(|name| {
        one_column(folder.path(), &format!("--iteration 1,3 --sheet --title 50%_of_R&D --caption {name}"));
        fs::read_to_string(folder.path().join(name)).unwrap()
    });
    for part in
        ["50%_of_R&D.", "cos(2·x)", "[−5, 5] × [−5, 5]", "(a) after iteration 1", "(b) after iteration 3", "star"]
    {
        assert!(plain.contains(part), "{part} is not in {plain}");
    }
    assert!(
        latex.starts_with("\\caption{50\\%\\_of\\_R\\&D.") && latex.contains("\\cos") && latex.is_ascii(),
        "{latex}"
    );
    assert_eq!(latex.matches('{').count(), latex.matches('}').count());
    assert!(latex.matches('$').count().is_multiple_of(2));
}

#[test]
fn labels_of_every_kind_go_into_every_picture_and_come_back_from_it() {
    let folder = tempdir().unwrap();
    let lesson = format!(
        "format = 3\n[problem]\nfunction = \"{BUMPY_BOWL}\"\n\
         [[callout]]\nat = \"well B\"\ntext = \"Why <this> one?\"\n\
         [[callout]]\nat = \"best\"\ntext = \"So far\"\n\
         [[callout]]\nat = [1.5, -0.5]\ntext = \"Here\"\n"
    );
    fs::write(folder.path().join("a.toml"), &lesson).unwrap();
    let labels = |name: &str| {
        let lesson = multibisect::internals::load(&folder.path().join(name)).unwrap();
        assert!(lesson.to_toml().starts_with("format = 3\n"));
        lesson.callouts.into_iter().map(|callout| (callout.at, callout.text)).collect::<Vec<_>>()
    };
    for name in ["a.svg", "a.png"] {
        assert_eq!(run_in(folder.path(), &["export", "a.toml", "--iteration", "1", "-o", name]).code, 0);
        assert_eq!(labels(name), labels("a.toml"));
    }
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(count(&svg, |text| ["Why <this> one?", "So far", "Here"].contains(&text)), 3);
}
