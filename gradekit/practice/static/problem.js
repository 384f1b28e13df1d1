// One problem on the page: its forms, and what the marker says about them.
import { ask } from "marker";
import { beamOf, outline, words } from "packs";

const PAUSE_IN_TYPING = 150;

const fieldsOf = (form) => [...form.querySelectorAll("input, select, textarea")];
const answersIn = (work) => String(Object.values(work.parts ?? {}).map((part) => part.answer));
const isChoice = (form) => Boolean(form.querySelector(".options"));

function valuesOf(form) {
  return isChoice(form) ? [form.querySelector(":checked")?.value ?? ""] : fieldsOf(form).map((each) => each.value);
}

// Only what has changed is written, so that a screen reader says no more than that.
function fill(element, html) {
  if (element.shownHtml !== html) element.innerHTML = element.shownHtml = html;
}

// A button that goes must not take the keyboard's place on the page with it.
function offer(button, isOffered, heir) {
  if (!isOffered && document.activeElement === button) {
    heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  }
  button.hidden = !isOffered;
}

export class Problem {
  view = null;
  #turn = Promise.resolve();

  // `page` has the `state` that is stored, and is told of each change and failure.
  constructor(number, page) {
    this.number = number;
    this.page = page;
    this.section = document.getElementById(`problem-${number}`);
    this.section.addEventListener("submit", (event) => this.#submitted(event));
    this.section.addEventListener("input", (event) => this.#typed(event.target.form));
    this.section.addEventListener("keydown", (event) => this.#pressed(event));
    this.section.addEventListener("click", (event) => this.#clicked(event.target));
  }

  get name() {
    return outline.isHomework ? this.number : `${this.number}/${this.beam}`;
  }

  #find(selector) {
    return this.section.querySelector(selector);
  }

  // Shows a beam at once, and returns when its answers can be checked.
  async show(beam, takesFocus = false) {
    const { html, problem } = await beamOf(this.number, beam);
    const count = outline.beamCounts[this.number - 1];
    [this.beam, this.view] = [beam, null];
    this.section.innerHTML = html;
    for (const image of this.section.querySelectorAll("[data-picture]")) {
      image.setAttribute("href", outline.pictures[image.dataset.picture]);
    }
    if (!outline.isHomework) {
      this.#find(".beams").hidden = count < 2;
      this.#find(".back").hidden = !beam;
      this.#find(".standing").textContent = count < 2 ? "" : words("beam", { number: beam + 1, count });
    }
    if (takesFocus) {
      this.#find("h2").focus({ preventScroll: true });
      this.section.scrollIntoView();
    }
    await this.showWork({ do: "open", problem });
  }

  // Fills the forms with the work that is stored, except where the student is typing.
  async showWork(request = { do: "view" }) {
    const forms = [...this.section.querySelectorAll("form")];
    await this.#ask(request, () => forms.forEach((form) => this.#restore(form)));
    await Promise.all(forms.map((form) => this.#read(form)));
  }

  // Requests take turns, since each starts from the work as the one before it left it.
  #ask(request, then = () => {}) {
    const name = this.name;
    const run = async () => {
      const { state } = this.page;
      const work = state.work[name] ?? {};
      const view = await ask({ ...request, number: this.number, work });
      // Another tab has saved meanwhile, so the reply rests on older work.
      if (state !== this.page.state) return run();
      state.work[name] = view.work;
      if (name !== this.name) return;
      this.view = view;
      then();
      this.#draw();
      this.page.changed(this);
      // What came from another tab is not saved again. On opening, new rules may make another answer count.
      if (request.do !== "view") this.page.save(request.do !== "open" || answersIn(work) !== answersIn(view.work));
    };
    return (this.#turn = this.#turn.then(run).catch((error) => this.page.failed(error)));
  }

  #restore(form) {
    const { values, verdict } = this.view.parts[form.dataset.part];
    if (!verdict || form.classList.contains("edited")) return;
    fieldsOf(form).forEach((field, index) => {
      if (isChoice(form)) field.checked = field.value === values[0];
      else field.value = values[index];
    });
  }

  #typed(form) {
    form.classList.add("edited");
    clearTimeout(form.timer);
    form.timer = setTimeout(() => this.#read(form), PAUSE_IN_TYPING);
  }

  async #read(form) {
    const [reading, values] = [form.querySelector(".reading"), valuesOf(form)];
    if (!(reading || form.querySelector(".figure"))) return;
    if (reading && !values[0].trim()) return fill(reading, "");
    await this.#turn;
    if (!form.isConnected) return;
    try {
      const read = await ask({ do: "read", number: this.number, part: form.dataset.part, values });
      if (String(values) !== String(valuesOf(form))) return;
      if (reading) fill(reading, read.words);
      form.querySelectorAll(".figure").forEach((figure, index) => fill(figure, read.figures[index]));
    } catch (error) {
      // Checking the answer says what there is to say.
      console.warn(error);
    }
  }

  #submitted(event) {
    event.preventDefault();
    const form = event.target;
    const [mark, values] = [form.querySelector(".mark"), valuesOf(form)];
    const isBlank = !values.some((value) => value.trim());
    mark.shownHtml = mark.textContent = isBlank ? words("blank") : this.view ? "" : words("waiting");
    delete form.dataset.verdict;
    if (!isBlank) this.#ask({ do: "check", part: form.dataset.part, values }, () => form.classList.remove("edited"));
  }

  #pressed(event) {
    const { target, key } = event;
    if (key === "Enter" && target.matches("select, [type=radio]")) {
      event.preventDefault();
      target.form.querySelector(".check").click();
    } else if (target.type === "radio" && !(event.ctrlKey || event.metaKey || event.altKey)) {
      const option = fieldsOf(target.form).find((each) => each.value === key.toUpperCase());
      option?.focus();
      option?.click();
    }
  }

  #clicked(target) {
    const button = target.closest("button");
    // On a phone a figure is shrunk to fit, and a tap shows it at its own size.
    target.closest("figure")?.classList.toggle("enlarged");
    if (button?.matches(".hint")) {
      const newest = () => button.form.querySelector(".hints > :last-child");
      this.#ask({ do: "hint", part: button.form.dataset.part }).then(() => newest()?.scrollIntoView({ block: "nearest" }));
    } else if (button?.matches(".solve")) {
      // A written answer can be changed until then, and may have been typed without being saved.
      const isFinished = this.view.isFinished && !this.#find("textarea");
      if (outline.isHomework && !isFinished && !confirm(words("endsTries"))) return;
      this.#ask({ do: "solve" }).then(() => this.#find(".solution").focus());
    } else if (button?.matches(".another, .back")) {
      const beam = this.beam + (button.matches(".back") ? -1 : 1);
      this.page.turnTo(this, beam % outline.beamCounts[this.number - 1]);
    }
  }

