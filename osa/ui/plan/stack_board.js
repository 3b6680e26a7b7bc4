// Draws the stack plan, and tells the page where a block is held ("aim") and where it is let go ("drop").
// The page works out what would happen. Whatever users wrote is set as text, never as HTML.

const REST = 120; // Milliseconds over a target before the page is asked about it.
const SLACK = 4; // Pixels that a click may slip without becoming a drag.
const boards = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  if (!boards.has(parentElement)) boards.set(parentElement, new Board(parentElement));
  boards.get(parentElement).update(data, setTriggerValue);
}

function add(parent, className, text = "", tag = "div") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

const keyOf = (aim) => JSON.stringify([aim.picture, aim.block, aim.onto]);

class Board {
  constructor(parent) {
    this.parent = parent;
    this.root = add(parent, "board");
    this.picture = add(this.root, "picture");
    this.picture.role = "group";
    this.picture.ariaLabel = "Stack plan: how much of each floor each team takes";
    this.told = add(add(this.root, "status"), "told");
    this.told.role = "status";
    this.answers = new Map();
    this.root.onpointerdown = (event) => this.press(event);
    this.root.onpointermove = (event) => this.drag(event);
    this.root.onpointerup = () => (this.ghost ? this.drop() : (this.pressed = null));
    this.root.onpointercancel = () => this.release();
    this.root.onkeydown = (event) => this.key(event);
    this.root.addEventListener("focusout", () => this.held && !this.pressed && this.release());
  }

  update({ drawing, answer }, send) {
    this.send = send;
    if (JSON.stringify(drawing) !== JSON.stringify(this.drawing)) this.draw(drawing);
    if (answer) this.answers.set(keyOf(answer.aim), answer);
    this.tell();
  }

  draw(drawing) {
    const hadFocus = this.root.matches(":focus-within");
    this.drawing = drawing;
    this.answers.clear();
    this.release();
    for (const [name, colour] of Object.entries(drawing.colours)) this.root.style.setProperty(`--${name}`, colour);
    this.picture.replaceChildren();
    const legend = add(this.picture, "legend");
    for (const [name, colour] of drawing.legend) add(legend, "key", name).style.setProperty("--fill", colour);
    const bars = add(this.picture, drawing.bars.length > 12 ? "bars many" : "bars");
    const longest = Math.max(...drawing.bars.map((bar) => bar.length)) || 1;
    /** By floor: its free space, and then each block that can be moved. */
    this.targets = [];
    drawing.bars.forEach((bar, n) => this.drawBar(bars, bar, longest, drawing.bars[n - 1]?.floor !== bar.floor));
    add(this.picture, "measure", drawing.measure);
    if (hadFocus) this.targets[this.last?.onto[0]]?.find((each) => each.place[1] === this.last.block[1])?.focus();
    this.last = null;
  }

  drawBar(parent, bar, longest, isFirst) {
    const width = (size) => `${(100 * size) / longest}%`;
    const row = add(parent, isFirst ? "bar first" : "bar");
    add(row, "floor", isFirst ? bar.title : "");
    add(row, "plan", bar.plan);
    const track = add(row, "track");
    add(track, "available").style.width = width(bar.available);
    add(row, bar.isOver ? "total over" : "total", bar.total);
    const isLive = bar.isLive && this.drawing.canDrag;
    if (isLive) this.targets[bar.floor] = [Object.assign(row, { place: [bar.floor, ""] })];
    row.floor = bar.floor;
    for (const each of bar.blocks) {
      const canMove = isLive && each.name !== "";
      const block = add(track, each.isFound ? "block found" : "block", "", canMove ? "button" : "div");
      add(block, "name", each.label, "span");
      add(block, "amount", each.amount, "span");
      block.title = block.ariaLabel = `${each.label}: ${each.hint} on ${bar.title}`;
      Object.assign(block.style, { width: width(each.size), backgroundColor: each.colour });
      if (canMove) this.targets[bar.floor].push(Object.assign(block, { place: [bar.floor, each.name] }));
    }
  }

