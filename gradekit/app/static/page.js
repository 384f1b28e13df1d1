// What every page does: forms that are sent in the background, dropped files, and lists that can be narrowed.
import { byId, fetched, follow, hasWords, isAgreed, showFault, work } from "./shared.js";

const here = new URL(location), lastJob = here.searchParams.get("after");
if (here.searchParams.has("token") || here.searchParams.has("after")) {
  here.searchParams.delete("token");
  here.searchParams.delete("after");
  history.replaceState(null, "", here);
}
byId("outcome")?.focus();
// Going back must show the files as they are now.
addEventListener("pageshow", (event) => { if (event.persisted) location.reload(); });

// The second click of a double click presses nothing, and changes nothing that has just come under the pointer.
let firstClicked;
addEventListener("click", (event) => {
  const clicked = event.target.closest("label, a[href], button, summary") ?? event.target;
  if (event.detail < 2) firstClicked = clicked;
  if (event.detail < 2 || (clicked === firstClicked && !clicked.matches("a, button:not([data-repeats]), summary"))) return;
  event.preventDefault();
  event.stopPropagation();
}, { capture: true });

document.addEventListener("submit", async (event) => {
  const form = event.target, button = event.submitter;
  if ((button?.getAttribute("formmethod") ?? form.getAttribute("method")) !== "post") return;
  event.preventDefault();
  if (button?.dataset.ask && !(await isAgreed([button.dataset.ask]))) return;
  const reply = await work(button?.getAttribute("formaction") ?? form.getAttribute("action"), new FormData(form));
  const field = reply.field && form.querySelector(`[name="${CSS.escape(reply.field)}"]`) || undefined;
  const label = field?.labels[0]?.querySelector("span").textContent;
  showFault(form, label && !reply.error.includes(label) ? `${label}: ${reply.error}` : reply.error, field);
  field?.focus();
  if (reply.error) {
    for (const offer of form.querySelectorAll("[data-mend]")) offer.hidden &&= !offer.dataset.mend.split(" ").includes(reply.mend);
    if ("onDrop" in form.dataset) form.reset();
  } else if (reply.isDeclined && !("onDrop" in form.dataset)) {
    form.querySelector("button")?.focus();
  } else if (reply.said) {
    document.querySelector("main").replaceChildren(reply.said);
  } else {
    const next = new URL(reply.to || location, location);
    next.hash = "";
    if (reply.after) next.searchParams.set("after", reply.after);
    location.assign(next);
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.matches("[data-on-drop], [data-on-change]")) target.form.requestSubmit();
});

// A file that misses its place must not replace the page.
for (const name of ["dragover", "drop", "dragleave"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const place = event.target.closest(".drop");
    place?.classList.toggle("over", name === "dragover");
    if (!place || name !== "drop") return;
    place.control.files = event.dataTransfer.files;
    place.control.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

for (const input of document.querySelectorAll("[data-filters]")) {
  input.addEventListener("input", () => {
    for (const row of byId(input.dataset.filters).rows) row.hidden = !hasWords(row.textContent, input.value);
  });
}

for (const card of document.querySelectorAll("[data-follow]")) {
  follow(card.dataset.follow, card.querySelector("p"), card.querySelector("progress")).then((reply) => {
    if (!("after" in reply)) return showFault(card, reply.error);
    // What was said on this page of waiting may not have been read yet.
    const next = new URL(location);
    if (lastJob) next.searchParams.set("after", lastJob);
    history.replaceState(null, "", next);
    location.reload();
  });
}

// One after another, since each may grade a whole class. The server has escaped every value.
for (const place of document.querySelectorAll("[data-fetch]")) place.innerHTML = (await fetched(place.dataset.fetch)).html ?? "";
