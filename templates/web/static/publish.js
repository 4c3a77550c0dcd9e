// Publish: make the booklet, and leaf through it.

import { all, on, one, reveal } from "./dom.js";
import { followFluid } from "./fluids.js";
import { run, show } from "./jobs.js";

const form = one("#publish-form"), booklet = one("#booklet");

function followChoices() {
  const us = form.elements.units.value === "us";
  for (const unit of all("[data-degrees]", form)) unit.textContent = us ? "°F" : "°C";
  for (const unit of all("[data-bore]", form)) unit.textContent = us ? "in" : "mm";
  for (const unit of all("[data-speed]", form)) unit.textContent = us ? "ft/s" : "m/s";
  for (const upload of all(".upload", form)) one("button", upload).hidden = !one("input", upload).value;
  followFluid(form);
}

function turn(by) {
  const input = one(".preview input");
  input.value = Math.min(Math.max(Math.round(input.value) + by, 1), input.max);
  one(".preview img").src = one(".preview").dataset.pages + input.value;
}

export function startPublish() {
  followChoices();
  form.addEventListener("input", () => {
    followChoices();
    booklet.classList.add("stale");
  });
  form.addEventListener("submit", async event => {
    event.preventDefault();
    const outcome = await run(form, "/publish", new FormData(form));
    if (!outcome) return;
    show(booklet, outcome);
    reveal(booklet, "start");
  });
  on(form, "click", ".upload button", button => {
    one("input", button.parentElement).value = "";
    form.dispatchEvent(new Event("input"));
  });
  on(booklet, "click", "[data-turn]", button => turn(Number(button.dataset.turn)));
  on(booklet, "change", ".preview input", () => turn(0));
}
