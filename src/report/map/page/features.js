// Sites, lines and areas. Leaflet draws the lines and areas, and a canvas the sites' markers.

class Features {
  constructor(surface, settings) {
    this.surface = surface;
    this.settings = settings;
    this.heading = surface.sheet.heading ?? Math.PI;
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
      const color = item.stroke || style.stroke;
      const line = { color, weight: style.width, dashArray: style.dashes || null };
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

  /** How far the follower must step along `heading`, away from the leader, for both to show. */
  followerShift(pixels) {
    const [leader, follower] = ["leader", "follower"].map(
      (role) => this.layers.find((layer) => layer.role === role)?.markers[0]?.projected,
    );
    if (!leader || !follower) return 0;
    const gap = L.point(pixels(leader)).distanceTo(pixels(follower));
    return Math.max(0, this.settings.leastGap - gap);
  }

  drawMarkers(context, labels) {
    const pixels = this.surface.pixels();
    const [dx, dy] = [Math.cos(this.heading), Math.sin(this.heading)];
    this.drawn = [];
    for (const layer of this.layers.filter((one) => one.visible)) {
      const { style } = layer;
      const step = layer.role === "follower" ? this.followerShift(pixels) : 0;
      const seen = layer.markers
        .map((marker) => {
          const { x, y } = pixels(marker.projected);
          return { marker, layer, x: x + step * dx, y: y + step * dy };
        })
        .filter(({ x, y }) => labels.room.contains([x, y]));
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
    for (const spot of this.drawn.filter(({ isLabelled }) => isLabelled).reverse()) {
      const { style, role } = spot.layer;
      const isMain = style.reach > 7;
      const gap = leader ? Math.hypot(spot.x - leader.x, spot.y - leader.y) : Infinity;
      if (!isMain && gap < this.settings.leastGap / 2) continue;
      const colour = style.fill === "#ffffff" ? style.stroke : style.fill;
      const angle = isMain ? this.heading + (role === "leader" ? Math.PI : 0) : 0;
      const font = { size: isMain ? 14 : 12, bold: true, colour, plate: isMain };
      labels.writeBeside(spot, 1.2 * style.reach, angle, spot.marker.label, font);
    }
  }

  writeOutlineLabels(labels) {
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
