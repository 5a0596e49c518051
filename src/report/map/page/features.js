// Sites, lines and areas. Leaflet draws the lines and areas, and a canvas the sites' markers.

const isOwn = ({ role }) => role === "leader" || role === "new_site";
const isRival = ({ role }) => role === "follower" || role === "rival_new_site";

class Features {
  constructor(surface, settings) {
    this.surface = surface;
    this.settings = settings;
    this.hiddenRoles = new Set();
    this.hovered = null;
    this.drawn = [];
    this.layers = surface.sheet.layers.map((data) => this.makeLayer(data));
  }

  makeLayer(data) {
    const { style, height } = data;
    // Tints go under the customers, whose colours they would change, and lines go over them.
    const under = this.surface.pane(`tint${height}`, 310 + height);
    const over = this.surface.pane(`line${height}`, 410 + height);
    const layer = { ...data, shapes: L.layerGroup(), markers: [], outlines: [] };
    const items = data.items.filter((item) => item.paths.length > 0);
    for (const item of items) {
      const paths = item.paths.map(latLngsOf);
      if (item.kind === "points") {
        const at = paths[0][0];
        layer.markers.push({ ...item, at, projected: this.surface.project(at) });
        continue;
      }
      const add = (shape, isArea) => {
        shape.on("mouseover click", () => (this.hovered = { ...item, isArea }));
        shape.on("mouseout", () => (this.hovered = null));
        shape.addTo(layer.shapes);
      };
      const common = { className: data.role, smoothFactor: 0.2 };
      if (item.kind === "polygons" && style.fill !== "none") {
        const tint = { stroke: false, fillColor: style.fill, fillOpacity: style.fillOpacity };
        add(L.polygon(paths, { ...common, ...tint, pane: under }), true);
      }
      const color = item.stroke || style.stroke;
      const line = { color, weight: style.width, dashArray: style.dashes || null };
      add(L.polyline(paths, { ...common, ...line, pane: over }), false);
      if (item.label) layer.outlines.push({ label: item.label, ring: paths[0] });
    }
    if (!this.hiddenRoles.has(data.role)) layer.shapes.addTo(this.surface.map);
    return layer;
  }

  shownLayers() {
    return this.layers.filter(({ role }) => !this.hiddenRoles.has(role));
  }

  setVisible(role, visible) {
    const shapes = this.layers.find((layer) => layer.role === role)?.shapes;
    this.hiddenRoles[visible ? "delete" : "add"](role);
    if (visible) shapes?.addTo(this.surface.map);
    else shapes?.remove();
  }

  /** Puts these in the place of the layers whose `pace` is at most theirs. */
  replace(layers, pace) {
    const old = new Map(this.layers.map((layer) => [layer.role, layer]));
    const renewed = layers.map((data) => {
      const same = old.get(data.role);
      const source = JSON.stringify(data);
      return same?.source === source ? same : { ...this.makeLayer(data), source };
    });
    this.layers = [...this.layers.filter((layer) => layer.pace > pace), ...renewed];
    this.layers.sort((a, b) => a.height - b.height);
    for (const layer of old.values()) if (!this.layers.includes(layer)) layer.shapes.remove();
    this.hovered = null;
  }

  /** Where a rival's marker goes: a step away from a site of yours that would hide it. */
  besideOwn(spot, ownSpots) {
    const { leastGap } = this.settings;
    const own = ownSpots.find(({ x, y }) => Math.hypot(spot.x - x, spot.y - y) < leastGap);
    if (!own) return spot;
    const angle = this.surface.sheet.heading ?? Math.atan2(spot.y - own.y, spot.x - own.x);
    return { x: own.x + leastGap * Math.cos(angle), y: own.y + leastGap * Math.sin(angle) };
  }

  drawMarkers(context, labels) {
    const pixels = this.surface.pixels();
    const ownSpots = this.layers
      .filter(isOwn)
      .flatMap(({ markers }) => markers.map(({ projected }) => pixels(projected)));
    this.drawn = [];
    for (const layer of this.shownLayers()) {
      const { style } = layer;
      const seen = layer.markers
        .map((marker) => {
          const spot = pixels(marker.projected);
          return { marker, layer, ...(isRival(layer) ? this.besideOwn(spot, ownSpots) : spot) };
        })
        .filter(({ x, y }) => labels.room.contains([x, y]));
      if (isOwn(layer) && this.settings.ownMarker) {
        // The page has handles in their place.
        for (const spot of seen) labels.reserve(spot, 14);
        continue;
      }
      const crowding = Math.cbrt(seen.length / this.settings.manyMarkers);
      const scale = crowding > 1 ? 0.9 / crowding : 1.1;
      const path = new Path2D(style.marker);
      Object.assign(context, { fillStyle: style.fill, strokeStyle: style.stroke });
      context.lineWidth = style.width;
      // The first are the most important, and so go on top.
      for (const spot of seen.reverse()) {
        context.save();
        context.translate(spot.x, spot.y);
        context.scale(scale, scale);
        context.fill(path);
        context.stroke(path);
        context.restore();
        spot.isLabelled = spot.marker.label !== "" && crowding <= 1;
        if (spot.isLabelled) labels.reserve(spot, 0.9 * style.reach);
        this.drawn.push(spot);
      }
    }
  }

  writeMarkerLabels(labels) {
    const leader = this.drawn.find(({ layer }) => layer.role === "leader");
    const heading = this.surface.sheet.heading ?? 0;
    for (const spot of this.drawn.filter(({ isLabelled }) => isLabelled).reverse()) {
      const { style } = spot.layer;
      const isMain = style.reach > 7;
      const gap = leader ? Math.hypot(spot.x - leader.x, spot.y - leader.y) : Infinity;
      if (!isMain && gap < this.settings.leastGap / 2) continue;
      const colour = style.fill === "#ffffff" ? style.stroke : style.fill;
      const angle = isMain ? heading + (isOwn(spot.layer) ? Math.PI : 0) : 0;
      const font = { size: isMain ? 14 : 12, bold: true, colour, plate: isMain };
      labels.writeBeside(spot, 1.2 * style.reach, angle, spot.marker.label, font);
    }
  }

  writeOutlineLabels(labels) {
    const pixels = this.surface.pixels();
    for (const layer of this.shownLayers()) {
      for (const { label, ring } of layer.outlines) {
        const corners = ring.map((at) => L.point(pixels(this.surface.project(at))));
        const size = L.bounds(corners).getSize();
        if (Math.max(size.x, size.y) < 50) continue;
        const middles = corners.slice(1).map((corner, i) => corner.add(corners[i]).divideBy(2));
        const font = { size: 11.5, bold: true, colour: layer.style.stroke };
        middles.sort((a, b) => b.y - a.y).some((at) => labels.writeAt(at, label, font));
      }
    }
  }

  /** The topmost markers at a place in the container, first. */
  markersAt(point, reach) {
    const isHit = ({ x, y, layer }) =>
      Math.hypot(x - point.x, y - point.y) <= layer.style.reach + reach;
    const distance = ({ x, y }) => Math.round(Math.hypot(x - point.x, y - point.y));
    const hits = this.drawn.filter(isHit).reverse();
    return hits.sort((a, b) => distance(a) - distance(b)).map(({ marker }) => marker);
  }
}
