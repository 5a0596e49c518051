// The heading and the panel beside the map.

function showCaption({ headline, setting, facts, notes, split }, group) {
  byId("headline").textContent = group ? `${group}: ${headline}` : headline;
  byId("setting").textContent = setting.join(" · ");
  byId("details").hidden = facts.length === 0;
  byId("details").querySelector("dl").replaceChildren(...factList(facts));
  byId("notes").replaceChildren(...notes.map((note) => element("p", { className: "note" }, note)));
  const names = split.map(([text]) => element("b", {}, text));
  const bars = split.map(([, share]) => element("i", { style: `width: ${100 * share}%` }));
  const rows = split.length > 0 ? [names, bars] : [];
  byId("split").replaceChildren(...rows.map((row) => element("div", {}, ...row)));
}

/** A line of the legend that is also a switch. A swatch is markup that holds no input. */
function layerSwitch({ label, swatch }, name, checked, onChange) {
  const box = element("input", { type: "checkbox", name, checked });
  box.onchange = () => onChange(box.checked);
  const picture = swatch ? [element("span", { innerHTML: swatch })] : [];
  return element("label", { className: name }, box, ...picture, element("span", {}, label));
}

/** Dots of round weights, at their present size. */
function showSizes({ level, unitRadius, drawn }) {
  const { weights } = level;
  byId("merging").textContent = level.note;
  byId("sizes").replaceChildren();
  const inView = weights[drawn[0]?.index];
  if (!inView || weights[0] === weights.at(-1)) return;
  const heaviest = roundBelow(inView);
  byId("sizes").append(weightLabel(level));
  for (const weight of [heaviest / 10, heaviest]) {
    if (weight < weights.at(-1) && weight < heaviest) continue;
    const size = Math.max(2 * unitRadius * Math.sqrt(weight), 1);
    const dot = element("i", { style: `width: ${size}px; height: ${size}px` });
    byId("sizes").append(dot, element("span", {}, numberText(weight)));
  }
}

function showScale({ pixels, text }) {
  byId("scale").style.width = `${pixels}px`;
  byId("scale").firstChild.textContent = text;
}
