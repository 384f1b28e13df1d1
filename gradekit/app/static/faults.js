// Showing an editor's error beside the field that the server says it is about.
import { byId, clearFaults, faultBeside } from "./shared.js";

let lastPlace = null;

// While a person types elsewhere the page stays put, and a button at the top leads to the fault.
export function placeFault(form, reply, mayScroll) {
  clearFaults(form.parentNode);
  const isInText = document.activeElement === byId("text") || !form.children.length;
  const group = reply.group && form.querySelector(`[data-group="${CSS.escape(reply.group)}"]`);
  const own = (reply.field && byId(reply.field)) || group, place = reply.error ? reply.field || reply.group || "" : null;
  if (reply.error) {
    const words = own || reply.group === "" ? reply.cause : reply.error;
    faultBeside(isInText || !reply.cause ? byId(isInText ? "text" : "form") : own || byId("form"), words);
    if (!isInText && (own === document.activeElement || (mayScroll && place !== lastPlace))) showFaultNow(false);
  }
  lastPlace = place;
  byId("show-fault").hidden = !reply.error;
}

export function showFaultNow(withFocus = true) {
  const message = byId("editor").querySelector(".fault");
  message?.scrollIntoView({ block: withFocus ? "center" : "nearest" });
  if (withFocus) document.querySelector("[aria-invalid]")?.focus({ preventScroll: true });
}
