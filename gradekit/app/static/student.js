// The decisions on one student's page. Saving one loads the page again, with what was typed in the others.
import { showFault, work } from "./shared.js";

const place = `typed ${location.search}`;
const fields = () => [...document.querySelectorAll("[data-decision] input")];
const nameOf = (input) => `${input.form.getAttribute("id")} ${input.name}`;

const typed = JSON.parse(sessionStorage.getItem(place) ?? "{}");
sessionStorage.removeItem(place);
for (const input of fields().filter((each) => nameOf(each) in typed)) {
  input.value = typed[nameOf(input)];
  input.closest("details")?.setAttribute("open", "");
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (!form.dataset.decision) return;
  event.preventDefault();
  const now = submitter?.dataset.now ? JSON.parse(submitter.dataset.now) : [...form.querySelectorAll("input")].map((input) => input.value);
  const { error, isDeclined } = await work(form.dataset.decide, { decisions: [{ ...JSON.parse(form.dataset.decision), now }] });
  if (error || isDeclined) return showFault(form, error);
  const unsaved = fields().filter((input) => input.form !== form && input.value !== input.defaultValue);
  sessionStorage.setItem(place, JSON.stringify(Object.fromEntries(unsaved.map((input) => [nameOf(input), input.value]))));
  location.reload();
});
