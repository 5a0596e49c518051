// Elements and numbers. Users' text only ever becomes text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function factList(facts) {
  return facts.flatMap(([label, text]) => [element("dt", {}, label), element("dd", {}, text)]);
}

const capitalised = (text) => text.replace(/^./, (first) => first.toUpperCase());
const weightLabel = (level) => capitalised(level.weightNoun || "weight");

const numberFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 13 });

function numberText(value) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  return size < 1e-6 || size >= 1e15 ? String(+value.toPrecision(13)) : numberFormat.format(value);
}

function degreesText(angle, halves) {
  const turned = angle - 360 * Math.round(angle / 360);
  const size = +Math.abs(turned).toFixed(10);
  return `${size}°${size % 180 === 0 ? "" : halves[turned < 0 ? 1 : 0]}`;
}

/** The greatest of 1, 2 and 5 times a power of ten that is at most `value`. */
function roundBelow(value) {
  const [lead, exponent] = value.toExponential().split("e");
  return Number(`${lead >= 5 ? 5 : lead >= 2 ? 2 : 1}e${exponent}`);
}
