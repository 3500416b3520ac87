/** @typedef {Node | string | number | false | null | undefined} Child */

/**
 * Makes an element. Text is only ever added as text, so nothing from the server can be markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Child | Child[])[]} children
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  return fill(element, ...children);
}

/** @template {Element} Parent @param {Parent} parent @param {(Child | Child[])[]} children */
export function fill(parent, ...children) {
  const present = children.flat().filter((child) => child !== false && child != null);
  parent.replaceChildren(...present.map((child) => (child instanceof Node ? child : String(child))));
  return parent;
}

/** @param {string} label @param {string} name @param {Partial<HTMLInputElement>} properties */
export const field = (label, name, properties = {}) =>
  h('label', {}, label, h('input', { name, required: true, ...properties }));

/**
 * A form that is sent once at a time, and shows what went wrong.
 * @param {string} action
 * @param {(values: Record<string, string>) => Promise<unknown>} submit
 * @param {(Child | Child[])[]} fields
 */
export function form(action, submit, ...fields) {
  const [alert, button] = [h('p', { role: 'alert' }), h('button', {}, action)];
  const element = h('form', {}, ...fields, alert, button);
  element.onsubmit = async (event) => {
    event.preventDefault();
    const values = Object.fromEntries([...new FormData(element)].map(([name, value]) => [name, String(value)]));
    alert.textContent = '';
    button.disabled = true;
    await submit(values).catch((error) => fill(alert, error.message));
    button.disabled = false;
  };
  return element;
}

let toastTimer = 0;

/** @param {(Child | Child[])[]} words */
export function toast(...words) {
  const element = /** @type {Element} */ (document.querySelector('.toast'));
  fill(element, ...words);
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => fill(element), 5000);
}

/** An album without a picture gets a sleeve in a colour of its own. @param {string | null} url @param {string} title */
export function cover(url, title) {
  if (url) return h('img', { className: 'cover', src: url, alt: '', loading: 'lazy' });
  const sleeve = h('span', { className: 'cover sleeve' });
  const hue = [...title].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0);
  sleeve.style.setProperty('--hue', String(hue));
  return sleeve;
}
