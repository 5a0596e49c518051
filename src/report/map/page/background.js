// The OpenStreetMap background, by https://operations.osmfoundation.org/policies/tiles/.

const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const TILE_CREDIT =
  '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors · ' +
  '<a href="https://www.openstreetmap.org/fixthemap">Fix the map</a>';

function offerBackground({ sheet, map }) {
  const place = byId("background");
  place.hidden = !sheet.onEarth;
  const note = element("p", { className: "note" });
  // The policy requires a Referer, which a browser sends only for a page with a web address.
  if (!/^https?:/.test(window.origin)) {
    note.append(
      "OpenStreetMap allows no street map behind a page that is opened from a file. To get one, run ",
      element("code", {}, "python3 -m http.server -b 127.0.0.1"),
      " in this file's folder, and open the page at the address that it prints.",
    );
    place.replaceChildren(note);
    return;
  }
  const tiles = L.tileLayer(TILES, { attribution: TILE_CREDIT, maxNativeZoom: 19, maxZoom: 22 });
  tiles.on("tileerror", () => (note.textContent = "The background could not be fetched."));
  tiles.on("tileload remove", () => (note.textContent = ""));
  const toggle = (on) => (on ? tiles.addTo(map) : tiles.remove());
  const label = "OpenStreetMap background (goes online)";
  place.replaceChildren(layerSwitch({ label }, "background", false, toggle), note);
}
