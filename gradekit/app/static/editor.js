// A form over a file's text. The server makes each change to the text, and sends back the form and a preview.
import { placeFault, showFaultNow } from "./faults.js";
import { showPreview, turnTo } from "./preview.js";
import { Outbox, askingFirst, byId, choice, make, send, showFault, work } from "./shared.js";

const editor = byId("editor"), form = byId("form"), source = byId("text"), saveButton = byId("save");
const isTriedFirst = "afterTrying" in saveButton.dataset, past = [], future = [];
let text = source.defaultValue, savedText = text, savedWords = "", savedFile = "", shownDraft = "", saving = Promise.resolve();
let draw = 0, formIsOld = false, wasTypedIn = false, lastTypedIn = "", nextFocus = [], isLeaving = false;
// Changes that never reached the server, and any that it has refused and a field still shows.
let unsent = [], refused = [];

const isUnsaved = () => [...outbox.waiting, ...unsent, ...refused].some((change) => change.do) || text !== savedText;

const outbox = new Outbox(async (changes) => {
  // A field that is being typed in shows its own value, and the rest of the form is drawn again later.
  formIsOld ||= changes.some((change) => !change.isTyping);
  const made = unsent = [...unsent, ...(formIsOld ? [] : refused), ...changes.filter((change) => change.do)];
  const reply = await send(editor.dataset.edit, { text, draw, wantsForm: formIsOld, changes: made });
  if (reply.cause || !reply.error) unsent = [];
  refused = reply.isRefused && !formIsOld ? made.filter((change) => change.name === reply.field).slice(-1) : [];
  if (reply.text !== undefined && reply.text !== text) take(reply.text, made.at(-1));
  if (outbox.waiting.length) return;
  if (!unsent.length && (document.activeElement !== source || made.at(-1)?.isRecalled)) source.value = text;
  if (formIsOld && reply.form !== undefined) replaceForm(reply.form, made.at(-1)?.isRecalled);
  for (const [id, words] of Object.entries(reply.live ?? {})) byId(id)?.replaceChildren(words);
  // These are the server's own pages, in which every value is escaped.
  if (reply.draft !== undefined && reply.draft !== shownDraft) byId("draft").innerHTML = shownDraft = reply.draft;
  placeFault(form, reply, !made.at(-1)?.isTyping);
  showPreview(reply);
  if (changes.some((change) => change.do === "add" && change.name === "problems")) turnTo(Infinity);
  showState();
});

// All that is typed in one field at a stretch is undone together.
function take(latest, change) {
  const typedIn = change?.isTyping || change?.do === "text" ? change.name ?? "text" : "";
  if (!change?.isRecalled) {
    if (!typedIn || typedIn !== lastTypedIn) past.push(text);
    future.length = 0;
  }
  [text, lastTypedIn] = [latest, change?.isRecalled ? "" : typedIn];
  byId("findings").hidden = true;
  if (isTriedFirst) saveButton.disabled = true;
}

async function recall(from, to) {
  while (outbox.busy) await outbox.emptied;
  if (refused.length) return outbox.add({ do: "text", value: text, isRecalled: true });
  if (!from.length) return;
  to.push(text);
  outbox.add({ do: "text", value: from.pop(), isRecalled: true });
}

function showState() {
  byId("saved").textContent = isUnsaved() ? "Not saved yet" : savedWords;
  byId("undo").ariaDisabled = !past.length && !refused.length;
  byId("redo").ariaDisabled = !future.length;
}

function change(made) {
  outbox.add(made);
  showState();
}

function replaceForm(html, isRecalled) {
  const focused = document.activeElement, { id, value, selectionStart, selectionEnd } = focused;
  const open = [...form.querySelectorAll("details[open]")].map((fold) => fold.id), hadFocus = form.contains(focused);
  form.innerHTML = html;
  formIsOld = wasTypedIn = false;
  for (const name of open) byId(name)?.setAttribute("open", "");
  const again = hadFocus && [...nextFocus.splice(0), id].map(byId).find(Boolean);
  if (!again) return;
  again.focus({ preventScroll: again.id === id });
  if (again.id === id && !isRecalled && typeof selectionStart === "number") Object.assign(again, { value, selectionStart, selectionEnd });
}

editor.addEventListener("input", ({ target }) => {
  const { name, kind } = target.dataset, parts = target.closest("[data-parts]");
  if (target === source) {
    change({ do: "text", value: source.value });
  } else if (parts) {
    const letters = (selector) => [...parts.querySelectorAll(selector)].map((box) => box.value).join("");
    change({ do: "parts", name: parts.dataset.parts, value: letters(":checked"), every: letters("input") });
  } else if (target.matches("input:not([type]), textarea") && name) {
    wasTypedIn = true;
    change({ do: "set", name, kind, value: target.value, isTyping: true });
  }
});

