// Links, downloads, and files that go between the page and the desktop.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";

import { Visitor, address, desktop, isFirefox, launch, pageFile, program, root, scratch } from "./browser.js";

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

/** The driver cannot follow Firefox's downloads or its file dialog. */
const chromium = { skip: isFirefox };

const MARKUP = "</script><script>globalThis.wasRun = 1</script><!-- & 最適化";
const marked = `format = 1\ntitle = '${MARKUP}'\nnotes = '${MARKUP}'\n[problem]\nfunction = "sin 3x + x^2/4"\n[position]\niteration = 3\n`;

/** The lesson that the desktop finds in a file. */
function readOnDesktop(path) {
  const copy = join(scratch, "read.toml");
  desktop("export", path, "-o", copy);
  return readFileSync(copy, "utf8");
}

test("a link is written by hand, or copied at a step", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#f=sin(x)%2Bx%5E2%2F9`);
  assert.match(await visitor.lesson(), /function = "sin\(x\)\+x\^2\/9"/);
  await visitor.go(`${address}#lesson=wood-example-2`);
  await visitor.shows(/Example 2/);
  await visitor.keys("Shift+ArrowRight", "Shift+ArrowRight", "ArrowRight");
  await visitor.pick("File", "Copy link");
  await visitor.find(/link to this step/);
  const other = await Visitor.arrive(browser, await visitor.page.evaluate(() => location.href));
  assert.equal(await other.lesson(), await visitor.lesson());
  await other.leave();
  await visitor.leave();
});

test("a damaged or oversized link gets a message and the tour", async () => {
  const packed = (text) => `z=${deflateSync(text).toString("base64url")}`;
  const links = [
    [packed(marked).slice(0, -9), /damaged/],
    [packed(" ".repeat(5_000_000)), /1 MB/],
    [`f=${"x".repeat(100_001)}`, /100,000/],
  ];
  for (const [link, cause] of links) {
    const visitor = await Visitor.arrive(browser, `${address}#${link}`);
    await visitor.find(cause);
    await visitor.find("Skip the tour");
    await visitor.look("damaged-link");
    await visitor.leave();
  }
});

test("every export is a download, and a picture brings its step back", chromium, async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=wood-example-1`);
  await visitor.keys("End", "Control+e");
  await visitor.find("Preview");
  await visitor.look("export");
  const starts = { PNG: "\x89PNG", SVG: "<", PDF: "%PDF", CSV: "i", LaTeX: "", GIF: "GIF8" };
  for (const [format, start] of Object.entries(starts)) {
    await visitor.pick(format, "Save");
    const text = readFileSync(await visitor.downloaded(format === "LaTeX" ? "tex" : format.toLowerCase()), "latin1");
    assert.ok(text.startsWith(start) && text.length > 50, format);
    await visitor.find(/^Saved /);
  }
  assert.equal(readFileSync(await visitor.downloaded("csv"), "utf8"), desktop("solve", "--lesson", "wood-example-1", "--format", "csv"));
  await visitor.pick("SVG", "Save");
  assert.match(execFileSync("unzip", ["-t", await visitor.downloaded("zip")], { encoding: "utf8" }), /-000\.svg +OK.*-001\.svg +OK/s);
  const picture = await visitor.downloaded("png");
  assert.match(readOnDesktop(picture), /Example 1.*iteration = 1/s);

  const other = await Visitor.arrive(browser);
  await other.drop(picture);
  await other.shows(/Example 1.*iteration = 1/s);
  await other.leave();
  await visitor.leave();
});

test("what earlier releases saved opens at the desktop's step", async () => {
  const visitor = await Visitor.arrive(browser);
  const place = (lesson) => lesson.match(/\[problem\].*?(?=\n\n)|iteration = \d+|stage = "\w+"/gs);
  for (const folder of ["release-0.1", "release-0.1-format-2"].map((name) => join(root, "tests/data", name))) {
    for (const file of readdirSync(folder).filter((name) => /\.(png|svg)$/.test(name))) {
      await visitor.open(marked);
      await visitor.drop(join(folder, file));
      await visitor.shows(/^(?!.*wasRun)/s);
      await visitor.open(await visitor.lesson());
      assert.deepEqual(place(await visitor.lesson()), place(readOnDesktop(join(folder, file))), file);
    }
  }
  await visitor.leave();
});

test("a lesson is saved, and opened by the button", chromium, async () => {
  const visitor = await Visitor.arrive(browser);
  await visitor.open(marked);
  await visitor.keys("Control+s");
  await visitor.press("Save");
  const [saved, lesson] = [await visitor.downloaded("toml"), await visitor.lesson()];
  await visitor.go(`${address}#lesson=wells`);
  const [chooser] = await Promise.all([visitor.page.waitForFileChooser(), visitor.pick("File", "Open a lesson or a lecture…")]);
  await visitor.look("open");
  await chooser.accept([saved]);
  await visitor.shows(/wasRun/);
  assert.equal(await visitor.lesson(), lesson);
  await visitor.leave();
});

test("notes that a link would replace are set aside, and can be opened", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=first-curve`);
  await visitor.pick("Settings", "Edit notes");
  await visitor.type("Mine alone");
  await visitor.press("Done");
  await visitor.shows(/Mine alone/);
  await visitor.go("about:blank");
  await visitor.go(`${address}#lesson=wells`);
  await visitor.find(/kept as recovered-1.toml/);
  await visitor.keys("Control+o");
  await visitor.press("recovered-1.toml");
  await visitor.shows(/Mine alone/);
  await visitor.leave();
});

test("a saved page has its lesson, with markup kept as text, and can save itself again", chromium, async () => {
  let [url, lesson] = [address, null];
  for (const generation of [1, 2]) {
    const visitor = await Visitor.arrive(browser, url);
    if (generation === 1) await visitor.open(marked);
    lesson ??= await visitor.lesson();
    assert.equal(await visitor.lesson(), lesson);
    assert.equal(await visitor.page.evaluate(() => globalThis.wasRun), undefined);
    await visitor.pick("File", "Save as a web page…");
    await visitor.press("Save");
    const saved = await visitor.downloaded("html");
    assert.ok(readOnDesktop(saved).includes(MARKUP));
    url = pathToFileURL(saved).href;
    await visitor.leave();
  }
});

test("the desktop puts a whole lecture in the page that lies beside it", async () => {
  const [beside, lecture, handout] = ["multibisect", "week6.toml", "week 6.html"].map((name) => join(scratch, name));
  copyFileSync(program, beside);
  copyFileSync(pageFile, join(scratch, "multibisect.html"));
  writeFileSync(lecture, `format = 2\ntitle = '${MARKUP}'\n[[slide]]\nlesson = "wells"\n[[slide]]\nlesson = "disc"\n`);
  execFileSync(beside, ["export", lecture, "-o", handout]);
  const visitor = await Visitor.arrive(browser, pathToFileURL(handout).href);
  await visitor.find("Slide 1 of 2");
  assert.equal(await visitor.page.title(), `Multibisect: ${MARKUP}`);
  await visitor.leave();
});
