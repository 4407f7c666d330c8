// The few steps with the page that several modules take.

/**
 * Storage may be forbidden, full or garbled, and a browser may be old. Search goes on regardless.
 * @type {<T>(action: () => T) => T | undefined}
 */
export const attempt = (action) => {
  try {
    return action();
  } catch {
    return undefined;
  }
};

/**
 * Returns false if the page cancels the event.
 * @type {(input: HTMLElement, name: string, detail: object) => boolean}
 */
export const emit = (input, name, detail) =>
  input.dispatchEvent(
    new CustomEvent(`prefixmill:${name}`, { detail, bubbles: true, cancelable: true }),
  );

/** @type {(target: Element, attributes: Record<string, string>) => void} */
export const set = (target, attributes) => {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
};

/** @type {(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]) => HTMLElement} */
export const element = (tag, attributes, ...children) => {
  const made = document.createElement(tag);
  set(made, attributes);
  made.append(...children);
  return made;
};

/**
 * The server refuses other schemes, but the page need not trust it.
 * @param {string | null | undefined} url
 */
export const safeUrl = (url) =>
  url && attempt(() => /^https?:$/.test(new URL(url, document.baseURI).protocol)) ? url : undefined;
