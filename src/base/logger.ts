type LogFn = (fields: Record<string, unknown>, message: string) => void;

/** The part of pino that we use. Never log speech, screen text or post bodies: the user may be sharing their screen. */
export interface Logger {
  info: LogFn;
  warn: LogFn;
  error: LogFn;
}

const ignore: LogFn = (): void => {};

export const noLog: Logger = { info: ignore, warn: ignore, error: ignore };
