// Downloads, files that are picked or dropped, and what is remembered. `files.rs` is the other side.

const PREFIX = "multibisect/";
/** An export has its lesson at the front. */
const MOST_READ = 16 << 20;
const TYPES = { png: "image/png", svg: "image/svg+xml", pdf: "application/pdf", gif: "image/gif", html: "text/html" };

/** The page as it was before anything changed it. */
const pristine = document.documentElement.cloneNode(true);
host.ownSource = () => `<!DOCTYPE html>\n${pristine.outerHTML}\n`;

host.download = (name, bytes) => {
  const type = TYPES[name.split(".").pop().toLowerCase()] ?? "application/octet-stream";
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(new Blob([bytes], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
};

let given = null;
host.given = (name) => (given?.name === name ? given.bytes : undefined);

async function take(file) {
  if (!file) return;
  try {
    given = { name: file.name, bytes: new Uint8Array(await file.slice(0, MOST_READ).arrayBuffer()) };
  } catch (error) {
    tell("error", `cannot open ${file.name}: ${error.message}`);
    return;
  }
  tell("file", file.name);
}

const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
picker.onchange = () => take(picker.files[0]);
document.body.append(picker);

host.pick = (extensions) => {
  // Phones grey out an extension that they do not know, such as .toml.
  picker.accept = isForFingers ? "" : extensions;
  picker.value = "";
  picker.click();
};

for (const kind of ["dragover", "drop"]) {
  const listener = (event) => {
    event.preventDefault();
    event.stopPropagation();
    if (kind === "drop") take(event.dataTransfer.files[0]);
  };
  addEventListener(kind, listener, { capture: true });
}

/** Storage throws where it is full, and in a frame that is denied it. */
function orElse(fallback, act) {
  try {
    return act();
  } catch {
    return fallback;
  }
}

const savedLesson = document.getElementById("multibisect-lesson").textContent;

/** A name for this address and the lesson saved in the page, under which a tab keeps its own work. */
function tabKey() {
  let hash = 0;
  for (const letter of location.href + savedLesson) hash = (Math.imul(hash, 31) + letter.codePointAt(0)) | 0;
  return PREFIX + hash;
}

function keptByAll() {
  const entries = orElse([], () => Object.entries(localStorage)).filter(([key]) => key.startsWith(PREFIX));
  return Object.fromEntries(entries.map(([key, text]) => [key.slice(PREFIX.length), text]));
}

// A reload comes back to the work of this tab, and a new tab to that of whichever was used last.
const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
const resumed = isReload ? orElse(null, () => JSON.parse(sessionStorage.getItem(tabKey()))) : null;
const ownWork = resumed ?? keptByAll();
let lastTabKey = tabKey();

function keepForTab() {
  orElse(null, () => {
    sessionStorage.removeItem(lastTabKey);
    sessionStorage.setItem((lastTabKey = tabKey()), JSON.stringify(ownWork));
  });
}

const isSetAside = (name) => name.startsWith("recovered");
host.keptNames = () => Object.keys(keptByAll());
host.kept = (name) => (isSetAside(name) ? keptByAll() : ownWork)[name];

host.keep = (name, text) => {
  if (!isSetAside(name)) {
    ownWork[name] = text;
    keepForTab();
  }
  return orElse(false, () => {
    if (text === undefined) localStorage.removeItem(PREFIX + name);
    else localStorage.setItem(PREFIX + name, text);
    return true;
  });
};

const waiting = new Set();

host.later = (act, milliseconds) => {
  const once = () => waiting.delete(once) && act();
  waiting.add(once);
  setTimeout(once, milliseconds);
};

const hurry = () => waiting.forEach((once) => once());
addEventListener("pagehide", hurry);
document.addEventListener("visibilitychange", hurry);
