// The grid of answers.
import { Outbox, askingFirst, byId, holdLinks, send, showFault } from "./shared.js";

const grid = byId("grid"), cells = [...grid.querySelectorAll("input")];
const isUnsaved = (cell) => cell.value !== cell.defaultValue;

// One at a time, so that a cell that was changed elsewhere holds up no other.
const outbox = new Outbox(async (changed) => {
  for (const cell of changed) {
    if (!isUnsaved(cell)) continue;
    const now = cell.value, changes = [[cell.closest("tr").dataset.sheet, cell.dataset.column, cell.defaultValue, now]];
    const { error, isDeclined } = await askingFirst((headers) => send(grid.dataset.save, { changes }, headers));
    cell.ariaInvalid = error ? "true" : null;
    if (error) showFault(byId("fault"), `Not saved: ${error} Press Enter in the cell to try again.`);
    else if (isDeclined) cell.value = cell.defaultValue;
    else {
      cell.defaultValue = now;
      byId("last-step")?.remove();
    }
  }
  const failed = grid.querySelector("[aria-invalid]");
  if (!failed) showFault(byId("fault"));
  byId("saved").textContent = failed ? "Some cells are not saved" : outbox.waiting.length ? "Saving…" : cells.some(isUnsaved) ? "" : "Saved";
});
holdLinks(outbox, () => cells.some(isUnsaved));

function save(cell) {
  if (!isUnsaved(cell) && !cell.ariaInvalid) return;
  cell.ariaInvalid = null;
  byId("saved").textContent = "Saving…";
  outbox.add(cell);
}

grid.addEventListener("focusout", ({ target }) => save(target));
grid.addEventListener("input", () => { if (!outbox.busy) byId("saved").textContent = ""; });

grid.addEventListener("keydown", (event) => {
  const cell = event.target, step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step && event.key !== "Enter") return;
  event.preventDefault();
  const line = step ? cells.filter((other) => other.dataset.column === cell.dataset.column) : cells;
  const next = line[line.indexOf(cell) + (step ?? 1)];
  if (!next && !step) {
    // What is typed next is for the next page, and must not land in this cell.
    (byId("next") ?? byId("done")).focus();
    return byId("next")?.click();
  }
  cell.blur();
  (next ?? cell).focus();
  (next ?? cell).select();
});

// Cells that were copied from a spreadsheet go into as many cells here.
grid.addEventListener("paste", (event) => {
  const lines = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  if (lines.flat().length < 2) return;
  event.preventDefault();
  const rows = [...grid.tBodies[0].rows], first = rows.indexOf(event.target.closest("tr"));
  const places = lines.map((texts, index) => {
    const own = [...(rows[first + index]?.querySelectorAll("input") ?? [])];
    const start = own.findIndex((cell) => cell.dataset.column === event.target.dataset.column);
    return start < 0 ? [] : own.slice(start, start + texts.length);
  });
  if (places.some((row, index) => row.length < lines[index].length)) {
    return showFault(byId("fault"), "Nothing was pasted: there are more cells than fit on this page from here.");
  }
  places.forEach((row, index) => row.forEach((cell, column) => {
    // A blank erases nothing.
    cell.value = lines[index][column].trim() || cell.value;
    save(cell);
  }));
});

if (new URLSearchParams(location.search).has("start")) {
  cells[0]?.focus();
  cells[0]?.select();
}
