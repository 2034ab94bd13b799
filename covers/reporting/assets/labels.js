// A user's text on its way into plotly, which reads tags and entities and never wraps a line.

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

function literal(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
