/** A failure that the user can act on. Its message names the thing, the cause and the next step. */
export class LiaisonError extends Error {
  /** Stable, for programs; the message is for people. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = "LiaisonError";
    this.code = code;
  }
}

/** The command was used wrongly, which exits with 2 rather than 1. */
export class UsageError extends LiaisonError {
  constructor(message: string) {
    super("usage", message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
