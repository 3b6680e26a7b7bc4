// Selecting and carrying people on the seating chart. Python draws the chart, and says what a drop would do.
// The chart arrives escaped by osa/charts/svg.py. All other text is set as text.

const REST = 120; // Milliseconds on a target before Python is asked about it.
const REST_ON_FLOOR = 350;
const SLIP = 5; // Pixels that a click may slip by without being a drag.
const EDGE = 40; // Pixels from the window's edge within which a drag scrolls.
const GAP = 30; // Pixels between the pointer and the card.
const MOST_LINES = 4;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEYS = "Arrows move about. Space picks up, Shift+Space selects, Enter drops. Page Up and Down change floor.";
const HINT = "Drag someone to another desk. For several, draw a box round them or click their team.";

const FRAME = `
  <div class="bar">
    <div class="floors" role="group" aria-label="Floor"></div>
    <button class="take-found"></button>
    <span class="status" role="status"></span>
    <label title="Later solves keep pinned people where they are."><input type="checkbox" checked> Pin those I move</label>
    <div class="zoom"><button aria-label="Zoom out">−</button><button aria-label="Zoom in">+</button></div>
  </div>
  <div class="sheets">
    <figure class="today"><figcaption>Today</figcaption><div class="sheet"></div></figure>
    <figure class="plan"><figcaption>This plan</figcaption>
      <div class="sheet" tabindex="0" role="application" aria-label="Seating chart. ${KEYS}"></div>
    </figure>
  </div>
  <div class="band" hidden></div>
  <div class="card" aria-live="polite" hidden></div>`;

