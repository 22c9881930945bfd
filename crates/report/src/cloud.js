"use strict";
// Draws the points of #cloud in three chosen coordinates, and turns them by pointer or arrow keys.
const canvas = document.getElementById("cloud");
const points = JSON.parse(canvas.dataset.points);
const choices = [...document.querySelectorAll(".axes select")];
const context = canvas.getContext("2d");
// The rows are the screen's right, its up, and the direction towards the viewer.
let view = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
let shown = [];

function choose() {
  shown = points.map((point) => choices.map((choice) => point[choice.value] ?? 0));
  const mean = [0, 1, 2].map((k) => shown.reduce((sum, p) => sum + p[k], 0) / shown.length);
  shown = shown.map((p) => p.map((x, k) => x - mean[k]));
  const reach = shown.reduce((most, p) => Math.max(most, Math.hypot(...p)), 0) || 1;
  shown = shown.map((p) => p.map((x) => x / reach));
  draw();
}

function turn(row, angle) {
  const [a, b, cos, sin] = [view[row], view[2], Math.cos(angle), Math.sin(angle)];
  view[row] = a.map((x, k) => cos * x + sin * b[k]);
  view[2] = a.map((x, k) => cos * b[k] - sin * x);
}

function draw() {
  const size = canvas.clientWidth;
  canvas.width = canvas.height = size * devicePixelRatio;
  context.scale(devicePixelRatio, devicePixelRatio);
  const seen = (p) => view.map((row) => row[0] * p[0] + row[1] * p[1] + row[2] * p[2]);
  const dot = Math.max(1.5, Math.min(5, (0.35 * size) / Math.sqrt(shown.length)));
  for (const [x, y, z] of shown.map(seen).sort((p, q) => p[2] - q[2])) {
    context.fillStyle = `hsl(${212 - 10 * z} 75% ${56 - 30 * z}%)`;
    context.fillRect(size * (0.5 + 0.47 * x) - dot / 2, size * (0.5 - 0.47 * y) - dot / 2, dot, dot);
  }
  context.font = "13px system-ui, sans-serif";
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.strokeStyle = context.fillStyle = "#566274";
  choices.forEach((choice, k) => {
    if (choice.value === "") return;
    const at = (length) => [52 + length * view[0][k], size - 52 - length * view[1][k]];
    context.beginPath();
    context.moveTo(...at(0));
    context.lineTo(...at(30));
    context.stroke();
    context.fillText(choice.selectedOptions[0].text, ...at(42), 60);
  });
}

function drag(right, up) {
  turn(0, right);
  turn(1, up);
  draw();
}

let last = null;
canvas.addEventListener("pointerdown", (event) => {
  last = event;
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("pointermove", (event) => {
  if (!last) return;
  drag((event.clientX - last.clientX) / 150, (last.clientY - event.clientY) / 150);
  last = event;
});
canvas.addEventListener("lostpointercapture", () => (last = null));
canvas.addEventListener("keydown", (event) => {
  const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  if (!arrows[event.key]) return;
  event.preventDefault();
  drag(...arrows[event.key].map((step) => step / 10));
});
choices.forEach((choice) => choice.addEventListener("change", choose));
addEventListener("resize", draw);
if (choices[2].value !== "") {
  turn(0, 0.4);
  turn(1, 0.9);
}
choose();
