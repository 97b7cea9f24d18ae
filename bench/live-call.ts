import { callFolder, pathsFor } from "../src/base/paths.ts";
import { writeTicket } from "../src/launch/ticket.ts";
import { claudeEnv, scriptedModel } from "../test/support/claude.ts";
import { liaisonBin } from "../test/support/machine.ts";
import { shows, type Turn } from "./model.ts";
import { type StandInTuple, tupleAfter } from "./recording.ts";
import type { SpokenLine } from "./talk.ts";
import { inTerminal, type Terminal } from "./terminal.ts";
import { createProbe, type Usage } from "./usage.ts";
import { usersHome } from "./user.ts";

export interface LiveOptions {
  generation: string;
  /** What was said before the liaison started. */
  backlog?: readonly SpokenLine[];
  script?(turn: Turn): unknown;
  /** The user's MCP servers. */
  servers?: Record<string, unknown>;
}

export interface LiveCall extends Terminal {
  tuple: StandInTuple;
  folder: string;
  env: NodeJS.ProcessEnv;
  /** The first request that holds this line. */
  modelSees(line: number): Promise<Turn>;
  usage(): Promise<Usage>;
}

/** The built `liaison run` at default settings, with the project's Claude Code, a stand-in Tuple and a scripted model. */
export async function withLiveCall<T>(options: LiveOptions, use: (call: LiveCall) => Promise<T>): Promise<T> {
  const { generation, backlog = [], script, servers = {} } = options;
  const home = usersHome();
  const paths = pathsFor("prod", home);
  const tuple = tupleAfter(backlog, generation, home);
  const folder = callFolder(paths, tuple.callId);
  writeTicket(folder, tuple.ticket);
  const model = await scriptedModel(script);
  const env = claudeEnv(home, model, { trust: [paths.liaison], config: { mcpServers: servers } });
  const probe = createProbe();

  return inTerminal([...probe.node, liaisonBin, "run", folder], env, home, async (terminal) => {
    await terminal.waitFor(() => model.turns[0], "Claude Code's first request");
    const modelSees = (line: number): Promise<Turn> =>
      terminal.waitFor(() => model.turns.find((turn: Turn) => shows(turn, line)), `the model to see L${line}`);
    return use({ ...terminal, tuple, folder, env, modelSees, usage: () => probe.now(terminal.pid) });
  }).finally(model.close);
}
