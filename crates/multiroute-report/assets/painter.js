// The marks that the map is made of, drawn in pixels for one frame.

const bends = new Map(links.bends);
const labelSides = new Map(nodes.sides);
const SIDES = [[1, 0], [0, -1], [0, 1], [-1, 0]];
const FONT = "Helvetica, Arial, sans-serif";
/** Ordinary nodes are drawn and named only while at most this many are in view. */
const MOST_DOTS = 1500;
const MOST_LABELS = 130;
/** Among more, the ends of pairs are still named while at most this many are in view. */
const MOST_TERMINAL_LABELS = 40;

class Painter {
  /** The boxes that labels must keep clear of, as `[left, top, width, height]`. */
  #taken = [];

  constructor(context, view) {
    this.context = context;
    this.view = view;
    this.project = view.projection();
    this.points = nodes.at.map(this.project);
    this.inView = nodes.byRank.filter((node) => view.sees(this.points[node]));
    this.terminalsInView = this.inView.filter((node) => nodes.terminal[node]);
    // A dense network is drawn thin, and fills out as the reader zooms in.
    this.weight = Math.min(1, data.weight * Math.sqrt(view.scale));
    this.mark = Math.sqrt(this.weight);
    this.style = getComputedStyle(document.documentElement);
  }

  colour(name) {
    return this.style.getPropertyValue(`--${name}`);
  }

  middle(link) {
    if (bends.has(link)) return this.project(bends.get(link));
    const [[x1, y1], [x2, y2]] = links.ends[link].map((node) => this.points[node]);
    return [(x1 + x2) / 2, (y1 + y2) / 2];
  }

