//! Figures for paper, and the care taken with files.

use std::fs;
use std::io::Cursor;

use multibisect::internals::load::from_bytes;
use multibisect::internals::*;
use tempfile::tempdir;

use crate::support::*;

fn exported(flags: &str, name: &str) -> (Run, Vec<u8>) {
    let folder = tempdir().unwrap();
    let run = run_in(folder.path(), &["export", "-o", name].into_iter().chain(flags.split(' ')).collect::<Vec<_>>());
    (run, fs::read(folder.path().join(name)).unwrap_or_default())
}

#[test]
fn a_size_on_paper_is_kept_in_every_format() {
    let flags = "--lesson wells --iteration 3 --size 4inx76.2mm --dpi 200";
    let reader = png::Decoder::new(Cursor::new(exported(flags, "a.png").1)).read_info().unwrap();
    let info = reader.info();
    assert_eq!((info.width, info.height, info.pixel_dims.unwrap().xppu), (800, 600, 7874));
    assert!(info.srgb.is_some());
    let pdf = String::from_utf8_lossy(&exported(flags, "a.pdf").1).into_owned();
    assert!(pdf.starts_with("%PDF-1.4") && pdf.contains("/MediaBox [0 0 288 216]") && pdf.contains("/Length1"));
    assert!(String::from_utf8(exported(flags, "a.svg").1).unwrap().contains(r#"width="101.6mm" height="76.2mm""#));
}

#[test]
fn lettering_has_its_size_and_its_place_however_small_the_figure() {
    let one_column = ViewKind::all().map(|view| (format!("wells --iteration 4 --view {}", view.name()), 8.5));
    let others = [
        ("root-finding --iteration 2", 8.5),
        ("wells --view story", 17.5),
        ("wells --view 3d", 6.0),
        ("compare-methods --iteration 5", 8.5),
    ];
    let sheets = ["0..3", "all"].map(|chosen| (format!("wells --sheet --iteration {chosen}"), 8.5));
    for (subject, width) in one_column.chain(others.map(|(flags, width)| (flags.to_owned(), width))).chain(sheets) {
        let flags = format!("--lesson {subject} --size {width}cmx6.5cm --font-size 8pt --hide title");
        let svg = String::from_utf8(exported(&flags, "a.svg").1).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let units: f64 =
            document.root_element().attribute("viewBox").unwrap().split(' ').nth(2).unwrap().parse().unwrap();
        let texts = || document.descendants().filter(|node| node.has_tag_name("text"));
        let read = |text: roxmltree::Node, name: &str| text.attribute(name).unwrap().parse::<f64>().unwrap();
        let points = Interval::spanning(texts().map(|text| read(text, "font-size") * width / 2.54 * 72.0 / units));
        assert!(points.lo > 7.99 && points.lo < 8.7 && points.hi < 13.5, "{flags}: {points:?}");
        for text in texts() {
            let is_whole = read(text, "x") >= 0.0 && read(text, "x") + read(text, "textLength") <= units;
            assert!(is_whole && !text.text().unwrap_or("").ends_with('…'), "{flags}: {:?}", text.text());
        }
    }
}

#[test]
fn an_upright_axis_has_two_numbers_to_give_it_a_scale() {
    let graphs = (0..=12).map(|iteration| format!("first-curve --iteration {iteration}"));
    // The gap has not yet fallen tenfold, so no two powers of ten are in view.
    for subject in graphs.chain(["wells --view convergence --max-iterations 2".to_owned()]) {
        let flags = format!("--lesson {subject} --size 8.5cmx6.5cm --font-size 8pt");
        let svg = String::from_utf8(exported(&flags, "a.svg").1).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let in_margin = document.descendants().filter(|node| node.has_tag_name("text")).filter(|text| {
            let is_number = text.text().unwrap_or("").replace('−', "-").parse::<f64>().is_ok();
            is_number && text.attribute("x").unwrap().parse::<f64>().unwrap() < 45.0
        });
        assert!(in_margin.count() >= 2, "{flags}");
    }
}

#[test]
fn a_size_that_cannot_work_is_refused_with_its_cause() {
    for (flags, cause) in [
        ("--size 8.5x6", "unit"),
        ("--size 1cmx1cm", "too small"),
        ("--size 2mx1m", "WIDTHxHEIGHT"),
        ("--size 100inx50in", "dpi"),
        ("--dpi 0", "dots"),
        ("--font-size -3pt", "font size"),
    ] {
        let (run, _) = exported(&format!("--lesson wells {flags}"), "a.png");
        assert!(run.code == 2 && run.err.contains(cause), "{flags}: {}", run.err);
    }
}

#[test]
fn a_missing_glyph_is_warned_of() {
    let (run, _) = exported("--lesson first-curve --title अनुकूलन --size 320x180", "a.pdf");
    assert!(run.code == 0 && run.err.contains("missing the glyphs for \"अन"), "{}", run.err);
    assert_eq!(exported("--lesson first-curve --title Ωμέγα --size 320x180", "a.pdf").0.err, "");
}

#[test]
fn east_asian_letters_are_drawn_or_else_warned_of() {
    for pair in [["最", "適"], ["あ", "ア"], ["최", "적"]] {
        let [(run, first), (_, second)] =
            pair.map(|title| exported(&format!("--lesson first-curve --title {title} --size 320x180"), "a.gif"));
        // Two boxes look the same; two letters do not.
        assert_eq!(first == second, run.err.contains("missing the glyphs"), "{pair:?}: {}", run.err);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_system_without_fonts_gets_a_warning_and_a_picture() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("fonts.conf"), "<fontconfig></fontconfig>").unwrap();
    let mut export = program();
    export.current_dir(folder.path()).env("FONTCONFIG_FILE", folder.path().join("fonts.conf"));
    let output = export.args("export --lesson first-curve --title 最適化 -o a.svg".split(' ')).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("missing the glyphs for \"最適化\"") && said.lines().count() == 1, "{said}");
    assert!(output.status.success() && folder.path().join("a.svg").exists());
}

#[test]
fn a_long_latex_table_can_break_between_pages() {
    let latex = run(&["solve", "--lesson", "piyavskii-shubert", "--eps", "1e-4", "--format", "latex"]).out;
    let parts: Vec<&str> = latex.split("\\begin{tabular}").skip(1).collect();
    assert!(parts.len() > 2 && parts.iter().all(|part| part.matches("\\\\\n").count() <= 44 && part.contains("$R$")));
}

#[test]
fn a_pasted_lesson_opens() {
    let clean = "format = 1\nnotes = \"a\u{a0}b\"\n[problem]\nfunction = 'x^2'\n";
    for pasted in [
        format!("```toml\n{clean}```\n"),
        format!("Try this:\n\n~~~\n{clean}~~~\nEnjoy!"),
        clean.replace(" = ", "\u{a0}=\u{2009}"),
    ] {
        assert_eq!(from_bytes(pasted.as_bytes()), Lesson::from_toml(clean), "{pasted}");
    }
    assert_eq!(Lesson::from_toml(clean).unwrap().notes, "a\u{a0}b");
}

#[test]
fn a_lesson_in_another_scripts_code_page_names_the_encoding() {
    for (encoding, title) in
        [(encoding_rs::SHIFT_JIS, "大域的最適化の表示"), (encoding_rs::WINDOWS_1251, "Глобальная оптимизация")]
    {
        let source = format!("format = 1\ntitle = \"{title}\"\n[problem]\nfunction = 'x^2'\n");
        let error = from_bytes(&encoding.encode(&source).0).unwrap_err();
        assert!(error.contains(encoding.name()) && error.contains("UTF-8"), "{error}");
    }
}

#[test]
#[cfg(unix)]
fn a_dangling_link_is_written_through_and_a_circle_of_links_is_refused() {
    let folder = tempdir().unwrap();
    let (link, target) = (folder.path().join("link.txt"), folder.path().join("target.txt"));
    std::os::unix::fs::symlink("target.txt", &link).unwrap();
    files::write(&link, b"text").unwrap();
    assert!(link.is_symlink() && fs::read(&target).unwrap() == b"text");
    fs::remove_file(&target).unwrap();
    std::os::unix::fs::symlink("link.txt", &target).unwrap();
    assert!(files::write(&link, b"text").unwrap_err().contains("circle"));
}

/// Sends the signal to an export that is under way. Returns its exit status, and how many files it has left.
#[cfg(unix)]
fn signalled(mut program: std::process::Command, signal: &str) -> (Option<i32>, usize) {
    let folder = tempdir().unwrap();
    let flags = "export --lesson piyavskii-shubert --eps 1e-5 --iteration 0..39 --size 960x540 -o run.png";
    program.current_dir(folder.path()).args(flags.split(' ')).stdout(std::process::Stdio::null());
    let mut export = program.spawn().unwrap();
    while folder.path().read_dir().unwrap().count() < 2 {
        assert!(export.try_wait().unwrap().is_none(), "the export must still be running");
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let kill = format!("kill -{signal} {}", export.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    (export.wait().unwrap().code(), folder.path().read_dir().unwrap().count())
}

#[test]
#[cfg(unix)]
fn an_interrupted_export_leaves_nothing_behind() {
    use std::os::unix::process::CommandExt;

    for (name, signal) in [("INT", libc::SIGINT), ("TERM", libc::SIGTERM), ("HUP", libc::SIGHUP)] {
        let mut program = program();
        // The tests themselves may have been started to ignore it.
        let heed = move || {
            // SAFETY: `signal` may be called between fork and exec.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
            Ok(())
        };
        // SAFETY: as above.
        unsafe { program.pre_exec(heed) };
        assert_eq!(signalled(program, name), (Some(130), 0), "{name}");
    }
}

#[test]
#[cfg(unix)]
fn an_export_under_nohup_survives_a_hang_up() {
    let mut nohup = std::process::Command::new("nohup");
    nohup.arg(program().get_program());
    assert_eq!(signalled(nohup, "HUP"), (Some(0), 40));
}

/// All the text of an exported SVG, with the size of each piece.
fn lettering(arguments: &[&str]) -> Vec<(String, f64)> {
    let folder = tempdir().unwrap();
    run_in(folder.path(), &[&["export", "-o", "a.svg"], arguments].concat());
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts
        .map(|node| (node.text().unwrap_or("").to_owned(), node.attribute("font-size").unwrap().parse().unwrap()))
        .collect()
}

#[test]
fn a_long_title_loses_its_end_rather_than_its_size() {
    let texts = lettering(&["--lesson", "wells", "--size", "8.5cmx7cm", "--font-size", "8pt"]);
    let size_of = |part: &str| texts.iter().find(|(text, _)| text.contains(part)).unwrap().1;
    assert_eq!(size_of("hypot"), size_of("M = "));
}

#[test]
fn a_picture_says_what_its_run_falls_short_of() {
    for (function, range, words) in [
        ("x + 1/x", "0:5", "f capped at"),
        ("x - 1/x", "0:5", "no minimum"),
        ("sqrt(abs(x))", "-1:2", "value proved"),
        ("1e15 + x^2", "-1:2", "ε raised"),
    ] {
        let texts = lettering(&["-f", function, "--box", range]);
        assert!(texts.iter().any(|(text, _)| text.contains(words)), "{function}: {texts:?}");
    }
}

#[test]
fn a_mystery_is_kept_out_of_its_picture_until_it_is_revealed() {
    let folder = tempdir().unwrap();
    let (path, mut lesson) = (folder.path().join("turn.toml"), mystery::lesson(1, 7));
    for is_revealed in [false, true] {
        lesson.view.is_revealed = is_revealed;
        fs::write(&path, lesson.to_toml()).unwrap();
        let texts = lettering(&[path.to_str().unwrap()]);
        assert_eq!(texts.iter().any(|(text, _)| text.contains("sin")), is_revealed);
    }
}
