// The line to gradekit's marker, which runs in a worker. This page has no rule of marking of its own.
import { outline, unpacked } from "packs";

const waiting = [];
let worker;

function send(message) {
  return new Promise((resolve, reject) => {
    waiting.push({ resolve, reject });
    worker.postMessage(message, Object.values(message.files ?? {}));
  });
}

async function withFiles(names, message = {}) {
  const entries = names.map(async (name) => [name, await (await unpacked(name)).arrayBuffer()]);
  return { ...message, files: Object.fromEntries(await Promise.all(entries)) };
}

async function start() {
  // The marker is at the end of the file, and may still be on its way.
  if (document.readyState === "loading") {
    await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  }
  worker = new Worker(document.getElementById("worker").textContent, { type: "module" });
  worker.onmessage = ({ data }) => {
    const { resolve, reject } = waiting.shift();
    if (data.error) reject(new Error(data.error));
    else resolve(data.reply);
  };
  const broken = new Promise((_, reject) => (worker.onerror = () => reject(new Error("no worker"))));
  const names = [...document.querySelectorAll("script.marker")].map((each) => each.id);
  const isLibrary = (name) => name.startsWith("libraries");
  const running = send(await withFiles(names.filter((name) => !isLibrary(name)), { build: outline.pyodide }));
  // The libraries are unpacked here while Python starts there.
  const [libraries] = await Promise.all([withFiles(names.filter(isLibrary)), Promise.race([running, broken])]);
  await send(libraries);
}

const started = start();

export async function ask(request) {
  await started;
  return send({ request });
}