  /** Strokes the links or channels, in one path for each width. `shiftOf` moves one to the right. */
  lines(some, colour, widthOf, { dashes = [], shiftOf = () => 0 } = {}) {
    const { context } = this;
    context.strokeStyle = this.colour(colour);
    context.lineCap = dashes.length > 0 || this.weight < 0.4 ? "butt" : "round";
    context.setLineDash(dashes);
    const visible = some.filter((line) => this.#mayShow(linkOf(line)));
    for (const [quarters, alike] of byKey(visible, (line) => Math.ceil(4 * widthOf(line)))) {
      context.lineWidth = quarters / 4;
      context.beginPath();
      for (const line of alike) this.#trace(linkOf(line), shiftOf(line));
      context.stroke();
    }
    context.setLineDash([]);
  }

  /** Puts an arrowhead on each link that is long enough on screen, clear of any cross. */
  arrows(some, sizeOf) {
    const { context } = this;
    Object.assign(context, { fillStyle: this.colour("soft"), strokeStyle: this.colour("paper"), lineWidth: 0.5 });
    for (const link of some.filter((other) => this.#mayShow(other))) {
      const [[x1, y1], [x2, y2]] = links.ends[link].map((node) => this.points[node]);
      const length = Math.hypot(x2 - x1, y2 - y1);
      if (length < 6) continue;
      const reach = Math.min(sizeOf(link) / length, 0.25);
      const [forwardX, forwardY] = [(x2 - x1) * reach, (y2 - y1) * reach];
      // On the curve, this far from its middle to its target.
      const onward = cutLinks.has(link) ? 0.56 : 0;
      const [x, y] = this.middle(link).map((middle, axis) => {
        const [start, end] = axis ? [y1, y2] : [x1, x2];
        return middle + (onward * (end - start)) / 2 + onward ** 2 * ((start + end) / 2 - middle);
      });
      context.beginPath();
      for (const [ahead, aside] of [[1, 0], [-0.7, 0.75], [-0.7, -0.75]]) {
        context.lineTo(x + ahead * forwardX - aside * forwardY, y + ahead * forwardY + aside * forwardX);
      }
      context.closePath();
      context.fill();
      context.stroke();
    }
  }

  /** Draws the nodes as discs, and those that bar transit as squares. */
  nodes(some, radius, fill, rim) {
    for (const [square, alike] of byKey(some, (node) => barred.has(node))) {
      this.discs(alike.map((node) => this.points[node]), radius, fill, rim, square);
    }
  }

  /** Draws a disc or square at each place, with a rim if `rim` names a colour. */
  discs(places, radius, fill, rim, square = false) {
    const { context } = this;
    context.fillStyle = this.colour(fill);
    context.strokeStyle = this.colour(rim ?? fill);
    context.lineWidth = 1.5 * this.mark;
    for (const [x, y] of places.filter((at) => this.view.sees(at, -radius))) {
      context.beginPath();
      if (square) context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      else context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
      if (rim) context.stroke();
    }
  }

  /** Puts a cross on the middle of each link. */
  crosses(some, size) {
    const { context } = this;
    const places = some.map((link) => this.middle(link)).filter((at) => this.view.sees(at));
    this.discs(places, 8.5 * size, "paper");
    const arm = 4.5 * size;
    Object.assign(context, { strokeStyle: this.colour("cut"), lineWidth: 2.8 * size, lineCap: "round" });
    context.beginPath();
    for (const [x, y] of places) {
      for (const slope of [arm, -arm]) {
        context.moveTo(x - arm, y - slope);
        context.lineTo(x + arm, y + slope);
      }
    }
    context.stroke();
    if (this.inView.length <= MOST_LABELS) this.keepClear(places, arm);
  }

  /** A disc with a few characters on it. */
  badge([x, y], text, colour) {
    this.discs([[x, y]], 9, colour, "paper");
    Object.assign(this.context, { font: `bold 11px ${FONT}`, textAlign: "center", textBaseline: "middle" });
    this.context.fillStyle = this.colour("paper");
    this.context.fillText(text, x, y + 0.5);
    this.keepClear([[x, y]], 7);
  }

  /** A few characters, centred on a place. */
  tag([x, y], text) {
    const { context } = this;
    Object.assign(context, { font: `bold 12px ${FONT}`, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    Object.assign(context, { strokeStyle: this.colour("paper"), fillStyle: this.colour("ink"), lineWidth: 5 });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
    const { width } = context.measureText(text);
    this.#taken.push([x - width / 2, y - 7, width, 14]);
  }

  /** Keeps labels off these places. */
  keepClear(places, reach) {
    for (const [x, y] of places) this.#taken.push([x - reach, y - reach, 2 * reach, 2 * reach]);
  }

  /** Writes a node's name on the first free side of it, facing away from the nodes in `awayFrom`. */
  label(node, { colour = "ink", bold = false, awayFrom = [] }) {
    const { context } = this;
    const letters = [...nodes.name[node]];
    const text = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : nodes.name[node];
    context.font = `${bold ? "bold 13px" : "12px"} ${FONT}`;
    const size = [context.measureText(text).width + 2, 13];
    const places = [labelSides.get(node), ...SIDES.map((side) => [side, 8])].filter(Boolean);
    const pull = [0, 1].map((axis) =>
      awayFrom.reduce((sum, other) => sum + this.points[other][axis] - this.points[node][axis], 0),
    );
    const towards = ([side]) => side[0] * pull[0] + side[1] * pull[1];
    places.sort((a, b) => towards(a) - towards(b));
    const boxes = places.map(([side, gap]) => this.#beside(node, side, size, Math.max(gap, bold ? 12 : 0)));
    const box = boxes.find((candidate) => this.#isFree(candidate));
    if (!box) return;
    this.#taken.push(box);
    Object.assign(context, { textAlign: "left", textBaseline: "middle", lineJoin: "round", lineWidth: 3 });
    context.strokeStyle = this.colour("paper");
    context.fillStyle = this.colour(colour);
    context.strokeText(text, box[0] + 1, box[1] + 7);
    context.fillText(text, box[0] + 1, box[1] + 7);
  }

  /** The distance in pixels from a place to a link, taken as two straight halves. */
  distance([x, y], link) {
    if (!this.#mayShow(link)) return Infinity;
    const [middleX, middleY] = this.middle(link);
    const halves = links.ends[link].map((node) => {
      const [stepX, stepY] = [this.points[node][0] - middleX, this.points[node][1] - middleY];
      const reach = ((x - middleX) * stepX + (y - middleY) * stepY) / (stepX ** 2 + stepY ** 2 || 1);
      const along = clamp(reach, 0, 1);
      return Math.hypot(middleX + along * stepX - x, middleY + along * stepY - y);
    });
    return Math.min(...halves);
  }

  #beside(node, side, size, gap) {
    const clearance = side[0] && side[1] ? gap * 0.7 : gap;
    const corner = [0, 1].map(
      (axis) => this.points[node][axis] + side[axis] * (clearance + size[axis] / 2) - size[axis] / 2,
    );
    return [...corner, ...size];
  }

  #isFree([left, top, width, height]) {
    const overlaps = ([x, y, w, h]) => x < left + width && left < x + w && y < top + height && top < y + h;
    const inView = this.view.sees([left, top]) && this.view.sees([left + width, top + height]);
    return inView && !this.#taken.some(overlaps);
  }

  #mayShow(link) {
    const [source, target] = links.ends[link];
    const [a, b] = [this.points[source], this.points[target]];
    const outside = (axis, side) => Math.max(a[axis], b[axis]) < -9 || Math.min(a[axis], b[axis]) > side + 9;
    return bends.has(link) || !(outside(0, this.view.width) || outside(1, this.view.height));
  }

  #trace(link, shift) {
    const { context } = this;
    const [source, target] = links.ends[link];
    const [from, to] = [this.points[source], this.points[target]];
    const share = shift && shift / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
    const shifted = ([x, y]) => [x - share * (to[1] - from[1]), y + share * (to[0] - from[0])];
    const [[x1, y1], [x2, y2]] = [shifted(from), shifted(to)];
    context.moveTo(x1, y1);
    if (!bends.has(link)) return context.lineTo(x2, y2);
    const [x, y] = shifted(this.middle(link));
    if (source !== target) return context.quadraticCurveTo(2 * x - (x1 + x2) / 2, 2 * y - (y1 + y2) / 2, x2, y2);
    const [wing, peak] = [y1 - y, y1 + ((y - y1) * 4) / 3];
    return context.bezierCurveTo(x - wing, peak, x + wing, peak, x2, y2);
  }
}

