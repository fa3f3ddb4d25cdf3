
// The page's controls: the mode, the region, the chosen component or bus, and the period. It follows chart.js in one script.

const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);

/** A series as store.py packs it: three planes with the upper bytes of each float32, deflated. */
async function unpack(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(reader).arrayBuffer());
  const count = bytes.length / 3;
  const word = (_, i) => (bytes[i] << 8) | (bytes[count + i] << 16) | (bytes[2 * count + i] << 24);
  return new Float32Array(Uint32Array.from({ length: count }, word).buffer);
}

function explore(axis) {
  const charts = new Map();
  let [from, to] = [0, axis.steps];

  async function chartOf(figure) {
    const lines = JSON.parse(figure.dataset.lines);
    // All at once: each takes several turns of the event loop, and a stack of many would stay blank meanwhile.
    await Promise.all(lines.map(async (line) => (line.values = await unpack(axis.series[line.series]))));
    return new Chart(figure, lines, axis, zoom);
  }

  function draw() {
    all(".panel:not([hidden]) > :not([hidden]) .chart").forEach(async (figure) => {
      if (!charts.has(figure)) charts.set(figure, chartOf(figure));
      const chart = await charts.get(figure);
      if (!chart.canvas.clientWidth) return;
      chart.draw(from, to);
      figure.dataset.drawn = `${from}-${to}`;
    });
  }

  function zoom(first, last) {
    const length = Math.min(Math.max(Math.round(last - first), 1), axis.steps);
    from = Math.min(Math.max(Math.round(first), 0), axis.steps - length);
    to = from + length;
    one("#period").textContent = `${axis.stamp(from)} to ${axis.stamp(to)}`;
    Object.assign(one("#position"), { max: axis.steps - length, value: from, disabled: length === axis.steps });
    draw();
  }

  function open(key) {
    for (const panel of all(".panel")) panel.hidden = panel.id !== key;
    for (const item of all("[data-open]")) item.setAttribute("aria-pressed", item.dataset.open === key);
    one("#chosen").textContent = document.getElementById(key).dataset.name;
    draw();
  }

  const actions = {
    open(key) {
      open(key);
      one("#explorer").scrollIntoView();
      one("#chosen").focus({ preventScroll: true });
    },
    switch(mode) {
      for (const part of all("[data-mode]")) part.hidden = part.dataset.mode !== mode;
      for (const item of all("[data-switch]")) item.setAttribute("aria-pressed", item.dataset.switch === mode);
      draw();
    },
    choose(region, button) {
      // A diagram above may change its height; the button stays under the pointer.
      const top = button.getBoundingClientRect().top;
      for (const part of all("[data-region]")) part.hidden = part.dataset.region !== region;
      for (const item of all("[data-choose]")) item.setAttribute("aria-pressed", item.dataset.choose === region);
      const first = one("[data-region]:not([hidden]) button[data-open]");
      if (first) open(first.dataset.open);
      window.scrollBy(0, button.getBoundingClientRect().top - top);
    },
    hours: (hours) => zoom(from, from + hours / axis.stepHours),
    pan: (direction) => zoom(from + direction * (to - from), to + direction * (to - from)),
    zoom(factor) {
      const [middle, half] = [(from + to) / 2, ((to - from) * factor) / 2];
      zoom(middle - half, middle + half);
    },
  };
  for (const [name, act] of Object.entries(actions)) {
    for (const item of all(`[data-${name}]`)) item.addEventListener("click", () => act(item.dataset[name], item));
  }
  for (const node of all("g[data-open]")) {
    node.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      actions.open(node.dataset.open);
    });
  }
  for (const details of all("details")) details.addEventListener("toggle", draw);
  one("#position").addEventListener("input", ({ target }) => zoom(+target.value, +target.value + to - from));
  window.addEventListener("resize", draw);
  open(one("button[data-open]").dataset.open);
  zoom(from, to);
}

// Scrolling by script also works where the page is the `srcdoc` of a frame, whose links would lead away.
for (const link of all("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    one(link.getAttribute("href")).scrollIntoView();
  });
}
if (one(".panel")) explore(new Axis(JSON.parse(one("#data").textContent)));
