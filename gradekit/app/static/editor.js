// A form over a file's text. The server makes each change to the text, and sends back the form and a preview.
import { placeFault } from "./faults.js";
import { Outbox, byId, make, send, work } from "./shared.js";

const editor = byId("editor"), form = byId("form"), source = byId("text"), saveButton = byId("save");
let text = source.value, savedText = editor.dataset.version ? text : null, firstText = text;
let draw = 0, tab = "pictures", preview = { pictures: [], documents: {} }, formIsOld = false, wasTypedIn = false;
// Changes that never reached the server, and whether it has refused the last one that did.
let unsent = [], wasRefused = false;

const isUnsaved = () => outbox.busy || unsent.length > 0 || text !== (savedText ?? firstText);

const outbox = new Outbox(async (changes) => {
  // A field that is being typed in shows its own value, and the rest of the form is drawn again later.
  formIsOld ||= changes.some((change) => !change.isTyping);
  const made = [...unsent, ...changes.filter((change) => change.do)];
  const reply = await send(editor.dataset.edit, { text, draw, wantsForm: formIsOld, changes: made });
  unsent = reply.error && !reply.cause ? made : [];
  if (made.length) wasRefused = Boolean(reply.cause) && (reply.text ?? text) === text;
  if (reply.text !== undefined && reply.text !== text) {
    text = reply.text;
    byId("findings").hidden = true;
    if ("afterTrying" in saveButton.dataset) saveButton.disabled = true;
  }
  if (outbox.waiting.length) return;
  if (document.activeElement !== source && !unsent.length) source.value = text;
  if (formIsOld && reply.form !== undefined) replaceForm(reply.form);
  placeFault(form, reply);
  editor.classList.toggle("stale", Boolean(reply.error) && !reply.preview);
  if (reply.preview) showPreview(reply.preview);
  if (changes.some((change) => change.do === "add" && change.name === "problems")) turnTo(form.querySelectorAll("[data-parts]").length);
  byId("warnings")?.replaceChildren(...(reply.warnings ?? []).map((words) => make("p", { className: "warning" }, words)));
  if (unsent.length || text !== (savedText ?? firstText)) byId("saved").textContent = "Not saved yet";
});

function replaceForm(html) {
  const { id, value, selectionStart, selectionEnd } = document.activeElement;
  const open = [...form.querySelectorAll("details[open]")].map((fold) => fold.id);
  // This is the server's own page, in which every value is escaped.
  form.innerHTML = html;
  formIsOld = wasTypedIn = false;
  for (const name of open) byId(name)?.setAttribute("open", "");
  const again = id && byId(id);
  if (!again || !form.contains(again)) return;
  again.focus({ preventScroll: true });
  if (typeof selectionStart === "number") Object.assign(again, { value, selectionStart, selectionEnd });
}

function showPreview(latest = preview) {
  preview = latest;
  const pictures = byId("pictures"), frame = byId("document"), address = preview.documents[tab];
  pictures.hidden = Boolean(address);
  frame.hidden = !address;
  if (address) return frame.contentWindow.location.replace(address);
  // An old picture stays in view until the new one has come.
  while (pictures.children.length > preview.pictures.length) pictures.lastChild.remove();
  preview.pictures.forEach((picture, index) => {
    Object.assign(pictures.children[index] ?? pictures.appendChild(make("img", { loading: "lazy" })), picture);
  });
}

// Bring the page with a problem into view. On a compact sheet that is only a guess.
function turnTo(problem) {
  const pages = byId("pictures"), count = form.querySelectorAll("[data-parts]").length;
  const cover = Number(byId("cover").checked), own = pages.children.length - cover - byId("formulas").checked;
  const page = pages.children[cover + (byId("compact").checked ? Math.floor(((problem - 1) * own) / count) : problem - 1)];
  if (page) pages.scrollTop += page.getBoundingClientRect().top - pages.getBoundingClientRect().top;
}

form.addEventListener("focusin", ({ target, relatedTarget }) => {
  const card = target.closest("[data-place^=problem]");
  if (card && !card.contains(relatedTarget)) turnTo(Number(card.dataset.place.split(" ")[1]));
});

editor.addEventListener("input", ({ target }) => {
  const { name, kind } = target.dataset, parts = target.closest("[data-parts]");
  if (target === source) {
    outbox.add({ do: "text", value: source.value });
  } else if (parts) {
    const letters = (selector) => [...parts.querySelectorAll(selector)].map((box) => box.value).join("");
    outbox.add({ do: "parts", name: parts.dataset.parts, value: letters(":checked"), every: letters("input") });
  } else if (target.matches("input:not([type]), textarea") && name) {
    wasTypedIn = true;
    outbox.add({ do: "set", name, kind, value: target.value, isTyping: true });
  }
});

