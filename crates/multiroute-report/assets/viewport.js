// Which part of the map is in view, and the gestures and keys that change it.

const MOST_ZOOM = 2000;

class Viewport {
  zoom = 1;
  centre = data.size.map((side) => side / 2);
  width = 1;
  height = 1;
  #pointers = new Map();
  #travelled = 0;

  /** Calls `onchange` after every move, and `ontap` with the place of a click that did not drag. */
  constructor(canvas, onchange, ontap) {
    this.onchange = onchange;
    const placeOf = (event) => [event.offsetX, event.offsetY];
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, placeOf(event));
      this.#travelled = 0;
    });
    canvas.addEventListener("pointermove", (event) => this.#drag(event.pointerId, placeOf(event)));
    canvas.addEventListener("lostpointercapture", (event) => this.#pointers.delete(event.pointerId));
    canvas.addEventListener("click", (event) => this.#travelled < 5 && ontap(placeOf(event)));
    canvas.addEventListener("keydown", (event) => this.#press(event));
    const scroll = (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
      this.zoomBy(Math.exp(-clamp(pixels, -200, 200) / 300), placeOf(event));
    };
    canvas.addEventListener("wheel", scroll, { passive: false });
  }

  get dragging() {
    return this.#pointers.size > 0;
  }

  /** Pixels per unit of the map. */
  get scale() {
    return this.zoom * Math.min(this.#scaleFor(data.size), 1.6);
  }

  /** A function from places on the map to pixels, valid until the next move. */
  projection() {
    const scale = this.scale;
    const left = this.width / 2 - this.centre[0] * scale;
    const top = this.height / 2 - this.centre[1] * scale;
    return ([x, y]) => [left + x * scale, top + y * scale];
  }

  sees([x, y], margin = 0) {
    return x >= margin && y >= margin && x <= this.width - margin && y <= this.height - margin;
  }

  fit() {
    this.zoom = 1;
    this.centre = data.size.map((side) => side / 2);
    this.onchange();
  }

  /** Brings these places into view, unless they are all in view and large enough to make out. */
  reveal(places) {
    if (places.length === 0) return;
    const extreme = (pick) => [0, 1].map((axis) => places.reduce((best, at) => pick(best, at[axis]), places[0][axis]));
    const [low, high] = [extreme(Math.min), extreme(Math.max)];
    const size = [high[0] - low[0], high[1] - low[1]];
    const project = this.projection();
    const legible = data.weight > 0.6 || this.scale > this.#scaleFor(size) / 3;
    if (legible && this.sees(project(low), 10) && this.sees(project(high), 10)) return;
    this.zoom = clamp((0.8 * this.zoom * this.#scaleFor(size)) / this.scale, 1, data.weight ** -2);
    const middle = [0, 1].map((axis) => (low[axis] + high[axis]) / 2);
    this.centre = middle;
    if (this.zoom < 1.2) this.fit();
    else this.onchange();
  }

  panBy(right, down) {
    const scale = this.scale;
    this.centre = [right, down].map((pixels, axis) =>
      clamp(this.centre[axis] - pixels / scale, -50, data.size[axis] + 50),
    );
    this.onchange();
  }

  /** Zooms so that the pixel `[x, y]` stays where it is. */
  zoomBy(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 0.5, MOST_ZOOM);
    const growth = this.zoom / before - 1;
    this.panBy((this.width / 2 - x) * growth, (this.height / 2 - y) * growth);
  }

  #scaleFor([width, height]) {
    const room = [Math.max(this.width - 140, this.width * 0.8), Math.max(this.height - 64, 1)];
    return Math.min(room[0] / width, room[1] / height);
  }

  #drag(pointer, [x, y]) {
    if (!this.#pointers.has(pointer)) return;
    const [lastX, lastY] = this.#pointers.get(pointer);
    const pivot = [...this.#pointers].find(([other]) => other !== pointer)?.[1];
    this.#pointers.set(pointer, [x, y]);
    this.#travelled += Math.hypot(x - lastX, y - lastY);
    if (pivot) {
      const reach = (fromX, fromY) => Math.max(1, Math.hypot(fromX - pivot[0], fromY - pivot[1]));
      this.zoomBy(reach(x, y) / reach(lastX, lastY), pivot);
    } else {
      this.panBy(x - lastX, y - lastY);
    }
  }

  #press(event) {
    const action = {
      ArrowLeft: () => this.panBy(60, 0),
      ArrowRight: () => this.panBy(-60, 0),
      ArrowUp: () => this.panBy(0, 60),
      ArrowDown: () => this.panBy(0, -60),
      "+": () => this.zoomBy(1.5),
      "=": () => this.zoomBy(1.5),
      "-": () => this.zoomBy(1 / 1.5),
      0: () => this.fit(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}

