// Check: send a file, revise its tables, and download what comes of it.

import { all, on, one, reveal, words } from "./dom.js";
import { accepted, showDecisions, startFindings } from "./findings.js";
import { ask, clearMessages, run, show, showError } from "./jobs.js";

const form = one("#check-form"), review = one("#review"), scans = form.elements.against;

// Kept for this tab, so that neither a reload nor the other language loses the work.
let state = JSON.parse(sessionStorage.getItem("check")) ?? { job: null, decisions: {} };
let lastFile = null;
const save = () => sessionStorage.setItem("check", JSON.stringify(state));

function display(outcome) {
  state.job = outcome.job;
  save();
  show(review, outcome);
  showDecisions(state.decisions);
}

async function check(file) {
  lastFile = file;
  const body = new FormData();
  body.append("file", file);
  for (const scan of scans.files) body.append("against", scan);
  review.inert = true;
  const outcome = await run(form, "/check", body, "file");
  review.inert = !one(".progress", form).hidden;
  if (!outcome) return;
  state = { decisions: {} };
  display(outcome);
  one("h2", review).focus({ preventScroll: true });
  reveal(review, "start");
}

function checkPasted(text) {
  const box = one("#pasted");
  box.value = text;
  check(new File([text], box.dataset.file));
}

async function recheck(formula, body) {
  const number = body.get("number"), job = state.job;
  const outcome = await run(formula, `${job}/recheck`, body, "formula");
  if (!outcome || job !== state.job) return;
  for (const id of Object.keys(state.decisions)) if (id.startsWith(`f${number}-`)) delete state.decisions[id];
  const open = all(".card[open]", review).map(card => card.id);
  display(outcome);
  for (const id of open) document.getElementById(id).open = true;
  reveal(one(`#table-${number}`), "start");
  one(`#table-${number} summary`).focus({ preventScroll: true });
}

// "x=B" says that the labels which the formula calls x stand in column B.
function takeLabels(button) {
  const formula = one(".formula", button.closest(".card")), { rows, columns } = formula.elements;
  rows.value ||= "x";
  columns.value ||= "y";
  const input = formula.elements[button.dataset.labels];
  input.value = `${input.value.split("=")[0]}=${button.value}`;
  reveal(input);
  if (formula.elements.formula.value.trim()) formula.requestSubmit();
  else Object.assign(formula.elements.formula, { placeholder: "2.5 * x * sqrt(y)" }).focus();
}

async function download(downloads, what) {
  const body = new FormData();
  body.append("accepted", accepted().join(" "));
  const outcome = await run(downloads, `${state.job}/${what}`, body);
  if (!outcome) return;
  show(one(".messages", downloads), outcome);
  Object.assign(document.createElement("a"), { href: outcome.download, download: "" }).click();
}

function scansChanged() {
  one("#no-scan").hidden = !scans.files.length;
  if (lastFile) check(lastFile);
}

function acceptDrops() {
  const isShown = () => !form.closest("[hidden]");
  const zoneOf = event => event.target.closest?.(".drop") ?? one("#drop");
  const light = zone => all(".drop").forEach(each => each.classList.toggle("over", each === zone));
  const carriesFiles = event => isShown() && event.dataTransfer.types.includes("Files");
  addEventListener("dragover", event => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    light(zoneOf(event));
  });
  addEventListener("dragleave", () => light(null));
  addEventListener("drop", event => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    light(null);
    if (zoneOf(event).id === "drop") return check(event.dataTransfer.files[0]);
    scans.files = event.dataTransfer.files;
    scansChanged();
  });
  // A spreadsheet puts a picture of its cells beside their text, so text comes first.
  addEventListener("paste", event => {
    if (!isShown() || event.target.closest(".formula")) return;
    const text = event.clipboardData.getData("text/plain"), [file] = event.clipboardData.files;
    if (text.trim().includes("\n")) checkPasted(text);
    else if (file) check(file);
    else return;
    event.preventDefault();
  });
}

async function checkSample({ currentTarget: { dataset } }) {
  clearMessages(form);
  const answer = await ask(`/static/${dataset.file}`).catch(() => null);
  if (answer) check(new File([await answer.blob()], dataset.file));
  else showError(form, words.unreachable);
}

async function resume() {
  if (!state.job || !(await ask(state.job)).ok) return;
  const outcome = await run(form, `${state.job}/again`, new FormData());
  if (outcome) display(outcome);
}

export function startCheck() {
  acceptDrops();
  startFindings((id, value) => {
    state.decisions[id] = value;
    save();
  });
  form.elements.file.addEventListener("change", ({ target }) => {
    if (target.files.length) check(target.files[0]);
    target.value = ""; // or choosing the same file again, once mended, would do nothing
  });
  form.addEventListener("submit", event => {
    event.preventDefault();
    checkPasted(one("#pasted").value);
  });
  scans.addEventListener("change", scansChanged);
  one("#no-scan").addEventListener("click", () => {
    scans.value = "";
    scansChanged();
  });
  one("#sample").addEventListener("click", checkSample);
  on(review, "click", "[data-show]", button => reveal(document.getElementById(button.dataset.show), "start"));
  on(review, "click", "[data-labels]", takeLabels);
  on(review, "keydown", ".formula textarea", (box, event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    box.form.requestSubmit();
  });
  on(review, "submit", "form", (sent, event) => {
    event.preventDefault();
    const action = event.submitter?.value;
    if (sent.id === "downloads") return download(sent, action);
    const body = new FormData(action === "reset" ? undefined : sent);
    body.set("number", sent.elements.number.value);
    recheck(sent, body);
  });
  resume();
}
