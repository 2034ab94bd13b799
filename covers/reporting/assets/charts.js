// Draws each plotly figure to fit its box. A figure with rows gets a y axis in pixels.

const LABEL_SIZE = 13;
const CAPTION_SIZE = 11;
const LINE_HEIGHT = 17;
const ROW_GAP = 11;
const LABEL_GAP = 10;
const BAR_HEIGHT = 17;
const PLOT_SETTINGS = { displayModeBar: false, typesetMath: false, showTips: false };

const widest = (texts, size) => Math.max(0, ...texts.map((text) => textWidth(text, size)));

function rowLabel(row, room) {
  const lines = wrap(row.label, room, LABEL_SIZE);
  const captions = wrap(row.caption, room, CAPTION_SIZE);
  const small = (line) =>
    `<span style="font-size:${CAPTION_SIZE}px;fill:var(--muted)">${literal(line)}</span>`;
  return {
    text: [...lines.map(literal), ...captions.map(small)].join("<br>"),
    width: Math.max(widest(lines, LABEL_SIZE), widest(captions, CAPTION_SIZE)),
    height: (lines.length + captions.length) * LINE_HEIGHT + ROW_GAP,
  };
}

function hoverText(row, extra, room) {
  const lines = (text) => wrap(text, room, LABEL_SIZE).map(literal).join("<br>");
  const details = [row.caption, ...row.hover, extra].filter(Boolean).map(lines);
  return [`<b>${lines(row.label)}</b>`, ...details].join("<br>");
}

function fitRows({ data, layout }, width) {
  const { rows, grid } = layout.meta;
  const labels = rows.map((row) => rowLabel(row, Math.min(width * (grid ? 0.33 : 0.4), 230)));
  let depth = 0;
  const centres = labels.map(({ height }) => (depth += height) - height / 2);
  const values = grid ? [] : data.flatMap((trace) => trace.text ?? []);
  const margin = {
    l: Math.ceil(Math.max(...labels.map((label) => label.width))) + LABEL_GAP + 2,
    r: grid ? 0 : Math.ceil(widest(values, LABEL_SIZE)) + 12,
    t: layout.xaxis.visible === false ? 2 : 22,
    b: 2,
  };
  if (grid) {
    const heads = layout.xaxis.ticktext;
    const needed = widest(heads, 12) + 4;
    if (needed * heads.length > width - margin.l) {
      layout.xaxis.tickangle = -90;
      margin.t = Math.ceil(needed) + 6;
    }
  }
  for (const trace of data) {
    const hover = (row, i) => hoverText(rows[row], trace.customdata?.[i], Math.min(width / 2, 300));
    trace.hovertext = trace.y.map((row, i) => (row === null ? "" : hover(row, i)));
    trace.hoverinfo = "text";
    if (trace.type === "bar") trace.width = trace.y.map((y) => (grid ? labels[y].height - 3 : BAR_HEIGHT));
    trace.y = trace.y.map((row) => centres[row] ?? null);
  }
  Object.assign(layout, { margin, height: depth + margin.t + margin.b });
  Object.assign(layout.yaxis, {
    range: [depth, 0],
    tickvals: centres,
    ticktext: labels.map((label) => label.text),
    ticklabelstandoff: LABEL_GAP - 2,
  });
}

function drawChart(box) {
  const plot = JSON.parse(box.parentElement.querySelector("script").textContent);
  const rows = plot.layout.meta?.rows;
  plot.layout.width = box.clientWidth;
  if (rows) fitRows(plot, box.clientWidth);
  Plotly.newPlot(box, plot.data, plot.layout, PLOT_SETTINGS);
  if (rows && !box.closest("#songs, #other-graphs")) {
    const centres = plot.layout.yaxis.tickvals;
    box.on("plotly_click", ({ points }) => explain(rows[centres.indexOf(points[0].y)].label));
  }
}
