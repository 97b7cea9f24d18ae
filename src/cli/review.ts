import { Command } from "commander";
import { systemClock } from "../base/clock.ts";
import { LiaisonError, UsageError } from "../base/errors.ts";
import type { Paths } from "../base/paths.ts";
import { oneLine } from "../base/terminal-text.ts";
import { findStoredCall, type StoredCall, storedCalls } from "../call/past-calls.ts";
import { Review } from "../call/review.ts";
import { awaitsUser } from "../posting/standing.ts";
import type { Post } from "../posting/types.ts";
import { note, print, printJson } from "./output.ts";
import { examples, runCommand } from "./parse.ts";
import { postJson, postView } from "./post-view.ts";
import { machineFor } from "./setup-shared.ts";

interface Flags {
  list?: true;
  send?: string[];
  drop?: string[];
  edit?: string;
  body?: string;
  target?: string;
  json?: true;
  staging?: true;
}

export async function main(args: string[]): Promise<void> {
  const ids = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(",")];
  const command = new Command("liaison review")
    .description("Go through a call's drafts, queued and failed posts: send, edit, retarget, drop or skip each.")
    .argument("[call]", "a call's id, or the start of one (default: the latest call with drafts)")
    .option("--list", "only show them; the default outside a terminal")
    .option("--send <ids>", "send these, without asking", ids)
    .option("--drop <ids>", "drop these, without asking", ids)
    .option("--edit <id>", "replace this one with a new draft; needs --body, --target or both")
    .option("--body <text>", "the new text, for --edit")
    .option("--target <target>", "the new target, for --edit")
    .option("--json", "print {call, posts}")
    .option("--staging", "for Tuple Staging, in ~/.tuplestaging")
    .addHelpText(
      "after",
      examples(
        "liaison review",
        "liaison review 7f3c --send p2,p4 --drop p3",
        "liaison review 7f3c --edit p2 --target '#eng-infra'",
      ),
    )
    .action(run);
  await runCommand(command, args);
}

async function run(id: string | undefined, flags: Flags): Promise<void> {
  const changes = flags.body !== undefined || flags.target !== undefined;
  if (changes !== (flags.edit !== undefined)) throw new UsageError("--edit goes with --body, --target or both.");
  const acts = Boolean(flags.send ?? flags.drop ?? flags.edit);
  if (acts && flags.list)
    throw new UsageError("--list changes nothing, so it cannot go with --send, --drop or --edit.");

  const { paths } = machineFor(flags);
  const call = id === undefined ? latestWithDrafts(paths, acts) : findStoredCall(paths, id, systemClock);
  if (!call) return flags.json ? printJson({ call: null, posts: [] }) : print("No drafts are waiting.");
  if (!acts && !flags.list && !flags.json && process.stdin.isTTY && process.stdout.isTTY) {
    return (await import("./review/walk.ts")).walkFolder(call.folder, paths);
  }

  const review = new Review(call, paths, process.env, systemClock);
  for (const warning of review.warnings) note(`Warning: ${oneLine(warning)}`);
  const posts = acts ? [] : review.waiting;
  try {
    if (acts) await act(review, flags, posts);
  } finally {
    await review.close();
    if (flags.json) printJson({ call: call.id, posts: posts.map(postJson) });
    else if (posts.length > 0 || !acts) print(posts.map(postView).join("\n\n") || "No drafts are waiting.");
  }
}

async function act(review: Review, { edit, body, target, drop = [], send = [] }: Flags, done: Post[]): Promise<void> {
  if (edit) done.push(await review.change(edit, { body, target }));
  for (const id of new Set(drop)) done.push(review.drop(id));
  for (const id of new Set(send)) {
    const post = await review.send(id);
    done.push(post);
    if (post.status !== "sent") process.exitCode = 1;
  }
}

function latestWithDrafts(paths: Paths, acts: boolean): StoredCall | undefined {
  const [latest, ...others] = storedCalls(paths, systemClock).filter(({ ledger }) => ledger.posts.some(awaitsUser));
  if (acts && !latest) throw new LiaisonError("no-drafts", "No drafts are waiting.");
  if (others.length === 0) return latest;
  // Every call has a p1.
  if (acts) throw new UsageError("Several calls have drafts, so name the call. `liaison calls` lists them.");
  note(`Earlier calls have drafts too: ${oneLine(others.map(({ id }) => id).join(", "))}.`);
  return latest;
}
