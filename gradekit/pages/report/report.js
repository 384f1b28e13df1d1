"use strict";

const marks = JSON.parse(document.getElementById("marks").textContent);
const roll = document.getElementById("roll");
const body = roll.tBodies[0];
const search = document.getElementById("search");
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

// Without case or accents, so that "joao" finds João.
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

const students = Array.from(body.rows, (row, index) => {
  const cells = Array.from(row.cells, (cell) => cell.textContent);
  const words = folded([...cells.slice(0, 3), cells.at(-1)].join(" "));
  return { row, cells, words, marks: marks.students[index], opened: null };
});

function marksRow(student) {
  const row = document.getElementById("opened").content.firstElementChild.cloneNode(true);
  const table = row.querySelector("table");
  for (const mark of student.marks) {
    const line = table.tBodies[0].insertRow();
    for (const text of mark) line.insertCell().textContent = marks.texts[text];
  }
  if (!student.marks.length) table.replaceWith("No answers are on file.");
  return row;
}

function toggle(student) {
  if (student.opened) {
    student.opened.remove();
    student.opened = null;
  } else {
    student.opened = marksRow(student);
    student.row.after(student.opened);
  }
  student.row.querySelector("button").setAttribute("aria-expanded", Boolean(student.opened));
}

function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const compare = heading.classList.contains("number") ? (a, b) => a - b : collator.compare;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const column = heading.cellIndex;
  // Empty cells go last either way: no answers is not a low score.
  students.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) =>
    a && b ? sign * compare(a, b) : !a - !b);
  body.replaceChildren();
  for (const { row, opened } of students) body.append(row, ...(opened ? [opened] : []));
}

function filter() {
  const wanted = folded(search.value).split(/\s+/);
  let shown = 0;
  for (const student of students) {
    const hidden = !wanted.every((word) => student.words.includes(word));
    student.row.hidden = hidden;
    if (student.opened) student.opened.hidden = hidden;
    shown += !hidden;
  }
  document.getElementById("shown").textContent = search.value ? `${shown} of ${students.length}` : "";
}

roll.tHead.addEventListener("click", (event) => {
  const heading = event.target.closest("th");
  if (heading) sortBy(heading);
});
body.addEventListener("click", (event) => {
  const row = event.target.closest("button")?.closest("tr");
  if (row) toggle(students.find((student) => student.row === row));
});
search.addEventListener("input", filter);
