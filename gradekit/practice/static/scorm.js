// Keeping a student's work, answers and score in an LMS, by SCORM 1.2.
import { outline } from "packs";

const MOST_STORED = 4096;
const LONGEST_RESPONSE = 255;

function findApi() {
  for (const first of [window, window.opener, window.top.opener]) {
    for (let frame = first; frame; frame = frame.parent === frame ? null : frame.parent) {
      try {
        if (frame.API?.LMSInitialize) return frame.API;
      } catch {
        // A frame from another site cannot be looked into.
      }
    }
  }
  return null;
}

export function connectedLms() {
  try {
    const api = findApi();
    return api && String(api.LMSInitialize("")) === "true" ? new InTheLms(api) : null;
  } catch {
    return null;
  }
}

// A report trims its cells, so a long answer is cut between two characters that are not spaces.
function pieces(text) {
  if (text.length <= LONGEST_RESPONSE) return [text];
  const start = text.slice(0, LONGEST_RESPONSE + 1).match(/^.*[\p{L}\d](?=[\p{L}\d])/su);
  const end = start?.[0].length ?? LONGEST_RESPONSE;
  return [text.slice(0, end), ...pieces(text.slice(end))];
}

// Where the work is too long to store, the longest answers go. The LMS has those that count as responses
// already, and their points are kept.
function shortened(state, pointsOf) {
  const copy = structuredClone(state);
  const parts = Object.values(copy.work).flatMap((work) => Object.entries(work.parts ?? {}));
  const texts = parts
    .flatMap(([label, part]) => ["latest", "answer"].map((name) => ({ label, part, name, size: part[name]?.length })))
    .filter(({ size }) => size)
    .sort((a, b) => b.size - a.size);
  for (const { label, part, name } of texts) {
    if (JSON.stringify(copy).length <= MOST_STORED) break;
    delete part[name];
    if (name === "answer") Object.assign(part, pointsOf(label) ? { kept: pointsOf(label) } : { sent: true });
  }
  return JSON.stringify(copy);
}

class InTheLms {
  failure = "notSaved";
  #api;
  #sent = new Map();
  #tabs;

  constructor(api) {
    this.#api = api;
    this.login = this.#get("cmi.core.student_id");
    this.savedScore = Number(this.#get("cmi.core.score.raw")) || 0;
    this.isComplete = ["completed", "passed", "failed"].includes(this.#get("cmi.core.lesson_status"));
    this.interactions = Number(this.#get("cmi.interactions._count")) || 0;
    this.#set("cmi.core.exit", "suspend");
    if (!this.isComplete) this.#set("cmi.core.lesson_status", "incomplete");
    const opened = Date.now();
    window.addEventListener("pagehide", () => {
      const time = new Date(Math.min(Date.now() - opened, 86_399_000));
      this.#set("cmi.core.session_time", time.toISOString().slice(11, 19));
      api.LMSFinish("");
    });
    // The LMS has been told that the visit is over, so a page that comes back must begin a new one.
    window.addEventListener("pageshow", (event) => event.persisted && location.reload());
  }

  #get(name) {
    return String(this.#api.LMSGetValue(name) ?? "");
  }

  #set(name, value) {
    if (this.#sent.get(name) !== value && String(this.#api.LMSSetValue(name, value)) !== "true") return false;
    this.#sent.set(name, value);
    return true;
  }

  load() {
    try {
      return JSON.parse(this.#get("cmi.suspend_data"));
    } catch {
      return null;
    }
  }

  // An LMS gives each tab its data only once, so the tabs must tell one another what they have saved.
  onSaveElsewhere(listener) {
    try {
      this.#tabs = new BroadcastChannel(`gradekit ${outline.id} ${this.login}`);
    } catch {
      // A browser may refuse this to a frame from another site. One tab still works.
      return;
    }
    this.#tabs.onmessage = ({ data: { state, score } }) => {
      this.savedScore = score;
      this.#sent.clear();
      listener(state);
    };
  }

  // `parts` has each part's counted `points` and `result`. Returns whether the LMS has taken it all.
  save(state, { parts, score, isFinished }) {
    this.isComplete ||= isFinished;
    const values = [
      ...this.#responses(state, parts),
      ["cmi.core.score.min", "0"],
      ["cmi.core.score.max", "100"],
      ["cmi.core.score.raw", String(score)],
      ...(isFinished ? [["cmi.core.lesson_status", "completed"]] : []),
      ["cmi.suspend_data", shortened(state, (label) => parts[label]?.points)],
    ];
    try {
      const taken = values.map(([name, value]) => this.#set(name, value));
      this.savedScore = score;
      this.#tabs?.postMessage({ state, score });
      return String(this.#api.LMSCommit("")) === "true" && taken.every(Boolean);
    } catch {
      return false;
    }
  }

  // Each answer keeps its place among the interactions, and a better one is written over it. The rest of a
  // long answer goes under labels such as "1a.2". All are written on each visit, as an LMS may forget them.
  *#responses(state, parts) {
    const texts = new Map();
    for (const [label, part] of Object.values(state.work).flatMap((work) => Object.entries(work.parts ?? {}))) {
      if (part.answer) pieces(part.answer).forEach((piece, n) => texts.set(n ? `${label}.${n + 1}` : label, piece));
    }
    const labels = [...new Set([...(state.sent?.split(" ") ?? []), ...texts.keys()])].filter(Boolean);
    state.sent = labels.join(" ");
    state.first = Math.min(state.first ?? Infinity, this.interactions);
    for (const [index, label] of labels.entries()) {
      const name = `cmi.interactions.${state.first + index}`;
      const part = label.split(".")[0];
      yield [`${name}.id`, `${state.code}-${label}`];
      yield [`${name}.type`, "fill-in"];
      if (texts.has(part)) {
        yield [`${name}.student_response`, texts.get(label) ?? ""];
        yield [`${name}.result`, parts[part]?.result ?? "neutral"];
      }
    }
  }
}