  press(event) {
    const block = event.target.closest("button.block");
    if (!block || event.button !== 0) return;
    this.release();
    this.pressed = { block, x: event.clientX, y: event.clientY };
    block.setPointerCapture(event.pointerId);
  }

  drag({ clientX: x, clientY: y }) {
    if (!this.pressed) return;
    if (!this.ghost) {
      if (Math.hypot(x - this.pressed.x, y - this.pressed.y) < SLACK) return;
      this.hold(this.pressed.block);
      this.ghost = add(this.root, "ghost", this.held.firstChild.textContent);
      this.ghost.style.backgroundColor = this.held.style.backgroundColor;
    }
    const box = this.root.getBoundingClientRect();
    this.ghost.style.translate = `${x - box.x + 12}px ${y - box.y + 12}px`;
    const under = this.parent.elementFromPoint(x, y);
    const floor = under?.closest(".bar")?.floor;
    const isElsewhere = floor !== undefined && floor !== this.held.place[0];
    this.aimAt(isElsewhere ? (under.closest("button.block") ?? this.targets[floor][0]) : null);
  }

  key(event) {
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (event.key === "Enter" || event.key === " ") {
      if (!event.repeat) this.held ? this.drop() : this.hold(event.target);
    } else if (event.key === "Escape" && this.held) this.release();
    else if (step && this.held) this.step(...step);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  step(down, across) {
    const home = this.held.place[0];
    const floor = (this.target ?? this.held).place[0] + down;
    const row = this.targets[floor];
    if (!row) return;
    if (floor === home) return this.aimAt(null);
    this.aimAt(down ? row[0] : row.at((row.indexOf(this.target) + across) % row.length));
    this.target.scrollIntoView({ block: "nearest" });
  }

  hold(block) {
    this.held = block;
    this.last = null;
    block.classList.add("held");
    this.tell();
  }

  aimAt(target) {
    if (target === this.target) return;
    clearTimeout(this.timer);
    delete this.target?.dataset.verdict;
    this.target = target;
    const aim = this.aim();
    if (aim && !this.answers.has(keyOf(aim))) this.timer = setTimeout(() => this.send("aim", aim), REST);
    this.tell();
  }

  aim() {
    return this.target && { picture: this.drawing.picture, block: this.held.place, onto: this.target.place };
  }

  drop() {
    const aim = this.aim();
    this.last = aim;
    this.release();
    if (aim) this.send("drop", aim);
  }

  release() {
    this.aimAt(null);
    this.held?.classList.remove("held");
    this.ghost?.remove();
    this.held = this.ghost = this.pressed = null;
    this.tell();
  }

  /** What a drop here would do, why the last one did nothing, or else how to make one. */
  tell() {
    const aim = this.aim() ?? this.last;
    const answer = aim && this.answers.get(keyOf(aim));
    if (this.target) this.target.dataset.verdict = answer?.verdict ?? "waiting";
    const [title, ...lines] = this.words(aim, answer);
    const text = JSON.stringify([title, lines]);
    if (text === this.text) return;
    this.text = text;
    this.told.dataset.verdict = (this.held && answer?.verdict) || "";
    this.told.classList.toggle("over", !this.held && answer?.verdict === "refused");
    this.told.replaceChildren();
    add(this.told, "title", title);
    for (const line of lines) add(this.told, "line", line);
  }

  words(aim, answer) {
    if (answer && this.held) return [answer.title, ...answer.lines];
    if (answer?.verdict === "refused") return ["", ["Nobody was moved.", ...answer.lines].join(" ")];
    if (aim && !answer) return ["", "Working it out…"];
    if (this.held) return ["", "Up and down choose a floor, left and right whom to swap with. Enter drops, and Esc lets go."];
    if (!this.drawing.canDrag) return [""];
    const { word } = this.drawing;
    return ["", `Drag any ${word} to another floor, or onto another ${word} to swap them. By keyboard, Enter picks one up.`];
  }
}
