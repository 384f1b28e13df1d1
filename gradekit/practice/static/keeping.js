// Where a student's work is kept when there is no LMS, and which sheet is theirs.
import { outline } from "packs";

// The same as `login_digest` in logins.py.
export function digest(salt, login) {
  const plain = login.normalize("NFKC").trim().toLowerCase().replace(/^0+(?=[0-9]+$)/, "");
  let state = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(`${plain} ${salt}`)) {
    state = BigInt.asUintN(64, (state ^ BigInt(byte)) * 0x100000001b3n);
  }
  return (state >> 24n).toString(16);
}

// Someone who is not on the roster gets a spare sheet if there are any. More sheets seldom change which.
export function sheetFor(login) {
  const codes = outline.spares.length ? outline.spares : outline.codes;
  const rank = (code) => parseInt(digest(digest(code, login), code), 16);
  const own = outline.logins[digest(outline.id, login)];
  return own ?? codes.reduce((best, code) => (rank(code) > rank(best) ? code : best));
}

export class InTheBrowser {
  name = `gradekit-${outline.id}`;
  login = String(Math.random());
  savedScore = 0;
  failure = "notKept";

  load() {
    try {
      return JSON.parse(localStorage.getItem(this.name));
    } catch {
      return null;
    }
  }

  onSaveElsewhere(listener) {
    window.addEventListener("storage", ({ key }) => key === this.name && listener(this.load()));
  }

  // Returns whether the work is safe.
  save(state) {
    try {
      localStorage.setItem(this.name, JSON.stringify(state));
      return true;
    } catch {
      return false;
    }
  }
}
