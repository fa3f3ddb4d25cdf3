// Making elements, and talking to the server. Text never becomes markup.

export const $ = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key, value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const note = (text) => html("p", { class: text.startsWith("Warning") ? "warning" : "note" }, text);
export const button = (text, click, attributes = {}) => html("button", { click, ...attributes }, text);

export function table({ title, header, rows, text_columns: left, notes }) {
  const line = (cells, tag) => html("tr", {}, cells.map((cell, at) => html(tag, { class: at >= left && "number" }, cell)));
  const grid = html("table", {}, line(header, "th"), rows.map((row) => line(row, "td")));
  return html("div", {}, title && html("h4", {}, title), rows.length > 0 && html("div", { class: "scroll" }, grid), notes.map(note));
}

export function say(text) {
  $("message").textContent = text;
  $("message").hidden = !text;
}

// The answer, which has `error` if the request was refused.
export async function ask(route, body) {
  const headers = { "X-Wendewerk": "1", "Content-Type": body instanceof File ? "application/octet-stream" : "application/json" };
  const options = body ? { method: "POST", headers, body: body instanceof File ? body : JSON.stringify(body) } : {};
  try {
    return await (await fetch(`/_/${route}`, options)).json();
  } catch {
    return { error: "The app does not answer. Is it still running in its terminal?" };
  }
}

// Sends again with `replace` if the file is there and the user agrees.
export async function replacing(send) {
  const answer = await send(false);
  if (!answer.exists) return answer;
  return confirm(`${answer.error} Replace it?`) ? send(true) : answer;
}

export function upload(file, scenario, limit) {
  if (file.size > limit) return { error: `${file.name} is larger than the limit of ${limit / 1e6} MB.` };
  return replacing((replace) => ask(`upload?${new URLSearchParams({ name: file.name, scenario, replace })}`, file));
}

// A function that runs `work` one at a time. Calls that come meanwhile make it run once more, at the end.
export function latest(work) {
  let running = null;
  let again = false;
  async function loop() {
    try {
      while (again) {
        again = false;
        await work(() => again);
      }
    } finally {
      running = null;
    }
  }
  return () => {
    again = true;
    return (running ??= loop());
  };
}
