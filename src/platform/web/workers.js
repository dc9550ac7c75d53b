// Keeps the workers, and gives each task to one. `tasks.rs` is the other side.

const MOST_IDLE = 3;
/** A worker's memory never shrinks, so one that has grown beyond this is ended after its task. */
const MOST_BYTES_KEPT = 128 << 20;
/** A cancelled task may finish in this time, which saves starting a new worker. One that has run long gets none. */
const GRACE_MS = 60;
const LONG_MS = 250;
/** A run that has used up the memory is made again with this share of the simplexes that it reached. */
const SHARE_ON_RETRY = 1 / 3;
const LEAST_ROOM = 5000;

const isForFingers = matchMedia("(pointer: coarse)").matches;

/** How many simplexes a run may make at first. A phone would close the page rather than refuse it memory. */
const usualRoom = isForFingers ? 2e6 : 6e6;

const idle = [];
const tasks = new Map();
let lastNumber = 0;
let program = null;

function newWorker() {
  const worker = new Worker(program.script);
  worker.postMessage({ module: program.module });
  worker.onerror = () => { worker.isBroken = true; };
  return worker;
}

function prepareWorkers(module) {
  const code = ["bindings", "worker"].map((id) => document.getElementById(id).textContent);
  program = { module, script: URL.createObjectURL(new Blob(code, { type: "text/javascript" })) };
  idle.push(newWorker(), newWorker());
}

function dismiss(worker) {
  worker.onmessage = null;
  worker.terminate();
}

function run(task) {
  const worker = (task.worker = idle.pop() ?? newWorker());
  const refuse = () => end(task, { fault: "this browser does not let the page start a worker" });
  worker.onerror = refuse;
  worker.onmessage = ({ data }) => hear(task, data);
  worker.postMessage({ routine: task.routine, input: task.input, room: task.room });
  if (worker.isBroken) setTimeout(refuse);
  if (idle.length === 0) idle.push(newWorker());
}

function hear(task, message) {
  task.done = message.done ?? task.done;
  if (message.kind === "end") end(task, message);
  else if (task.isCancelled) return;
  else if (message.kind === "download") host.download(message.name, message.bytes);
  else if (message.kind === "progress") task.onProgress(message.done);
  else if (!task.onPart(message.bytes)) end(task, { fault: "memory" });
}

function end(task, { fault, bytes }) {
  clearTimeout(task.timer);
  if (fault || bytes > MOST_BYTES_KEPT || idle.length >= MOST_IDLE) {
    dismiss(task.worker);
  } else {
    task.worker.onmessage = null;
    idle.push(task.worker);
  }
  task.room = Math.floor(SHARE_ON_RETRY * Math.min(task.done, task.room));
  if (fault === "memory" && !task.isCancelled && task.room >= LEAST_ROOM) {
    task.onPart();
    run(task);
  } else if (tasks.delete(task.number)) {
    task.onEnd(fault);
  }
}

host.isWorker = () => false;

host.startTask = (routine, input, onPart, onProgress, onEnd) => {
  const task = { number: ++lastNumber, routine, input, onPart, onProgress, onEnd, room: usualRoom, done: 0 };
  task.began = performance.now();
  tasks.set(task.number, task);
  run(task);
  return task.number;
};

host.cancelTask = (number) => {
  const task = tasks.get(number);
  if (!task) return;
  task.isCancelled = true;
  task.timer = setTimeout(() => end(task, { fault: "cancelled" }), performance.now() - task.began < LONG_MS ? GRACE_MS : 0);
};