editor.addEventListener("change", async ({ target }) => {
  const { name, kind, upload } = target.dataset;
  if (upload && target.files.length) {
    const files = new FormData();
    files.append("files", target.files[0]);
    const reply = await work(upload, files);
    if (reply.error) showFault(target.closest("fieldset"), reply.error);
    else change({ do: "put", name, value: reply.name });
  } else if (name && target.matches("select, [type=checkbox]")) {
    change({ do: "set", name, kind, value: target.type === "checkbox" ? (target.checked ? "true" : "") : target.value });
  }
});
editor.addEventListener("edit", ({ detail }) => change(detail));

// A button's change may depend on what was just typed, so it is taken from a form that is up to date.
async function press(button) {
  if (wasTypedIn || outbox.busy) await outbox.add({});
  const fresh = byId(button.id);
  if (!fresh) return;
  nextFocus = JSON.parse(fresh.dataset.focus);
  change(JSON.parse(fresh.dataset.change));
}

function addNamed(value) {
  const name = byId("new-name");
  name.setCustomValidity(form.querySelector(`[data-group="vary/${CSS.escape(name.value)}"]`) ? "That name is taken." : "");
  if (!name.reportValidity()) return;
  change({ do: "put", name: `vary/${name.value}`, value: JSON.parse(value) });
  name.value = "";
}

async function tryOut(address) {
  await outbox.emptied;
  const reply = await work(address, { text }), findings = byId("findings");
  const lines = (words, className) => (words ?? []).map((line) => make("p", { className }, line));
  findings.replaceChildren(...lines(reply.error && [reply.error], "note bad"), ...lines(reply.warnings, "warning"), ...lines(reply.lines, ""));
  findings.hidden = false;
  findings.focus();
  saveButton.disabled &&= Boolean(reply.error) || reply.lines[0] === "Cancelled.";
}

// One at a time, so that a second save knows the file and the version that the first one made.
const save = (address, anyway = false) => saving = saving.then(() => saveNow(address ?? editor.dataset.save, anyway));

async function saveNow(address, anyway) {
  await outbox.emptied;
  if (unsent.length) await outbox.add({});
  const sent = text, content = { text: sent, version: editor.dataset.version, anyway };
  const unreached = { error: "Not saved: a change has not reached gradekit. Try again." };
  const reply = unsent.length ? unreached : await askingFirst((headers) => send(address, content, headers));
  byId("conflict").hidden = !reply.error;
  if (reply.error) {
    byId("conflict").firstChild.textContent = reply.error;
    byId("save-anyway").hidden = reply.mend !== "changed_on_disk";
    byId("conflict").scrollIntoView({ block: "center" });
  }
  if (reply.hasFault || reply.isDeclined) showFaultNow();
  if (!reply.version) return false;
  [savedText, savedFile, editor.dataset.version] = [reply.text ?? sent, reply.file, reply.version];
  savedWords = `Saved${reply.file ? ` as ${reply.file}` : ""}${reply.hasFault ? ", but it cannot be used yet" : ""}`;
  if (reply.saves) {
    editor.dataset.save = reply.saves;
    history.replaceState(null, "", reply.address);
  }
  if (reply.text !== undefined) await outbox.add({ do: "text", name: "discarded", value: reply.text });
  showState();
  if (refused.length) showFaultNow();
  return !refused.length;
}

function leave(address) {
  isLeaving = true;
  location.assign(address);
}

async function saveAndUse(button) {
  if (!(await save())) return;
  const reply = await work(button.dataset.use, { file: savedFile });
  if (reply.error) showFault(button.parentNode, reply.error);
  else leave(reply.to);
}

async function follow(link) {
  const ways = { "": "Stay here", leave: "Leave without saving", ...(isTriedFirst ? {} : { save: "Save" }) };
  const way = "step" in link.dataset ? "save" : await choice(["Your changes are not saved."], ways);
  if (way === "leave" || (way === "save" && (await save()))) leave(link.href);
}

const actions = {
  save: async () => (await save()) && saveButton.dataset.then && leave(saveButton.dataset.then),
  "save-anyway": () => save(undefined, true),
  discard: (button) => save(button.dataset.address),
  undo: () => recall(past, future),
  redo: () => recall(future, past),
  draw: () => outbox.add({ isTyping: true, draw: ++draw }),
  "show-fault": showFaultNow,
};

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]:not([target], [href^='#'])"), button = event.target.closest("button");
  if (link && isUnsaved() && !(event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    follow(link);
  }
  const data = button?.dataset ?? {};
  if (data.change) press(button);
  else if (data.named) addNamed(data.named);
  else if (data.try) tryOut(data.try);
  else if (data.use) saveAndUse(button);
  else actions[button?.id]?.(button);
});

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "new-name") byId("add-range").click();
  const button = byId({ s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()]);
  if (!button || !(event.ctrlKey || event.metaKey) || event.target.closest("dialog, #new-name")) return;
  event.preventDefault();
  button.click();
});
addEventListener("beforeunload", (event) => { if (isUnsaved() && !isLeaving) event.preventDefault(); });
outbox.add({ isTyping: true });
