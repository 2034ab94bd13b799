// The links of the network. CSS places the artists, each in a cell of its own; this joins them.

const BENDS = [0.1, -0.1, 0.2, -0.2, 0.32, -0.32, 0.45, -0.45];
const CURVE_POINTS = 90;

function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// The centre of an artist's dot, and whether a point is on the dot or its label.
function footprint(node, origin) {
  const words = document.createRange(); // A wrapped label is narrower than its box.
  words.selectNodeContents(node.lastChild);
  const [dot, label] = [node.firstChild, words].map((part) => part.getBoundingClientRect());
  const x = dot.left + dot.width / 2 - origin.left;
  const y = dot.top + dot.height / 2 - origin.top;
  const covers = ([px, py]) =>
    Math.hypot(px - x, py - y) < dot.width / 2 + 3 ||
    (Math.abs(px - x) < label.width / 2 + 2 &&
      py > label.top - origin.top - 2 &&
      py < label.bottom - origin.top + 2);
  return { x, y, covers };
}

function curve(from, to, bend) {
  const cx = (from.x + to.x) / 2 - (to.y - from.y) * bend;
  const cy = (from.y + to.y) / 2 + (to.x - from.x) * bend;
  const points = Array.from({ length: CURVE_POINTS + 1 }, (_, step) => {
    const t = step / CURVE_POINTS;
    const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
    return [a * from.x + b * cx + c * to.x, a * from.y + b * cy + c * to.y];
  });
  return points.slice(points.findLastIndex(from.covers) + 1, points.findIndex(to.covers));
}

// The gentlest curve that stays in the frame and runs through the fewest other artists.
// Two links between one pair both bend to their right, which keeps them apart.
function route(from, to, isMutual, everyone, frame) {
  const blocked = ([x, y]) =>
    x < 0 || y < 0 || x > frame.width || y > frame.height || everyone.some((a) => a.covers([x, y]));
  const bends = BENDS.filter((bend) => bend > 0 || !isMutual);
  const routes = bends.map((bend) => curve(from, to, bend)).filter((points) => points.length > 1);
  const costs = routes.map((points, i) => points.filter(blocked).length + i);
  return routes[costs.indexOf(Math.min(...costs))];
}

function link(points, width, isDirected) {
  const group = svgElement("g", { "stroke-width": width });
  const [x, y] = points.at(-1);
  const length = 6.5 + width * 1.3;
  const shaft = points.filter((p) => !isDirected || Math.hypot(p[0] - x, p[1] - y) > length - 2);
  group.append(svgElement("polyline", { points: shaft.join(" ") }));
  if (isDirected) {
    const [bx, by] = shaft.at(-1) ?? points[0];
    const angle = (Math.atan2(y - by, x - bx) * 180) / Math.PI;
    const head = `0,0 ${-length},${length * 0.42} ${-length},${-length * 0.42}`;
    const transform = `translate(${x} ${y}) rotate(${angle})`;
    group.append(svgElement("polygon", { points: head, transform }));
  }
  return group;
}

function setUpNetwork(network) {
  const edges = JSON.parse(network.querySelector("script").textContent);
  const nodes = [...network.querySelectorAll(".node")];
  const [svg, readout] = [network.querySelector("svg"), network.querySelector(".readout")];
  const { inward, outward } = network.dataset;

  function trace(chosen) {
    const [givers, takers] = [[], []];
    edges.forEach(([source, target], i) => {
      const isIn = target === chosen || (source === chosen && !outward);
      const isOut = source === chosen && !isIn;
      if (isIn || isOut) (isIn ? givers : takers).push(source === chosen ? target : source);
      svg.children[i]?.setAttribute("class", isIn ? "in" : isOut ? "out" : "");
    });
    const near = new Set([chosen, ...givers, ...takers]);
    nodes.forEach((node, i) => node.classList.toggle("near", near.has(i)));
    network.classList.toggle("tracing", chosen !== null);
    const named = (verb, some) =>
      some.length ? ` ${verb}, in this picture: ${some.map((i) => nodes[i].dataset.artist).join(", ")}.` : "";
    const { artist, summary } = nodes[chosen]?.dataset ?? {};
    readout.textContent = artist
      ? `${artist}: ${summary}.${named(inward, givers)}${named(outward, takers)}`
      : "";
  }

  nodes.forEach((node, i) => {
    for (const event of ["pointerenter", "focus"]) node.addEventListener(event, () => trace(i));
    for (const event of ["pointerleave", "blur"]) node.addEventListener(event, () => trace(null));
  });

  return function draw() {
    if (!network.offsetParent) return;
    const frame = svg.getBoundingClientRect();
    const artists = nodes.map((node) => footprint(node, frame));
    svg.replaceChildren(
      ...edges.map(([source, target, width]) => {
        const isMutual = edges.some(([from, to]) => from === target && to === source);
        const points = route(artists[source], artists[target], isMutual, artists, frame);
        return points ? link(points, width, Boolean(outward)) : svgElement("g", {});
      }),
    );
  };
}
