// The page under fingers, on a phone held upright and on a tablet.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { PHONE, TABLET, Visitor, address, eventually, isFirefox, launch } from "./browser.js";

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

async function assertAllFits(visitor, { width }) {
  const controls = await visitor.controls();
  // A long text scrolls in its field.
  const isInField = ({ name }) => controls.some((field) => field.value === name && field.name !== name);
  const isCut = ({ box: [left, , right] }) => left < -1 || right > width + 1;
  assert.deepEqual(controls.filter((control) => isCut(control) && !isInField(control)), []);
}

async function swipe(visitor, x, from, to) {
  await visitor.page.touchscreen.touchStart(x, from);
  for (const share of [0.1, 0.4, 0.7, 1, 1]) {
    await visitor.page.touchscreen.touchMove(x, from + share * (to - from));
    await visitor.controls();
  }
  await visitor.page.touchscreen.touchEnd();
}

async function pinch(visitor) {
  const [left, top, right, bottom] = await visitor.place("Figure");
  const [x, y] = [left + 0.4 * (right - left), top + 0.3 * (bottom - top)];
  const session = await visitor.page.createCDPSession();
  for (const [type, gap] of [["touchStart", 20], ["touchMove", 30], ["touchMove", 45], ["touchMove", 60], ["touchEnd"]]) {
    const touchPoints = gap ? [-gap, gap].map((offset, id) => ({ x: x + offset, y, id })) : [];
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await visitor.controls();
  }
}

for (const [device, screen] of Object.entries({ phone: PHONE, tablet: TABLET })) {
  test(`a ${device} goes from the tour to a typed function and its picture`, { skip: isFirefox }, async () => {
    const visitor = await Visitor.arrive(browser, address, screen);
    const check = async (name) => {
      await visitor.controls();
      await assertAllFits(visitor, screen);
      return visitor.look(`${device}-${name}`);
    };
    await visitor.press("Next →");
    await check("tour");
    await visitor.press("Lessons");
    await check("lessons");
    await visitor.press("Seven wells on a hexagon");
    await visitor.press("Next well");
    await visitor.shows(/iteration = [1-9]/);
    await eventually("the bracket is drawn", async () => (await check("wells")) > 500);

    await pinch(visitor);
    await visitor.shows(/half_size/);
    await visitor.press("Reset view");
    for (const panel of ["Settings", "Table"]) {
      await visitor.press(panel);
      await check(panel.toLowerCase());
      await visitor.press(panel);
    }
    await visitor.press("View");
    await check("view");
    await visitor.press("3D");

    await visitor.press("Formula");
    await visitor.keys("Control+a");
    // As a screen's keyboard sends it.
    await visitor.page.keyboard.sendCharacter("a = 2; cos(a x) + x^2/9");
    await visitor.shows(/cos\(a x\)/);
    await check("typing");
    await visitor.keys("Enter");
    await visitor.press("Next step");
    await visitor.find("✓ Fully proved");
    await check("typed");

    await visitor.press("Export");
    await visitor.find("Preview");
    await check("export");
    await swipe(visitor, 0.5 * screen.width, 0.3 * screen.height, 0.1 * screen.height);
    await visitor.press("Save");
    await visitor.downloaded("png");
    await visitor.press("Close");
    await visitor.pick("Lessons", "Your turn");
    await visitor.find("Take back");
    await visitor.press("Figure", 0.6, 0.3);
    await visitor.shows(/probes = /);
    await check("turn");
    await visitor.press("Present");
    await visitor.find("Leave the presentation");
    await check("presenting");
    await visitor.press("Leave the presentation");
    await visitor.press("Help");
    await check("help");
    await visitor.leave();
  });
}
