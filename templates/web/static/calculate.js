// Calculate: fetch a table's worksheet, and send what is filled in.

import { all, on, one, reveal, words } from "./dom.js";
import { followFluid } from "./fluids.js";
import { ask, clearMessages, run, show, showError } from "./jobs.js";

const form = one("#calculate-form"), worksheet = one("#worksheet");
const chosen = () => `${new URLSearchParams({ table: form.elements.table.value, units: form.elements.units.value })}`;

async function loadWorksheet() {
  const wanted = chosen();
  clearMessages(form);
  worksheet.inert = true;
  const html = await ask(`/worksheet?${wanted}`).then(answer => answer.ok && answer.text(), () => false);
  if (wanted !== chosen()) return;
  worksheet.innerHTML = html || "";
  worksheet.inert = false;
  if (!html) showError(form, words.unreachable, "table");
  followFluid(form);
}

export function startCalculate() {
  loadWorksheet();
  on(form, "change", ".chooser select", loadWorksheet);
  worksheet.addEventListener("input", () => {
    followFluid(form);
    one("#answer").classList.add("stale");
  });
  on(form, "click", "#clear", () => {
    for (const input of all(".variable input", form)) input.value = "";
    one("#answer").replaceChildren();
    clearMessages(form);
  });
  form.addEventListener("submit", async event => {
    event.preventDefault();
    const answer = one("#answer"), outcome = await run(form, "/calculate", new FormData(form));
    if (!outcome) return answer.replaceChildren();
    show(answer, outcome);
    reveal(answer);
  });
}
