//! Exported files, read back with decoders.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use multibisect::internals::*;
use tempfile::tempdir;

use crate::support::*;

fn export(folder: &Path, flags: &str) -> Run {
    run_in(folder, &["export"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// The width, the number of channels, and the pixels.
fn png(path: &Path) -> (usize, usize, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(fs::read(path).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    (frame.width as usize, frame.color_type.samples(), pixels)
}

#[test]
fn all_of_example_2_gives_twenty_of_each_and_the_same_bytes_twice() {
    let folders = [tempdir().unwrap(), tempdir().unwrap()];
    for folder in &folders {
        for format in ["png", "svg", "pdf", "gif"] {
            assert_eq!(
                export(
                    folder.path(),
                    &format!("--lesson wood-example-2 --iteration all --size 320x180 -o run.{format}")
                )
                .code,
                0
            );
        }
    }
    let mut expected: Vec<String> =
        (0..20).flat_map(|i| [format!("run-{i:03}.png"), format!("run-{i:03}.svg")]).collect();
    expected.extend(["run.gif".to_owned(), "run.pdf".to_owned()]);
    assert_eq!(names(folders[0].path()), expected);
    let read = |folder: usize, name: &str| fs::read(folders[folder].path().join(name)).unwrap();
    assert!(expected.iter().all(|name| read(0, name) == read(1, name)));

    let pdf = String::from_utf8_lossy(&read(0, "run.pdf")).into_owned();
    assert!(pdf.contains("/Count 20") && pdf.contains("/FontFile") && !pdf.contains("/Subtype /Image"));
    assert_eq!(gif::DecodeOptions::new().read_info(Cursor::new(read(0, "run.gif"))).unwrap().into_iter().count(), 20);
    let svg = String::from_utf8(read(0, "run-008.svg")).unwrap();
    assert!(svg.contains("39 simplexes") && !svg.contains("<image"));
}

#[test]
fn a_saved_lesson_and_exported_pictures_give_the_same_run_as_the_flags() {
    let folder = tempdir().unwrap();
    let flags = "-f |x-0.1|+sin(3y)/3 --box -pi:1,-1/3:2 --method basso --eps 0.05 --drop-nested";
    let expected = solve(&flags.split(' ').collect::<Vec<_>>()).json();
    for name in ["a.toml", "a.png", "a.svg"] {
        assert_eq!(
            export(folder.path(), &format!("{flags} --iteration 3 --stage reduce --size 300x200 -o {name}")).code,
            0
        );
        let path = folder.path().join(name);
        assert_eq!(solve(&[path.to_str().unwrap()]).json(), expected);
        assert_eq!(load(&path).unwrap().position, Some(Position::new(3, Stage::Reduced)));
    }
    export(folder.path(), "a.svg --size 300x200 -o b.png");
    assert_eq!(fs::read(folder.path().join("a.png")).unwrap(), fs::read(folder.path().join("b.png")).unwrap());
}

#[test]
fn themes_and_transparency_show_in_the_pixels() {
    let folder = tempdir().unwrap();
    let pixels = |flags: &str| {
        export(folder.path(), &format!("--lesson wells --iteration 4 --size 320x180 -o a.png {flags}"));
        png(&folder.path().join("a.png"))
    };
    assert_eq!(pixels("--theme light").2[..3], [255; 3]);
    assert!(pixels("--theme dark").2[..3].iter().all(|channel| *channel < 40));
    assert!(pixels("--theme grey --view both").2.chunks(3).all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2]));
    let (_, channels, clear) = pixels("--transparent");
    assert_eq!((channels, clear[3]), (4, 0));
}

#[test]
fn a_larger_picture_is_the_same_picture() {
    let folder = tempdir().unwrap();
    let [small, large] = ["640x360", "1920x1080"].map(|size| {
        export(folder.path(), &format!("--lesson wells --iteration 5 --size {size} -o a.png"));
        let (width, _, pixels) = png(&folder.path().join("a.png"));
        let mut blocks = vec![0.0; 32 * 18];
        let side = width / 32;
        pixels.chunks(3).enumerate().for_each(|(index, pixel)| {
            blocks[index / width / side * 32 + index % width / side] += f64::from(pixel[2]) / (side * side) as f64
        });
        blocks
    });
    assert_close(&small, &large, 20.0);
}

#[test]
fn every_view_of_every_lesson_is_well_formed_svg() {
    let folder = tempdir().unwrap();
    for builtin in builtin::all() {
        let study = study(&builtin.lesson.problem);
        for kind in ViewKind::all().filter(|kind| kind.exists_for(study.n())) {
            let lesson = Lesson { view: View { kind: Some(kind), ..builtin.lesson.view }, ..builtin.lesson.clone() };
            let job = job(
                lesson,
                vec![study.position_within(Position::new(2, Stage::Reduced))],
                &folder.path().join("a.svg"),
            );
            job.run(&study, &Watch::default()).unwrap();
            let svg = fs::read_to_string(&job.path).unwrap();
            assert!(
                roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN") && !svg.contains("inf "),
                "{}",
                builtin.name
            );
        }
    }
}

fn job(lesson: Lesson, positions: Vec<Position>, path: &Path) -> Job {
    let format = Format::of(path).unwrap();
    Job {
        caption_path: None,
        lesson,
        positions,
        path: path.to_owned(),
        format,
        size: Size::new(320, 180),
        is_transparent: false,
        is_sheet: false,
        is_numbered: false,
        seconds_per_frame: 1.0,
    }
}

#[test]
fn a_contact_sheet_is_one_page_with_every_chosen_iteration() {
    let folder = tempdir().unwrap();
    export(folder.path(), "--lesson wood-example-2 --iteration 0,5,8..9 --sheet -o a.svg");
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    let headings = ["(a) Iteration 0", "(b) Iteration 5", "(c) Iteration 8", "(d) Iteration 9"];
    assert!(headings.iter().all(|heading| svg.contains(heading)) && names(folder.path()).len() == 1);
}

#[test]
fn hidden_parts_are_left_out() {
    let folder = tempdir().unwrap();
    export(folder.path(), "--lesson wells --hide title,caption,legend,ticks,colour-bar -o a.svg");
    assert!(!fs::read_to_string(folder.path().join("a.svg")).unwrap().contains("<text"));
}

#[test]
fn a_comparison_can_lose_its_legends_and_keeps_its_counts_when_narrow() {
    let folder = tempdir().unwrap();
    let drawn = |flags: &str| {
        let usual = "-f x^2+y^2 --box -1:2 -M 6 --eps 0.1 --compare deepest --iteration 2 -o a.svg";
        assert_eq!(export(folder.path(), &format!("{usual} {flags}")).code, 0);
        fs::read_to_string(folder.path().join("a.svg")).unwrap()
    };
    let key_of_gap_chart = ">deepest, M = 6</text>";
    assert!(drawn("--hide title").contains(key_of_gap_chart));
    assert!(!drawn("--hide legend").contains(key_of_gap_chart));
    let narrow = drawn("--size 18cmx12cm --font-size 8pt");
    assert!(narrow.contains(">deepest, M = 6: ") && !narrow.contains("evaluations so far"));
}

#[test]
fn users_text_stays_text() {
    let folder = tempdir().unwrap();
    let text = "=A1 </text></metadata><b> R&D 50% a_1 \\end{tabular}";
    let lesson = Lesson {
        title: text.to_owned(),
        notes: format!("{text}\n\u{1}]]>"),
        ..builtin::named("wood-example-1").unwrap()
    };
    fs::write(folder.path().join("a.toml"), lesson.to_toml()).unwrap();
    for name in ["a.svg", "a.png", "a.pdf", "a.tex", "a.csv"] {
        assert_eq!(export(folder.path(), &format!("a.toml --size 320x180 -o {name}")).code, 0);
    }
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        roxmltree::Document::parse(&read("a.svg"))
            .unwrap()
            .descendants()
            .any(|node| node.has_tag_name("text") && node.text() == Some(text))
    );
    assert!(["a.svg", "a.png"].iter().all(|name| load(&folder.path().join(name)).unwrap().notes == lesson.notes));
    assert!(read("a.tex").contains("R\\&D 50\\% a\\_1") && read("a.tex").matches("\\end{tabular}").count() == 1);
    assert!(!read("a.csv").contains('='));
}

#[test]
fn bad_requests_write_nothing() {
    let folder = tempdir().unwrap();
    let cases = [
        ("-o a.jpg", 2, "png, svg"),
        ("-o a.png --size 16385x10", 2, "16,384"),
        ("-o a.png --iteration 99", 2, "0 to 12"),
        ("-o a.png --iteration 5..2", 2, "reversed"),
        ("-o a.png --view 3d", 2, "2 or 3 variables"),
        ("-o missing/a.png", 1, "folder missing does not exist"),
    ];
    for (flags, code, cause) in cases {
        let run = export(folder.path(), &format!("--lesson first-curve {flags}"));
        assert!(run.code == code && run.err.contains(cause), "{flags}: {}", run.err);
    }
    assert!(names(folder.path()).is_empty());
}

#[test]
fn a_failed_or_cancelled_write_leaves_the_old_file_whole() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("old.gif");
    fs::write(&path, "old").unwrap();
    let full = files::Staged::write(&path, |file| {
        file.write_all(&[0; 100_000]).and(Err(std::io::ErrorKind::StorageFull.into()))
    });
    assert!(full.err().unwrap().contains("disk is full"));

    let (lesson, watch) = (builtin::opening(), Watch::default());
    watch.cancel();
    assert!(
        job(lesson.clone(), vec![Position::end_of(1); 3], &path)
            .run(&study(&lesson.problem), &watch)
            .unwrap_err()
            .contains("cancelled")
    );
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), names(folder.path()).len()), ("old", 1));
}
