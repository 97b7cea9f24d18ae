import { Client, type ClientCapabilities, mergeCapabilities } from "@modelcontextprotocol/client";
import { productVersion } from "../base/paths.ts";
import type { ConnectContext } from "./connection.ts";
import type { Dialect } from "./state.ts";

const STATELESS_REVISION = "2026-07-28";

/** An SDK client that offers a server only what there is a handler for. */
export function createClient(server: string, dialect: Dialect, context: ConnectContext): Client {
  const { sampling, elicitation, log, notification } = context.handlers ?? {};
  const extra = context.clientOptions?.(server);
  const capabilities: ClientCapabilities = {
    ...(sampling && { sampling: {} }),
    ...(elicitation && { elicitation: { form: { applyDefaults: true }, url: {} } }),
  };
  const client = new Client(
    { name: "claude-call-liaison", version: productVersion() },
    {
      // Answering a request for input sends the call again, so it is done only for someone who can answer.
      inputRequired: { autoFulfill: !!(sampling || elicitation) },
      ...extra,
      capabilities: mergeCapabilities(capabilities, extra?.capabilities ?? {}),
      versionNegotiation: { mode: dialect === "stateless" ? { pin: STATELESS_REVISION } : "legacy" },
    },
  );

  if (sampling) {
    client.setRequestHandler("sampling/createMessage", ({ params }, { mcpReq }) =>
      sampling(server, params, mcpReq.signal),
    );
  }
  if (elicitation) {
    client.setRequestHandler("elicitation/create", ({ params }, { mcpReq }) =>
      elicitation(server, params, mcpReq.signal),
    );
  }
  client.setNotificationHandler("notifications/message", ({ params }) => log?.(server, params));
  client.fallbackNotificationHandler = async ({ method, params }): Promise<void> => {
    if (method === "notifications/tools/list_changed") context.onToolsChanged();
    notification?.(server, { method, params });
  };
  return client;
}
