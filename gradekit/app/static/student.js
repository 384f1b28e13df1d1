// Setting one student's points.
import { send, showFault } from "./shared.js";

document.addEventListener("submit", async (event) => {
  const form = event.target;
  event.preventDefault();
  const now = event.submitter?.name === "clear" ? ["", ""] : [form.elements.points.value, form.elements.comment.value];
  const reply = await send(form.dataset.decide, { decisions: [{ ...JSON.parse(form.dataset.decision), now }] });
  if (reply.error) showFault(form, reply.error);
  else location.reload();
});
