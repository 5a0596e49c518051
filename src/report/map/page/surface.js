// The Leaflet map of one sheet, and canvases that follow it.

const EQUATOR_METRES = 40075017;

const latLngAt = (numbers, i = 0) => L.latLng(numbers[2 * i + 1], numbers[2 * i]);
const latLngsOf = (numbers) =>
  Array.from({ length: numbers.length / 2 }, (_, i) => latLngAt(numbers, i));
const boundsOf = (box) => L.latLngBounds(latLngsOf(box));

/** Leaflet rounds corners to whole pixels, which makes straight lines and circles wobble. */
const SmoothMap = L.Map.extend({
  latLngToLayerPoint(latLng) {
    return this.project(latLng).subtract(this.getPixelOrigin());
  },
});

class Surface {
  constructor(sheet) {
    this.sheet = sheet;
    const [left, bottom, right, top] = sheet.views[0].box;
    // Pixels for each unit of the plane, at zoom 0.
    this.baseScale = sheet.onEarth
      ? (256 * (sheet.metresPerUnit ?? 1)) /
        (EQUATOR_METRES * Math.cos(((bottom + top) * Math.PI) / 360))
      : 1 / Math.max(right - left, top - bottom) / 256;
    const unit = this.baseScale;
    const plane = L.extend({}, L.CRS.Simple, {
      transformation: new L.Transformation(unit, -left * unit, -unit, top * unit),
    });
    this.map = new SmoothMap("map", {
      crs: sheet.onEarth ? L.CRS.EPSG3857 : plane,
      minZoom: 0,
      maxZoom: sheet.onEarth ? 34 : 42,
      fadeAnimation: false,
      zoomSnap: 0,
      zoomDelta: 1,
      wheelPxPerZoomLevel: 40,
    });
    this.map.attributionControl.setPrefix("Standoff · Leaflet");
    this.show(sheet.views[0]);
  }

  show(view) {
    this.map.fitBounds(boundsOf(view.box), { animate: false, padding: [8, 12] });
  }

  /** Pixels for each unit of the plane, in the middle of the market. */
  get scale() {
    return this.baseScale * 2 ** this.map.getZoom();
  }

  /** A position that `pixels` turns into a place on the screen at little cost. */
  project(latLng) {
    return this.map.project(latLng, 0);
  }

  /** For the present view: a function from projected positions to the container's pixels. */
  pixels() {
    const factor = 2 ** this.map.getZoom();
    const corner = this.map.getPixelBounds().min;
    return ({ x, y }) => ({ x: x * factor - corner.x, y: y * factor - corner.y });
  }

  pane(name, height) {
    (this.map.getPane(name) ?? this.map.createPane(name)).style.zIndex = height;
    return name;
  }

  /**
   * Adds a canvas that moves with the map. Returns a function that clears it and gives its context,
   * whose coordinates are the container's. It reaches `margin` pixels beyond the container.
   */
  canvas(name, height, margin) {
    const canvas = element("canvas", { className: name });
    const pane = this.pane(name, height);
    const overlay = L.svgOverlay(canvas, this.map.getBounds(), { pane }).addTo(this.map);
    return () => {
      const size = this.map.getSize();
      const ratio = Math.min(window.devicePixelRatio, 2);
      const corners = [L.point(-margin, -margin), size.add([margin, margin])];
      overlay.setBounds(L.latLngBounds(corners.map((p) => this.map.containerPointToLatLng(p))));
      canvas.width = (size.x + 2 * margin) * ratio;
      canvas.height = (size.y + 2 * margin) * ratio;
      const context = canvas.getContext("2d");
      context.scale(ratio, ratio);
      context.translate(margin, margin);
      context.lineJoin = "round";
      return context;
    };
  }

  /** Lines of longitude and latitude, or of x and y: their pixel positions and names. */
  gridLines(upright) {
    const bounds = this.map.getBounds();
    const size = this.map.getSize();
    const low = upright ? bounds.getWest() : bounds.getSouth();
    const high = upright ? bounds.getEast() : bounds.getNorth();
    if (!(high > low)) return [];
    const step = roundBelow((high - low) / Math.max(2, (upright ? size.x : size.y) / 220));
    const pixels = this.pixels();
    return Array.from({ length: Math.ceil((high - low) / step) }, (_, i) => {
      const value = (Math.ceil(low / step) + i) * step;
      const at = pixels(this.project(upright ? [bounds.getSouth(), value] : [value, low]));
      const name = this.sheet.onEarth
        ? degreesText(value, upright ? "EW" : "NS")
        : numberText(value);
      return { at: Math.round(upright ? at.x : at.y) + 0.5, name };
    });
  }

  /** A round length of at most 120 pixels, true in the middle of the view. */
  scaleBar() {
    const { onEarth, metresPerUnit } = this.sheet;
    const narrowing = Math.cos((this.map.getCenter().lat * Math.PI) / 180);
    const perPixel = onEarth
      ? (EQUATOR_METRES * narrowing) / 256 / 2 ** this.map.getZoom()
      : (metresPerUnit ?? 1) / this.scale;
    const length = roundBelow(120 * perPixel);
    const metric = length < 1000 ? `${numberText(length)} m` : `${numberText(length / 1000)} km`;
    const text = onEarth || metresPerUnit ? metric : numberText(length);
    return { pixels: length / perPixel, text };
  }

  positionText({ lat, lng }) {
    if (!this.sheet.onEarth) return `x ${lng}, y ${lat}`;
    return `lon ${+(lng - 360 * Math.round(lng / 360)).toFixed(6)}, lat ${+lat.toFixed(6)}`;
  }
}