editor.addEventListener("change", ({ target }) => {
  const { name, kind } = target.dataset;
  if (name && target.matches("select, [type=checkbox]")) {
    outbox.add({ do: "set", name, kind, value: target.type === "checkbox" ? (target.checked ? "true" : "") : target.value });
  }
});

// A button's change may depend on what was just typed, so it is taken from a form that is up to date.
async function press(button) {
  if (wasTypedIn || outbox.busy) await outbox.add({});
  const fresh = byId(button.id);
  if (fresh) outbox.add(JSON.parse(fresh.dataset.change));
}

function addNamed(value) {
  const name = byId("new-name");
  name.setCustomValidity(form.querySelector(`[data-place="${CSS.escape(name.value)}"]`) ? "That name is taken." : "");
  if (name.reportValidity()) outbox.add({ do: "put", name: `vary/${name.value}`, value: JSON.parse(value) });
}

async function tryOut(address) {
  await outbox.emptied;
  const reply = await work(address, { text }), findings = byId("findings");
  const lines = (words, className) => (words ?? []).map((line) => make("p", { className }, line));
  findings.replaceChildren(...lines(reply.error && [reply.error], "fault"), ...lines(reply.warnings, "warning"), ...lines(reply.lines, ""));
  findings.hidden = false;
  findings.focus();
  saveButton.disabled &&= Boolean(reply.error) || reply.lines[0] === "Cancelled.";
}

async function save(anyway = false) {
  await outbox.emptied;
  if (unsent.length) await outbox.add({});
  const sent = text, unreached = { error: "Not saved: a change has not reached gradekit. Try again." };
  const reply = unsent.length ? unreached : await send(editor.dataset.save, { text: sent, version: editor.dataset.version, anyway });
  byId("conflict").hidden = !reply.error;
  if (reply.error) {
    byId("conflict").firstChild.textContent = reply.error;
    byId("save-anyway").hidden = reply.mend !== "changed_on_disk";
    return byId("conflict").scrollIntoView({ block: "center" });
  }
  savedText = sent;
  editor.dataset.version = reply.version;
  byId("saved").textContent = `Saved${reply.file ? ` as ${reply.file}` : ""}${wasRefused ? ", without the change that was refused" : ""}`;
  if (reply.saves) {
    editor.dataset.save = reply.saves;
    history.replaceState(null, "", reply.address);
  }
  if (saveButton.dataset.then) location.assign(saveButton.dataset.then);
}

document.addEventListener("click", async (event) => {
  const step = event.target.closest(".bar a, a[data-step]");
  if (step && isUnsaved() && !("afterTrying" in saveButton.dataset)) {
    // Going on to the next step takes the work along.
    event.preventDefault();
    await save();
    if (!isUnsaved()) location.assign(step.href);
  }
  const button = event.target.closest("button");
  if (!button) return;
  const data = button.dataset;
  if (data.change) press(button);
  else if (data.named) addNamed(data.named);
  else if (data.try) tryOut(data.try);
  else if (data.open) byId(data.open).showModal();
  else if (button.id === "save" || button.id === "save-anyway") save(button.id === "save-anyway");
  else if (button.id === "draw") outbox.add({ isTyping: true, draw: ++draw });
  else if (data.tab) {
    tab = data.tab;
    for (const other of button.parentNode.children) other.ariaPressed = other === button;
    showPreview();
  }
  if (data.template) outbox.add({ do: "add", name: "problems", value: { template: data.template, points: 10 } });
  if (data.template || "close" in data) button.closest("dialog").close();
});

byId("gallery")?.addEventListener("change", () => {
  const filters = [...document.querySelectorAll("[data-filter]")].filter((filter) => filter.value);
  const entries = [...document.querySelectorAll(".gallery li")];
  for (const entry of entries) entry.hidden = filters.some((filter) => !entry.dataset[filter.dataset.filter].split(" ").includes(filter.value));
  byId("matching").textContent = `${entries.filter((entry) => !entry.hidden).length} of ${entries.length} match.`;
});

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "new-name") byId("add-range").click();
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  saveButton.click();
});
addEventListener("beforeunload", (event) => { if (unsent.length || text !== (savedText ?? firstText)) event.preventDefault(); });
outbox.add({ isTyping: true });
