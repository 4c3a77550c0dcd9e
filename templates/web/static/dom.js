// Small helpers that every part of the page uses.

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// The sentences that scripts show come from the template, in the page's language.
export const words = document.body.dataset;
export const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

// Answers an event on whatever matches, even if it comes into `root` later.
export function on(root, type, selector, answer) {
  root.addEventListener(type, event => {
    const target = event.target.closest(selector);
    if (target) answer(target, event);
  });
}

export function reveal(element, block = "nearest") {
  for (let at = element; at; at = at.parentElement) if (at.tagName === "DETAILS") at.open = true;
  element.scrollIntoView({ block, inline: "nearest" });
}
