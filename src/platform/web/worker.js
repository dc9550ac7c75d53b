// A worker: it is sent the compiled program once, and then one task at a time.

const PROGRESS_EVERY_MS = 40;
let panic = null;
let done = 0;
let toldAt = 0;

function hand(message, bytes) {
  // The bytes are a view of the program's memory.
  message.bytes = bytes.slice();
  postMessage(message, [message.bytes.buffer]);
}

const host = {
  isWorker: () => true,
  panicked: (message) => { panic = message; },
  download: (name, bytes) => hand({ kind: "download", name }, bytes),
  send: (part) => hand({ kind: "part" }, part),
  progress(count) {
    done = count;
    if (performance.now() - toldAt >= PROGRESS_EVERY_MS) {
      toldAt = performance.now();
      postMessage({ kind: "progress", done });
    }
  },
};

/** Rust aborts without a panic only when it can get no memory. */
function cause(error) {
  const isMemory = error instanceof WebAssembly.RuntimeError || /memory|alloc/i.test(error);
  return panic ?? (isMemory ? "memory" : String(error));
}

let memory = null;
onmessage = ({ data }) => {
  try {
    if (data.module) {
      memory = wasm_bindgen.initSync({ module: data.module }).memory;
      return;
    }
    done = 0;
    wasm_bindgen.serve(data.routine, data.input, data.room);
    postMessage({ kind: "end", done, bytes: memory.buffer.byteLength });
  } catch (error) {
    postMessage({ kind: "end", done, fault: cause(error) });
  }
};
onmessageerror = () => postMessage({ kind: "end", done, fault: "the browser would not hand the program to a worker" });
