// The review's screen. A decision shows the next item at once, and is saved meanwhile.
import { Queue, decisionOn, pointsIn } from "./queue.js";
import { byId, fetched, holdLinks, isAgreed, make, showFault, work } from "./shared.js";

const data = JSON.parse(byId("queue").textContent), screen = byId("screen"), showDone = byId("show-done");
const KEYS = "abcdefghijklmnopqrstuvwxyz";
const FIELDS = {
  reading: ["What is written"],
  points: ["Points", "Comment for the student"],
  owner: ["Their ID", "Their name, if not on the roster"],
  match: ["Whose it is: their ID"],
  correction: ["The answer"],
  attendance: [],
};
const STATUS_WORDS = { absent: "Absent", unused: "Unused", present: "It was handed in" };
const answered = new Set(data.answered);

const queue = new Queue(data.items, data.comments, data.decide, ({ error, item, typed }) => {
  if (error) {
    showFault(byId("fault"), `Not saved, for ${item.title}: ${error}`);
    goTo(item);
    screen.querySelectorAll(".field input").forEach((input, index) => { input.value = typed[index]; });
  }
  byId("saved").textContent = error ? "" : queue.outbox.waiting.length ? "Saving…" : "Saved";
  if (!error) byId("last-step")?.remove();
  showCounts();
});
holdLinks(queue.outbox);
let part = queue.waiting()[0]?.part ?? queue.parts[0], place = 0, shown = [], wasSaved = false;

const picture = (item) => make("img", { className: "work", src: `${data.scanned}/${item.picture}`, alt: `What is written: ${item.title}` });
const slot = (name) => screen.querySelector(`[data-slot=${name}]`);
const partName = (id) => (id ? [id, data.parts[id]?.topic].filter(Boolean).join(", ") : "Whose is this?");
const screens = (id) => queue.screens(id, showDone.checked);
const button = (words, onclick, more) => make("button", { type: "button", onclick, ...more }, ...[words].flat());

function showCounts() {
  byId("left").textContent = `${queue.waiting().length} left`;
  byId("undo").disabled = !queue.history.length && !byId("last-step") && !wasSaved;
  byId("parts").replaceChildren(...queue.parts.filter((id) => showDone.checked || queue.waiting(id).length).map((id) =>
    button([id || "Whose", " ", make("small", {}, queue.waiting(id).length)], () => show(id, 0), { ariaPressed: id === part })));
}

// Past a part's last screen comes the next part, and past the last part whatever was skipped.
function show(wanted = part, at = place) {
  const parts = queue.parts, start = parts.indexOf(wanted), way = at < 0 ? -1 : 1;
  [part, place] = [wanted, at];
  for (let step = 1; !screens(part)[place] && step <= parts.length; step++) {
    part = parts[(start + way * step + parts.length) % parts.length];
    place = way > 0 ? 0 : screens(part).length - 1;
  }
  const all = screens(part);
  shown = all[place] ?? [];
  screen.replaceChildren(byId(shown.length > 1 ? "many" : shown.length ? "one" : "finished").content.cloneNode(true));
  if (shown.length > 1) showMany();
  else if (shown.length) showOne(shown[0]);
  else finish();
  showCounts();
  // Fetched now, they are there when their turn comes.
  [...all.slice(place + 1, place + 4).flat(), ...queue.waiting().slice(0, 16)].filter((item) => item.picture).forEach(picture);
}

// One decision can raise another question, so the files have the last word on what is left.
async function finish() {
  screen.querySelector("a").focus();
  if (!wasSaved) return;
  const note = slot("checking");
  note.textContent = "Checking whether anything else has come up…";
  await queue.outbox.emptied;
  const { left, error } = await fetched(data.left);
  note.textContent = error ?? "";
  if (left && note.isConnected && !queue.outbox.busy) location.reload();
}

