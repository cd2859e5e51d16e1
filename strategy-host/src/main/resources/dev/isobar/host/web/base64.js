// `atob` and `btoa`, and the conversions that carry bodies to and from the host.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @param {string} message */
  const invalid = (message) => new (runtime.use("web/dom-exception").DOMException)(message, "InvalidCharacterError");

  return {
    encode,
    decode,
    /** @param {unknown} data */
    btoa(data) {
      const codes = Array.from(String(data), (character) => character.charCodeAt(0));
      if (codes.some((code) => code > 255)) throw invalid("btoa takes only characters up to U+00FF");
      return encode(codes);
    },
    /** @param {unknown} data */
    atob(data) {
      const text = String(data).replace(/[\t\n\f\r ]/g, "");
      const digits = text.length % 4 === 0 ? text.replace(/==?$/, "") : text;
      if (digits.length % 4 === 1 || /[^A-Za-z0-9+/]/.test(digits)) throw invalid("atob was not given base64");
      return Array.from(decode(digits), (byte) => String.fromCharCode(byte)).join("");
    },
  };
}

/** @param {ArrayLike<number>} bytes */
function encode(bytes) {
  const text = new Uint8Array(Math.ceil(bytes.length / 3) * 4).fill("=".charCodeAt(0));
  for (let at = 0, to = 0; at < bytes.length; at += 3, to += 4) {
    const bits = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    const used = Math.min(4, bytes.length - at + 1);
    for (let digit = 0; digit < used; digit++) text[to + digit] = DIGITS.charCodeAt((bits >> (18 - 6 * digit)) & 63);
  }
  return new TextDecoder().decode(text);
}

const VALUES = new Uint8Array(128);
for (let value = 0; value < DIGITS.length; value++) VALUES[DIGITS.charCodeAt(value)] = value;

/** @param {string} text valid base64, padded or not */
function decode(text) {
  const length = text.length - (text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0);
  const bytes = new Uint8Array(Math.floor((length * 3) / 4));
  for (let at = 0, to = 0; at < length; at += 4, to += 3) {
    const bits =
      (VALUES[text.charCodeAt(at)] << 18) |
      (VALUES[text.charCodeAt(at + 1)] << 12) |
      (VALUES[text.charCodeAt(at + 2)] << 6) |
      VALUES[text.charCodeAt(at + 3)];
    bytes[to] = bits >> 16;
    bytes[to + 1] = bits >> 8;
    bytes[to + 2] = bits;
  }
  return bytes;
}
