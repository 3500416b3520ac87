/**
 * A value that outlasts a reload, and that all tabs share.
 * @template T
 * @param {string} name
 * @param {T} empty
 */
export function stored(name, empty) {
  const key = `${location.pathname} ${name}`;
  const changes = new EventTarget();
  const announce = () => changes.dispatchEvent(new Event('change'));
  addEventListener('storage', (event) => (event.key ?? key) === key && announce());
  return {
    /** @returns {T} */
    get: () => JSON.parse(localStorage.getItem(key) ?? 'null') ?? empty,
    /** @param {T} value */
    set(value) {
      localStorage.setItem(key, JSON.stringify(value));
      announce();
    },
    /** @param {() => void} listener @param {AbortSignal} [signal] */
    watch: (listener, signal) => changes.addEventListener('change', listener, { signal }),
  };
}