// For decisions that change whose answers count, and so what else is in the queue.
async function settle(decisions) {
  await queue.outbox.emptied;
  const { error, isDeclined } = await work(data.decide, { decisions });
  if (error) showFault(byId("fault"), `Not saved: ${error}`);
  else if (!isDeclined) location.reload();
}

// Whether it can be saved at once, since it takes no mark from anybody and raises no new question.
function isPlain(item, [owner]) {
  if (item.is_stale || item.offers.length || item.papers.length) return false;
  if (item.part) return true;
  const isFree = owner === "ignore" || !data.answered.length || data.missing.some(([id]) => id === owner);
  return !item.is_done && isFree && !answered.has(owner);
}

function decideOne(item, now, step) {
  if (!isPlain(item, now)) return settle([decisionOn(item, now)]);
  if (!item.part && now[0] !== "ignore") answered.add(now[0]);
  decide([item], () => now, step);
}

function goTo(item) {
  show(item.part, Math.max(0, screens(item.part).findIndex((items) => items.includes(item))));
}

function decide(items, valueOf, step = Number(showDone.checked)) {
  showFault(byId("fault"));
  wasSaved = true;
  byId("saved").textContent = "Saving…";
  queue.decide(items, valueOf);
  show(part, place + step);
}

function showMany() {
  const reading = shown[0].value[0], confirm = byId("confirm-all");
  screen.querySelector("h2").textContent = `${partName(part)}: are these all ${reading || "blank"}?`;
  const boxes = shown.map(() => make("input", { type: "checkbox", checked: true }));
  screen.querySelector(".alike").append(...shown.map((item, index) =>
    make("label", {}, picture(item), boxes[index], make("small", {}, make("bdi", {}, item.title), ` · right: ${item.right}`))));
  const ticked = () => shown.filter((_, index) => boxes[index].checked);
  const count = () => { confirm.textContent = `Confirm ${ticked().length}`; };
  boxes.forEach((box) => { box.onchange = count; });
  count();
  confirm.onclick = () => {
    const alike = ticked();
    for (const item of shown) item.isApart = !alike.includes(item);
    if (alike.length < shown.length) place = 0;
    if (alike.length) decide(alike, () => [reading, "confirmed"], 0);
    else show();
  };
  boxes[0].focus();
}

function questionOf(item) {
  if (item.kind === "attendance") return "Was this handed in?";
  return item.papers.length ? "Which paper counts?" : partName(item.part);
}

