// Sends the form to the server, and puts its replies on the page. All values are read, and all
// HTML is made, by the server: see app.py for the routes, and replies.py for the reply to a change.

const SOLVE_DELAY_MS = 40;
const PLOT_DELAY_MS = 200; // the server cannot stop a plot half way, so typing goes first
const PROGRESS_EVERY_MS = 300;
const SPREADSHEET = /\.(csv|tsv|xls[xmb]?|f?ods)$/i;
const COMMA_IN_NUMBER = /\d,\d/;
const POINT_OR_THOUSANDS = /(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d.,])/;
const BOXES = "input:not([type=hidden]), select, textarea";

const one = (selector, root = document) => root.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

// Not the <form> around it, whose methods would be replaced by boxes that have their names.
const form = one("#case");
const result = one("#result");
const schedule = one("#schedule");

// What the buttons have asked for. Both end with the next change to an input.
const asked = { find: "", uncertainty: "" };
let hiddenBeforeFind = [];
let justPasted = [];
let hasUnsavedChanges = false;

// ---- Requests

let waitingRequests = 0;

/** Post a form or a file. Throw an Error with a sentence for the user if that is refused. */
async function post(route, body, settings, signal) {
  const units = one("#units :checked").value;
  const query = new URLSearchParams({ program: document.body.dataset.program, units, ...settings });
  waitingRequests += 1;
  let response;
  try {
    response = await fetch(`${route}?${query}`, { method: "POST", body, signal });
  } catch (error) {
    signal?.throwIfAborted();
    throw new Error("The program does not answer. It may have been stopped.", { cause: error });
  } finally {
    waitingRequests -= 1;
    if (waitingRequests === 0) one("#progress").hidden = true;
  }
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** Give a function that starts a request, and gives up the one that it started before. */
function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

async function showProgress() {
  const panel = one("#progress");
  let wasWaiting = false;
  for (;;) {
    await pause(PROGRESS_EVERY_MS);
    const isLong = wasWaiting && waitingRequests > 0;
    wasWaiting = waitingRequests > 0;
    const response = isLong ? await fetch("/progress").catch(() => null) : null;
    const [label, share] = response?.status === 200 ? await response.json() : ["Working", null];
    panel.hidden = !isLong || waitingRequests === 0;
    if (share === null) {
      one("progress", panel).removeAttribute("value");
      one("span", panel).textContent = label;
    } else {
      one("progress", panel).value = share;
      one("span", panel).textContent = `${label}: ${Math.floor(100 * share)}%`;
    }
  }
}

function tell(text) {
  one("#message p").textContent = text;
  one("#message").hidden = !text;
}

// ---- The case and its result

const formBody = () => new URLSearchParams(new FormData(form.parentElement));
const startAnswer = latestOnly();

function markStale(isStale) {
  result.classList.toggle("stale", isStale);
  result.setAttribute("aria-busy", isStale);
  form.classList.toggle("stale", isStale);
  one("#brief").classList.toggle("stale", isStale);
  if (isStale) one("#plots").classList.add("stale");
}

/** Mark the result as stale at once, and replace it unless the form changes again first. */
async function refresh() {
  const signal = startAnswer();
  markStale(true);
  tell("");
  for (const button of all("[data-find]", form)) {
    button.setAttribute("aria-pressed", button.dataset.find === asked.find);
  }
  one("#uncertainty")?.setAttribute("aria-pressed", Boolean(asked.uncertainty));
  await pause(SOLVE_DELAY_MS);
  try {
    const reply = await (await post("/answer", formBody(), asked, signal)).json();
    signal.throwIfAborted();
    showReply(reply);
    await showPlots(reply.plots, signal);
  } catch (error) {
    if (!signal.aborted) tell(error.message);
  }
}

/** A box that is shown only for Find keeps that going, or it would vanish as it is typed in. */
function inputChanged(box = null) {
  if (!hiddenBeforeFind.some((element) => element.contains(box))) asked.find = "";
  asked.uncertainty = "";
  hasUnsavedChanges = true;
  refresh();
}

/** The element of an input, or of a field in one entry of its list. */
function place(subject, entry = 0) {
  return all(`[data-subject="${CSS.escape(subject)}"]`, form)[entry];
}

function showReply(reply) {
  if (reply.found !== null) {
    const box = one(BOXES, place(asked.find));
    hasUnsavedChanges ||= box.value !== reply.found;
    box.value = reply.found;
  }
  // Each element is set once, since one that is hidden for a moment loses the keyboard's focus.
  const hidden = new Set(reply.hidden.map((where) => place(...where)));
  for (const element of all("[data-subject]", form)) element.hidden = hidden.has(element);
  if (justPasted.some((box) => box.value.trim() && box.closest("[hidden]"))) {
    tell("Some of the pasted cells do not apply to their entries. They are hidden, and not used.");
  }
  justPasted = [];
  for (const element of all(".conversion", form)) element.textContent = "";
  for (const [where, text] of reply.conversions) {
    one(".conversion", place(...where)).textContent = text;
  }
  showFaults(reply.faults);

  one("#summary").innerHTML = reply.summary;
  one("#details").innerHTML = reply.details;
  const briefs = all("[data-brief]", result).map((element) => element.dataset.brief);
  one("#brief span").textContent = briefs.join(", ") || "Result";
  one("#brief").className = one("[data-tone]", result)?.dataset.tone ?? "";
  markStale(false);
}

function showFaults(faults) {
  for (const slot of all(".fault", form)) slot.textContent = "";
  for (const box of all("[aria-invalid]", form)) box.removeAttribute("aria-invalid");
  for (const [text, places] of faults) {
    const elements = places.map((where) => place(...where)).filter((at) => at && !at.hidden);
    for (const element of elements.filter((at) => !at.matches(".group"))) {
      for (const box of all(BOXES, element)) box.setAttribute("aria-invalid", true);
    }
    // Of the inputs of a derived value, the one that is being typed gets the sentence.
    const nearest = elements.find((at) => at.contains(document.activeElement)) ?? elements[0];
    if (nearest) one(":scope > .fault", nearest.closest(".input")).append(`${text}\n`);
  }
}

async function showPlots(routes, signal) {
  const images = [];
  if (routes.length > 0) await pause(PLOT_DELAY_MS);
  for (const route of routes) {
    const svg = await (await post(route, formBody(), asked, signal)).blob();
    const image = new Image();
    image.alt = route === "/plot.svg" ? "Plot of this case" : "Plot of the uncertainty";
    image.src = URL.createObjectURL(svg);
    await image.decode(); // so that the old plot stays until the new one can be drawn
    images.push(image);
  }
  const isCurrent = !signal.aborted;
  for (const image of isCurrent ? all("#plots img") : images) URL.revokeObjectURL(image.src);
  if (isCurrent) {
    one("#plots").replaceChildren(...images);
    one("#plots").classList.remove("stale");
  }
}

// ---- Editing

function addEntry(list) {
  const row = one("template", list).content.firstElementChild.cloneNode(true);
  one("tbody", list).append(row);
  return row;
}

/** Spread pasted cells over a table or a pair. In one box, `7` and `500` would be read as 7500. */
function pasteCells(event) {
  const box = document.activeElement;
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!box.matches("#case :is(input, select)") || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();

  const cells = text.split(/\r\n?|\n/).map((line) => line.split("\t"));
  const list = box.closest(".list");
  let row = box.closest("tr, .boxes");
  const first = all(BOXES, row).indexOf(box);
  const room = all(BOXES, row).slice(first);
  const fits = (cell, column) => {
    const target = room[column];
    if (target?.matches("select")) return [...target.options].some((item) => item.value === cell);
    return target !== undefined;
  };
  if ((cells.length > 1 && !list) || !cells.every((line) => line.every(fits))) {
    tell("Nothing was pasted: those cells do not fit the boxes from here on.");
    return;
  }
  // Each box is read by itself, so beside `2,5`, a spreadsheet's `1.500` would be read as 1.5.
  const doubtful = COMMA_IN_NUMBER.test(text) && text.match(POINT_OR_THOUSANDS);
  if (doubtful) {
    tell(
      `Nothing was pasted: other numbers there have commas, so the point in ${doubtful[0]} may ` +
        "mark thousands. Copy the cells without marks for thousands.",
    );
    return;
  }
  for (const line of cells) {
    row ??= addEntry(list);
    const targets = all(BOXES, row).slice(first, first + line.length);
    targets.forEach((target, column) => (target.value = line[column]));
    justPasted.push(...targets);
    row = row.nextElementSibling;
  }
  inputChanged(box);
}

/** Enter goes to the next box, as in a spreadsheet. Tab also stops at the links between them. */
function goToNextBox(event) {
  if (event.key !== "Enter" || !event.target.matches("input, select")) return;
  event.preventDefault();
  const boxes = all(BOXES, form).filter((box) => box.offsetParent !== null);
  const next = boxes[boxes.indexOf(event.target) + (event.shiftKey ? -1 : 1)];
  next?.focus();
  if (next?.matches("input")) next.select();
}

function onFormClick({ target }) {
  const list = target.closest(".list");
  if (target.matches("[data-add]")) {
    one(BOXES, addEntry(list)).focus();
    inputChanged();
  } else if (target.matches("[data-remove]")) {
    target.closest("tr").remove();
    one("[data-add]", list).focus();
    inputChanged();
  } else if (target.matches("[data-find]")) {
    if (!asked.find) hiddenBeforeFind = all("[data-subject][hidden]", form);
    asked.find = asked.find === target.dataset.find ? "" : target.dataset.find;
    refresh();
  }
}

function onInput({ target }) {
  if (target.closest("#titles")) {
    hasUnsavedChanges = true;
    refresh(); // the case is the same, so what was found or sampled still holds
    return;
  }
  const conversion = one(".conversion", target.closest("[data-subject]"));
  if (conversion) conversion.textContent = "";
  inputChanged(target);
}

// ---- Files

// The file that is being read, or whose schedule is shown. Its bytes are kept, since the file may
// change on the disk.
let dropped = null;
const unsavedForms = [];
const startOpening = latestOnly();

const stem = (fileName) => fileName.replace(/\.[^.]*$/, "");

function scheduleSettings() {
  return { name: dropped.name, find: one("#schedule-find").value, sheet: one("#sheet").value };
}

async function openFiles(files) {
  if (files.length !== 1) return tell("Open one file at a time.");
  const [file] = files;
  const mostBytes = Number(document.body.dataset.mostBytes);
  if (file.size > mostBytes) {
    return tell(`${file.name} has more than ${mostBytes.toLocaleString("en")} bytes, the limit.`);
  }
  tell("");
  closeSchedule();
  const signal = startOpening();
  const bytes = await file.arrayBuffer().catch(() => null);
  if (signal.aborted) return;
  if (!bytes) return tell(`${file.name} was not opened. It is a folder, or cannot be read.`);
  dropped = { name: file.name, bytes };
  one("#schedule-find").value = one("#sheet").value = "";
  // Shown at once, so that a long one can be given up, and one with a fault can get its sheet
  // named or an input found.
  if (SPREADSHEET.test(file.name)) showSchedule("");
  readDropped();
}

/** Have the file read with the present settings, and show its case or its schedule. */
async function readDropped() {
  if (!dropped) return;
  const signal = startOpening();
  schedule.classList.add("stale");
  try {
    const reply = await (await post("/open", dropped.bytes, scheduleSettings(), signal)).json();
    signal.throwIfAborted();
    if (reply.form) showForm(reply.form);
    else showSchedule(reply.schedule);
  } catch (error) {
    if (signal.aborted) return;
    if (schedule.hidden) {
      tell(`${dropped.name} was not opened.\n${error.message}`);
      closeSchedule();
    } else {
      showSchedule(asFault(error));
    }
  }
}

/** The HTML of an error, with its message as text. */
function asFault(error) {
  const paragraph = document.createElement("p");
  paragraph.className = "fault";
  paragraph.textContent = error.message;
  return paragraph.outerHTML;
}

function showForm(html) {
  closeSchedule();
  if (hasUnsavedChanges) unsavedForms.push([...form.childNodes]);
  form.innerHTML = html;
  one("h2", form).focus();
  inputChanged();
  hasUnsavedChanges = false;
  one("#go-back").hidden = unsavedForms.length === 0;
}

/** Bring back the last unsaved form that a file replaced. The present one is not lost either. */
function goBack() {
  if (hasUnsavedChanges) unsavedForms.unshift([...form.childNodes]);
  form.replaceChildren(...unsavedForms.pop());
  one("h2", form).focus();
  inputChanged();
  one("#go-back").hidden = unsavedForms.length === 0;
}

function showSchedule(html) {
  one("#schedule-results").innerHTML = html;
  schedule.classList.remove("stale");
  if (!schedule.hidden) return;
  schedule.hidden = false;
  one("h2", schedule).textContent = dropped.name;
  one("h2", schedule).focus();
}

function closeSchedule() {
  startOpening();
  dropped = null;
  schedule.hidden = true;
}

async function download(button) {
  const { download: route, ending } = button.dataset;
  const body = formBody();
  tell("");
  try {
    let response, name;
    if (schedule.contains(button)) {
      const titles = all("#titles textarea").map((box) => [box.name, box.value]);
      const settings = { ...scheduleSettings(), ...Object.fromEntries(titles) };
      name = stem(dropped.name);
      response = await post(route, dropped.bytes, settings);
    } else {
      name = stem(one("h2", form).dataset.file) || document.body.dataset.name;
      response = await post(route, body, asked);
    }
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = name + ending;
    link.click();
    if (route === "/case.toml" && String(body) === String(formBody())) hasUnsavedChanges = false;
    tell(decodeURIComponent(response.headers.get("X-Warning") ?? ""));
  } catch (error) {
    tell(`No file was made.\n${error.message}`);
  }
}

// ---- Wiring

form.addEventListener("input", onInput);
form.addEventListener("click", onFormClick);
form.addEventListener("keydown", goToNextBox);
document.addEventListener("paste", pasteCells); // a menu that has the focus gets no such event
document.addEventListener("submit", (event) => event.preventDefault());

result.addEventListener("click", ({ target }) => {
  const element = target.dataset.goTo && place(target.dataset.goTo, Number(target.dataset.entry));
  if (element) one(`${BOXES}, button`, element).focus();
});
one("#uncertainty")?.addEventListener("click", () => {
  asked.uncertainty = asked.uncertainty ? "" : "yes";
  refresh();
});
one("#units").addEventListener("change", () => {
  refresh();
  readDropped();
});
one("#message button").addEventListener("click", () => tell(""));
for (const button of all("[data-download]")) {
  button.addEventListener("click", () => download(button));
}

one("#go-back").addEventListener("click", goBack);
one("#open").addEventListener("click", () => one("#file").click());
one("#file").addEventListener("change", ({ target }) => {
  const files = [...target.files];
  target.value = ""; // so that the same file can be opened again
  if (files.length > 0) openFiles(files);
});
one("#schedule-find").addEventListener("change", readDropped);
one("#sheet").addEventListener("change", readDropped);
one("#close-schedule").addEventListener("click", () => {
  closeSchedule();
  one("#open").focus();
});

const hasFiles = (event) => event.dataTransfer.types.includes("Files");
document.addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!hasFiles(event)) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files]);
});
window.addEventListener("beforeunload", (event) => {
  if (hasUnsavedChanges || unsavedForms.length > 0) event.preventDefault();
});

refresh();
showProgress();