  #draw() {
    const { view } = this;
    for (const form of this.section.querySelectorAll("form")) this.#drawPart(form, view.parts[form.dataset.part]);
    this.#find(".done span").hidden = !view.isRight;
    this.#find(".solution").hidden = !view.solution;
    fill(this.#find(".solution div"), view.solution);
    this.#find(".solve").hidden = !view.canSolve;
    if (outline.isHomework) this.#find(".standing").textContent = view.score;
    // What scrolls sideways must be within the keyboard's reach.
    for (const wide of this.section.querySelectorAll('[style*="overflow-x"]')) {
      if (wide.scrollWidth > wide.clientWidth) wide.tabIndex = 0;
    }
  }

  #drawPart(form, part) {
    const find = (selector) => form.querySelector(selector);
    if (part.verdict) Object.assign(form.dataset, { verdict: part.verdict, points: part.points });
    fill(find(".mark"), part.mark);
    find(".notes").textContent = part.notes;
    fieldsOf(form).forEach((field, index) => {
      field.setAttribute("aria-invalid", part.wrongFields.includes(index));
      field[field.matches("select, [type=radio]") ? "disabled" : "readOnly"] = !part.canCheck;
    });
    if (find(".check")) {
      offer(find(".check"), part.canCheck, find(".mark"));
      find(".check").disabled = !part.canCheck;
    }
    find(".earlier").hidden = !part.hints.earlier;
    fill(find(".earlier div"), part.hints.earlier);
    const steps = find(".hints");
    while (steps.children.length > part.hints.steps.length) steps.lastChild.remove();
    part.hints.steps.forEach((html, index) => {
      fill(steps.children[index] ?? steps.appendChild(document.createElement("div")), html);
    });
    find(".hint").textContent = part.hintButton;
    offer(find(".hint"), Boolean(part.hintButton), steps);
  }
}
