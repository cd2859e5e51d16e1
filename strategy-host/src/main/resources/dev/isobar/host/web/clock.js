// Everything that tells the time, on the session's clock.

/** @param {Kernel} kernel */
export default function install(kernel) {
  /** @type {{ Date: DateConstructor, Intl: typeof Intl }} */
  const { Date: NativeDate, Intl: NativeIntl } = kernel.use("natives");

  NativeDate.now = () => kernel.now();
  const SessionDate = new Proxy(NativeDate, {
    apply: () => new NativeDate(kernel.now()).toString(),
    construct: (target, given, subclass) => Reflect.construct(target, given.length ? given : [kernel.now()], subclass),
  });
  NativeDate.prototype.constructor = SessionDate;

  // A formatter that is given no date reads the machine's clock.
  const formats = NativeIntl.DateTimeFormat.prototype;
  const { formatToParts } = formats;
  const boundFormat = Object.getOwnPropertyDescriptor(formats, "format")?.get;
  formats.formatToParts = function (date = kernel.now()) {
    return formatToParts.call(this, date);
  };
  Object.defineProperty(formats, "format", {
    get() {
      const format = boundFormat?.call(this);
      return (date = kernel.now()) => format(date);
    },
  });

  return {
    Date: SessionDate,
    Intl: NativeIntl,
    performance: { timeOrigin: kernel.startedAt, now: () => kernel.now() - kernel.startedAt },
  };
}
