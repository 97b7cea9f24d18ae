/**
 * Runs inside QuickJS before the script. Given the host's bridge it sets up the globals, and gives back the two
 * ways in: `run` and `settle`. Only strings and numbers cross. The built-ins are captured first, because the
 * script may replace them.
 */
export const GUEST: string = `(bridge, names, store) => {
  const { parse, stringify } = JSON;
  const waiting = new Map();
  let serial = 0;
  const ask = (kind, ...rest) => new Promise((resolve, reject) => {
    waiting.set(++serial, { resolve, reject, error: new Error() });
    bridge(kind, String(serial), ...rest);
  });
  const plain = (_, value) =>
    typeof value === "bigint" ? String(value)
    : value instanceof Error ? String(value)
    : value instanceof Map ? Object.fromEntries(value)
    : value instanceof Set ? [...value]
    : value;
  const show = (value) => {
    if (typeof value !== "object" || value === null || value instanceof Error) return String(value);
    try { return stringify(value, plain); } catch { return Object.prototype.toString.call(value); }
  };
  const log = (...values) => void bridge("log", stringify(values.map(show).join(" ")));

  globalThis.console = { log, info: log, warn: log, error: log, debug: log };
  globalThis.sleep = (delay) => ask("sleep", String(Number(delay) || 0));
  for (const name of parse(names))
    globalThis[name] = async (...args) => {
      while (args.length > 0 && args[args.length - 1] === undefined) args.pop();
      return ask("call", name, stringify(args, plain));
    };
  if (store) Object.defineProperty(globalThis, "store", { value: (store = parse(store)) });

  return {
    async run(main) {
      try {
        bridge("returned", stringify(await main(), plain) ?? "", store ? stringify(store, plain) : "");
      } catch (error) {
        bridge("threw", show(error), error instanceof Error ? String(error.stack) : "");
      }
    },
    settle(answer) {
      const { id, json, error } = parse(answer);
      const call = waiting.get(id);
      waiting.delete(id);
      if (error === undefined) return call.resolve(json === undefined ? undefined : parse(json));
      call.error.message = error;
      call.reject(call.error);
    },
  };
}`;
