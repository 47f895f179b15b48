// Small helpers for finding and making elements.

/**
 * Returns the first element under root that matches, which must be there.
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(root, selector, type) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page lacks ${selector}`);
  return element;
}

/**
 * Returns all elements of a type under root that match.
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T[]}
 */
export function findAll(root, selector, type) {
  return [...root.querySelectorAll(selector)].flatMap((element) => (element instanceof type ? [element] : []));
}

/**
 * Makes an element. A string among its children is text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * Reads numbers that have spaces between them.
 * @param {string | undefined} text
 * @returns {number[]}
 */
export function numbers(text) {
  return text ? text.split(" ").map(Number) : [];
}

/**
 * Lets buttons and keys move through some pages. The buttons have the ids first, back, next and last.
 * The keys are left alone where they already have a meaning.
 * @param {(by: number) => void} move is given ±1, or ±Infinity for either end
 */
export function listenForSteps(move) {
  for (const [id, by] of Object.entries({ first: -Infinity, back: -1, next: 1, last: Infinity })) {
    find(document, `#${id}`, HTMLButtonElement).addEventListener("click", () => move(by));
  }
  document.addEventListener("keydown", (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const taken = event.target instanceof Element && event.target.matches("textarea, select, [type=range], .scroll");
    if (!by || taken || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(event.shiftKey ? by * Infinity : by);
  });
}

/**
 * Greys out the buttons of listenForSteps that lead nowhere. They stay enabled, so as to keep the focus.
 * @param {boolean} atStart
 * @param {boolean} atEnd
 */
export function markEnds(atStart, atEnd) {
  for (const [id, off] of Object.entries({ first: atStart, back: atStart, next: atEnd, last: atEnd })) {
    find(document, `#${id}`, HTMLButtonElement).setAttribute("aria-disabled", String(off));
  }
}
