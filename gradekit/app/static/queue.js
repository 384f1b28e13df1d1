// The review's items, and the decisions that change them. It knows nothing of the page.
import { Outbox, send } from "./shared.js";

const SCREENFUL = 12;
const nameOf = ({ kind, who, part }) => JSON.stringify([kind, who, part]);
const isDone = ({ kind, value }) => (kind === "reading" ? value[1].toLowerCase() === "confirmed" : value.some(Boolean));

export class Queue {
  history = [];

  // `onSaved` is told of each reply: with its error, and the first item that was put back.
  constructor(items, address, onSaved) {
    this.items = items;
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

  // The points and comments in use for a part, in the order in which they were met, so that their keys stay.
  comments(part) {
    const met = ((this.met ??= {})[part] ??= []), counts = new Map();
    for (const item of this.items.filter((each) => each.kind === "points" && each.part === part && each.value[1])) {
      const name = JSON.stringify(item.value);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      if (!met.includes(name)) met.push(name);
    }
    return met.map((name, place) => ({ value: JSON.parse(name), count: counts.get(name), place })).filter(({ count }) => count);
  }

  decide(items, valueOf) {
    this.history.push(this.make(items, valueOf));
  }

  // Everyone who has it gets the new one, even where another tab gave it to them.
  changeComment(part, was, now) {
    const items = this.items.filter((item) => item.kind === "points" && item.part === part && String(item.value) === String(was));
    const met = this.met[part];
    met[met.indexOf(JSON.stringify(was))] = JSON.stringify(now);
    this.history.push(this.make(items, () => now, [{ kind: "comment", who: "", part, was, now }]));
  }

  // Returns the items that are as they were again.
  async undo() {
    await this.outbox.emptied;
    const step = this.history.pop();
    if (!step) return [];
    const back = step.saved.map((each) => ({ ...each, was: each.now, now: each.was })).reverse();
    this.make(step.items, (_, index) => step.before[index], back);
    return step.items;
  }

  make(items, valueOf, decisions) {
    const before = items.map((item) => item.value), after = items.map(valueOf);
    const own = items.map(({ kind, who, part }, index) => ({ kind, who, part, was: before[index], now: after[index] }));
    const step = { items, before, typed: after[0], decisions: decisions ?? own };
    items.forEach((item, index) => this.set(item, after[index]));
    this.outbox.add(step);
    return step;
  }

  set(item, value) {
    item.value = value;
    item.is_done = isDone(item);
  }

  takeBack(step) {
    step.items.forEach((item, index) => this.set(item, step.before[index]));
    this.history = this.history.filter((other) => other !== step);
  }

  async save(steps) {
    if (steps.length > 1 && steps.some((step) => step.decisions[0]?.kind === "comment")) return { error: "apart" };
    const reply = await send(this.address, { decisions: steps.flatMap((step) => step.decisions) });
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
