// The page as a whole: which beams are in view, the score, and saving after every change.
import { InTheBrowser, digest, sheetFor } from "keeping";
import { outline, words } from "packs";
import { Problem } from "problem";
import { connectedLms } from "scorm";

const [main, status, warning] = ["main", "#status", "#warning"].map((each) => document.querySelector(each));
const lms = outline.isHomework ? connectedLms() : null;
const keeper = lms ?? new InTheBrowser();
let lastingWarning = outline.isHomework && !lms ? "noLms" : "";

function warn(name) {
  warning.hidden = !name;
  warning.textContent = name ? words(name) : "";
}

function startingState() {
  const stored = keeper.load();
  if (!outline.isHomework) return { beams: {}, solved: [], work: {}, ...stored };
  if (stored?.work && outline.codes.includes(stored.code)) return stored;
  if (stored?.code && lms) lastingWarning = "changed";
  return { code: sheetFor(keeper.login), work: {} };
}

const isReady = () => problems.every((each) => each.view);

function standing() {
  const views = problems.map((problem) => problem.view);
  const total = (name) => views.reduce((sum, view) => sum + view[name], 0);
  const parts = views.flatMap((view) => Object.entries(view.parts).map(([label, part]) => [label, part.counted]));
  const score = Math.max(keeper.savedScore, Math.round((10_000 * total("earned")) / (total("possible") || 1)) / 100);
  return { parts: Object.fromEntries(parts), score, isFinished: views.every((view) => view.isFinished) };
}

function showStanding() {
  const { state } = page;
  // A draw has no code of its own, so it is named by its beams.
  main.dataset.sheet = state.code ?? digest(outline.id, String(problems.map((each) => each.beam))).slice(-6).toUpperCase();
  const score = `${String(standing().score).replace(".", outline.decimalMark)}\u00a0%`;
  status.textContent = outline.isHomework
    ? `${words("sheet", { code: state.code })} · ${words("score", { score })}`
    : state.solved.length
      ? words("solved", { count: state.solved.length })
      : "";
}

const page = {
  state: startingState(),
  isUnsaved: false,

  changed(problem) {
    const { isRight, solution } = problem.view;
    const { solved } = this.state;
    document.querySelector(`nav [href="#${problem.section.id}"]`).classList.toggle("right", isRight);
    if (solved && isRight && !solution && !solved.includes(problem.name)) solved.push(problem.name);
    if (isReady()) showStanding();
  },

  save(hasChanged) {
    this.isUnsaved ||= hasChanged;
    if (!isReady()) return;
    // New rules may have raised the score since the last visit.
    const hasWorked = Object.values(this.state.work).some((work) => work.parts);
    if (this.isUnsaved || (lms && hasWorked && standing().score > lms.savedScore)) {
      this.isUnsaved = !keeper.save(this.state, standing());
      if (lastingWarning === "changed") lastingWarning = "";
      warn(this.isUnsaved ? keeper.failure : lastingWarning);
    }
  },

  failed(error) {
    console.error(error);
    status.textContent = "";
    warn("failed");
  },

  turnTo(problem, beam) {
    this.state.beams[problem.number] = beam;
    this.isUnsaved = true;
    delete main.dataset.sheet;
    problem.show(beam, true).catch(this.failed);
  },
};

const problems = outline.beamCounts.map((_, index) => new Problem(index + 1, page));
status.textContent = words("starting");
warn(lastingWarning);
for (const problem of problems) {
  const beam = outline.isHomework ? outline.codes.indexOf(page.state.code) : page.state.beams[problem.number];
  problem.show(beam ?? 0).catch(page.failed);
}
// Another tab has saved its work, which the next save from this one must not undo.
keeper.onSaveElsewhere((stored) => {
  if (!stored || stored.code !== page.state.code) return location.reload();
  page.state = { ...stored, beams: page.state.beams };
  for (const problem of problems.filter((each) => each.view)) problem.showWork().catch(page.failed);
});
document.getElementById("forget")?.addEventListener("click", () => {
  if (confirm(words("forget")) && keeper.save(null)) location.reload();
});
