// The window in the page, by keys and mouse.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, before, test } from "node:test";

import { Visitor, address, endless, eventually, isFirefox, launch, pageFile } from "./browser.js";

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

test("a first visit gets the tour, and asks the network for nothing", async () => {
  const visitor = await Visitor.arrive(browser);
  await visitor.find("Skip the tour");
  await visitor.keys("ArrowRight", "PageDown");
  await visitor.look("tour");
  await visitor.press("Skip the tour");
  await visitor.find("Next well");
  assert.deepEqual(visitor.requests.filter((url) => url !== address && !/^(blob|data):/.test(url)), []);
  await visitor.leave();
});

test("a typed function is proved, stepped, undone and remembered", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=first-curve`);
  await visitor.typeFormula("sin 3x + sin 3y + (x^2 + y^2)/4");
  await visitor.find("✓ Fully proved");
  await visitor.keys("Home", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight");
  await visitor.shows(/iteration = 2/);
  await eventually("the bracket is drawn", async () => (await visitor.look("typed")) > 2000);
  const lesson = await visitor.lesson();
  await visitor.typeFormula("cos x");
  await visitor.keys("Control+z");
  await visitor.shows(/sin 3x/);
  await visitor.keys("Home", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight");
  await visitor.reload();
  assert.equal(await visitor.lesson(), lesson);
  visitor.page = visitor.frame = await visitor.context.newPage();
  await visitor.go(address);
  assert.equal(await visitor.lesson(), lesson);
  await visitor.leave();
});

test("every view is drawn", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=wells`);
  await visitor.keys("Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight");
  const views = { Map: "map", Section: "section", Wells: "wells", "3D": "3d", Both: "both", "Close-up": "reduction", Plots: "convergence" };
  for (const [label, kind] of Object.entries(views)) {
    await visitor.pick("View", label);
    await visitor.shows(new RegExp(`kind = "${kind}"`));
    await visitor.open(await visitor.lesson());
    await visitor.look(`view-${kind}`);
  }
  await visitor.leave();
});

test("a lecture is given full screen, and leaving that ends it", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=ten-minutes`);
  await visitor.keys("F5");
  await eventually("full screen", () => visitor.page.evaluate(() => Boolean(document.fullscreenElement)));
  await eventually("the second slide", async () => {
    await visitor.keys("PageDown");
    return (await visitor.controls()).some(({ name }) => name === "Slide 2 of 10");
  });
  await visitor.look("presenting");
  await visitor.page.evaluate(() => document.exitFullscreen());
  await visitor.find("Lessons");
  await visitor.leave();
});

test("the class takes its turn", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=first-curve`);
  await visitor.pick("Lessons", "Your turn");
  await visitor.find("Take back");
  await visitor.press("Figure", 0.4);
  await visitor.shows(/probes = /);
  await visitor.look("turn");
  await visitor.leave();
});

test("a long run can be stopped, and typed over", async () => {
  const visitor = await Visitor.arrive(browser, `${address}#lesson=first-curve`);
  // Its formula is costly, so that it outlasts a slow click.
  await visitor.open(endless(100_000_000).replace("y^2", "y^2 + sum(sin(k x)/k^3, k, 1, 150)/1000").replace("format = 1", "format = 2"));
  await visitor.press("Stop");
  await visitor.find("Stopped before the end");
  await visitor.look("stopped");
  await visitor.press("Run again");
  await visitor.find("Stop");
  await visitor.typeFormula("(x - 1)^2");
  await visitor.find("✓ Fully proved");
  await visitor.leave();
});

test("it works from a plain host, and in a frame that may keep nothing", async () => {
  const frame = `<body style="margin: 0"><iframe style="border: 0" width="1000" height="640"
    sandbox="allow-scripts" src="/multibisect.html#lesson=wood-example-2"></iframe>`;
  const server = createServer((request, response) => {
    response.setHeader("Content-Type", "text/html");
    response.end(request.url === "/multibisect.html" ? readFileSync(pageFile) : frame);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    const visitor = await Visitor.arrive(browser, `http://127.0.0.1:${server.address().port}/course.html`);
    visitor.frame = visitor.page.frames()[1];
    await visitor.ready();
    await visitor.press("Next well");
    await visitor.shows(/well = "/);
    await visitor.look("framed");
    await visitor.leave();
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test("without WebGL it says so in words", { skip: isFirefox }, async () => {
  const blind = await launch("--disable-3d-apis");
  try {
    const visitor = await Visitor.arrive(blind);
    await visitor.look("no-webgl");
    assert.match(await visitor.page.evaluate(() => document.body.innerText), /WebGL.*another browser/s);
    await visitor.leave();
  } finally {
    await blind.close();
  }
});
