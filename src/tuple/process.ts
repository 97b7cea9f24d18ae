import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";

export interface Outcome {
  ok: boolean;
  stdout: string;
  /** What the program said on stderr, or why it did not finish. */
  problem: string;
  /** It ran out of time, was stopped, or could not be started. */
  unanswered: boolean;
}

export interface ProcessOptions {
  env: NodeJS.ProcessEnv;
  /** Milliseconds; none for a stream. */
  limit?: number | undefined;
  signal?: AbortSignal | undefined;
  /** Takes the output as it comes, in place of `stdout`. */
  onOutput?: ((chunk: Buffer) => void) | undefined;
}

const MOST_OUTPUT = 256 * 1024 * 1024;

// A subshell waits on a pipe from us and kills the whole group when it closes, which even `kill -9` of us does.
const TETHER = 'exec 3<&0; { read -r _ <&3; kill -s KILL 0; } >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

/** Runs a program that cannot outlive us. Never throws. Not execa: this runs all call long, and in the trigger. */
export function runTethered(program: string, args: readonly string[], options: ProcessOptions): Promise<Outcome> {
  if (options.signal?.aborted) return Promise.resolve(unanswered("it was stopped"));
  try {
    const child = spawn("/bin/sh", ["-c", TETHER, "sh", program, ...args], { env: options.env, detached: true });
    return outcomeOf(child, options).catch((error) => unanswered(String(error)));
  } catch (error) {
    return Promise.resolve(unanswered(String(error)));
  }
}

function outcomeOf(child: ChildProcessWithoutNullStreams, options: ProcessOptions): Promise<Outcome> {
  const { limit, signal, onOutput } = options;
  const chunks: Buffer[] = [];
  let size = 0;
  let stderr = "";
  let cutShort: string | undefined;
  const kill = (why: string): void => {
    cutShort ??= why;
    child.kill("SIGKILL");
    child.stdout.destroy();
    child.stderr.destroy();
  };

  return new Promise((resolve) => {
    child.on("error", (error) => {
      cutShort ??= error.message;
    });
    child.stdout.on("data", (chunk: Buffer) => {
      if (cutShort) return;
      if (onOutput) return onOutput(chunk);
      chunks.push(chunk);
      size += chunk.length;
      if (size > MOST_OUTPUT) kill("it printed more than 256 MB");
    });
    child.stderr.on("data", (chunk: Buffer) => {
      stderr = (stderr + chunk).slice(-16_384);
    });
    const abort = (): void => kill("it was stopped");
    signal?.addEventListener("abort", abort);
    const timer = limit ? setTimeout(() => kill(`it did not answer within ${limit / 1000} s`), limit) : undefined;
    child.on("close", (code, killedBy) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      if (cutShort) return resolve(unanswered(cutShort));
      const problem = stderr.trim() || `it ended with ${killedBy ?? `status ${code}`}`;
      const notFound = code === 126 || code === 127;
      resolve({ ok: code === 0, stdout: Buffer.concat(chunks).toString(), problem, unanswered: notFound });
    });
  });
}

function unanswered(problem: string): Outcome {
  return { ok: false, stdout: "", problem, unanswered: true };
}