function showOne(item) {
  const form = screen.querySelector("form"), isPoints = item.kind === "points";
  screen.querySelector("h2").append(`${questionOf(item)} `, make("small", {}, make("bdi", {}, item.title)));
  slot("pages").append(...(data.pages[item.sheet] ?? []).flatMap(([name, file]) => [make("a", { href: `${data.scanned}/${file}`, target: "_blank" }, name), " \u2003"]));
  for (const [source, file] of item.rivals) slot("work").append(picture({ ...item, picture: file }), make("p", { className: "soft" }, make("bdi", {}, source)));
  if (item.picture && !item.rivals.length) slot("work").append(picture(item));
  if (item.papers.length) slot("work").append(sideBySide(item.papers));
  else if (item.typed) slot("work").append(make("p", { className: "typed" }, make("bdi", {}, item.typed)));
  if (item.sheet && data.parts[item.part]?.hasModel) {
    const src = `${data.model}&${new URLSearchParams({ sheet: item.sheet, part: item.part })}`;
    const caption = make("figcaption", {}, "The model answer, and not the student's");
    (item.picture ? form : slot("work")).append(make("figure", { className: "model" }, caption, make("iframe", { src, title: "The model answer", tabIndex: -1 })));
  }
  slot("cause").textContent = item.cause;
  if (item.rivals.length || item.kind === "reading" || item.is_stale || item.offers.length || item.papers.length) slot("cause").className = item.cause && "warning";
  slot("right").hidden = !item.right;
  slot("right").lastChild.textContent = item.right;
  const inputs = FIELDS[item.kind].map((label, index) => {
    const input = make("input", { value: item.value[index], autocomplete: "off", spellcheck: isPoints && index > 0 });
    const words = isPoints && !index && item.most ? `Points of ${item.most}` : label;
    slot("fields").append(make("label", { className: `field ${isPoints && !index ? "short" : "long"}` }, make("span", {}, words), input));
    return input;
  });
  if (!item.part) inputs[0]?.setAttribute("list", "students");
  form.onsubmit = (event) => {
    event.preventDefault();
    const typed = inputs.map((input) => input.value.trim()), fault = faultIn(item, typed);
    if (fault) return showFault(slot("fields"), fault);
    // Nothing has been read of a formula, so a run of confirming must not pass it as blank.
    if (item.kind === "reading" && !item.can_group && !typed[0] && !form.querySelector(".fault")) {
      return showFault(slot("fields"), "Type what is written. If it is blank, confirm again.");
    }
    decideOne(item, item.kind === "reading" ? [typed[0], "confirmed"] : isPoints ? tidied(typed) : typed);
  };
  const buttons = form.querySelector(".buttons");
  // There is nothing to confirm where there is no field, or no such part on their sheet.
  if (!inputs.length || (isPoints && !item.most)) buttons.replaceChildren();
  buttons.append(...offers(item).map(([words, now]) => button(words, () => decideOne(item, now))));
  if (item.kind === "owner" && !item.is_done) {
    buttons.append(button("Unused", () => settle([{ kind: "attendance", who: item.who, part: "", was: [""], now: ["unused"] }])));
  }
  if (item.is_done) buttons.append(button("Reopen", () => decideOne(item, item.kind === "reading" ? [item.value[0], "confirm"] : item.value.map(() => ""), 0)));
  else buttons.append(button("Skip", () => show(part, place + 1)));
  if (isPoints) showComments(item, inputs[0]);
  (inputs[0] ?? screen.querySelector("h2")).focus();
  inputs[0]?.select();
}

// The values that a button gives, each with its words.
function offers(item) {
  const found = item.offers.map((now) => [STATUS_WORDS[now[0]] ?? `Give ${now.filter(Boolean).join(": ")}`, now]);
  if (item.is_stale && item.kind !== "reading") found.push(["Drop the old decision", item.value.map(() => "")]);
  const missing = data.missing.filter(([id]) => !answered.has(id));
  if (["match", "owner"].includes(item.kind) && !item.is_done && missing.length <= 5) {
    found.push(...missing.map(([id, name]) => [`${name} has no answers: it is theirs`, [id, ""].slice(0, item.value.length)]));
  }
  if (item.kind === "match") found.push(["It is nobody's: leave it out", ["ignore"]]);
  return found;
}

// Papers that differ, with a button under each that leaves out the others.
function sideBySide(papers) {
  const labels = Object.keys(data.parts).filter((id) => papers.some((paper) => id in paper.answers));
  const row = (name, cells, className = "") => make("tr", { className }, make("th", {}, name), ...cells.map((cell) => make("td", {}, cell)));
  const keep = (kept) => settle(papers.filter((paper) => paper !== kept).map((paper) => decisionOn(paper, ["ignore"])));
  const rows = labels.map((id) => {
    const texts = papers.map((paper) => paper.answers[id] ?? "");
    return row(id, texts, new Set(texts).size > 1 ? "differs" : "");
  });
  const head = make("tr", {}, make("td"), ...papers.map((paper) => make("th", {}, make("bdi", {}, paper.title))));
  const foot = row("", papers.map((paper) => button("Use this one", () => keep(paper), { ariaLabel: `Use ${paper.title}` })));
  return make("div", { className: "scroll" }, make("table", { className: "papers" }, make("thead", {}, head), make("tbody", {}, ...rows, foot)));
}

const tidied = ([points, words]) => [String(pointsIn(points)), words];

