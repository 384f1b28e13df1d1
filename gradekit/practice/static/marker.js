// The line to gradekit's marker, which runs in a worker. This page has no rule of marking of its own.
import { outline, unpacked } from "packs";

const waiting = [];
let worker;

function send(message, transfer) {
  return new Promise((resolve, reject) => {
    waiting.push({ resolve, reject });
    worker.postMessage(message, transfer);
  });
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
  const contents = await Promise.all(names.map(async (name) => (await unpacked(name)).arrayBuffer()));
  const files = Object.fromEntries(names.map((name, index) => [name, contents[index]]));
  await Promise.race([send({ files, build: outline.pyodide }, contents), broken]);
}

const started = start();

export async function ask(request) {
  await started;
  return send({ request });
}
