// Starts the report, and draws its network again whenever its width changes.

setUpTable(document.getElementById("artist-table"));
document.addEventListener("pick", ({ detail }) => explain(detail.artist));
const networks = [...document.querySelectorAll(".network")].map(setUpNetwork);
const drawNetworks = () => networks.forEach((draw) => draw());
drawNetworks();
addEventListener("resize", drawNetworks);

// No script runs while the browser lays out paper, so the page takes the paper's width first.
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => {
    document.documentElement.classList.toggle("paper", event === "beforeprint");
    drawCharts();
    drawNetworks();
  });
}
