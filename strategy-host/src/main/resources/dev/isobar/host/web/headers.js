// `Headers`. The host checks names and values when they are sent.

export default function install() {
  class Headers {
    /** @type {Map<string, string>} */
    #values = new Map();

    /** @param {any} [given] */
    constructor(given = {}) {
      for (const [name, value] of Symbol.iterator in given ? given : Object.entries(given)) this.append(name, value);
    }

    /** @type {(name: string, value: unknown) => void} */
    append(name, value) {
      this.set(name, this.has(name) ? `${this.get(name)}, ${value}` : value);
    }

    /** @type {(name: string, value: unknown) => void} */
    set(name, value) {
      this.#values.set(name.toLowerCase(), String(value).trim());
    }

    /** @param {string} name */
    get(name) {
      return this.#values.get(name.toLowerCase()) ?? null;
    }

    /** @param {string} name */
    has(name) {
      return this.get(name) !== null;
    }

    /** @param {string} name */
    delete(name) {
      this.#values.delete(name.toLowerCase());
    }

    /** @param {(value: string, name: string) => void} visit */
    forEach(visit) {
      for (const [name, value] of this) visit(value, name);
    }

    entries() {
      return [...this.#values].sort(([a], [b]) => (a < b ? -1 : 1)).values();
    }

    keys() {
      return [...this].map(([name]) => name).values();
    }

    values() {
      return [...this].map(([, value]) => value).values();
    }

    [Symbol.iterator]() {
      return this.entries();
    }
  }

  return { Headers };
}
