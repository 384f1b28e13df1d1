// The grid of typed answers.
import { Outbox, byId, holdLinks, send, showFault } from "./shared.js";

const grid = byId("grid"), cells = [...grid.querySelectorAll("input")];

// One at a time, so that a cell that was changed elsewhere holds up no other.
const outbox = new Outbox(async (changed) => {
  for (const cell of changed) {
    const now = cell.value;
    const reply = await send(grid.dataset.save, { changes: [[cell.closest("tr").dataset.sheet, cell.dataset.column, cell.defaultValue, now]] });
    cell.ariaInvalid = reply.error ? "true" : null;
    if (reply.error) showFault(byId("fault"), `Not saved: ${reply.error}`);
    else cell.defaultValue = now;
  }
  const failed = grid.querySelector("[aria-invalid]");
  if (!failed) showFault(byId("fault"));
  byId("saved").textContent = failed ? "Some cells are not saved" : outbox.waiting.length ? "Saving…" : "Saved";
});
holdLinks(outbox, () => cells.some((cell) => cell.value !== cell.defaultValue));

grid.addEventListener("change", ({ target }) => {
  byId("saved").textContent = "Saving…";
  outbox.add(target);
});

grid.addEventListener("keydown", (event) => {
  const cell = event.target, step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step && event.key !== "Enter") return;
  event.preventDefault();
  const line = step ? cells.filter((other) => other.dataset.column === cell.dataset.column) : cells;
  const next = line[line.indexOf(cell) + (step ?? 1)] ?? cell;
  cell.blur();
  next.focus();
  next.select();
});
