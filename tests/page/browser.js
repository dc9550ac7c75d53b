// Drives the built page in a real browser, as a user would.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import puppeteer from "puppeteer-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
export const pageFile = join(target, "dist/multibisect.html");
export const address = pathToFileURL(pageFile).href;
export const program = process.env.MULTIBISECT ?? join(target, "debug/multibisect");
export const isFirefox = process.env.BROWSER === "firefox";

export const scratch = mkdtempSync(join(tmpdir(), "multibisect-page-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const PHONE = { width: 390, height: 760, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
export const TABLET = { width: 820, height: 1100, hasTouch: true, isMobile: true };

/** The paper's steps on this go on until the budget is spent. */
export const endless = (budget) => `format = 1
[problem]
function = "x^2 + y^2"
box = [[-1, 2], [-1, 2]]
[settings]
accelerate = "off"
eps = 1e-12
max_simplexes = ${budget}
`;

export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/** What the desktop's program prints. */
export const desktop = (...flags) => spawnSync(program, flags, { encoding: "utf8", maxBuffer: 1 << 28 }).stdout;
export const solvedOnDesktop = (...flags) => JSON.parse(desktop("solve", "--format", "json", ...flags));

const onPath = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();

export function launch(...more) {
  if (isFirefox) {
    // Without a display Firefox has no WebGL.
    const extraPrefsFirefox = { "webgl.force-enabled": true };
    const executablePath = process.env.FIREFOX ?? onPath("firefox-esr");
    return puppeteer.launch({ browser: "firefox", executablePath, headless: false, extraPrefsFirefox });
  }
  const args = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"];
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  const executablePath = process.env.CHROMIUM ?? onPath("chromium");
  return puppeteer.launch({ executablePath, args: [...args, ...more] });
}

export async function eventually(what, check) {
  for (const started = Date.now(); Date.now() - started < (process.env.PATIENCE ?? 90_000); await pause(50)) {
    const found = await check();
    if (found) return found;
  }
  assert.fail(`never happened: ${what}`);
}

/** A tab of someone who has never opened the page. */
export class Visitor {
  static async arrive(browser, url = address, viewport = { width: 1280, height: 720 }) {
    const visitor = new Visitor();
    visitor.downloads = mkdtempSync(join(scratch, "downloads-"));
    const downloadBehavior = { policy: "allow", downloadPath: visitor.downloads };
    visitor.context = await browser.createBrowserContext(isFirefox ? {} : { downloadBehavior });
    const page = (visitor.page = visitor.frame = await visitor.context.newPage());
    Object.assign(visitor, { errors: [], requests: [], isTouch: Boolean(viewport.hasTouch) });
    page.on("pageerror", (error) => visitor.errors.push(error.message));
    page.on("request", (request) => visitor.requests.push(request.url()));
    page.on("dialog", (dialog) => dialog.accept());
    await page.setViewport(viewport);
    await visitor.go(url);
    return visitor;
  }

  async go(url) {
    await this.page.goto(url);
    await this.ready();
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  ready() {
    return this.frame.evaluate(() => globalThis.multibisect?.ready.catch(() => {}));
  }

  async leave() {
    await this.context.close();
    assert.deepEqual(this.errors, []);
  }

  open(text) {
    return this.frame.evaluate((text) => multibisect.open(text), text);
  }

  solve(text) {
    // As text, which keeps every digit on its way out of the browser.
    const solve = (text) => multibisect.solve(text).then(JSON.stringify);
    return this.frame.evaluate(solve, text).then(JSON.parse);
  }

  lesson() {
    return this.frame.evaluate(() => multibisect.lesson());
  }

  shows(pattern) {
    return eventually(`a lesson with ${pattern}`, async () => pattern.test(await this.lesson()));
  }

  controls() {
    return this.frame.evaluate(() => multibisect.controls());
  }

  /** The last control or label with this name. */
  find(name) {
    const fits = (control) => (name instanceof RegExp ? name.test(control.name) : control.name === name);
    return eventually(`"${name}" is on screen`, async () => (await this.controls()).findLast(fits));
  }

  /** Waits until it has stopped moving, as a menu or a dialog does at first. */
  async place(name) {
    let before = null;
    return eventually(`"${name}" is at rest`, async () => {
      const [earlier, { box }] = [before, await this.find(name)];
      before = String(box);
      return earlier === before && box;
    });
  }

  async press(name, across = 0.5, down = 0.5) {
    const [left, top, right, bottom] = await this.place(name);
    const [x, y] = [left + across * (right - left), top + down * (bottom - top)];
    await (this.isTouch ? this.page.touchscreen.tap(x, y) : this.page.mouse.click(x, y));
    await this.controls();
  }

  async pick(menu, item) {
    await this.press(menu);
    await this.press(item);
  }

  async keys(...chords) {
    for (const chord of chords) {
      const [key, ...held] = chord.split("+").reverse();
      for (const modifier of held) await this.page.keyboard.down(modifier);
      await this.page.keyboard.press(key);
      for (const modifier of held) await this.page.keyboard.up(modifier);
      await this.controls();
    }
  }

  async type(text) {
    await this.controls();
    await this.page.keyboard.type(text);
    await this.controls();
  }

  async typeFormula(text) {
    await this.keys("Control+l");
    await this.type(text);
    await this.keys("Enter");
  }

  /** The path of the download with this extension, once it is complete. */
  async downloaded(extension) {
    const isIt = (name) => name.endsWith(`.${extension}`);
    return join(this.downloads, await eventually(`a ${extension} is downloaded`, () => readdirSync(this.downloads).find(isIt)));
  }

  drop(path) {
    const drop = (name, base64) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    };
    return this.frame.evaluate(drop, path.split("/").pop(), readFileSync(path, "base64"));
  }

  /** Keeps a screenshot in target/screenshots, and returns how many of its pixels have the bracket's amber, or its blue on a map. */
  async look(name) {
    mkdirSync(join(target, "screenshots"), { recursive: true });
    const path = join(target, "screenshots", `${isFirefox ? "firefox-" : ""}${name}.png`);
    await this.page.screenshot({ path });
    const count = "-fuzz 8% -fill #ffcb5c -opaque #5bc1ec -fill black +opaque #ffcb5c -fill white -opaque #ffcb5c -format %[fx:round(mean*w*h)] info:";
    return Number(execFileSync("convert", [path, "-alpha", "off", ...count.split(" ")]));
  }
}
