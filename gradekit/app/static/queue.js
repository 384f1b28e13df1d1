// The review's items, and the decisions that change them. It knows nothing of the page.
import { Outbox, send } from "./shared.js";

const SCREENFUL = 12;
const nameOf = ({ kind, who, part }) => JSON.stringify([kind, who, part]);
export const pointsIn = (text) => (/^\+?(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : NaN);
const isDone = ({ kind, value }) => (kind === "reading" ? value[1].toLowerCase() === "confirmed" : value.some(Boolean));

export const decisionOn = ({ kind, who, part, value, about }, now) => ({ kind, who, part, was: value, now, about });

export class Queue {
  history = [];

  // `onSaved` is told of each reply: with its error, and the first item that was put back.
  // `keys` has each comment that has ever had a letter, as its part, its points and its words.
  constructor(items, keys, address, onSaved) {
    this.items = items;
    this.keys = keys;
    this.byName = new Map(items.map((item) => [nameOf(item), item]));
    this.address = address;
    this.outbox = new Outbox(async (steps) => {
      // Those that piled up go together. If that fails they go one by one, so only the one at fault is lost.
      if (steps.length > 1 && !(await this.save(steps)).error) return onSaved({});
      for (const step of steps) {
        const { error } = await this.save([step]);
        if (error) this.takeBack(step);
        onSaved({ error, item: step.items[0], typed: step.typed });
      }
    });
  }

  // The parts in order, with "" for the question of whose answers they are.
  get parts() {
    return [...new Set(this.items.map((item) => item.part))];
  }

  waiting(part) {
    return this.items.filter((item) => !item.is_done && (part === undefined || item.part === part));
  }

  // A part's screens: first each screenful of like readings, blanks leading, and then an item at a time.
  screens(part, withDone) {
    if (withDone) return this.items.filter((item) => item.part === part).map((item) => [item]);
    const waiting = this.waiting(part), alike = new Map([["", []]]), screens = [];
    for (const item of waiting.filter((each) => each.can_group && each.picture && !each.cause && !each.isApart)) {
      if (!alike.has(item.value[0])) alike.set(item.value[0], []);
      alike.get(item.value[0]).push(item);
    }
    for (const group of alike.values()) {
      for (let start = 0; start + 1 < group.length; start += SCREENFUL) screens.push(group.slice(start, start + SCREENFUL));
    }
    const grouped = new Set(screens.flat()), rest = waiting.filter((item) => !grouped.has(item)).map((item) => [item]);
    return [...rest.filter(([item]) => item.isApart), ...screens, ...rest.filter(([item]) => !item.isApart)];
  }

  // The points and comments in use for a part. Each has the `place` of its letter, which no other ever takes.
  comments(part) {
    const counts = new Map();
    for (const { value } of this.items.filter((each) => each.kind === "points" && each.part === part && each.is_done && each.value[1])) {
      if (!this.keyOf(part, value)) this.keys.push([part, ...value]);
      counts.set(this.keyOf(part, value), (counts.get(this.keyOf(part, value)) ?? 0) + 1);
    }
    const keys = this.keys.filter((key) => key[0] === part);
    return keys.map((key, place) => ({ value: key.slice(1), count: counts.get(key), place })).filter(({ count }) => count);
  }

  keyOf(part, [points, words]) {
    return this.keys.find((key) => key[0] === part && key[1] === points && key[2] === words);
  }

  withComment(part, value) {
    return this.items.filter((item) => item.kind === "points" && item.part === part && item.is_done && item.value.every((cell, index) => cell === value[index]));
  }

  decide(items, valueOf) {
    this.history.push(this.make(items, valueOf));
  }

  // Everyone who has it gets the new one, even where another tab gave it to them.
  changeComment(part, was, now) {
    // The letter goes with the comment, unless the new one has its own.
    const key = this.keyOf(part, now) ? null : this.keyOf(part, was);
    key?.splice(1, 2, ...now);
    const step = this.make(this.withComment(part, was), () => now, [{ kind: "comment", who: "", part, was, now }]);
    this.history.push(Object.assign(step, { restoreKey: () => key?.splice(1, 2, ...was) }));
  }

  // Returns the items that are as they were again.
  async undo() {
    await this.outbox.emptied;
    const step = this.history.pop();
    if (!step) return [];
    const back = step.saved.map((each) => ({ ...each, was: each.now, now: each.was, about: each.about_was })).reverse();
    step.restoreKey?.();
    this.make(step.items, (_, index) => step.before[index], back, true);
    return step.items;
  }

  make(items, valueOf, decisions, undoes = false) {
    const before = items.map((item) => item.value), after = items.map(valueOf);
    const own = items.map((item, index) => decisionOn(item, after[index]));
    const step = { items, before, typed: after[0], decisions: decisions ?? own, undoes };
    items.forEach((item, index) => this.set(item, after[index]));
    this.comments(items[0]?.part);
    this.outbox.add(step);
    return step;
  }

  set(item, value) {
    item.value = value;
    item.is_done = isDone(item);
  }

  takeBack(step) {
    step.items.forEach((item, index) => this.set(item, step.before[index]));
    step.restoreKey?.();
    this.history = this.history.filter((other) => other !== step);
  }

  async save(steps) {
    if (steps.length > 1 && steps.some((step) => step.undoes || step.decisions[0]?.kind === "comment")) return { error: "apart" };
    const reply = await send(this.address, { decisions: steps.flatMap((step) => step.decisions), undoes: steps[0].undoes, comments: this.keys });
    if (reply.error) return reply;
    const saved = [...reply.saved];
    for (const step of steps) step.saved = steps.length > 1 ? saved.splice(0, step.decisions.length) : saved;
    // The server may have tidied a value, such as 1,5 to 1.5.
    const later = new Set(this.outbox.waiting.flatMap((step) => step.items));
    for (const each of reply.saved) {
      const item = this.byName.get(nameOf(each));
      if (item && !later.has(item)) this.set(item, each.now);
    }
    return reply;
  }
}
