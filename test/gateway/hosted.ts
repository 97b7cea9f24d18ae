import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

export const POST_TOOL = {
  name: "post",
  description: "Posts a message.",
  inputSchema: { type: "object", properties: { text: { type: "string" } }, required: ["text"] },
};

export async function listen(handle, cleanUp = onTestFinished) {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    await handle(Object.assign(request, { body }), response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  };
  cleanUp(close);
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

export function json(response, status, body, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
  return true;
}

/**
 * A hosted MCP server with sessions, which a test can make misbehave. `before(request, response)` may answer a
 * request itself. `onCall(params, response, id)` runs once the call is on record, and gives a result or answers.
 */
export async function hostedServer({ before, onCall, tools = [POST_TOOL], cleanUp } = {}) {
  const state = { calls: [], requests: [], sessions: new Set() };
  const { origin, close } = await listen(async (request, response) => {
    state.requests.push(request);
    request.rpc = request.url === "/mcp" && request.body ? JSON.parse(request.body) : {};
    await before?.(request, response);
    if (response.headersSent) return;
    if (request.url !== "/mcp") return json(response, 404, {});
    const session = request.headers["mcp-session-id"];
    if (request.method === "DELETE") return json(response, 200, state.sessions.delete(session));
    if (request.method !== "POST") return json(response, 405, {});

    const { id, method, params } = request.rpc;
    const answer = (result, headers = {}) => json(response, 200, { jsonrpc: "2.0", id, result }, headers);
    if (method === "initialize") {
      const fresh = randomUUID();
      state.sessions.add(fresh);
      const serverInfo = { name: "hosted", version: "1" };
      return answer(
        { protocolVersion: "2025-06-18", capabilities: { tools: {} }, serverInfo },
        { "mcp-session-id": fresh },
      );
    }
    if (!state.sessions.has(session)) return json(response, session ? 404 : 400, {});
    if (id === undefined) return response.writeHead(202).end();
    if (method === "tools/list") return answer({ tools });
    if (method !== "tools/call")
      return json(response, 200, { jsonrpc: "2.0", id, error: { code: -32601, message: "No such method" } });
    state.calls.push(params);
    const result = onCall ? await onCall(params, response, id) : { content: [{ type: "text", text: "posted" }] };
    if (result?.content) answer(result);
  }, cleanUp);
  return Object.assign(state, { origin, url: `${origin}/mcp`, close });
}
