// The pictures and documents beside a form.
import { byId, make } from "./shared.js";

let tab = "pictures", preview = { pictures: [], documents: {} };

export function showPreview(reply) {
  byId("editor").classList.toggle("stale", Boolean(reply.error) && !reply.preview);
  byId("warnings")?.replaceChildren(...(reply.warnings ?? []).map((words) => make("p", { className: "warning" }, words)));
  if (!reply.preview) return;
  preview = reply.preview;
  showTab();
}

function showTab() {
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
export function turnTo(number) {
  const pages = byId("pictures"), count = document.querySelectorAll("[data-problem]").length;
  const before = Math.min(number, count) - 1, cover = Number(byId("cover").checked);
  const own = pages.children.length - cover - byId("formulas").checked;
  const page = pages.children[cover + Math.floor((before * own) / count)];
  if (page) pages.scrollTop += page.getBoundingClientRect().top - pages.getBoundingClientRect().top;
}

byId("form").addEventListener("focusin", ({ target, relatedTarget }) => {
  const card = target.closest("[data-problem]");
  if (card && !card.contains(relatedTarget)) turnTo(Number(card.dataset.problem));
});

for (const button of document.querySelectorAll("[data-tab]")) {
  button.addEventListener("click", () => {
    tab = button.dataset.tab;
    for (const other of button.parentNode.children) other.setAttribute("aria-pressed", other === button);
    showTab();
  });
}
