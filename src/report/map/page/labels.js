// Places texts on a canvas where they cover no other text and no site.

class Labels {
  constructor(context, size) {
    this.context = context;
    this.room = L.bounds([2, 2], [size.x - 2, size.y - 2]);
    this.taken = [];
    this.family = getComputedStyle(document.body).fontFamily;
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  }

  reserve({ x, y }, halfWidth, halfHeight = halfWidth) {
    this.taken.push(L.bounds([x - halfWidth, y - halfHeight], [x + halfWidth, y + halfHeight]));
  }

  width(text, { size, bold }) {
    this.context.font = `${bold ? "bold " : ""}${size}px ${this.family}`;
    return this.context.measureText(text).width;
  }

  writeAt({ x, y }, text, font) {
    const half = L.point(this.width(text, font) / 2 + 1, 0.6 * font.size);
    const box = L.bounds([x - half.x, y - half.y], [x + half.x, y + half.y]);
    if (!this.room.contains(box) || this.taken.some((other) => other.overlaps(box))) return false;
    this.taken.push(box);
    const { context } = this;
    Object.assign(context, { lineWidth: 3, strokeStyle: "#ffffffd9", fillStyle: "#ffffffe0" });
    if (font.plate) context.fillRect(box.min.x - 2, box.min.y - 1, 2 * half.x + 4, 2 * half.y + 1);
    else context.strokeText(text, x, y);
    context.fillStyle = font.colour;
    context.fillText(text, x, y);
    return true;
  }

  /** Tries the direction `angle` from `at` first, then ever further round. */
  writeBeside(at, gap, angle, text, font) {
    const eighth = Math.PI / 4;
    const halfWidth = this.width(text, font) / 2 + 3;
    return [0, 1, -1, 2, -2, 3, -3, 4].some((turn) => {
      const turned = (Math.round(angle / eighth) + turn) * eighth;
      const [dx, dy] = [Math.cos(turned), Math.sin(turned)];
      const x = at.x + dx * gap + Math.round(dx) * halfWidth;
      const y = at.y + dy * gap + Math.round(dy) * (0.6 * font.size + 2);
      return this.writeAt({ x, y }, text, font);
    });
  }
}
