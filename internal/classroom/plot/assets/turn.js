// Turns a polyhedron. Each of its shapes tells in data-space where it is in the unit cube, and the
// projection is that of the camera in solid.go.

import { findAll, numbers } from "./dom.js";
import { placeLabels } from "./labels.js";

/** @typedef {{yaw: number, pitch: number}} Camera */

/**
 * @param {string | undefined} text
 * @returns {number[][]}
 */
function spots(text) {
  const all = numbers(text);
  return Array.from({ length: all.length / 3 }, (_, k) => all.slice(3 * k, 3 * k + 3));
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/**
 * Returns the projection under which the polyhedron and its axes just fill their space.
 * @param {SVGSVGElement} svg
 * @param {Camera} camera
 * @returns {(spot: number[]) => {x: number, y: number}}
 */
function projection(svg, { yaw, pitch }) {
  const right = [-Math.sin(yaw), Math.cos(yaw), 0];
  const down = [Math.sin(pitch) * Math.cos(yaw), Math.sin(pitch) * Math.sin(yaw), -Math.cos(pitch)];
  const hull = spots(svg.dataset.hull);
  const [x, y] = [right, down].map((axis) => {
    const along = hull.map((spot) => dot(spot, axis));
    const [least, most] = [Math.min(...along), Math.max(...along)];
    return { middle: (least + most) / 2, size: most - least };
  });
  const [left, top, far, bottom] = numbers(svg.dataset.fit);
  const scale = Math.min((far - left) / x.size, (bottom - top) / y.size);
  return (spot) => ({
    x: (left + far) / 2 + (dot(spot, right) - x.middle) * scale,
    y: (top + bottom) / 2 + (dot(spot, down) - y.middle) * scale,
  });
}

/**
 * Redraws the polyhedron as the camera sees it.
 * @param {SVGSVGElement} svg
 * @param {Camera} camera
 */
export function turnTo(svg, camera) {
  const { yaw, pitch } = camera;
  const eye = [Math.cos(yaw) * Math.cos(pitch), Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch)];
  const project = projection(svg, camera);
  const labels = [];
  const marks = [];
  const lines = [];
  for (const element of findAll(svg, "[data-space]", SVGElement)) {
    const points = spots(element.dataset.space).map(project);
    const { label, mark, normals } = element.dataset;
    if (label) {
      labels.push({ element, at: points[0] });
    } else if (element instanceof SVGGElement) {
      element.setAttribute("transform", `translate(${points[0].x} ${points[0].y})`);
      if (mark) marks.push({ ...points[0], halfWidth: Number(mark), halfHeight: Number(mark) });
    } else {
      element.setAttribute("points", points.map(({ x, y }) => `${x} ${y}`).join(" "));
      if (element instanceof SVGPolylineElement) lines.push(points);
    }
    if (normals) element.setAttribute("stroke-dasharray", spots(normals).some((n) => dot(n, eye) > 0) ? "none" : "4 7");
  }
  placeLabels(labels, marks, lines, numbers(svg.dataset.frame));
}
