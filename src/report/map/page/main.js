// Ties the map, the table and the chart together.

const page = JSON.parse(byId("data").textContent);
const table = page.sheet.table;
const ranking = table && new Ranking(table, chooseRow);
let viewer = null;

function openSheet(sheet, group) {
  viewer?.map.remove();
  showCaption(sheet, group);
  viewer = new Viewer(sheet, page, pickSite, group ? closeGroup : null);
}

function closeGroup() {
  ranking.mark(-1);
  openSheet(page.sheet);
}

function chooseRow(index) {
  const row = table.rows[index];
  ranking.mark(index);
  for (const step of document.querySelectorAll(".step")) {
    step.classList.toggle("chosen", +step.dataset.row === index);
  }
  if (page.groups?.[index]) return openSheet(page.groups[index], row.cells[0][0]);
  if (viewer.surface.sheet !== page.sheet) openSheet(page.sheet);
  viewer.choose(row);
}

/** Chooses the row of the first of these positions that has one. */
function pickSite(positions) {
  if (!table || viewer.surface.sheet !== page.sheet) return;
  const rowAt = (at) => table.rows.findIndex(({ site }) => site && at.equals(latLngAt(site), 0));
  const index = positions.map(rowAt).find((found) => found >= 0);
  // The map that was clicked may be replaced, so its event must end first.
  if (index !== undefined) setTimeout(() => chooseRow(index));
}

for (const step of document.querySelectorAll(".step")) {
  const index = +step.dataset.row;
  if (table?.rows[index]) step.addEventListener("click", () => chooseRow(index));
}
openSheet(page.sheet);
