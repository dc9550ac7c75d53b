// Unpacks and starts the program, and offers `multibisect` to other scripts.

function decoded(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

async function start() {
  const packed = new Response(decoded(document.getElementById("module").textContent));
  const unpacked = new Response(packed.body.pipeThrough(new DecompressionStream("gzip")));
  const module = await WebAssembly.compile(await unpacked.arrayBuffer());
  prepareWorkers(module);
  await wasm_bindgen({ module_or_path: module });
  words.hidden = !failure;
}

const started = start();
started.catch((error) =>
  fail("The page could not start. It needs a browser from 2023 or later, with WebAssembly switched on, and the " +
    `whole of its file. (${error.message})`));

const multibisect = {
  ready: picture(),

  async open(text) {
    await multibisect.ready;
    const error = tell("toml", String(text));
    if (error) throw new Error(error);
    await picture();
  },

  async solve(text) {
    await started;
    const json = await new Promise((resolve, reject) =>
      guest.solve(String(text), resolve, (message) => reject(new Error(message))));
    return JSON.parse(json);
  },

  lesson: () => guest?.lesson(),

  /** For the tests: the name and the place of each control and label. */
  controls: () => new Promise((resolve) => onSurveyed.push(resolve) && guest.survey()),
};
globalThis.multibisect = multibisect;

addEventListener("hashchange", () => {
  if (!link()) return;
  keepForTab();
  const text = link();
  multibisect.ready = multibisect.ready.then(() => {
    tell("link", text);
    return picture();
  });
});
