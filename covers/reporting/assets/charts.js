// Draws each plotly figure to fit its box. A figure with rows gets a y axis in pixels.
// A click sends a "pick" event up from the chart. Its detail is { artist } or { song }.

const LABEL_SIZE = 13;
const CAPTION_SIZE = 11;
const LINE_HEIGHT = 17;
const ROW_GAP = 11;
const LABEL_GAP = 10;
const BAR_HEIGHT = 17;
const PLOT_SETTINGS = { displayModeBar: false, typesetMath: false, showTips: false };

const pen = document.createElement("canvas").getContext("2d");
const typeface = getComputedStyle(document.body).fontFamily;
const graphemes = (text) =>
  Intl.Segmenter ? Array.from(new Intl.Segmenter().segment(text), (g) => g.segment) : [...text];

function textWidth(text, size) {
  pen.font = `${size}px ${typeface}`;
  return pen.measureText(text).width;
}

// Breaks at spaces, and within a word that is too long by itself, as unspaced scripts are.
function wrap(text, width, size) {
  const lines = [""];
  for (const word of text.split(/(?<= )/)) {
    const pieces = textWidth(word.trimEnd(), size) > width ? graphemes(word) : [word];
    for (const piece of pieces) {
      const longer = lines.at(-1) + piece;
      if (lines.at(-1) && textWidth(longer.trimEnd(), size) > width) lines.push(piece);
      else lines[lines.length - 1] = longer;
    }
  }
  return lines.map((line) => line.trim()).filter(Boolean);
}

// plotly reads tags and entities in any label.
function literal(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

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

// A second column of words is a caption under the label, and the numbers show on hover.
function rowsOf({ table: { headers, rows, text_columns }, grid }) {
  return rows.map((cells) => ({
    label: cells[0],
    caption: text_columns > 1 ? cells[1] : "",
    hover: grid ? [] : cells.map((cell, i) => `${headers[i]}: ${cell}`).slice(text_columns),
  }));
}

function clipped(text, room, size, most) {
  const lines = wrap(text, room, size);
  return lines.length > most ? [...lines.slice(0, most - 1), `${lines[most - 1]}…`] : lines;
}

// Column heads lie flat where each fits in two lines without breaking a word, and else stand up.
function fitHeads(axis, width) {
  const room = width / axis.ticktext.length - 4;
  const fits = (head) => widest(head.split(" "), 12) <= room && wrap(head, room, 12).length <= 2;
  const isFlat = axis.ticktext.every(fits);
  const heads = axis.ticktext.map((head) => clipped(head, isFlat ? room : 110, 12, isFlat ? 2 : 1));
  axis.ticktext = heads.map((lines) => lines.map(literal).join("<br>"));
  axis.tickangle = isFlat ? 0 : -90;
  const depths = heads.map((lines) => (isFlat ? lines.length * 16 : widest(lines, 12) + 4));
  return Math.ceil(Math.max(...depths)) + 6;
}

function namePoints(trace, width) {
  const rows = rowsOf(trace.meta);
  const room = Math.min(width * 0.33 - 26, 220);
  trace.text = rows.map((row) => clipped(row.label, room, 11.5, 3).map(literal).join("<br>"));
  trace.textfont = { size: 11.5, ...trace.textfont };
  trace.hovertext = rows.map((row) => hoverText(row, "", Math.min(width / 2, 300)));
  trace.hoverinfo = "text";
}

function fitRows({ data, layout }, width) {
  const [rows, grid] = [rowsOf(layout.meta), layout.meta.grid];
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
  if (grid) margin.t = fitHeads(layout.xaxis, width - margin.l);
  for (const trace of data) {
    const hover = (row, i) => hoverText(rows[row], trace.customdata?.[i], Math.min(width / 2, 300));
    trace.hovertext = trace.y.map((row, i) => (row === null ? "" : hover(row, i)));
    trace.hoverinfo = "text";
    if (grid) trace.text = trace.text.map(literal);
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
  const figure = JSON.parse(box.parentElement.querySelector("script").textContent);
  const table = figure.layout.meta?.table;
  figure.layout.width = box.clientWidth;
  if (table) fitRows(figure, box.clientWidth);
  for (const trace of figure.data) if (trace.meta) namePoints(trace, box.clientWidth);
  Plotly.newPlot(box, figure.data, figure.layout, PLOT_SETTINGS);
  box.on("plotly_click", ({ points }) => {
    const [{ y, data, pointNumber }] = points;
    const { headers, rows, picks } = table ?? data.meta?.table ?? {};
    const row = table ? figure.layout.yaxis.tickvals.indexOf(y) : pointNumber;
    const detail = picks ? picks[row] : headers?.[0] === "Artist" && { artist: rows[row][0] };
    if (detail) box.dispatchEvent(new CustomEvent("pick", { bubbles: true, detail }));
  });
}

const drawnWidths = new WeakMap();

// Draws the charts that are new, or whose width has changed.
window.drawCharts = () => {
  for (const box of document.querySelectorAll(".chart")) {
    if (!box.clientWidth || drawnWidths.get(box) === box.clientWidth) continue;
    if (!drawnWidths.has(box)) box.parentElement.querySelector("details").open = false;
    drawnWidths.set(box, box.clientWidth);
    drawChart(box);
  }
};

document.documentElement.classList.add("js");
drawCharts();
let resizing;
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(drawCharts, 100);
}).observe(document.body);
