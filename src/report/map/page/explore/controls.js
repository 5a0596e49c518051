// The panel's controls, and the notices over the map.

const FORMAT_NAMES = {
  ".json": "Result",
  ".csv": "Table",
  ".geojson": "GIS",
  ".svg": "Picture",
  ".html": "Page",
  ".xlsx": "Workbook",
  ".gpkg": "GIS",
};

/** A line for each site. The lines are reused, so that the keyboard keeps its place. */
function showSites(sites, broken, { onChoose, onRemove, placeText }) {
  const list = byId("sites");
  while (list.children.length > sites.length) list.lastChild.remove();
  for (let i = list.children.length; i < sites.length; ++i) {
    const place = element("button", { className: "place", onclick: () => onChoose(i) });
    const remove = element("button", { className: "remove", onclick: () => onRemove(i) }, "×");
    remove.title = remove.ariaLabel = `Remove site ${i + 1}`;
    const weight = element("b", { title: "What it keeps after the rival's reply" });
    list.append(element("li", {}, element("span", {}, `${i + 1}`), place, weight, remove));
  }
  sites.forEach(({ name, page, weight }, i) => {
    const line = list.children[i];
    line.classList.toggle("broken", i === broken);
    line.children[1].textContent = name || placeText(page);
    line.children[2].textContent = weight ?? "";
  });
}

function showScore({ headline, remark }) {
  byId("headline").textContent = headline;
  byId("setting").textContent = remark;
}

/** `best` is the best plan under the present rules, if that has been searched for. */
function showBest(best, isShown) {
  const hadFocus = [byId("search"), byId("back")].includes(document.activeElement);
  byId("best").hidden = !best;
  byId("best").children[0].textContent = best?.text ?? "";
  byId("best").children[1].textContent = best?.shortfall ?? "";
  byId("best").children[2].hidden = isShown;
  byId("back").hidden = !isShown;
  byId("search").hidden = isShown && best.finished;
  byId("search").textContent =
    !best ? "Find the best plan" : isShown ? "Search again" : "Show the best plan";
  if (hadFocus) byId(isShown ? "back" : "search").focus();
}

/** Without a message, the map is up to date again. */
function showProblem(message = "") {
  byId("problem").textContent = capitalised(message);
  document.body.classList.toggle("outdated", message !== "");
  byId("save").disabled = byId("copy").disabled = message !== "";
}

function showProgress(progress) {
  const busy = byId("busy");
  if (!progress && document.activeElement === byId("stop")) byId("search").focus();
  busy.hidden = !progress;
  if (!progress) return;
  const { stage, fraction, seconds, best } = progress;
  const bar = busy.querySelector("progress");
  if (typeof fraction === "number") bar.value = fraction;
  else bar.removeAttribute("value");
  const task = best ? "Looking for the best plan" : "Looking for the rival's reply";
  const time = `${seconds.toFixed(0)} s`;
  busy.querySelector("span").textContent = `${task}, ${time}${stage ? `: ${stage}` : ""}`;
}

/** Saving the answer on the map, and the command that writes the same file. */
class Saver {
  constructor(formats) {
    const option = (value) => element("option", { value }, `${FORMAT_NAMES[value] ?? ""} ${value}`);
    byId("format").append(...formats.map(option));
    byId("format").onchange = () => this.show(this.state, this.command);
    byId("save").onclick = () => this.save();
    byId("copy").onclick = () => this.copy();
  }

  get name() {
    return `plan${byId("format").value}`;
  }

  show(state, command) {
    Object.assign(this, { state, command });
    byId("command").textContent = command ? `${command} -o ${this.name}` : "";
    byId("copy").textContent = "Copy command";
  }

  async save() {
    const { name, state } = this;
    byId("save").textContent = "Saving…";
    try {
      const response = await post("file", { ...state, format: byId("format").value });
      const href = URL.createObjectURL(await response.blob());
      element("a", { href, download: name }).click();
      URL.revokeObjectURL(href);
    } catch (error) {
      byId("problem").textContent = `${name} was not saved: ${error.message}`;
    }
    byId("save").textContent = "Save";
  }

  async copy() {
    getSelection().selectAllChildren(byId("command"));
    const copying = navigator.clipboard.writeText(byId("command").textContent);
    byId("copy").textContent = await copying.then(() => "Copied", () => "Press Ctrl-C to copy");
  }
}
