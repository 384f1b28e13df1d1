// What the pages' scripts have in common. Text is only ever set as text.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const GONE = "gradekit does not answer. Start it again, and open the address that it prints.";

// The reply, which has an `error` if anything went wrong.
async function ask(address, options) {
  try {
    const response = await fetch(address, options);
    if (response.headers.get("Content-Type")?.includes("json")) return await response.json();
    return { error: response.status === 413 ? "That is too large to take in at once." : GONE };
  } catch {
    return { error: GONE };
  }
}

export function send(address, content, headers = {}) {
  if (content instanceof FormData) return ask(address, { method: "POST", body: content, headers });
  return ask(address, { method: "POST", body: JSON.stringify(content), headers: { ...headers, "Content-Type": "application/json" } });
}

export const fetched = (address) => ask(address);

// Show what something would cost, and wait for a yes or a no.
export function isAgreed(lines) {
  const dialog = byId("asking");
  byId("question").replaceChildren(...lines.map((line) => make("p", {}, line)));
  dialog.returnValue = "";
  dialog.showModal();
  dialog.querySelector("button").focus({ preventScroll: true });
  return new Promise((answer) => { dialog.onclose = () => answer(dialog.returnValue === "yes"); });
}

// Send something that may lower a mark. The server then says whose, and does it only when it is sent again.
export async function askingFirst(sending) {
  const reply = await sending({ "X-Ask-First": "yes" });
  if (!reply.ask) return reply;
  return (await isAgreed(reply.ask)) ? sending({}) : { isDeclined: true };
}

export async function follow(job, stage, bar) {
  for (;;) {
    const reply = await ask(job);
    if (!("stage" in reply)) return reply;
    if (!reply.total) continue;
    stage.textContent = `${reply.stage}: ${reply.done} of ${reply.total}`;
    Object.assign(bar, { max: reply.total, value: reply.done });
  }
}

// Send something that may start a job, and show its progress until it ends.
export const work = (address, content) => askingFirst((headers) => worked(address, content, headers));

async function worked(address, content, headers) {
  const dialog = byId("working"), bar = dialog.querySelector("progress"), cancel = byId("cancel");
  byId("stage").textContent = "Working…";
  bar.removeAttribute("value");
  cancel.disabled = true;
  dialog.oncancel = (event) => event.preventDefault();
  dialog.showModal();
  let reply = await send(address, content, headers);
  if (reply.job) {
    const { job } = reply;
    cancel.disabled = false;
    cancel.onclick = () => { cancel.disabled = true; send(job, {}); };
    reply = await follow(job, byId("stage"), bar);
  }
  dialog.close();
  return reply;
}

export function showFault(place, words) {
  place.querySelector(".fault")?.remove();
  if (words) place.append(make("p", { className: "fault", role: "alert" }, words));
}

// Sends what is added in order, with all that piled up meanwhile in one go.
export class Outbox {
  waiting = [];
  busy = false;

  constructor(deliver) {
    this.deliver = deliver;
  }

  async add(...items) {
    this.waiting.push(...items);
    if (this.busy) return this.emptied;
    this.busy = true;
    document.querySelector("main").ariaBusy = "true";
    this.emptied = (async () => {
      try {
        while (this.waiting.length) await this.deliver(this.waiting.splice(0));
      } finally {
        this.busy = false;
        document.querySelector("main").ariaBusy = null;
      }
    })();
    return this.emptied;
  }
}

// A link waits for what is being saved, and closing the page asks first if `isUnsaved`.
export function holdLinks(outbox, isUnsaved = () => outbox.busy) {
  addEventListener("beforeunload", (event) => { if (isUnsaved()) event.preventDefault(); });
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]:not([target])");
    if (!link || !outbox.busy || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    await outbox.emptied;
    if (!document.querySelector(".fault")) location.assign(link.href);
  });
}
