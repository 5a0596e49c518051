// The customers, as dots on a canvas.

class Customers {
  constructor(surface, settings) {
    this.surface = surface;
    this.settings = settings;
    this.visible = surface.sheet.sides.map(() => true);
    this.drawn = [];
  }

  /** The finest level that holds all the customers in view. */
  chooseLevel() {
    const { map, sheet } = this.surface;
    const view = map.getBounds();
    const all = boundsOf(sheet.levels[0].box);
    const seen = L.latLngBounds(
      [Math.max(view.getSouth(), all.getSouth()), Math.max(view.getWest(), all.getWest())],
      [Math.min(view.getNorth(), all.getNorth()), Math.min(view.getEast(), all.getEast())],
    );
    const fitting = sheet.levels.filter(({ box }) => boundsOf(box).contains(seen));
    const level = fitting.pop() ?? sheet.levels[0];
    level.projected ??= latLngsOf(level.positions).map((at) => this.surface.project(at));
    return level;
  }

  draw(context, room) {
    const { dotOpacity, fewDots, leastRimmed, nominalPixels } = this.settings;
    const level = (this.level = this.chooseLevel());
    const leastRadius = this.settings.leastRadius * (level.weights.length <= fewDots ? 2 : 1);
    // Dots grow more slowly than the map, so that zooming in parts them.
    const zoom = (this.surface.scale * level.across) / nominalPixels;
    const largest = level.unitRadius * Math.sqrt(level.weights[0] ?? 0);
    const growth = zoom < 1 ? zoom : Math.min(Math.sqrt(zoom), 3, Math.max(1, 36 / largest));
    this.unitRadius = level.unitRadius * growth;

    const pixels = this.surface.pixels();
    this.drawn = [];
    level.projected.forEach((position, index) => {
      const { x, y } = pixels(position);
      const side = +level.sides[index];
      if (!this.visible[side] || x < room.min.x || x > room.max.x) return;
      if (y < room.min.y || y > room.max.y) return;
      const radius = Math.max(this.unitRadius * Math.sqrt(level.weights[index]), leastRadius);
      this.drawn.push({ x, y, radius, side, index });
    });

    Object.assign(context, { globalAlpha: dotOpacity, strokeStyle: "#fff", lineWidth: 0.8 });
    const colours = this.surface.sheet.sides.map(({ colour }) => colour);
    const fill = ({ x, y, radius }) => {
      if (radius < 1) {
        // A square of the same area looks the same, and is much quicker.
        const side = Math.sqrt(Math.PI) * radius;
        context.fillRect(x - side / 2, y - side / 2, side, side);
        return;
      }
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    };
    // The large dots go first, by weight. The small ones go on top, by side, which is quicker.
    for (const dot of this.drawn.filter(({ radius }) => radius >= leastRimmed)) {
      context.fillStyle = colours[dot.side];
      fill(dot);
      if (level.counts.length === 0) context.stroke();
    }
    colours.forEach((colour, side) => {
      context.fillStyle = colour;
      for (const dot of this.drawn) if (dot.side === side && dot.radius < leastRimmed) fill(dot);
    });
  }

  /** Names the heaviest in view, unless their names are only codes. */
  writeNames(labels) {
    const { names, weights, counts } = this.level;
    const most = Math.round(labels.room.getSize().x * labels.room.getSize().y / 30000);
    const seen = this.drawn.filter(({ x, y }) => labels.room.contains([x, y]));
    if (counts.length > 0 || (seen.length > most && weights[0] === weights.at(-1))) return;
    const named = [];
    for (const dot of seen.slice(0, 2 * most)) {
      const name = names[dot.index] ?? "";
      if (named.length === most || 2 * name.replace(/\D/g, "").length >= name.length) continue;
      if (named.some(({ x, y }) => Math.hypot(x - dot.x, y - dot.y) < 30)) continue;
      if (labels.writeBeside(dot, dot.radius, 0, name, { size: 12, colour: "#46515e" })) {
        named.push(dot);
      }
    }
  }

  /** The tooltip of the dot at a place in the container, if there is one. */
  tipAt(point, reach) {
    let best = null;
    let least = Infinity;
    for (const dot of this.drawn) {
      const distance = Math.hypot(dot.x - point.x, dot.y - point.y);
      if (distance <= dot.radius + reach && distance < least) [best, least] = [dot, distance];
    }
    if (!best) return null;
    const { names, weights, counts, positions } = this.level;
    const count = counts[best.index] ?? 1;
    const at = latLngAt(positions, best.index);
    const facts = [[weightLabel(this.level), numberText(weights[best.index])]];
    const winner = this.surface.sheet.sides[best.side].winner;
    if (winner) facts.push(["Won by", winner]);
    facts.push([count > 1 ? "Around" : "At", this.surface.positionText(at)]);
    const title = count > 1 ? `${numberText(count)} customers` : names[best.index] || "Customer";
    return { at, title, facts };
  }
}
