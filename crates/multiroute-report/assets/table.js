// A sortable, searchable table that keeps only one page of its rows in the document.

const PAGE_ROWS = 100;
const collator = new Intl.Collator("en", { numeric: true });

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {(item: number) => number} value what it sorts by
 * @property {(value: number, item: number) => string} [text] how a value is written, if not as a plain number
 */

class Listing {
  #order;
  #matches;
  #query = "";
  #page = 0;
  #sorted = null;
  chosen = null;

  /**
   * Items are numbers, listed in the given `order` until the reader sorts. The first column is an
   * item's name with an optional tag, and `columns` are the numeric ones after it.
   */
  constructor({ id, noun, order, nameOf, tagOf, columns, onchoose }) {
    Object.assign(this, { noun, nameOf, tagOf, onchoose });
    this.columns = columns.filter(Boolean);
    this.#order = this.#matches = order;
    const headers = [{ name: noun[0].toUpperCase() + noun.slice(1) }, ...this.columns];
    this.head = element("tr", {}, ...headers.map((column, index) => this.#header(column, index)));
    this.body = element("tbody", { onkeydown: (event) => this.#press(event) });
    this.rows = element("div", { className: "rows" }, element("table", {}, element("thead", {}, this.head), this.body));
    this.status = element("span", { role: "status" });
    this.back = button("Previous", () => this.#turnTo(this.#page - 1));
    this.forward = button("Next", () => this.#turnTo(this.#page + 1));
    const turners = element("span", { className: "buttons" }, this.back, this.forward);
    const pager = element("div", { className: "pager" }, this.status, turners);
    this.root = element("div", { id, className: "listing" }, this.rows, pager);
    this.#turnTo(0);
  }

  filter(query) {
    this.#query = query;
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (item) => {
      const text = `${this.nameOf(item)} ${this.tagOf(item) || ""}`.toLowerCase();
      return words.every((word) => text.includes(word));
    };
    this.#matches = words.length > 0 ? this.#order.filter(matches) : this.#order;
    this.#turnTo(0);
  }

  /** Chooses an item, or none if it is null, and turns to its row. */
  choose(item) {
    this.chosen = item;
    const place = this.#matches.indexOf(item);
    const page = Math.floor(place / PAGE_ROWS);
    if (place >= 0 && page !== this.#page) this.#turnTo(page);
    const row = this.#markChosen();
    if (row) {
      const [top, height] = [row.offsetTop, this.rows.clientHeight];
      this.rows.scrollTop = clamp(this.rows.scrollTop, top + row.offsetHeight - height, top - this.head.offsetHeight);
    }
    this.onchoose(item);
    return row;
  }

  #header(column, index) {
    const className = column.value ? "number" : "";
    return element("th", { className, scope: "col" }, button(column.name, () => this.#sortBy(column, index)));
  }

  /** Names sort upwards first and numbers downwards; a second click turns the order round. */
  #sortBy({ value }, index) {
    const sign = this.#sorted?.index === index ? -this.#sorted.sign : value ? -1 : 1;
    this.#sorted = { index, sign };
    const keys = range(this.#order.length).map(value ?? this.nameOf);
    const compare = value ? (a, b) => a - b : collator.compare;
    this.#order.sort((a, b) => sign * compare(keys[a], keys[b]));
    for (const cell of this.head.cells) cell.removeAttribute("aria-sort");
    this.head.cells[index].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.filter(this.#query);
  }

  #turnTo(page) {
    const [first, total] = [page * PAGE_ROWS, this.#matches.length];
    const items = this.#matches.slice(first, first + PAGE_ROWS);
    this.#page = page;
    this.body.replaceChildren(...items.map((item) => this.#row(item)));
    this.#markChosen();
    this.rows.scrollTop = 0;
    const part = total > PAGE_ROWS ? `${number(first + 1)}–${number(first + items.length)} of ` : "";
    this.status.textContent = part + counted(total, this.noun);
    this.back.parentNode.hidden = total <= PAGE_ROWS;
    this.back.disabled = page === 0;
    this.forward.disabled = first + PAGE_ROWS >= total;
  }

  #row(item) {
    const tag = this.tagOf(item);
    const name = element("td", {}, this.nameOf(item), tag && element("span", { className: "tag" }, tag));
    const cell = ({ value, text = number }) => element("td", { className: "number" }, text(value(item), item));
    const onclick = () => this.choose(item === this.chosen ? null : item);
    return element("tr", { item, onclick }, name, ...this.columns.map(cell));
  }

  /** Marks the chosen row and returns it. One row only is a tab stop, and arrows reach the rest. */
  #markChosen() {
    const rows = [...this.body.rows];
    const chosen = rows.find((row) => row.item === this.chosen);
    for (const row of rows) {
      row.setAttribute("aria-current", row === chosen);
      row.tabIndex = row === (chosen ?? rows[0]) ? 0 : -1;
    }
    return chosen;
  }

  #press(event) {
    const steps = { Enter: 0, " ": 0, ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
    if (!(event.key in steps)) return;
    event.preventDefault();
    const place = this.#matches.indexOf(event.target.item) + steps[event.key];
    this.choose(this.#matches[clamp(place, 0, this.#matches.length - 1)]).focus();
  }
}

