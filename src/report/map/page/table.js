// The sortable table. It makes rows only as they are scrolled to.

class Ranking {
  /** `onChoose` gets the index of a row that the reader picks. */
  constructor(table, onChoose) {
    this.table = table;
    this.onChoose = onChoose;
    this.order = table.rows.map((_, i) => i);
    this.chosen = -1;
    const section = byId("ranking");
    this.body = section.querySelector("tbody");
    this.scroller = section.querySelector(".scroller");
    this.scroller.addEventListener("scroll", () => {
      const { scrollTop, clientHeight, scrollHeight } = this.scroller;
      if (scrollTop + 2 * clientHeight > scrollHeight) this.fill(this.body.rows.length);
    });
    this.headings = table.columns.map((name, column) => {
      const button = element("button", { onclick: () => this.sortBy(column) }, name);
      return element("th", { scope: "col", className: this.classOf(column) }, button);
    });
    section.querySelector("thead tr").append(...this.headings);
    section.querySelector("h2").append(table.title);
    if (table.allRows > table.rows.length) {
      const [shown, all] = [table.rows.length, table.allRows].map(numberText);
      section.querySelector(".note").append(`The first ${shown} of ${all}. A .csv file lists all.`);
    }
    section.hidden = false;
    this.fill(0);
  }

  classOf(column) {
    return column > 0 && this.table.rows[0].cells[column].length > 1 ? "number" : "";
  }

  /** Makes the rows up to a little past `place` in the present order. */
  fill(place) {
    for (const index of this.order.slice(this.body.rows.length, place + 100)) {
      const cells = this.table.rows[index].cells.map(([text], column) =>
        element("td", { className: this.classOf(column) }, text),
      );
      const row = element("tr", { tabIndex: 0, onclick: () => this.onChoose(index) }, ...cells);
      row.onkeydown = (event) => event.key === "Enter" && row.click();
      row.setAttribute("aria-selected", index === this.chosen);
      this.body.append(row);
    }
  }

  sortBy(column) {
    const sign = this.headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const heading of this.headings) heading.removeAttribute("aria-sort");
    this.headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const collator = new Intl.Collator(undefined, { numeric: true });
    this.order.sort((i, j) => {
      const [a, b] = [i, j].map((index) => this.table.rows[index].cells[column]);
      return sign * (a.length > 1 ? a[1] - b[1] : collator.compare(a[0], b[0])) || i - j;
    });
    this.body.replaceChildren();
    this.scroller.scrollTop = 0;
    this.fill(0);
  }

  /** Marks a row and scrolls to it. -1 marks none. */
  mark(index) {
    this.chosen = index;
    this.body.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", false);
    if (index < 0) return;
    const place = this.order.indexOf(index);
    this.fill(place);
    const row = this.body.rows[place];
    row.setAttribute("aria-selected", true);
    const { scrollTop, clientHeight } = this.scroller;
    const offset = row.offsetTop - scrollTop;
    if (offset < row.offsetHeight || offset > clientHeight - row.offsetHeight) {
      this.scroller.scrollTop = row.offsetTop - clientHeight / 2;
    }
  }
}
