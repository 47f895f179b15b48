import { make } from "./dom.js";

/**
 * Returns a message of the program with the commands in it, which stand in backticks, set as code.
 * @param {string} message
 * @returns {(Node | string)[]}
 */
export function withCode(message) {
  return message.split(/`(simplex [^`]*)`/).map((part, k) => (k % 2 ? make("code", {}, part) : part));
}
