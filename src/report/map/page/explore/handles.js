// The user's sites on the map, which a pointer or the keyboard moves.
// A site has its `page` coordinates, and its exact place in the `plane` once that is known.

/** In pixels. */
const HANDLE_SIZE = 44;
const SNAP_REACH = 10;
const KEY_STEP = { plain: 6, shifted: 36 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class Handles {
  /** `onMove(index, site)` is called as a site moves, and `onRest()` when it is let go. */
  constructor(surface, { ownMarker, start }, { onMove, onRest, onRemove }) {
    Object.assign(this, { surface, map: surface.map, ownMarker, onMove, onRest, onRemove });
    this.onlyListed = start.onlyListed;
    this.listed = start.listed.map((site) => ({ site, at: surface.project(latLngAt(site.page)) }));
    this.markers = [];
    this.targets = L.layerGroup().addTo(this.map);
  }

  show(sites) {
    while (this.markers.length > sites.length) this.markers.pop().remove();
    while (this.markers.length < sites.length) this.markers.push(this.make(this.markers.length));
    this.markers.forEach((marker, i) => {
      marker.setLatLng(latLngAt(sites[i].page));
      marker.getElement().querySelector("b").hidden = sites.length === 1;
    });
  }

  /** Rings the sites of the best plan. */
  showTargets(sites) {
    const icon = L.divIcon({ className: "target", iconSize: [20, 20] });
    const options = { icon, interactive: false, keyboard: false, zIndexOffset: -1000 };
    this.targets.clearLayers();
    for (const { page } of sites) L.marker(latLngAt(page), options).addTo(this.targets);
  }

  markBroken(index) {
    this.markers.forEach((marker, i) => marker.getElement().classList.toggle("broken", i === index));
  }

  focus(index) {
    this.map.panInside(this.markers[index].getLatLng(), { padding: [40, 40], animate: false });
    this.markers[index].getElement().focus({ preventScroll: true });
  }

  make(index) {
    const half = HANDLE_SIZE / 2;
    const html = `<svg viewBox="${-half} ${-half} ${HANDLE_SIZE} ${HANDLE_SIZE}" aria-hidden="true">
      <circle r="14"/><path d="${this.ownMarker}"/></svg><b>${index + 1}</b>`;
    const icon = L.divIcon({ className: "handle", html, iconSize: [HANDLE_SIZE, HANDLE_SIZE] });
    const options = { icon, draggable: true, autoPan: true, autoPanPadding: [6, 6] };
    const marker = L.marker(this.map.getCenter(), options);
    const handle = marker.addTo(this.map).getElement();
    handle.setAttribute("role", "button");
    handle.ariaLabel = `Your site ${index + 1}. The arrow keys move it, and Delete removes it.`;
    marker.on("drag", () => this.onMove(index, this.siteAt(this.pointOf(index), SNAP_REACH)));
    marker.on("dragend", () => this.onRest());
    marker.on("dragend click", () => handle.focus({ preventScroll: true }));
    handle.onkeydown = (event) => this.press(index, event);
    handle.onkeyup = ({ key }) => key in ARROWS && this.onRest();
    return marker;
  }

  press(index, event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Delete" || event.key === "Backspace") return this.onRemove(index);
    if (!(event.key in ARROWS)) return;
    L.DomEvent.stop(event);
    const from = this.pointOf(index);
    const way = L.point(ARROWS[event.key]);
    const isAhead = ({ x, y }) => {
      const [dx, dy] = [x - from.x, y - from.y];
      return dx * way.x + dy * way.y > Math.abs(dx * way.y - dy * way.x) / 2 + 0.01;
    };
    const step = way.multiplyBy(event.shiftKey ? KEY_STEP.shifted : KEY_STEP.plain);
    const site = this.onlyListed
      ? this.nearestListed(from, Infinity, isAhead)
      : this.siteAt(from.add(step), 0);
    if (!site) return;
    this.markers[index].setLatLng(latLngAt(site.page));
    this.focus(index);
    this.onMove(index, site);
  }

  pointOf(index) {
    return L.point(this.surface.pixels()(this.surface.project(this.markers[index].getLatLng())));
  }

  nearestListed(point, reach, isWanted = () => true) {
    const pixels = this.surface.pixels();
    let nearest = null;
    for (const { site, at } of this.listed) {
      const spot = pixels(at);
      const distance = Math.hypot(spot.x - point.x, spot.y - point.y);
      if (distance < reach && isWanted(spot)) [nearest, reach] = [site, distance];
    }
    return nearest;
  }

  /** A listed site within `reach` pixels of a place in the container, or else that place itself. */
  siteAt(point, reach) {
    const listed = this.nearestListed(point, this.onlyListed ? Infinity : reach);
    if (listed) return listed;
    const [at, beside] = [point, point.add([1, 0])].map((p) => this.map.containerPointToLatLng(p));
    // Digits far finer than a pixel would only clutter the command.
    const digits = Math.min(Math.max(0, 1 - Math.floor(Math.log10(beside.lng - at.lng))), 100);
    return { page: [+at.lng.toFixed(digits), +at.lat.toFixed(digits)] };
  }

  /** Near the middle of the view, and clear of the other handles. */
  freeSite() {
    const taken = this.markers.map((_, i) => this.pointOf(i));
    const isClear = (room) => (spot) => taken.every((other) => other.distanceTo(spot) >= room);
    const middle = this.map.getSize().divideBy(2);
    const listed = this.nearestListed(middle, this.onlyListed ? Infinity : middle.y, isClear(1));
    if (listed) return listed;
    for (let turn = 0; ; ++turn) {
      const spot = middle.add(L.point(Math.cos(turn), Math.sin(turn)).multiplyBy(8 * turn));
      if (isClear(HANDLE_SIZE)(spot)) return this.siteAt(spot, 0);
    }
  }
}
