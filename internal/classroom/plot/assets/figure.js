// Brings a picture from Figure.Markup to life. All that it can show is already in the markup:
//
//   data-from=K     is known from step K on      data-final  is part of the verdict
//   data-cursor=K   rings the point of step K    data-tip    describes a vertex
//   data-level      is the objective at one value, which is that of the steps in data-steps

import { find, findAll, make, numbers } from "./dom.js";
import { closeGaps } from "./labels.js";
import { turnTo } from "./turn.js";

/** How far a button, and a pixel of dragging, turn a polyhedron, in radians. */
const turnByButton = Math.PI / 12;
const turnByPixel = 0.01;

/**
 * What a picture shows: the path up to a step, or all of it with no step ringed, and perhaps the verdict.
 * @typedef {{step: number | "all", verdict: boolean}} Moment
 */

export class Figure {
  #root;
  #stage = make("div", { class: "stage" });
  #tip = make("div", { class: "tip", role: "tooltip", hidden: "" });
  #slider = make("input", { type: "range", min: "0", step: "1" });
  #reading = make("span", { class: "reading" });
  #levelTools = make("label", { class: "level" }, "Objective", this.#slider, this.#reading);
  #turnTools = make("div", { class: "turn", role: "group", "aria-label": "Turn the polyhedron" }, "Turn");
  #markup = "";
  /** @type {Moment} */
  #moment = { step: "all", verdict: true };
  /** @type {import("./turn.js").Camera | null} null until the polyhedron is turned */
  #camera = null;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    root.replaceChildren(this.#stage, make("div", { class: "tools" }, this.#levelTools, this.#turnTools), this.#tip);
    this.#slider.addEventListener("input", () => this.#showLevel(this.#slider.valueAsNumber, true));
    this.#listenForTips();
    this.#listenForTurns();
  }

  /**
   * Replaces the picture. It is seen from the same side if it was turned.
   * @param {string} markup
   */
  load(markup) {
    this.#stage.innerHTML = this.#markup = markup;
    for (const vertex of this.#all("[data-tip]")) {
      vertex.setAttribute("tabindex", "0");
      vertex.setAttribute("role", "img");
      vertex.setAttribute("aria-label", vertex.dataset.tip ?? "");
    }
    const levels = this.#all("[data-level]").length;
    this.#slider.max = String(levels - 1);
    this.#levelTools.hidden = levels === 0;
    this.#turnTools.hidden = !this.#svg.dataset.camera;
    this.#stage.classList.toggle("turnable", !this.#turnTools.hidden);
    if (this.#turnTools.hidden) this.#camera = null;
    if (this.#camera) turnTo(this.#svg, this.#camera);
    this.show(this.#moment);
  }

  /** @param {Moment} moment */
  show(moment) {
    const { step, verdict } = (this.#moment = moment);
    this.#tip.hidden = true;
    for (const e of this.#all("[data-from]")) e.classList.toggle("later", step !== "all" && Number(e.dataset.from) > step);
    for (const e of this.#all("[data-final]")) e.classList.toggle("later", !verdict);
    const cursors = this.#all("[data-cursor]");
    for (const e of cursors) e.classList.toggle("called", Number(e.dataset.cursor) === step);
    const current = step === "all" ? Math.max(0, ...cursors.map((e) => Number(e.dataset.cursor))) : step;
    closeGaps(this.#svg, step === "all" ? Infinity : step);
    this.#svg.classList.toggle("undecided", !verdict);
    const level = this.#all("[data-level]").findIndex((e) => numbers(e.dataset.steps).includes(current));
    // The verdict has an objective line of its own.
    this.#showLevel(Math.max(level, 0), level >= 0 && !verdict);
  }

  get #svg() {
    return find(this.#stage, "svg", SVGSVGElement);
  }

  /** @param {string} selector */
  #all(selector) {
    return findAll(this.#stage, selector, SVGElement);
  }

  /**
   * @param {number} index
   * @param {boolean} drawn
   */
  #showLevel(index, drawn) {
    const levels = this.#all("[data-level]");
    levels.forEach((e, k) => e.classList.toggle("called", drawn && k === index));
    this.#slider.valueAsNumber = index;
    this.#reading.textContent = levels[index]?.dataset.level ?? "";
    this.#slider.setAttribute("aria-valuetext", this.#reading.textContent);
  }

  #listenForTips() {
    /** @param {Event} event */
    const describe = ({ target }) => {
      const vertex = target instanceof Element && target.closest("[data-tip]");
      this.#tip.hidden = !vertex;
      if (!(vertex instanceof SVGElement)) return;
      this.#tip.textContent = vertex.dataset.tip ?? "";
      const [mark, root, tip] = [vertex, this.#root, this.#tip].map((e) => e.getBoundingClientRect());
      const left = Math.max(0, Math.min(mark.left + mark.width / 2 - root.left - tip.width / 2, root.width - tip.width));
      const above = mark.top - root.top - tip.height - 6;
      this.#tip.style.translate = `${left}px ${above >= 0 ? above : mark.bottom - root.top + 6}px`;
    };
    const hide = () => (this.#tip.hidden = true);
    this.#stage.addEventListener("pointerover", describe);
    this.#stage.addEventListener("focusin", describe);
    this.#stage.addEventListener("mouseleave", hide);
    this.#stage.addEventListener("focusout", hide);
    document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  }

  #listenForTurns() {
    /** @type {[string, string, () => void][]} */
    const buttons = [
      ["←", "Turn left", () => this.#turn(turnByButton, 0)],
      ["→", "Turn right", () => this.#turn(-turnByButton, 0)],
      ["↑", "Tilt up", () => this.#turn(0, -turnByButton)],
      ["↓", "Tilt down", () => this.#turn(0, turnByButton)],
      ["Reset", "Reset the view", () => {
        this.#camera = null;
        this.load(this.#markup);
      }],
    ];
    for (const [text, title, action] of buttons) {
      const button = make("button", { type: "button", title, "aria-label": title }, text);
      button.addEventListener("click", action);
      this.#turnTools.append(button);
    }
    let last = { x: 0, y: 0 };
    this.#stage.addEventListener("pointerdown", (event) => {
      if (!this.#turnTools.hidden && event.button === 0) this.#stage.setPointerCapture(event.pointerId);
      last = event;
    });
    this.#stage.addEventListener("pointermove", (event) => {
      if (!this.#stage.hasPointerCapture(event.pointerId) || (event.x === last.x && event.y === last.y)) return;
      this.#turn((last.x - event.x) * turnByPixel, (event.y - last.y) * turnByPixel);
      last = event;
    });
  }

  /**
   * @param {number} byYaw
   * @param {number} byPitch
   */
  #turn(byYaw, byPitch) {
    const [yaw, pitch] = this.#camera ? [this.#camera.yaw, this.#camera.pitch] : numbers(this.#svg.dataset.camera);
    this.#camera = { yaw: yaw + byYaw, pitch: Math.max(-Math.PI / 2, Math.min(pitch + byPitch, Math.PI / 2)) };
    this.#tip.hidden = true;
    turnTo(this.#svg, this.#camera);
    closeGaps(this.#svg, this.#moment.step === "all" ? Infinity : this.#moment.step);
  }
}