// The server checks too, but by then the next item would be in view.
function faultIn(item, [first, second]) {
  if (item.kind !== "points") return item.part || first || second ? "" : "Give the student's ID.";
  return pointsIn(first) <= Number(item.most) ? "" : `Give points from 0 to ${item.most}.`;
}

function showComments(item, points) {
  const comments = queue.comments(item.part);
  slot("comments").append(...comments.map(({ value, count, place: key }) => make("li", {},
    button([make("kbd", {}, KEYS[key] ?? "·"), " ", make("b", {}, value[0]), ` ${value[1]} `, make("small", {}, `×${count}`)], () => decideOne(item, value)),
    button("Change", (event) => editComment(event.target.parentNode, item, value, count), { ariaLabel: `Change the comment: ${value[1]}` }))));
  // Points have no letters, so a letter in the empty box picks a comment.
  points.onkeydown = (event) => {
    const picked = !(points.value || event.ctrlKey || event.metaKey || event.altKey) && comments.find((each) => KEYS[each.place] === event.key);
    if (!picked) return;
    event.preventDefault();
    if (!event.repeat) decideOne(item, picked.value);
  };
}

function editComment(line, item, was, count) {
  const inputs = was.map((value) => make("input", { value }));
  const change = async () => {
    const now = inputs.map((input) => input.value.trim()), fault = faultIn(item, now);
    if (fault) return showFault(line.firstChild, fault);
    const names = queue.withComment(item.part, was).map((each) => each.title);
    const isLower = pointsIn(now[0]) < pointsIn(was[0]);
    if (isLower && !(await isAgreed([`This would lower ${item.part} from ${was[0]} to ${tidied(now)[0]} for:`, ...names]))) return;
    wasSaved = true;
    queue.changeComment(item.part, was, tidied(now));
    show();
  };
  const fields = inputs.map((input, index) => make("label", { className: `field ${index ? "long" : "short"}` }, make("span", {}, FIELDS.points[index]), input));
  line.replaceChildren(make("div", { className: "fields" }, ...fields, button(`Change for all ${count}`, change), button("Leave it", () => show())));
  line.onkeydown = (event) => {
    if (event.key === "Escape") show();
    if (event.key !== "Enter" || !inputs.includes(event.target)) return;
    event.preventDefault();
    change();
  };
  inputs[0].focus();
}

async function undo() {
  const [item] = await queue.undo();
  if (item) {
    if (!item.part) data.missing.forEach(([id]) => queue.items.some((each) => !each.part && each.value[0] === id) || answered.delete(id));
    return goTo(item);
  }
  // What was decided before this page was loaded is undone by the server.
  const { error, isDeclined } = await work(data.undo, new FormData());
  if (error) showFault(byId("fault"), error);
  else if (!isDeclined) location.reload();
}

addEventListener("keydown", (event) => {
  if (document.querySelector("dialog[open]")) return;
  const boxes = [...screen.querySelectorAll(".alike input")], box = boxes.indexOf(event.target);
  const arrow = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  const actions = [
    // A key that is held down must not confirm what has not been seen.
    [event.key === "Enter" && event.repeat, () => {}],
    [event.key === "Enter" && box >= 0, () => byId("confirm-all").click()],
    [arrow && box >= 0, () => boxes[box + arrow]?.focus()],
    [event.key === "PageDown", () => show(part, place + 1)],
    [event.key === "PageUp", () => show(part, place - 1)],
    [event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.dataset.typed, undo],
  ];
  const [, action] = actions.find(([applies]) => applies) ?? [];
  if (!action) return;
  event.preventDefault();
  action();
});
// Once a field has been typed in, undoing is about that typing.
screen.addEventListener("input", ({ target, inputType }) => { target.dataset.typed = inputType && inputType !== "historyUndo" ? "yes" : ""; });
byId("undo").onclick = undo;
showDone.onchange = () => show(part, 0);
show();
