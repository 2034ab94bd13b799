// Conveniences. Every page works without them, and holds its state in its address.
"use strict";

const pause = (ms) => new Promise((done) => setTimeout(done, ms));
const STILL_WORKING = 202;

// Asks until slow work is done. The server itself waits a while before each "not yet".
async function finishedPage(address, meanwhile = () => {}) {
  for (;;) {
    const reply = await fetch(address);
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    if (reply.status !== STILL_WORKING) return page;
    meanwhile(page);
    await pause(200);
  }
}

function sayStopped(place) {
  const message = Object.assign(document.createElement("p"), { className: "problem", role: "alert" });
  message.textContent = "The app does not answer. Start covers serve again, then reload this page.";
  place.replaceChildren(message);
}

function followProgress(box) {
  const show = (page) => box.replaceChildren(...page.getElementById("working").children);
  finishedPage(location.href, show).then(() => location.reload(), () => sayStopped(box));
}

// A link to a slow part of the page gives way to that part.
async function include(link) {
  const box = link.parentElement;
  box.append(Object.assign(document.createElement("progress"), { ariaLabel: "Loading" }));
  const part = (await finishedPage(link.href).catch(() => null))?.getElementById(box.id);
  if (!part) return box.lastChild.remove();
  box.replaceWith(part);
  if (location.hash === `#${part.id}`) part.scrollIntoView();
}

function suggestArtists() {
  let latest = 0;
  document.addEventListener("input", async ({ target }) => {
    if (target.list?.id !== "artists" || target.value.length < 2) return;
    const asked = ++latest;
    await pause(120);
    if (asked !== latest) return;
    const reply = await fetch(`/api/search?${new URLSearchParams({ q: target.value })}`).catch(() => null);
    const { artists = [] } = (await reply?.json()) ?? {};
    if (asked === latest) target.list.replaceChildren(...artists.map((name) => new Option(name, name)));
  });
}

function takeDroppedFiles(form) {
  const send = () => {
    form.append(Object.assign(document.createElement("progress"), { ariaLabel: "Uploading" }));
    form.submit();
  };
  form.files.addEventListener("change", () => form.files.files.length && send());
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    form.files.files = event.dataTransfer.files;
    if (form.files.files.length) send();
  });
}

// The controls stay in place where they can, so that typing and the keyboard's focus go on.
function showReading(form, page) {
  const fresh = page.getElementById("choices");
  if (!fresh) return location.reload();
  const shape = (each) => [...each.querySelectorAll("[id], .sample label")].map((e) => e.id || e.textContent).join();
  if (shape(fresh) !== shape(form)) {
    const focused = document.activeElement.id;
    form.replaceChildren(...fresh.children);
    document.getElementById(focused)?.focus();
    return;
  }
  for (const box of form.querySelectorAll("[data-live], #problem")) {
    box.replaceChildren(...page.getElementById(box.id).children);
  }
  for (const role of form.querySelectorAll(".sample select")) role.value = page.getElementById(role.id).value;
  const bodies = fresh.querySelectorAll(".sample tbody");
  form.querySelectorAll(".sample tbody").forEach((body, i) => body.replaceWith(bodies[i]));
}

function followChoices(form) {
  const build = document.getElementById("build");
  const adding = form.dataset.addingRoles.split(" ");
  let latest = 0;
  async function update(delay) {
    const asked = ++latest;
    const query = new URLSearchParams(new FormData(form));
    build.action = `/data/build?${query}`;
    form.ariaBusy = "true";
    await pause(delay);
    if (asked !== latest) return;
    history.replaceState(null, "", `?${query}`);
    const page = await finishedPage(location.href).catch(() => null);
    if (asked !== latest) return;
    form.ariaBusy = "false";
    if (!page) return sayStopped(document.getElementById("problem"));
    build.querySelector("button").disabled = page.getElementById("build-button")?.disabled;
    showReading(form, page);
  }
  form.addEventListener("input", ({ target }) => {
    const rivals = target.closest(".sample")?.querySelectorAll("select") ?? [];
    for (const other of ["", ...adding].includes(target.value) ? [] : rivals) {
      if (other !== target && other.value === target.value) other.value = "ignore";
    }
    update(target.type === "checkbox" ? 0 : 250);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    update(0);
  });
}

document.addEventListener("pick", ({ detail: { artist, song } }) => {
  const query = new URLSearchParams(document.body.dataset.options);
  query.set(...(artist ? ["name", artist] : ["number", song]));
  location.href = `/${artist ? "artist" : "song"}?${query}`;
});

document.documentElement.classList.add("js");
// On a phone the ranking comes first, and its options are a tap away.
for (const options of document.querySelectorAll(".options:not([data-stays-open])")) {
  const narrow = matchMedia("(max-width: 980px)");
  (narrow.onchange = () => (options.open = !narrow.matches))();
}
suggestArtists();
document.querySelectorAll("#working").forEach(followProgress);
document.querySelectorAll("[data-include]").forEach(include);
document.querySelectorAll(".drop").forEach(takeDroppedFiles);
document.querySelectorAll("#choices").forEach(followChoices);
