// The review's screen. A decision shows the next item at once, and is saved meanwhile.
import { Queue } from "./queue.js";
import { byId, holdLinks, make, showFault } from "./shared.js";

const data = JSON.parse(byId("queue").textContent), screen = byId("screen"), showDone = byId("show-done");
const KEYS = "abcdefghijklmnopqrstuvwxyz";
const FIELDS = {
  reading: ["What is written"],
  points: ["Points", "Comment for the student"],
  owner: ["Their ID", "Their name, if not on the roster"],
  match: ["Whose it is: their ID"],
};

const queue = new Queue(data.items, data.decide, ({ error, item, typed }) => {
  if (error) {
    showFault(byId("fault"), `Not saved, for ${item.title}: ${error}`);
    goTo(item);
    screen.querySelectorAll(".field input").forEach((input, index) => { input.value = typed[index]; });
  }
  byId("saved").textContent = error ? "" : queue.outbox.waiting.length ? "Saving…" : "Saved";
  showCounts();
});
holdLinks(queue.outbox);
let part = queue.waiting()[0]?.part ?? queue.parts[0], place = 0, shown = [];

const picture = (item) => make("img", { className: "work", src: `${data.scanned}/${item.picture}`, alt: `What is written: ${item.title}` });
const slot = (name) => screen.querySelector(`[data-slot=${name}]`);
const partName = (id) => (id ? `${id}, ${data.parts[id].topic}` : "Whose is this?");
const screens = (id) => queue.screens(id, showDone.checked);
const button = (words, onclick, more) => make("button", { type: "button", onclick, ...more }, ...[words].flat());

function showCounts() {
  byId("left").textContent = `${queue.waiting().length} left`;
  byId("undo").disabled = !queue.history.length;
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
  else screen.querySelector("a").focus();
  showCounts();
  // Fetched now, they are there when their turn comes.
  [...all.slice(place + 1, place + 4).flat(), ...queue.waiting().slice(0, 16)].filter((item) => item.picture).forEach(picture);
}

function goTo(item) {
  show(item.part, Math.max(0, screens(item.part).findIndex((items) => items.includes(item))));
}

function decide(items, valueOf, step = Number(showDone.checked)) {
  showFault(byId("fault"));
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

function showOne(item) {
  const form = screen.querySelector("form"), isPoints = item.kind === "points";
  screen.querySelector("h2").append(item.part ? `${partName(item.part)} ` : "Whose is this? ", make("small", {}, make("bdi", {}, item.title)));
  slot("pages").append(...(data.pages[item.sheet] ?? []).flatMap(([name, file]) => [make("a", { href: `${data.scanned}/${file}`, target: "_blank" }, name), " \u2003"]));
  for (const [source, file] of item.rivals) slot("work").append(picture({ ...item, picture: file }), make("p", { className: "soft" }, make("bdi", {}, source)));
  if (item.picture && !item.rivals.length) slot("work").append(picture(item));
  if (item.typed) slot("work").append(make("p", { className: "typed" }, make("bdi", {}, item.typed)));
  if (item.sheet && data.parts[item.part]?.hasModel) {
    const src = `${data.model}&${new URLSearchParams({ sheet: item.sheet, part: item.part })}`;
    (item.picture ? form : slot("work")).append(make("iframe", { src, title: "The model answer", tabIndex: -1 }));
  }
  slot("cause").textContent = item.cause;
  if (item.rivals.length || item.kind === "reading") slot("cause").className = item.cause && "warning";
  slot("right").hidden = !item.right;
  slot("right").lastChild.textContent = item.right;
  const inputs = FIELDS[item.kind].map((label, index) => {
    const input = make("input", { value: item.value[index], autocomplete: "off", spellcheck: isPoints && index > 0 });
    const words = isPoints && !index ? `Points of ${item.most}` : label;
    slot("fields").append(make("label", { className: `field ${isPoints && !index ? "short" : "long"}` }, make("span", {}, words), input));
    return input;
  });
  if (!item.part) inputs[0].setAttribute("list", "students");
  form.onsubmit = (event) => {
    event.preventDefault();
    const typed = inputs.map((input) => input.value.trim()), fault = faultIn(item, typed);
    if (fault) return showFault(slot("fields"), fault);
    // Nothing has been read of a formula, so a run of confirming must not pass it as blank.
    if (item.kind === "reading" && !item.can_group && !typed[0] && !form.querySelector(".fault")) {
      return showFault(slot("fields"), "Type what is written. If it is blank, confirm again.");
    }
    decide([item], () => (item.kind === "reading" ? [typed[0], "confirmed"] : typed));
  };
  const buttons = form.querySelector(".buttons");
  if (item.kind === "match") buttons.append(button("It is nobody's: leave it out", () => decide([item], () => ["ignore"])));
  if (item.is_done) buttons.append(button("Reopen", () => decide([item], () => (item.kind === "reading" ? [item.value[0], "confirm"] : item.value.map(() => "")), 0)));
  else buttons.append(button("Skip", () => show(part, place + 1)));
  if (isPoints) showComments(item, inputs[0]);
  inputs[0].focus();
  inputs[0].select();
}

// The server checks too, but by then the next item would be in view.
function faultIn(item, [first, second]) {
  if (item.kind !== "points") return item.kind === "reading" || first || second ? "" : "Give the student's ID.";
  const points = Number(first.replace(",", "."));
  return first && points >= 0 && points <= Number(item.most) ? "" : `Give points from 0 to ${item.most}.`;
}

function showComments(item, points) {
  const comments = queue.comments(item.part);
  slot("comments").append(...comments.map(({ value, count, place: key }) => make("li", {},
    button([make("kbd", {}, KEYS[key] ?? "·"), " ", make("b", {}, value[0]), ` ${value[1]} `, make("small", {}, `×${count}`)], () => decide([item], () => value)),
    button("Change", (event) => editComment(event.target.parentNode, item, value, count), { ariaLabel: `Change the comment: ${value[1]}` }))));
  // Points have no letters, so a letter there picks a comment.
  points.onkeydown = (event) => {
    const picked = !(event.ctrlKey || event.metaKey || event.altKey) && comments.find((each) => KEYS[each.place] === event.key);
    if (!picked) return;
    event.preventDefault();
    if (!event.repeat) decide([item], () => picked.value);
  };
}

function editComment(line, item, was, count) {
  const inputs = was.map((value) => make("input", { value }));
  const change = () => {
    const now = inputs.map((input) => input.value.trim()), fault = faultIn(item, now);
    if (fault) return showFault(line.firstChild, fault);
    queue.changeComment(item.part, was, now);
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
  if (item) goTo(item);
}

addEventListener("keydown", (event) => {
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
