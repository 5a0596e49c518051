// The game: the user's sites and rules go to the server, and its answers go onto the map.

class Explorer {
  constructor(page) {
    const { start } = page;
    this.sheet = page.sheet;
    byId("stage").append(byId("notices"));
    this.viewer = new Viewer(this.sheet, page, () => {}, null);
    this.map = this.viewer.map;
    // These are hints, which the user may switch on.
    this.viewer.features.hiddenRoles.add("wedge").add("best_angles");
    this.saver = new Saver(start.formats);
    this.actions = {
      onMove: (index, site) => this.move(index, site),
      onRest: () => this.rest(),
      onRemove: (index) => this.remove(index),
      onChoose: (index) => this.handles.focus(index),
      placeText: (pair) => this.placeText(pair),
    };
    this.handles = new Handles(this.viewer.surface, page, this.actions);
    this.link = new Link({
      onUpdate: (update, job) => this.take(update, job),
      onError: (message, { state }) => this.fail(message, state, -1),
      onProgress: showProgress,
    });

    const open = String(Math.max(+(start.rules.open || 1), start.sites.length));
    /** With `best`, the map shows the best plan, and `sites` are kept to go back to. */
    this.state = JSON.parse(sessionStorage.getItem(location.pathname)) ?? {
      rules: { ...start.rules, open },
      sites: start.sites,
      best: false,
    };
    /** The best plan's sites while they are on the map. */
    this.bestSites = null;
    /** The box whose finer dots are wanted, and the one whose dots are here. */
    this.closeUp = this.heldCloseUp = undefined;
    this.listen();
    this.rest();
  }

  /** Short enough for the list of sites. The command has every digit. */
  placeText([x, y]) {
    if (!this.sheet.onEarth) return `x ${+x.toPrecision(7)}, y ${+y.toPrecision(7)}`;
    return `${degreesText(+y.toFixed(4), "NS")} ${degreesText(+x.toFixed(4), "EW")}`;
  }

  listen() {
    byId("add").onclick = () => this.add();
    byId("search").onclick = () => {
      const again = this.state.best;
      this.state.best = true;
      this.ask({ again });
    };
    byId("back").onclick = () => {
      [this.state.best, this.bestSites] = [false, null];
      this.rest();
    };
    byId("stop").onclick = () => post("stop", {}).catch(({ message }) => showProblem(message));
    byId("rules").onchange = ({ target }) => target.reportValidity() && this.setRule(target);
    byId("rules").onsubmit = (event) => event.preventDefault();
    this.map.on("moveend", () => !this.isMoving && this.chooseCloseUp() && this.ask());
    const closer = element("button", { onclick: () => this.zoomToSites() }, "Your sites");
    byId("views").append(closer);
  }

  /** Whatever is on the map becomes the user's own choice, to change. */
  edit() {
    this.state.sites = this.bestSites ?? this.state.sites;
    [this.state.best, this.bestSites] = [false, null];
    return this.state.sites;
  }

  move(index, site) {
    this.edit()[index] = site;
    this.isMoving = true;
    this.ask();
  }

  rest() {
    this.isMoving = false;
    this.handles.show(this.bestSites ?? this.state.sites);
    for (const field of byId("rules").elements) field.value = this.state.rules[field.name];
    this.chooseCloseUp();
    this.ask();
  }

  add() {
    const { rules } = this.state;
    const count = this.edit().push(this.handles.freeSite());
    rules.open = String(Math.max(+rules.open, count));
    this.rest();
    this.handles.focus(count - 1);
  }

  remove(index) {
    const sites = this.edit();
    sites.splice(index, 1);
    this.state.rules.open = String(Math.max(1, sites.length));
    this.rest();
    byId("add").focus({ preventScroll: true });
  }

  setRule({ name, value }) {
    const sites = this.edit();
    this.state.rules[name] = value;
    if (name === "open") sites.splice(+value);
    this.rest();
  }

  zoomToSites() {
    const sites = this.bestSites ?? this.state.sites;
    if (sites.length === 0) return;
    const box = L.latLngBounds(sites.map(({ page }) => latLngAt(page)));
    const maxZoom = this.map.getBoundsZoom(boundsOf(this.sheet.views[0].box)) + 3;
    this.map.fitBounds(box, { animate: false, padding: [70, 70], maxZoom });
  }

  /** Where customers are summed, the part in view needs finer dots. True if that part changed. */
  chooseCloseUp() {
    const [whole, close] = this.sheet.levels;
    if (whole.counts.length === 0) return false;
    const view = this.map.getBounds();
    const area = (box) => (box.getEast() - box.getWest()) * (box.getNorth() - box.getSouth());
    const held = this.closeUp ? boundsOf(this.closeUp) : boundsOf(whole.box);
    const wanted = view.pad(0.25);
    const isFiner = area(wanted) < area(held) / 2 && close?.counts.length !== 0;
    if (!isFiner && (!this.closeUp || held.contains(view))) return false;
    const isClose = area(wanted) < area(boundsOf(whole.box)) / 2;
    this.closeUp = isClose ? wanted.toBBoxString().split(",").map(Number) : undefined;
    return true;
  }

  ask(more = {}) {
    const { closeUp, isMoving } = this;
    const { rules, sites, best } = this.state;
    const state = { rules, sites: sites.map(({ page, plane }) => ({ page, plane })), best };
    if (isMoving || best) byId("hint").hidden = true;
    else sessionStorage.setItem(location.pathname, JSON.stringify(state));
    const withDots = closeUp !== this.heldCloseUp;
    this.link.ask(state, { moving: isMoving, closeUp, withDots, ...more });
  }

  take(update, { state, view }) {
    if (update.broken) {
      const { site, why } = update.broken;
      const name = state.sites.length > 1 ? `Site ${site + 1}` : "Your site";
      return this.fail(`${name} ${why}`, state, site);
    }
    if (state.best && this.state.best) {
      this.bestSites = update.sites;
      this.handles.show(update.sites);
      if (!update.sites.every(({ page }) => this.map.getBounds().contains(latLngAt(page)))) {
        this.viewer.surface.show(this.sheet.views[0]);
      }
    }
    if (view.withDots) {
      this.sheet.levels.splice(1, 1, ...(update.closeUp ? [update.closeUp] : []));
      this.heldCloseUp = view.closeUp;
    }
    update.dotSides.forEach((sides, i) => (this.sheet.levels[i].sides = sides));
    this.handles.markBroken(-1);
    this.handles.showTargets(state.best ? [] : (update.best?.sites ?? []));
    showProblem();
    showCaption(update);
    showScore(update.score);
    showSites(update.sites, -1, this.actions);
    showBest(update.best, state.best);
    this.saver.show(state, update.command);
    this.viewer.change(update);
  }

  /** `broken` is the site that breaks a rule, or -1. */
  fail(message, state, broken) {
    if (state.best && !this.bestSites) this.state.best = false;
    this.handles.markBroken(broken);
    showSites(this.bestSites ?? this.state.sites, broken, this.actions);
    showProblem(message);
    // The rival's sites and the catchments were the answer to something else.
    this.viewer.features.replace([], 0);
    this.viewer.draw();
  }
}

const explorer = new Explorer(JSON.parse(byId("data").textContent));
