// Keeps the labels of a turned polyhedron apart. It is a quicker and rougher kin of label.go.

import { findAll, numbers } from "./dom.js";

/**
 * @typedef {{x: number, y: number}} Pixel
 * @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box
 */

const labelGaps = [2, 7, 16, 30, 50, 80];
const labelDirections = 16;
/** A label further than this from its subject gets a line to it. */
const leaderGap = 9;
/** How many pixels of distance it is worth to keep off a line. */
const lineCost = 25;

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
}

/**
 * Tells whether a line passes through a box, by looking for a gap along the box's sides and across the line.
 * @param {Pixel[]} line
 * @param {Box} box
 */
function crosses(line, box) {
  const [from, to] = [line[0], line[line.length - 1]];
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const bounds = { x: from.x + dx / 2, y: from.y + dy / 2, halfWidth: Math.abs(dx / 2), halfHeight: Math.abs(dy / 2) };
  const reach = box.halfWidth * Math.abs(dy) + box.halfHeight * Math.abs(dx);
  return overlap(box, bounds) && Math.abs((box.x - from.x) * dy - (box.y - from.y) * dx) < reach;
}

/**
 * Yields places for a label, the nearest first, and of those first the ones that face outwards.
 * @param {SVGElement} label
 * @param {Pixel} subject
 * @param {number} outwards an angle
 * @returns {Generator<Box & {gap: number}>}
 */
function* placesFor(label, subject, outwards) {
  const [halfWidth, halfHeight] = numbers(label.dataset.label).map((size) => size / 2);
  const radius = Number(label.dataset.radius ?? 0);
  if (radius === 0) yield { ...subject, halfWidth, halfHeight, gap: 0 };
  for (const gap of labelGaps) {
    for (let k = 0; k < labelDirections; k++) {
      const angle = outwards + (Math.ceil(k / 2) * (k % 2 ? 2 : -2) * Math.PI) / labelDirections;
      const reach = Math.max(Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle)));
      const x = subject.x + (Math.cos(angle) / reach) * (halfWidth + radius + gap);
      const y = subject.y + (Math.sin(angle) / reach) * (halfHeight + radius + gap);
      yield { x, y, halfWidth, halfHeight, gap };
    }
  }
}

/**
 * Moves a label to its place, with a line to its subject if that is far.
 * @param {SVGElement} label
 * @param {Pixel} subject
 * @param {Box & {gap: number}} place
 */
function settle(label, subject, place) {
  label.setAttribute("transform", `translate(${place.x} ${place.y})`);
  label.dataset.off = String(place.x - subject.x);
  label.querySelector("[data-leader]")?.remove();
  if (place.gap <= leaderGap) return;
  const x = subject.x - place.x;
  const y = subject.y - place.y;
  const end = [Math.max(-place.halfWidth, Math.min(x, place.halfWidth)), Math.max(-place.halfHeight, Math.min(y, place.halfHeight))];
  const leader = document.createElementNS("http://www.w3.org/2000/svg", "polyline");
  const attributes = { "data-leader": "", class: "muted", stroke: "currentColor", points: [x, y, ...end].join(" ") };
  for (const [name, value] of Object.entries(attributes)) leader.setAttribute(name, value);
  label.prepend(leader);
}

/**
 * Where the number of a tableau is not shown yet, moves the coordinates beside it towards their vertex.
 * @param {SVGSVGElement} svg
 * @param {number} step
 */
export function closeGaps(svg, step) {
  for (const text of findAll(svg, "[data-gap]", SVGElement)) {
    const label = text.closest("[data-label]");
    if (!(label instanceof SVGElement)) continue;
    const [gap, known] = numbers(text.dataset.gap);
    const share = Math.max(0, Math.min(0.5 + Number(label.dataset.off) / numbers(label.dataset.label)[0], 1));
    text.style.translate = step < known ? `${-gap * share}px` : "";
  }
}

/**
 * Gives each label, in order, the best place that is free. One that finds none is hidden.
 * @param {{element: SVGElement, at: Pixel}[]} labels
 * @param {Box[]} marks
 * @param {Pixel[][]} lines
 * @param {number[]} frame its left, top, right and bottom
 */
export function placeLabels(labels, marks, lines, [left, top, right, bottom]) {
  const taken = [...marks];
  /** @param {Box} b */
  const isFree = (b) =>
    b.x - b.halfWidth >= left && b.x + b.halfWidth <= right && b.y - b.halfHeight >= top && b.y + b.halfHeight <= bottom &&
    !taken.some((other) => overlap(b, other));
  for (const { element, at } of labels) {
    let place;
    let least = Infinity;
    for (const candidate of placesFor(element, at, Math.atan2(at.y - (top + bottom) / 2, at.x - (left + right) / 2))) {
      if (candidate.gap >= least) break;
      if (!isFree(candidate)) continue;
      const cost = candidate.gap + lineCost * lines.filter((line) => crosses(line, candidate)).length;
      if (cost < least) [place, least] = [candidate, cost];
    }
    element.classList.toggle("crowded", !place);
    if (place) {
      taken.push(place);
      settle(element, at, place);
    }
  }
}
