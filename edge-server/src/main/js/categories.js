// The rows that search for a suggestion within one of its categories.

/** @import {Suggestion} from "./types.js" */

/**
 * Offers the first suggestion that has any categories in each of them too, straight after it.
 * Rows from the history may have passed it, and they have none.
 * @param {Suggestion[]} rows
 * @returns {Suggestion[]}
 */
export function withCategoryRows(rows) {
  const at = rows.findIndex((row) => row.categories);
  const scoped = rows[at]?.categories?.map(({ name }) => ({ ...rows[at], category: name })) ?? [];
  return [...rows.slice(0, at + 1), ...scoped, ...rows.slice(at + 1)];
}

/**
 * Puts a category into a form's field, which is added if there is none. Returns what undoes that.
 * @param {HTMLFormElement} form
 * @param {string} name
 * @param {string} category
 * @returns {() => void}
 */
export function fillField(form, name, category) {
  const given = /** @type {HTMLInputElement | null} */ (form.elements.namedItem(name));
  const field =
    given ??
    form.appendChild(Object.assign(document.createElement("input"), { type: "hidden", name }));
  const { value } = field;
  const options = given instanceof HTMLSelectElement ? [...given.options] : [];
  field.value = options.find((each) => each.text === category)?.value ?? category;
  return () => (given ? void (field.value = value) : field.remove());
}
