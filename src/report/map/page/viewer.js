// One sheet on the screen: its map, switches and tooltips.

/** How far the customers are drawn beyond the container, so that they are there during a drag. */
const MARGIN = 160;

class Viewer {
  /** `onPick` gets the positions of the markers under a click. `back` leaves a group's sheet. */
  constructor(sheet, settings, onPick, back) {
    this.surface = new Surface(sheet);
    this.map = this.surface.map;
    this.freshGrid = this.surface.canvas("grid", 300, 0);
    this.freshCustomers = this.surface.canvas("customers", 400, MARGIN);
    this.freshSites = this.surface.canvas("sites", 500, 0);
    this.customers = new Customers(this.surface, settings);
    this.features = new Features(this.surface, settings);
    this.tooltip = L.tooltip({ opacity: 1, offset: [0, 0] });
    this.chosen = null;
    this.addSwitches();
    offerBackground(this.surface);
    this.addViews(back);

    this.map.on("moveend", () => this.draw());
    this.map.on("mousemove", (event) => this.showTip(this.tipAt(event, 2)));
    this.map.on("mouseout zoomstart", () => this.showTip(null));
    this.map.on("click", (event) => {
      this.showTip(this.tipAt(event, 10));
      onPick(this.features.markersAt(event.containerPoint, 10).map(({ at }) => at));
    });
    this.draw();
  }

  /** Shows another answer about the same market. */
  change({ sides, heading, layers, pace }) {
    Object.assign(this.surface.sheet, { sides, heading });
    this.features.replace(layers, pace);
    this.showTip(null);
    this.addSwitches();
    this.draw();
  }

  addSwitches() {
    const { sheet } = this.surface;
    const redrawing = (change) => (on) => {
      change(on);
      this.draw();
    };
    const { features, customers } = this;
    const ofLayer = ({ label, swatch, role }) => {
      const toggle = redrawing((on) => features.setVisible(role, on));
      return layerSwitch({ label, swatch }, role, !features.hiddenRoles.has(role), toggle);
    };
    const ofSide = (side, i) => {
      const toggle = redrawing((on) => (customers.visible[i] = on));
      return layerSwitch(side, `side-${i}`, customers.visible[i], toggle);
    };
    const layers = [...features.layers].reverse();
    const isMain = (layer) => isOwn(layer) || isRival(layer);
    byId("layers").replaceChildren(
      ...layers.filter(isMain).map(ofLayer),
      ...sheet.sides.flatMap((side, i) => (side.label ? [ofSide(side, i)] : [])),
      ...layers.filter((layer) => !isMain(layer)).map(ofLayer),
    );
  }

  addViews(back) {
    const buttons = this.surface.sheet.views.map((view) => {
      const button = element("button", {}, view.title);
      button.onclick = () => {
        this.surface.show(view);
        button.setAttribute("aria-pressed", true);
      };
      return button;
    });
    buttons[0].setAttribute("aria-pressed", true);
    this.map.on("dragstart zoomstart viewreset", () => {
      for (const button of buttons) button.setAttribute("aria-pressed", false);
    });
    if (back) buttons.unshift(element("button", { onclick: back }, "← All"));
    byId("views").replaceChildren(...buttons);
  }

  draw() {
    const size = this.map.getSize();
    // A page in a hidden frame has no size until it is shown.
    const wasHidden = this.isHidden;
    this.isHidden = size.x === 0 || size.y === 0;
    if (this.isHidden) return;
    if (wasHidden) this.surface.show(this.surface.sheet.views[0]);
    const room = L.bounds([-MARGIN, -MARGIN], [size.x + MARGIN, size.y + MARGIN]);
    this.customers.draw(this.freshCustomers(), room);
    const context = this.freshSites();
    const labels = new Labels(context, size);
    this.drawChosen(context, labels);
    this.features.drawMarkers(context, labels);
    this.features.writeMarkerLabels(labels);
    this.features.writeOutlineLabels(labels);
    this.drawGrid(labels, size);
    this.customers.writeNames(labels);
    showSizes(this.customers);
    showScale(this.surface.scaleBar());
  }

  drawGrid(labels, size) {
    const context = this.freshGrid();
    const font = { size: 11, colour: "#5d6875", plate: true };
    context.fillStyle = "#1d273312";
    for (const { at, name } of this.surface.gridLines(true)) {
      context.fillRect(at - 0.5, 0, 1, size.y);
      if (at < size.x - 150) labels.writeAt({ x: at, y: size.y - 10 }, name, font);
    }
    for (const { at, name } of this.surface.gridLines(false)) {
      context.fillRect(0, at - 0.5, size.x, 1);
      const x = 6 + labels.width(name, font) / 2;
      if (at > 90 && at < size.y - 45) labels.writeAt({ x, y: at }, name, font);
    }
  }

  /** Rings the site of the chosen row, and points to the rival's reply to it. */
  drawChosen(context, labels) {
    if (!this.chosen) return;
    const pixels = this.surface.pixels();
    const place = (pair) => pixels(this.surface.project(latLngAt(pair)));
    const ring = ({ x, y }, radius, colour) => {
      Object.assign(context, { strokeStyle: colour, lineWidth: 2.5 });
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.stroke();
    };
    const site = place(this.chosen.site);
    ring(site, 14, "#0072b2");
    if (!this.chosen.reply) return;
    const reply = place(this.chosen.reply);
    ring(reply, 5, "#b34700");
    labels.reserve(site, 10);
    const angle = Math.atan2(reply.y - site.y, reply.x - site.x);
    labels.writeBeside(reply, 8, angle, "Its rival", { size: 12, bold: true, colour: "#b34700" });
  }

  /** Shows a row of the table on the map. */
  choose(row) {
    this.chosen = row.site ? row : null;
    const at = row.site && latLngAt(row.site);
    if (at && !this.map.getBounds().pad(-0.05).contains(at)) this.map.panTo(at, { animate: false });
    this.draw();
  }

  /** Markers come first, then lines, then customers, then areas. */
  tipAt({ containerPoint, latlng }, reach) {
    const shape = this.features.hovered && { ...this.features.hovered, at: latlng };
    return (
      this.features.markersAt(containerPoint, reach)[0] ??
      (shape?.isArea ? null : shape) ??
      this.customers.tipAt(containerPoint, reach) ??
      shape
    );
  }

  showTip(tip) {
    if (!tip) {
      this.tooltip.remove();
      return;
    }
    const facts = element("dl", {}, ...factList(tip.facts));
    this.tooltip.setContent(element("div", {}, element("b", {}, tip.title), facts));
    this.tooltip.setLatLng(tip.at).addTo(this.map);
  }
}
