// Measures the web page in Chromium, beside the desktop's program.
//
//     .ci/dist web && npm install --no-package-lock --prefix tests/page && node benches/page.js [WORD]

import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

import { Visitor, address, endless, launch, pageFile, pause, root } from "../tests/page/browser.js";

const RUNS = 5;

const median = (samples) => samples.toSorted((a, b) => a - b)[(samples.length - 1) >> 1];
const report = (what, figure) => console.log(`${what.padEnd(68)} ${figure}`);
const spread = (times) => `${median(times).toFixed(0)} ms; the worst of ${times.length}, ${Math.max(...times).toFixed(0)} ms`;

async function inNewBrowser(url, measure) {
  const browser = await launch();
  try {
    return await measure(await Visitor.arrive(browser, url));
  } finally {
    await browser.close();
  }
}

async function opening() {
  report("The size of the page", `${(statSync(pageFile).size / 1e6).toFixed(2)} MB`);
  for (const [what, url] of [["the tour", address], ["a map", `${address}#lesson=wells`]]) {
    const times = [];
    const painted = () => new Promise((done) => requestAnimationFrame(() => done(performance.now())));
    while (times.length < RUNS) times.push(await inNewBrowser(url, (visitor) => visitor.page.evaluate(painted)));
    report(`From opening the file to the first picture of ${what}`, spread(times));
  }
}

/** In the page: from the next such event to the frame after the first one in which `has` holds. */
function watchFor(kind, has) {
  const isAnswered = { typed: async () => multibisect.lesson().includes("7"), stopped: async () => (await multibisect.controls()).some(({ name }) => name === "Run again") }[has];
  const frame = () => new Promise(requestAnimationFrame);
  globalThis.answer = new Promise((done) => {
    const listener = async ({ timeStamp }) => {
      // A survey of the controls waits for a frame itself.
      while (!(await isAnswered())) await (has === "typed" && frame());
      await frame();
      done(performance.now() - timeStamp);
    };
    addEventListener(kind, listener, { capture: true, once: true });
  });
}

async function answering() {
  const costly = endless(2_000_000).replace("y^2", "y^2 + sum(sin(k x)/k^3, k, 1, 150)/1000").replace("format = 1", "format = 2");
  await inNewBrowser(`${address}#lesson=first-curve`, async (visitor) => {
    const { page } = visitor;
    for (const [what, lesson] of [["x² + y²", endless(2_000_000)], ["a sum of 150 sines", costly]]) {
      const times = [];
      for (let delay = 0; delay < 1000; delay += 100) {
        await visitor.open('format = 1\n[problem]\nfunction = "x"');
        await visitor.keys("Control+l");
        await page.evaluate(watchFor, "keydown", "typed");
        await page.evaluate((lesson) => void multibisect.open(lesson), lesson);
        await pause(100 + delay);
        await page.keyboard.press("7");
        times.push(await page.evaluate(() => answer));
      }
      report(`A key, while ${what} runs to the budget`, spread(times));
    }
    const times = [];
    while (times.length < 10) {
      await visitor.open('format = 1\n[problem]\nfunction = "x"');
      await visitor.open(costly);
      await page.evaluate(watchFor, "pointerup", "stopped");
      const [left, top, right, bottom] = (await visitor.find("Stop")).box;
      await page.mouse.click((left + right) / 2, (top + bottom) / 2);
      times.push(await page.evaluate(() => answer));
    }
    report("Stop", spread(times));

    const longestPause = async (lesson) => {
      let [last, longest] = [performance.now(), 0];
      const timer = setInterval(() => ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]), 4);
      await multibisect.open(`${lesson}[position]\niteration = "last"\n`);
      await new Promise((done) => setTimeout(done, 500));
      clearInterval(timer);
      return longest;
    };
    const pauses = [];
    while (pauses.length < RUNS) {
      await visitor.open('format = 1\n[problem]\nfunction = "x"');
      pauses.push(await page.evaluate(longestPause, endless(2_000_000)));
    }
    report("The longest pause while it runs there and its last step is shown", spread(pauses));
  });
}

async function solving() {
  const build = "bench --no-run --bench speed --message-format json-render-diagnostics".split(" ");
  const made = execFileSync("cargo", build, { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 }).trim().split("\n");
  const bench = made.map((line) => JSON.parse(line)).find(({ target }) => target?.name === "speed").executable;
  const leastTime = async (lesson) => {
    let least = Infinity;
    // In batches, since a page's clock is coarse.
    for (let batch = 0; batch < 5; batch++) {
      const started = performance.now();
      for (let run = 0; run < 5; run++) await multibisect.solve(lesson);
      least = Math.min(least, (performance.now() - started) / 5);
    }
    return least;
  };
  await inNewBrowser(address, async ({ page }) => {
    for (const file of ["problems.json", "problems-3-4.json"]) {
      const { problems } = JSON.parse(readFileSync(join(root, "tests/data", file), "utf8"));
      const [inPage, onDesktop] = [problems.map(() => Infinity), problems.map(() => Infinity)];
      for (let round = 0; round < 3; round++) {
        for (const [index, { formula, box }] of problems.entries()) {
          const lesson = `format = 2\n[problem]\nfunction = '${formula}'\nbox = ${JSON.stringify(box)}\n[settings]\naccelerate = "on"`;
          const flags = ["time-one-solve", box.map((side) => side.join(":")).join(), formula];
          inPage[index] = Math.min(inPage[index], await page.evaluate(leastTime, lesson));
          onDesktop[index] = Math.min(onDesktop[index], 1e3 * Number(execFileSync(bench, flags)));
        }
      }
      const [here, there] = [inPage, onDesktop].map(median);
      report(`The median of ${file}`, `${here.toFixed(2)} ms against ${there.toFixed(2)}: ${(here / there).toFixed(1)} times`);
    }
  });
}

for (const group of [opening, answering, solving]) {
  if (group.name.includes(process.argv[2] ?? "")) await group();
}
