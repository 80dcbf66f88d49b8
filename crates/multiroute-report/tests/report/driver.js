// Uses a report as a reader would, through the document alone. The test appends one call of
// `scenario`, and reads what it saw from the page that the browser prints.

const find = (selector) => document.querySelector(selector);
const texts = (selector) => [...document.querySelectorAll(selector)].map((found) => found.textContent);
const withText = (selector, text) => [...document.querySelectorAll(selector)].find((found) => found.textContent.startsWith(text));
const rows = () => [...document.querySelectorAll("#tables tbody tr")].map((row) => [...row.cells].map((cell) => cell.textContent));
const routes = () => texts("#details li > span");
const press = (target, key) => target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

function enter(selector, property, value) {
  find(selector)[property] = value;
  for (const type of ["input", "change"]) find(selector).dispatchEvent(new Event(type));
}

/** The map as it is now. Setting the layer again paints it without waiting for a frame. */
function picture() {
  enter("#layer", "value", find("#layer").value);
  return find("#map").toDataURL();
}

/** Whether the map has a patch of the colour that the style sheet gives this name. */
function shows(name) {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  const colour = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255);
  const { width, height } = find("#map");
  const copy = new OffscreenCanvas(width, height).getContext("2d");
  copy.drawImage(find("#map"), 0, 0);
  const { data } = copy.getImageData(0, 0, width, height);
  let matches = 0;
  for (let at = 0; at < data.length; at += 4) matches += colour.every((part, index) => data[at + index] === part);
  return matches > 50;
}

function scenario(steps) {
  const seen = document.createElement("output");
  seen.textContent = JSON.stringify(steps());
  document.body.append(seen);
  console.info("scenario finished");
}
