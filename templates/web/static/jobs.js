// Sending a form, following its job, and showing what went wrong where it belongs.

import { all, filled, one, reveal, words } from "./dom.js";

const running = new WeakMap(); // each form's latest run
const unfinished = new Set();

// Nobody could cancel them later, and the next job would wait behind them.
addEventListener("pagehide", () => unfinished.forEach(job => ask(job, { method: "DELETE", keepalive: true })));

export function ask(address, options) {
  const url = new URL(address, location.origin);
  url.searchParams.set("lang", document.documentElement.lang);
  return fetch(url, options);
}

function message(kind, text) {
  return Object.assign(document.createElement("p"), { className: kind, textContent: text });
}

export function clearMessages(form) {
  for (const shown of all(".error, .messages > *", form)) shown.remove();
  for (const input of all("[aria-invalid]", form)) input.removeAttribute("aria-invalid");
}

export function showError(form, text, name) {
  const field = all("[data-field]", form).find(box => box.dataset.field === name && !box.closest("[hidden]"));
  const error = message("error", text);
  error.setAttribute("role", "alert");
  (field ?? one(".messages", form) ?? form).append(error);
  reveal(error);
  const input = field && one("input:not([type=file]), select, textarea", field);
  input?.setAttribute("aria-invalid", "true");
  input?.focus();
}

function showProgress(box, { done, total, unit }) {
  const bar = one("progress", box);
  if (total > 1 || done % 1) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
  const at = Math.min(Math.floor(done) + 1, total);
  one("span", box).textContent = total ? filled(words[unit], { at, total }) : words.working;
}

// Gives the last status of the job, with its address.
async function follow(address, body, box, signal) {
  const { job, ...refusal } = await (await ask(address, { method: "POST", body })).json();
  if (!job) return refusal;
  unfinished.add(job);
  for (let pause = 30; ; pause = Math.min(pause * 1.4, 300)) {
    await new Promise(resolve => setTimeout(resolve, pause));
    const status = await (await ask(job, { method: signal.aborted ? "DELETE" : "GET" })).json();
    if (status.state !== "running") {
      unfinished.delete(job);
      return { ...status, job };
    }
    if (!signal.aborted) showProgress(box, status);
  }
}

// Gives the outcome, or null if there is none to show. `field` takes an error that names no other.
export async function run(form, address, body, field) {
  running.get(form)?.abort();
  clearMessages(form);
  const size = [...body.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  const box = one(".progress", form), control = new AbortController();
  running.set(form, control);
  one(".cancel", box).onclick = () => control.abort();
  showProgress(box, {});
  box.hidden = false;
  reveal(box);
  const status = size > words.limit * 1e6
    ? { state: "failed", error: words.tooLarge }
    : await follow(address, body, box, control.signal).catch(() => ({ state: "failed", error: words.unreachable, field: "" }));
  if (running.get(form) !== control) return null;
  box.hidden = true;
  if (control.signal.aborted) one(".messages", form).append(message("note", words.cancelled));
  else if (status.state === "failed") showError(form, status.error, status.field ?? field);
  else return status;
  return null;
}

// The server has escaped all that came from a user; a warning is put in as text.
export function show(place, outcome) {
  place.innerHTML = outcome.html ?? "";
  place.prepend(...outcome.warnings.map(text => message("warning", text)));
  place.classList.remove("stale");
}
