import * as z from "zod";

const session = { session_id: z.string(), transcript_path: z.string().optional() };

export const hookInput = z.discriminatedUnion("hook_event_name", [
  z.object({ hook_event_name: z.literal("SessionStart"), ...session, source: z.string() }),
  z.object({ hook_event_name: z.literal("FileChanged") }),
  z.object({ hook_event_name: z.literal("UserPromptSubmit"), prompt: z.string() }),
  z.object({ hook_event_name: z.literal("PostToolUse") }),
  z.object({ hook_event_name: z.literal("Stop"), last_assistant_message: z.string().optional() }),
  z.object({ hook_event_name: z.literal("StopFailure"), error: z.string().optional() }),
]);

export type HookInput = z.infer<typeof hookInput>;

/** What the hook client does: print `output` as JSON, or wake the model with `wake`. */
export interface HookAnswer {
  output?: Record<string, unknown>;
  wake?: string;
}

/** Wakes come through the same hook as typing. Anything that holds one is not the user's. */
export function isWake(prompt: string): boolean {
  return prompt.includes("<task-notification>");
}

export function show(text: string): HookAnswer {
  return text ? { output: { systemMessage: `\n${text}` } } : {};
}

/** Shows the text in place of a turn, so the model is not called. */
export function showInstead(text: string): HookAnswer {
  return { output: { continue: false, stopReason: `the liaison handled this itself.\n${text}`.trim() } };
}
