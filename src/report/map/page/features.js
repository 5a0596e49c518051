// Sites, lines and areas. Leaflet draws the lines and areas, and a canvas the sites' markers.

class Features {
  constructor(surface, settings) {
    this.surface = surface;
    this.settings = settings;
    this.hovered = null;
    this.drawn = [];
    this.layers = surface.sheet.layers.map((data, i) => this.makeLayer(data, i));
  }

  makeLayer(data, index) {
    const { style } = data;
    // Tints go under the customers, whose colours they would change, and lines go over them.
    const under = this.surface.pane(`tint${index}`, 310 + index);
    const over = this.surface.pane(`line${index}`, 410 + index);
    const layer = { ...data, visible: true, shapes: L.layerGroup(), markers: [], outlines: [] };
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
      const line = { color: style.stroke, weight: style.width, dashArray: style.dashes || null };
      add(L.polyline(paths, { ...common, ...line, pane: over }), false);
      if (item.label) layer.outlines.push({ label: item.label, ring: paths[0] });
    }
    layer.shapes.addTo(this.surface.map);
    return layer;
  }

  setVisible(layer, visible) {
    layer.visible = visible;
    if (visible) layer.shapes.addTo(this.surface.map);
    else layer.shapes.remove();
  }

  /** The direction from the leader to the follower, and how far that must step aside to show. */
  duel(pixels) {
    const [leader, follower] = ["leader", "follower"].map(
      (role) => this.layers.find((layer) => layer.role === role)?.markers[0]?.projected,
    );
    if (!leader || !follower) return { angle: Math.PI, shift: 0 };
    const [from, to] = [pixels(leader), pixels(follower)];
    const shift = Math.max(0, this.settings.leastGap - Math.hypot(to.x - from.x, to.y - from.y));
    return { angle: this.surface.sheet.heading ?? 0, shift };
  }

  drawMarkers(context, labels) {
    const pixels = this.surface.pixels();
    const { angle, shift } = (this.lastDuel = this.duel(pixels));
    this.drawn = [];
    for (const layer of this.layers.filter((one) => one.visible)) {
      const { style } = layer;
      const step = layer.role === "follower" ? shift : 0;
      const seen = layer.markers
        .map((marker) => {
          const { x, y } = pixels(marker.projected);
          return { marker, layer, x: x + step * Math.cos(angle), y: y + step * Math.sin(angle) };
        })
        .filter(({ x, y }) => labels.room.contains([x, y]));
      const scale = seen.length > this.settings.manyMarkers ? 0.7 : 1.1;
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
        if (spot.marker.label) labels.reserve(spot, 0.7 * style.reach);
        this.drawn.push(spot);
      }
    }
  }

  writeLabels(labels) {
    const mostLabels = 200;
    const leader = this.drawn.find(({ layer }) => layer.role === "leader");
    const labelled = this.drawn.filter(({ marker }) => marker.label).reverse();
    for (const spot of labelled.slice(0, mostLabels)) {
      const { style, role } = spot.layer;
      const isMain = style.reach > 7;
      const gap = leader ? Math.hypot(spot.x - leader.x, spot.y - leader.y) : Infinity;
      if (!isMain && gap < this.settings.leastGap / 2) continue;
      const colour = style.fill === "#ffffff" ? style.stroke : style.fill;
      const angle = isMain ? this.lastDuel.angle + (role === "leader" ? Math.PI : 0) : 0;
      const font = { size: isMain ? 14 : 12, bold: true, colour, plate: isMain };
      labels.writeBeside(spot, 1.2 * style.reach, angle, spot.marker.label, font);
    }
    const pixels = this.surface.pixels();
    for (const layer of this.layers.filter((one) => one.visible)) {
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
