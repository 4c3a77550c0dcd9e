// The three tasks, and what they share.

import { startCalculate } from "./calculate.js";
import { startCheck } from "./check.js";
import { all, on, one } from "./dom.js";
import { ask } from "./jobs.js";
import { startPublish } from "./publish.js";

const starts = { check: startCheck, publish: startPublish, calculate: startCalculate };
const started = new Set();

function showTask() {
  const task = Object.keys(starts).find(name => location.hash === `#${name}`) ?? "check";
  for (const section of all("[data-task]")) section.hidden = section.dataset.task !== task;
  for (const link of all("#tasks a")) link.ariaCurrent = link.hash === `#${task}` ? "page" : null;
  one("#language").hash = task;
  ask(`/warm/${task}`, { method: "POST" }).catch(() => {}); // the first real request will say so
  if (!started.has(task)) starts[task]();
  started.add(task);
}

on(document, "click", "[data-copy]", async button => {
  const label = button.textContent;
  await navigator.clipboard.writeText(button.previousElementSibling.textContent);
  Object.assign(button, { textContent: button.dataset.copy, disabled: true });
  setTimeout(() => Object.assign(button, { textContent: label, disabled: false }), 1500);
});

addEventListener("hashchange", showTask);
showTask();
