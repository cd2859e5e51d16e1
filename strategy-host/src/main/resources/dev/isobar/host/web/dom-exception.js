// The error type that the other web globals throw.

export default function install() {
  class DOMException extends Error {
    constructor(message = "", name = "Error") {
      super(message);
      this.name = name;
    }
  }
  return { DOMException };
}
