// The list of jobs, a page at a time. Rows are updated in place, so polling never moves the focus.

import * as api from "./api.js";
import { setText, showState, when } from "./job.js";

const PAGE = 8;

const byId = (id) => document.getElementById(id);
const list = byId("job-list");
/** The last id of each newer page. */
let cursors = [];
let shown = [];
let chosen = null;

function draw(hasOlder) {
  const focused = document.activeElement;
  const rows = new Map([...list.children].map((row) => [row.dataset.id, row]));
  for (const [id, row] of rows) if (!shown.some((job) => job.id === id)) row.remove();
  shown.forEach((job, index) => {
    const row = rows.get(job.id) ?? byId("job-row").content.firstElementChild.cloneNode(true);
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
    row.dataset.id = job.id;
    row.firstElementChild.href = `#${job.id}`;
    const [command, time, state, title] = row.firstElementChild.children;
    setText(command, job.command);
    time.dateTime = job.submitted;
    setText(time, when(job));
    showState(state, job);
    setText(title, job.title);
  });
  choose(chosen);
  byId("no-jobs").hidden = shown.length > 0;
  byId("newer").hidden = cursors.length === 0;
  byId("older").hidden = !hasOlder;
  if (!focused.isConnected || focused.hidden) byId("jobs-heading").focus({ preventScroll: true });
}

/** Marks the row of the job that is in view. */
export function choose(id) {
  chosen = id;
  for (const row of list.children) {
    row.firstElementChild.setAttribute("aria-current", row.dataset.id === id);
  }
}

export function goToNewest() {
  cursors = [];
}

/** Promises whether a listed job may still change. */
export async function refresh() {
  const asked = cursors;
  // One more than is shown tells whether there is an older page.
  const jobs = await api.jobs(PAGE + 1, asked.at(-1)).catch((error) => {
    // The job that marks this page was deleted, so fall back to the newer page.
    if (error.status === 404 && asked.length > 0) return [];
    throw error;
  });
  if (asked !== cursors) return true;
  if (jobs.length === 0 && cursors.length > 0) {
    cursors = cursors.slice(0, -1);
    return refresh();
  }
  shown = jobs.slice(0, PAGE);
  draw(jobs.length > PAGE);
  return shown.some(api.isActive);
}

/** `onTurned` is called when another page is wanted. */
export function start(onTurned) {
  byId("older").addEventListener("click", () => {
    const last = shown.at(-1).id;
    if (cursors.at(-1) !== last) cursors = [...cursors, last];
    onTurned();
  });
  byId("newer").addEventListener("click", () => {
    cursors = cursors.slice(0, -1);
    onTurned();
  });
}
