// Labels that overlap or leave their chart, bars without a value, and a page wider than its window.
() => {
  const faults = [];
  const SLACK = 1.5;
  const apart = (a, b) =>
    a.right <= b.left + SLACK || b.right <= a.left + SLACK ||
    a.bottom <= b.top + SLACK || b.bottom <= a.top + SLACK;
  for (const frame of document.querySelectorAll(".chart, .honeycomb")) {
    const edge = frame.getBoundingClientRect();
    const labels = [...frame.querySelectorAll("text, .node > *")]
      .map((label) => ({ text: label.textContent || "a dot", box: label.getBoundingClientRect() }))
      .filter(({ box }) => box.width);
    labels.forEach(({ text, box }, i) => {
      const beyond = [edge.left - box.left, box.right - edge.right, edge.top - box.top, box.bottom - edge.bottom];
      if (Math.max(...beyond) > SLACK) faults.push(`${text} is cut off`);
      for (const other of labels.slice(i + 1)) {
        if (!apart(box, other.box)) faults.push(`${text} overlaps ${other.text}`);
      }
    });
    for (const bar of frame.layout?.meta ? frame.querySelectorAll(".bars .point") : []) {
      if (!bar.querySelector("text")?.getBoundingClientRect().width) faults.push("a bar has no value");
    }
  }
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push("the page scrolls sideways");
  return faults;
}
