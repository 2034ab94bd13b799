// Starts the page, and draws it again whenever its width changes.

const root = document.documentElement;
const page = document.querySelector(".page");
root.classList.add("js");
for (const numbers of document.querySelectorAll("figure details")) numbers.open = false;
setUpTable(document.getElementById("artist-table"));
const networks = [...document.querySelectorAll(".network")].map(setUpNetwork);
let drawnWidth = null;

function drawAll() {
  if (page.clientWidth === drawnWidth) return;
  drawnWidth = page.clientWidth;
  document.querySelectorAll(".chart").forEach(drawChart);
  for (const draw of networks) draw();
}

drawAll();
let resizing;
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(drawAll, 100);
}).observe(page);

// No script runs while the browser lays out paper, so the page takes the paper's width first.
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => {
    root.classList.toggle("paper", event === "beforeprint");
    drawAll();
  });
}