function make(name, properties, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

function middle(element) {
  const box = element.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

const isIn = (left, top, width, height) => ([x, y]) => x >= left && x <= left + width && y >= top && y <= top + height;
const newId = () => Math.random().toString(36).slice(2);
const told = (element) => element.querySelector("title").textContent;

class Chart {
  data = {};
  selected = new Set();
  carried = null; // The ids of those in hand.
  aim = null; // Where they are held: { id, people, room, desk }.
  answer = null; // What Python says of the aim.
  released = false; // Let go over the aim, and waiting for the answer or for a yes.
  done = null; // What to say once the last drop is saved.
  cursor = null;
  zoom = 1;

  constructor(root) {
    this.root = root;
    this.whole = make("div", { className: "whole", innerHTML: FRAME });
    root.append(this.whole);
    this.sheet = this.one(".plan .sheet");
    this.card = this.one(".card");
    this.sheet.onpointerdown = (event) => this.press(event);
    this.sheet.onfocus = () => this.sheet.matches(":focus-visible") && this.say(KEYS);
    this.whole.onkeydown = (event) => this.key(event);
    this.one(".take-found").onclick = () => this.select(this.data.found);
    const [out, into] = this.one(".zoom").children;
    out.onclick = () => this.zoomBy(1 / 1.5);
    into.onclick = () => this.zoomBy(1.5);
    this.say(HINT);
  }

  one = (selector) => this.whole.querySelector(selector);
  all = (selector) => [...this.sheet.querySelectorAll(selector)];
  say = (words) => Object.assign(this.one(".status"), { textContent: words, title: words });

  // Showing

  update(data, send) {
    const before = this.data;
    Object.assign(this, { data, send });
    if (data.today !== before.today) this.one(".today .sheet").innerHTML = data.today;
    this.one(".today").hidden = this.one(".plan figcaption").hidden = !data.today;
    Object.assign(this.one(".take-found"), {
      hidden: !data.found.length,
      textContent: `Select the ${data.found.length} found`,
    });
    if (`${data.floor} ${data.floors}` !== `${before.floor} ${before.floors}`) this.showFloors();
    if (data.plan !== before.plan) this.showPlan();
    if (data.dropped?.id !== before.dropped?.id && this.done) this.say(data.dropped?.made ? this.done : HINT);
    if (this.aim && !this.answer && data.answer?.id === this.aim.id) {
      this.answer = data.answer;
      this.released ? this.release() : this.paint();
    }
  }

  showFloors() {
    const { floors, floor } = this.data, row = this.one(".floors");
    const hadFocus = row.contains(this.root.activeElement);
    const button = ([name, found], n) =>
      make("button", { ariaPressed: `${n === floor}`, value: n, onclick: () => this.turn(n) }, found ? `${name} (${found})` : name);
    row.replaceChildren(...floors.map(button));
    if (hadFocus) row.children[floor].focus();
  }

  showPlan() {
    const spot = this.cursor && middle(this.cursor);
    this.sheet.innerHTML = this.data.plan;
    this.cursor = spot && this.nearest(([x, y]) => Math.hypot(x - spot[0], y - spot[1]));
    // What was said of the aim was said of another plan or floor.
    if (this.carried) {
      this.aimAt(null);
      this.aimAt(this.pointer ? this.under(this.pointer) : this.cursor);
    }
    this.carried ? this.paint() : this.select(this.selected);
  }

  paint() {
    const { aim, answer } = this, landing = new Set(answer?.desks ?? [aim?.desk]);
    for (const each of this.all(".person")) each.classList.toggle("selected", this.selected.has(each.dataset.person));
    for (const each of this.all("[data-desk]")) each.classList.toggle("landing", landing.has(each.dataset.desk));
    for (const each of this.all("[data-room]:not(.seat)")) {
      each.classList.toggle("aimed", !!aim && !aim.desk && aim.room === each.dataset.room);
    }
    for (const each of this.all(".cursor")) each.classList.remove("cursor");
    this.cursor?.classList.add("cursor");
    this.whole.classList.toggle("carrying", !!this.carried);
    this.card.hidden = !this.carried;
    if (!this.carried) return;
    this.card.replaceChildren(...this.cardLines());
    this.placeCard();
  }

  cardLines() {
    const { answer } = this, line = (className, words) => make("p", { className }, words);
    if (!answer) {
      const next = this.aim ? "Checking…" : "Hold over a desk, a room or another floor's button.";
      return [line("headline", this.carriedName), line("", next)];
    }
    if (answer.refused) return [line("headline", answer.headline)];
    const some = (kind, label) => {
      const lines = answer[kind].slice(0, MOST_LINES).map((words) => line(kind, `${label} ${words}`));
      const more = answer[kind].length - lines.length;
      return more ? [...lines, line(kind, `and ${more} more`)] : lines;
    };
    const broken = [...some("hard", "✖"), ...some("soft", "◆")];
    const lines = [
      line("headline", answer.headline),
      line("", `${answer.cost}. ${broken.length ? "It breaks:" : "It breaks nothing."}`),
      ...broken,
      ...some("mended", "✓ Better:"),
    ];
    if (!this.released) return lines;
    const yes = make("button", { onclick: () => this.drop() }, "Move anyway");
    const no = make("button", { onclick: () => this.putDown() }, "Cancel");
    return [...lines, make("div", { className: "choices" }, yes, no)];
  }

  // Beside the pointer, on the side where it hides fewest of the desks that it tells of.
  placeCard() {
    const [x, y] = this.pointer ?? middle(this.cursor ?? this.sheet), desks = this.all(".landing").map(middle);
    const { offsetWidth: width, offsetHeight: height, style } = this.card;
    const within = (value, most) => Math.max(0, Math.min(value, most));
    const spots = [y + GAP, y - GAP - height].flatMap((top) =>
      [x + GAP, x - GAP - width].map((left) => [within(left, innerWidth - width), within(top, innerHeight - height)]),
    );
    const hidden = ([left, top]) => [[x, y], ...desks].filter(isIn(left, top, width, height)).length;
    const [left, top] = spots.sort((a, b) => hidden(a) - hidden(b))[0];
    Object.assign(style, { left: `${left}px`, top: `${top}px` });
  }

  zoomBy(factor) {
    this.zoom = Math.min(8, Math.max(1, this.zoom * factor));
    this.whole.style.setProperty("--zoom", this.zoom);
    this.whole.classList.toggle("zoomed", this.zoom > 1.01);
  }

  turn(floor) {
    if (floor !== this.data.floor && floor in this.data.floors) this.send("floor", floor);
  }

  // Selecting and carrying

  select(ids) {
    this.selected = new Set(ids);
    this.say(this.selected.size ? `${this.selected.size} selected. Drag one of them to move them all.` : HINT);
    this.paint();
  }

  toggle(id) {
    this.selected.delete(id) || this.selected.add(id);
    this.select(this.selected);
  }

  pickUp(person) {
    const id = person.dataset.person;
    if (!this.selected.has(id)) this.select([id]);
    this.carried = [...this.selected];
    this.carriedName = this.carried.length > 1 ? `${this.carried.length} people` : told(person).split("\n")[0];
    this.say("Escape puts them back.");
    this.paint();
  }

  aimAt(element) {
    const { room, desk } = (this.sheet.contains(element) && element.closest("[data-room]")?.dataset) || {};
    if (room === this.aim?.room && desk === this.aim?.desk) return;
    clearTimeout(this.resting);
    this.aim = room === undefined ? null : { id: newId(), people: this.carried, room, desk };
    this.answer = null;
    this.released = false;
    if (this.aim) this.resting = setTimeout(() => this.send("aim", this.aim), REST);
    this.paint();
  }

  // Nothing is dropped before Python has answered, so that a quick hand is asked about a hard rule too.
  release() {
    if (!this.aim) return this.putDown();
    this.released = true;
    if (!this.answer) return;
    if (this.answer.refused) return this.putDown(this.answer.headline);
    if (!this.answer.hard.length) return this.drop();
    this.paint();
    this.card.querySelector("button:last-child").focus({ preventScroll: true });
  }

  drop() {
    this.send("drop", { ...this.aim, pin: this.one("input").checked });
    this.done = `Moved ${this.answer.headline}.`;
    this.selected.clear();
    this.putDown("Moving…");
  }

  putDown(news) {
    clearTimeout(this.resting);
    this.following?.abort();
    if (this.card.contains(this.root.activeElement)) this.sheet.focus({ preventScroll: true });
    Object.assign(this, { carried: null, aim: null, answer: null, released: false, pointer: null });
    this.select(this.selected);
    if (news) this.say(news);
  }

  // The pointer

  under = ([x, y]) => this.root.elementFromPoint(x, y);

  press(down) {
    if (down.button || down.target === this.sheet) return;
    if (this.carried) this.putDown();
    const person = down.target.closest(".person"), adding = down.shiftKey || down.ctrlKey || down.metaKey;
    const team = down.target.closest("[data-key]")?.dataset.key;
    const kept = adding ? [...this.selected] : [];
    let isDrag = false;
    const move = (event) => {
      isDrag ||= Math.hypot(event.x - down.x, event.y - down.y) > SLIP;
      if (isDrag) person ? this.carry(person, event) : this.stretchBand(down, event, kept);
    };
    const up = () => {
      this.following.abort();
      if (isDrag) return person && this.release();
      const ids = this.all(".person").filter((each) => each.dataset.team === team).map((each) => each.dataset.person);
      if (!person) return this.select([...kept, ...ids]);
      this.cursor = person;
      adding ? this.toggle(person.dataset.person) : this.select([person.dataset.person]);
      if (!adding) this.say(told(person).replaceAll("\n", " · "));
    };
    this.following = new AbortController();
    const { signal } = this.following;
    signal.onabort = () => {
      this.one(".band").hidden = true;
      clearTimeout(this.turning);
    };
    addEventListener("pointermove", move, { signal });
    addEventListener("pointerup", up, { signal });
    addEventListener("pointercancel", () => this.putDown(), { signal });
  }

  carry(person, { x, y }) {
    this.pointer = [x, y];
    if (!this.carried) this.pickUp(person);
    const element = this.under(this.pointer), floor = element?.closest(".floors button");
    clearTimeout(this.turning);
    if (floor) this.turning = setTimeout(() => this.turn(Number(floor.value)), REST_ON_FLOOR);
    const push = y > innerHeight - EDGE ? 1 : y < 2 * EDGE ? -1 : 0;
    if (push) this.root.host.closest("[data-testid=stMain]")?.scrollBy(0, 14 * push);
    this.aimAt(element);
    this.placeCard();
  }

  stretchBand(from, to, kept) {
    const [left, top] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
    const [width, height] = [Math.abs(from.x - to.x), Math.abs(from.y - to.y)];
    const band = Object.assign(this.one(".band"), { hidden: false });
    band.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
    const holds = isIn(left, top, width, height);
    const inside = this.all(".person").filter((each) => holds(middle(each)));
    this.select([...kept, ...inside.map((each) => each.dataset.person)]);
  }

  // The keyboard

  nearest(distance) {
    const stops = this.all(".person, .seat:not(:has(.person)), [data-room]:not(.seat)").filter(
      (each) => each.matches(".person, .seat") || !this.all(`[data-desk][data-room="${CSS.escape(each.dataset.room)}"]`).length,
    );
    const ranked = stops.map((each) => [distance(middle(each)), each]).filter(([far]) => far < Infinity);
    return ranked.sort((a, b) => a[0] - b[0])[0]?.[1];
  }

  step([across, down], selecting) {
    const [fromX, fromY] = this.cursor ? middle(this.cursor) : [];
    const ahead = ([x, y]) => {
      const along = (x - fromX) * across + (y - fromY) * down;
      const aside = Math.abs((x - fromX) * down + (y - fromY) * across);
      return along > 4 ? along + 4 * aside : Infinity;
    };
    const passed = this.cursor;
    this.cursor = this.nearest(passed ? ahead : ([x, y]) => x + y) ?? passed;
    if (!this.cursor) return;
    this.cursor.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (this.carried) this.aimAt(this.cursor);
    else if (selecting) this.select([...this.selected, ...[passed, this.cursor].flatMap((each) => each?.dataset.person ?? [])]);
    this.say(told(this.cursor).replaceAll("\n", " · "));
    this.paint();
  }

  key(event) {
    const { key, shiftKey } = event, person = this.cursor?.dataset.person;
    if (key === "Escape") this.carried ? this.putDown() : this.select([]);
    else if (event.target !== this.sheet) return;
    else if (key in ARROWS) this.step(ARROWS[key], shiftKey);
    else if (key === "PageUp" || key === "PageDown") this.turn(this.data.floor + (key === "PageUp" ? -1 : 1));
    else if (key === "Enter" && this.carried) this.release();
    else if (key !== " ") return;
    else if (person !== undefined && !this.carried) shiftKey ? this.toggle(person) : this.pickUp(this.cursor);
    event.preventDefault();
  }
}

// Streamlit calls this whenever the data changes, with the same root for as long as the chart is on the page.
export default function ({ parentElement, data, setTriggerValue }) {
  parentElement.chart ??= new Chart(parentElement);
  parentElement.chart.update(data, setTriggerValue);
}
