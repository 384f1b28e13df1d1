// Showing an error beside the field that it is about.
import { make } from "./shared.js";

const within = (scope, attribute, value) => scope.querySelector(`[${attribute}="${CSS.escape(value)}"]`);

// Follow the error's place as far down as the form goes. Then its words may name a field, or quote one.
function subject(form, { place = [], cause }) {
  let scope = form;
  for (const step of place.flatMap((each) => each.split(", "))) {
    const name = step.replace(/^(part \w) \(.*/, "$1");
    scope = within(scope, "data-place", name) ?? within(scope, "data-key", name) ?? (name.startsWith("for ") && within(form, "data-place", name) || scope);
  }
  const fields = [...scope.querySelectorAll("[data-name]")];
  const quoted = [...cause.matchAll(/"([^"]+)"/g)].map((found) => found[1]);
  const groups = [...scope.querySelectorAll("[data-about]")];
  return fields.find((field) => quoted[0] === field.dataset.key)
    ?? fields.find((field) => (quoted[0] ?? cause.split(" ")[0]) === field.value.trim())
    ?? groups.find((group) => group.dataset.about.split(" ").some((word) => cause.includes(word)))
    ?? (fields.length === 1 ? fields[0] : scope);
}

export function placeFault(form, fault) {
  const editor = form.parentNode;
  for (const old of editor.querySelectorAll(".fault")) old.remove();
  for (const field of editor.querySelectorAll("[aria-invalid]")) {
    field.ariaInvalid = null;
    field.removeAttribute("aria-describedby");
  }
  if (!fault.error) return;
  const found = fault.cause ? subject(form, fault) : form;
  const message = make("p", { className: "fault", id: "fault", role: "alert" }, found === form ? fault.error : fault.cause);
  if (found.dataset.name) {
    found.ariaInvalid = "true";
    found.setAttribute("aria-describedby", "fault");
    (found.closest(".fields") ?? found.parentNode.parentNode).append(message);
  } else if (found === form) {
    (document.activeElement.id === "text" ? document.activeElement.parentNode : form).prepend(message);
  } else {
    found.append(message);
  }
  for (let fold = message.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
}
