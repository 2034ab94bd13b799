// Search, sort and paging for the table of artists, whose rows are all in the HTML.

const FIRST_ROWS = 20;

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("’", "'").toLowerCase();

function setUpTable(table) {
  const [search, shown, more] = ["search", "shown", "more"].map((id) => document.getElementById(id));
  const headers = [...table.tHead.rows[0].cells];
  const byRank = [...table.tBodies[0].rows];
  const texts = new Map(
    byRank.map((row) => [
      row,
      folded(`${row.dataset.artist}\n${row.querySelector(".song")?.textContent ?? ""}`),
    ]),
  );
  const collator = new Intl.Collator("en", { numeric: true });
  let [ordered, limit] = [byRank, FIRST_ROWS];

  function show(rows) {
    limit = rows;
    const wanted = folded(search.value.trim());
    const found = ordered.filter((row) => texts.get(row).includes(wanted));
    table.tBodies[0].replaceChildren(...found.slice(0, limit));
    const [some, all] = [Math.min(limit, found.length), found.length].map((n) => n.toLocaleString("en"));
    shown.textContent = found.length ? `Showing ${some} of ${all}.` : "Nothing in this table matches.";
    more.hidden = found.length <= limit;
  }

  function sortBy(header) {
    const flipped = { ascending: "descending", descending: "ascending" };
    const direction = flipped[header.getAttribute("aria-sort")] ?? header.dataset.first;
    const sign = direction === "ascending" ? 1 : -1;
    ordered = [...byRank].sort((first, second) => {
      const [a, b] = [first, second].map((row) => row.cells[header.cellIndex]);
      if (a.dataset.sort) return sign * (a.dataset.sort - b.dataset.sort);
      const emptyLast = !a.textContent - !b.textContent;
      return emptyLast || sign * collator.compare(a.textContent, b.textContent);
    });
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", direction);
    show(limit);
  }

  for (const header of headers) header.addEventListener("click", () => sortBy(header));
  search.addEventListener("input", () => show(FIRST_ROWS));
  more.addEventListener("click", () => {
    const next = limit;
    show(limit * 5);
    table.tBodies[0].rows[next].querySelector("button").focus();
  });
  show(FIRST_ROWS);
}
