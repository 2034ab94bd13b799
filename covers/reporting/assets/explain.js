// The panel that explains one artist. Names only ever enter it as textContent.

const panel = document.getElementById("explanation");
const explanations = new Map(
  JSON.parse(panel.querySelector("script").textContent).map((found) => [found.name, found]),
);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A row without a detail is not an artist or a song, but the rest or the teleport.
function explanationRow([label, detail, value, length], namesArtists) {
  let name = label;
  if (namesArtists && detail && explanations.has(label)) {
    name = element("button", { type: "button" }, label);
    name.dataset.artist = label;
  }
  const head = element("th", { scope: "row" }, name, element("small", {}, detail));
  const row = element("tr", { className: detail ? "" : "rest" }, head);
  if (value) {
    const bar = element("i", {});
    bar.style.width = `${100 * length}%`;
    row.append(element("td", { className: "bar" }, bar), element("td", { className: "number" }, value));
  }
  return row;
}

function explain(name) {
  const found = explanations.get(name);
  if (!found) return;
  for (const field of panel.querySelectorAll("[data-field]")) {
    field.textContent = found[field.dataset.field];
  }
  for (const list of panel.querySelectorAll("[data-list]")) {
    const rows = found[list.dataset.list];
    const namesArtists = list.dataset.list !== "songs";
    list.hidden = !rows.length;
    list.querySelector("tbody").replaceChildren(...rows.map((r) => explanationRow(r, namesArtists)));
  }
  if (!panel.open) panel.showModal();
  panel.querySelector("h2").focus();
  panel.scrollTop = 0;
}

document.addEventListener("click", ({ target }) => {
  // A click on the dialog itself, outside its sheet, is a click on the backdrop.
  if (target === panel || target.matches(".close")) panel.close();
  else explain(target.closest("[data-artist]")?.dataset.artist);
});
