// Everything that tells the time, on the session's clock.

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @type {{ Date: DateConstructor, Intl: typeof Intl }} */
  const { Date: NativeDate, Intl: NativeIntl } = runtime.use("natives");

  NativeDate.now = () => runtime.now();
  const SessionDate = new Proxy(NativeDate, {
    apply: () => new NativeDate(runtime.now()).toString(),
    construct: (target, given, subclass) => Reflect.construct(target, given.length ? given : [runtime.now()], subclass),
  });
  NativeDate.prototype.constructor = SessionDate;

  // A formatter that is given no date reads the machine's clock.
  const formats = NativeIntl.DateTimeFormat.prototype;
  const { formatToParts } = formats;
  const boundFormat = Object.getOwnPropertyDescriptor(formats, "format")?.get;
  formats.formatToParts = function (date = runtime.now()) {
    return formatToParts.call(this, date);
  };
  Object.defineProperty(formats, "format", {
    get() {
      const format = boundFormat?.call(this);
      return (date = runtime.now()) => format(date);
    },
  });

  return {
    Date: SessionDate,
    Intl: NativeIntl,
    performance: { timeOrigin: runtime.startedAt, now: () => runtime.now() - runtime.startedAt },
  };
}
