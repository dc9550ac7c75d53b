// The page gives the desktop's answers, and is honest where its memory ends.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { Visitor, endless, isFirefox, launch, root, solvedOnDesktop } from "./browser.js";

let browser, visitor;
before(async () => {
  browser = await launch();
  visitor = await Visitor.arrive(browser);
});
after(() => browser.close());

// JavaScript writes -0 as 0.
const asRead = (report) => JSON.parse(JSON.stringify(report));

test("every built-in lesson and lecture gives the desktop's JSON", async () => {
  for (const folder of ["assets/lessons", "assets/lectures"].map((folder) => join(root, folder))) {
    for (const file of readdirSync(folder).map((name) => join(folder, name))) {
      assert.deepEqual(await visitor.solve(readFileSync(file, "utf8")), asRead(solvedOnDesktop(file)), file);
    }
  }
});

test("problems with constraints, and pasted programs, are solved and proved", async () => {
  for (const file of ["constraints.json", "pasted.json"]) {
    const { cases } = JSON.parse(readFileSync(join(root, "tests/data", file), "utf8"));
    for (const { f, box, open, fmin, fmax } of cases.filter(({ refuse }) => !refuse)) {
      const ranges = box || open ? `box = "${box ?? "auto"}"` : "";
      const lesson = `format = 3\n[problem]\nfunction = ${JSON.stringify(f)}\n${ranges}`;
      const report = await visitor.solve(lesson);
      assert.ok(report.value_proved && Math.abs(report.best.f - (fmin ?? -fmax)) < report.eps + 1e-4, f);
    }
  }
});

test("the runs that the soundness test has judged come out the same", { skip: !process.env.SOUNDNESS_RECORD }, async () => {
  const runs = readFileSync(process.env.SOUNDNESS_RECORD, "utf8").trim().split("\n").map((line) => JSON.parse(line));
  assert.ok(runs.filter(({ report }) => report.value_proved).length >= 20);
  for (const { lesson, report } of runs) assert.deepEqual(await visitor.solve(lesson), asRead(report), lesson);
});

test("the deepest nesting is solved and drawn, and a deeper one is refused", async () => {
  const nested = (depth, [open, close]) => `format = 1\n[problem]\nfunction = "${open.repeat(depth)}x${close.repeat(depth)}"`;
  for (const brackets of [["sin(", ")"], ["(1+", ")"]]) {
    assert.ok((await visitor.solve(nested(190, brackets))).value_proved);
    await visitor.open(nested(190, brackets));
    await assert.rejects(visitor.solve(nested(1000, brackets)), /nest/);
  }
  assert.deepEqual(visitor.errors, []);
});

test("bad input is rejected with its cause, and the lesson stays", async () => {
  const lesson = await visitor.lesson();
  await assert.rejects(visitor.solve('format = 1\n[problem]\nfunction = "x + nosuch(x)"'), /nosuch/);
  await assert.rejects(visitor.open("format = 99"), /format 99/);
  await assert.rejects(visitor.open(`format = 1\nnotes = "${"x".repeat(1 << 21)}"`), /1 MB/);
  assert.equal(await visitor.lesson(), lesson);
});

test("a run that memory cannot hold stops with true bounds and says so", { skip: isFirefox }, async () => {
  // 160 MB, in WebAssembly's pages.
  const small = await launch("--js-flags=--wasm-max-mem-pages=2560");
  try {
    const visitor = await Visitor.arrive(small);
    const report = await visitor.solve(endless(100_000_000));
    assert.deepEqual([report.status, report.warnings.map(({ code }) => code)], ["budget", ["memory"]]);
    assert.ok(report.guaranteed && report.lower_bound <= 0 && 0 <= report.best.f);
    await visitor.open(endless(100_000_000));
    await visitor.find(/memory holds only/);
    await visitor.keys("End");
    await visitor.look("out-of-memory");
    await visitor.typeFormula("sin x");
    await visitor.find("✓ Fully proved");
    await visitor.leave();
  } finally {
    await small.close();
  }
});
