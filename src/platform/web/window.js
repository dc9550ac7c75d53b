// The canvas, the address, the clipboard and the keys. `window.rs` is the other side.

const canvas = document.querySelector("canvas");
const words = document.getElementById("words");

/** The application's functions, once it has started. */
let guest = null;
/** Those that wait for the next complete picture, and for the next survey of the controls. */
const onDrawn = [];
const onSurveyed = [];
let failure = null;

const tell = (kind, text = "") => guest?.receive(kind, text);

function picture() {
  const promise = new Promise((resolve, reject) => (failure ? reject(failure) : onDrawn.push({ resolve, reject })));
  // The page has said why, so nobody need listen.
  promise.catch(() => {});
  return promise;
}

/** Puts words in place of the picture. */
function fail(message) {
  if (failure) return;
  failure = new Error(message);
  words.querySelector("p").textContent = message;
  words.hidden = false;
  onDrawn.splice(0).forEach(({ reject }) => reject(failure));
}

// The first to ask decides. egui smooths its own edges, and multisampling doubles a frame's time without a graphics card.
host.canvas = () => {
  const plain = { antialias: false, alpha: false, depth: false };
  canvas.getContext("webgl2", plain) ?? canvas.getContext("webgl", plain);
  return canvas;
};
host.isForFingers = () => isForFingers;

// A browser that imitates a phone gives a size in its own pixels, and all would be drawn several times too large.
const inPixels = Object.getOwnPropertyDescriptor(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");
if (inPixels) {
  Object.defineProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize", {
    get() {
      const [width, height] = ["width", "height"].map((side) => this.contentRect[side] * devicePixelRatio);
      const stated = inPixels.get.call(this);
      if (Math.abs(stated[0].inlineSize - width) <= 2) return stated;
      return [Object.create(ResizeObserverSize.prototype, { inlineSize: { value: width }, blockSize: { value: height } })];
    },
  });
}

host.connect = (receive, lesson, hasUnsavedWork, solve, survey) => {
  guest = { receive, lesson, hasUnsavedWork, solve, survey };
};

host.drawn = () => onDrawn.splice(0).forEach(({ resolve }) => resolve());
host.surveyed = (json) => onSurveyed.splice(0).forEach((resolve) => resolve(JSON.parse(json)));

host.cannotDraw = () =>
  fail("This page draws with WebGL, which is missing or switched off in this browser. Turn on graphics " +
    "acceleration in the browser's settings, or open the page in another browser.");

const RELOAD = "Reload the page to come back to your work.";
host.panicked = (message) => fail(`Multibisect has met a bug. ${RELOAD} (${message})`);
canvas.addEventListener("webglcontextlost", () => fail(`The browser has taken its graphics away. ${RELOAD}`));
addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError) fail(`The browser has no more memory for this page. ${RELOAD}`);
});

const link = () => location.hash.slice(1) || undefined;
host.firstLink = () => (resumed ? undefined : link());
host.firstLesson = () => (resumed ? undefined : JSON.parse(savedLesson) ?? undefined);

host.setLink = (text) => {
  const address = `${location.href.split("#")[0]}#${text}`;
  orElse(null, () => history.replaceState(null, "", address));
  keepForTab();
  return address;
};

host.setTitle = (title) => { document.title = title; };

// Where full screen is refused, as on an iPhone, the presentation fills the page.
host.setFullScreen = (isFull) => {
  if (isFull) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
};
document.addEventListener("fullscreenchange", () => document.fullscreenElement || tell("window"));

/** The way that works without a secure address. Returns whether it did. */
function copyByCommand(text) {
  const listener = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("copy", listener, { capture: true });
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", listener, { capture: true });
  return isCopied;
}

host.copyText = async (text) => {
  // The frame that asked must be over before the application hears of a failure.
  await null;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    if (!copyByCommand(text)) tell("error", "the browser did not let the page copy that");
  }
};

host.copyImage = async (width, height, rgba) => {
  const sheet = Object.assign(document.createElement("canvas"), { width, height });
  sheet.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(rgba), width, height), 0, 0);
  const png = new Promise((resolve) => sheet.toBlob(resolve));
  try {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
  } catch {
    await png;
    tell("error", "the browser did not let the page copy the figure, so export it instead");
  }
};

/** The application's keys that the browser would act on too. Ctrl+R still reloads. */
function isOwn({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  if (altKey) return false;
  if (ctrlKey || metaKey) return (shiftKey ? /^[cz]$/i : /^[ledmyz]$/i).test(key);
  return ["F1", "F5", "PageUp", "PageDown", "Home", "End"].includes(key);
}
addEventListener("keydown", (event) => isOwn(event) && event.preventDefault(), { capture: true });

addEventListener("beforeunload", (event) => !failure && guest?.hasUnsavedWork() && event.preventDefault());
