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

// Show some lines, and wait for one of the ways on. The first is the safe one, which Escape takes too.
export function choice(lines, ways) {
  const dialog = byId("asking"), buttons = Object.entries(ways).map(([value, words]) => make("button", { value }, words));
  byId("question").replaceChildren(...lines.map((line) => make("p", {}, line)));
  dialog.querySelector(".buttons").replaceChildren(...buttons);
  buttons[0].className = "main";
  dialog.returnValue = "";
  dialog.showModal();
  buttons[0].focus({ preventScroll: true });
  return new Promise((answer) => { dialog.onclose = () => answer(dialog.returnValue); });
}

export const isAgreed = async (lines) => (await choice(lines, { "": "Leave it as it is", yes: "Go on" })) === "yes";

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

export function clearFaults(place) {
  for (const old of place.querySelectorAll(".fault")) old.remove();
  for (const field of place.querySelectorAll("[aria-invalid]")) {
    for (const name of ["aria-invalid", "aria-describedby"]) field.removeAttribute(name);
  }
}

// Put a message under a field's row, or at the end of anything else, and open whatever would hide it.
export function faultBeside(place, words) {
  const message = make("p", { className: "fault", role: "alert" }, words);
  if (place.matches("input, select, textarea")) {
    message.id = `fault-in-${place.name || "form"}`;
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", message.id);
    (place.closest(".fields") ?? place.parentNode.parentNode).append(message);
  } else {
    place[place.id === "form" ? "prepend" : "append"](message);
  }
  for (let fold = message.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  return message;
}

export function showFault(place, words, field) {
  clearFaults(place);
  if (words) faultBeside(field ?? place, words).scrollIntoView({ block: "nearest" });
}

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// Whether a text has all the words, in any order, and whatever their accents.
export const hasWords = (text, words) => plain(words).split(/[\s,]+/).every((word) => plain(text).includes(word));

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
