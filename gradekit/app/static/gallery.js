// Finding a problem in the gallery, and adding it to the exam.
import { byId, hasWords } from "./shared.js";

const gallery = byId("gallery");

document.addEventListener("click", ({ target }) => {
  if (target.closest("#add-problem")) {
    gallery.showModal();
    // `autofocus` would also compete, as the page loads, with the message that takes the focus then.
    byId("search").focus();
  }
  const { template, close } = target.closest("#gallery button")?.dataset ?? {};
  if (template || close !== undefined) gallery.close();
  const detail = { do: "add", name: "problems", value: { template, points: 10 } };
  if (template) byId("editor").dispatchEvent(new CustomEvent("edit", { detail }));
});

for (const name of ["input", "change"]) {
  gallery.addEventListener(name, () => {
    const filters = [...gallery.querySelectorAll("[data-filter]")].filter((filter) => filter.value);
    const entries = [...gallery.querySelectorAll("li")];
    for (const entry of entries) {
      const isOfKind = filters.every((filter) => entry.dataset[filter.dataset.filter]?.split(" ").includes(filter.value));
      entry.hidden = !isOfKind || !hasWords(`${entry.textContent} ${entry.dataset.words}`, byId("search").value);
    }
    byId("matching").textContent = `${entries.filter((entry) => !entry.hidden).length} of ${entries.length} match.`;
  });
}
