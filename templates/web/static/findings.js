// Accepting and rejecting corrections, with the mouse or the keyboard.

import { all, filled, on, one, reveal } from "./dom.js";

const review = one("#review");
const cellsOf = finding => all(`[data-ranks~="${finding.id.split("-")[1]}"]`, finding.closest(".card"));

export const accepted = () => all('li[data-accepted="true"]', review).map(finding => finding.id.slice(1));

function mark(finding, value) {
  const rewritten = cellsOf(finding).filter(cell => cell.dataset.finding === finding.id);
  for (const element of [finding, ...rewritten]) element.dataset.accepted = value;
  for (const button of all("[data-accept]", finding)) button.ariaPressed = button.dataset.accept === value;
}

function count() {
  const output = one("#accepted"), total = all("li[data-accepted]", review).length;
  if (output && total) output.value = filled(output.dataset.words, { shown: accepted().length, total });
}

// `decisions` has "true" or "false" for each finding that the user has decided on.
export function showDecisions(decisions) {
  for (const finding of all("li[data-accepted]", review)) mark(finding, decisions[finding.id] ?? finding.dataset.accepted);
  count();
}

function step(from, by) {
  const findings = all(".findings li", review);
  const next = findings[from ? findings.indexOf(from) + by : 0];
  if (!next) return;
  reveal(next);
  next.focus();
}

export function startFindings(remember) {
  function decide(finding, value) {
    if (!finding.dataset.accepted) return;
    mark(finding, value);
    count();
    remember(finding.id, value);
  }

  on(review, "click", "[data-accept]", button => decide(button.closest("li"), button.dataset.accept));
  on(review, "click", "[data-finding]", cell => document.getElementById(cell.dataset.finding).focus());
  on(review, "focusin", ".findings li", finding => {
    for (const cell of all(".current", review)) cell.classList.remove("current");
    const cells = cellsOf(finding), sheet = cells[0]?.closest(".sheet");
    for (const cell of cells) cell.classList.add("current");
    sheet?.scrollTo(cells[0].offsetLeft - sheet.clientWidth / 2, cells[0].offsetTop - sheet.clientHeight / 2);
    const pages = sheet?.closest(".pages");
    pages?.scrollTo(0, sheet.offsetTop + cells[0].offsetTop - pages.clientHeight / 2);
  });
  review.addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("form, .sheet")) return;
    const finding = event.target.closest(".findings li"), key = event.key.toLowerCase();
    if (finding && (key === "a" || key === "r")) decide(finding, String(key === "a"));
    else if (!["arrowdown", "arrowup"].includes(key) || !one(".findings", review)) return;
    event.preventDefault();
    step(finding, key === "arrowup" ? -1 : 1);
  });
}
