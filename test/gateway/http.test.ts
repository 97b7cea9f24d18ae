import { createServer } from "node:http";
import { toNodeHandler } from "@modelcontextprotocol/node";
import { createMcpHandler } from "@modelcontextprotocol/server";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { cleanEnv, freshFolder, until } from "../support/machine.ts";
import { statelessServer } from "./fixtures/stateless.mjs";
import { hostedServer, json, listen } from "./hosted.ts";
import { everything, failureOf, gatewayTo, READ, textOf, WRITE } from "./support.ts";

async function freePort() {
  const { origin, close } = await listen(() => {});
  await close();
  return new URL(origin).port;
}

async function serveEverything(mode, port) {
  const child = execa(process.execPath, [everything, mode], {
    env: cleanEnv(undefined, { PORT: port }),
    extendEnv: false,
    reject: false,
  });
  const stop = async () => {
    child.kill("SIGKILL");
    await child;
  };
  onTestFinished(stop);
  await until(() => fetch(`http://127.0.0.1:${port}/`).then(Boolean, () => false));
  return stop;
}

test.each([
  ["streamableHttp", "/mcp", "http"],
  ["sse", "/sse", "sse"],
  ["sse", "/sse", undefined],
])("reaches the real server over %s at %s with type %s, and again after it restarts", async (mode, path, type) => {
  const port = await freePort();
  const stop = await serveEverything(mode, port);
  const gateway = gatewayTo({ s: { type, url: `http://127.0.0.1:${port}${path}` } });
  expect(textOf(await gateway.callTool("s", "echo", { message: "one" }, WRITE))).toBe("Echo: one");
  await stop();
  await serveEverything(mode, port);
  expect(textOf(await gateway.callTool("s", "echo", { message: "two" }, WRITE))).toBe("Echo: two");
});

test("reaches a server that speaks only the stateless revision, with the headers that it wants", async () => {
  const journal = [];
  const handler = createMcpHandler(() => statelessServer((line) => journal.push(line)), { legacy: "reject" });
  const server = createServer(toNodeHandler(handler));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  const gateway = gatewayTo({ s: { url: `http://127.0.0.1:${server.address().port}/mcp` } });
  expect(textOf(await gateway.callTool("s", "post", { region: "eu" }, WRITE))).toBe("posted in eu");
  expect(journal).toEqual(["call post"]);
});

describe("a session", () => {
  test("that has expired is opened again, and the write arrives once", async () => {
    const server = await hostedServer();
    const gateway = gatewayTo({ s: { url: server.url } });
    await gateway.listTools("s");
    server.sessions.clear();
    expect(textOf(await gateway.callTool("s", "post", {}, WRITE))).toBe("posted");
    expect(server.calls).toHaveLength(1);
  });

  test("that has expired under several writes at once loses none of them", async () => {
    const server = await hostedServer();
    const gateway = gatewayTo({ s: { url: server.url } });
    await gateway.listTools("s");
    server.sessions.clear();
    await Promise.all([1, 2, 3, 4, 5, 6].map((n) => gateway.callTool("s", "post", { n }, WRITE)));
    expect(server.calls.map((call) => call.arguments.n).sort()).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("is not thought expired because the optional GET answers 404, and is ended on close", async () => {
    const server = await hostedServer({
      before: (request, response) => request.method === "GET" && json(response, 404, {}),
    });
    const gateway = gatewayTo({ s: { url: server.url } });
    await gateway.listTools("s");
    await until(() => server.requests.some(({ method }) => method === "GET"));
    await gateway.callTool("s", "post", {}, WRITE);
    expect(server.requests.filter(({ rpc }) => rpc.method === "initialize")).toHaveLength(1);
    await gateway.close();
    expect(server.sessions.size).toBe(0);
  });
});

describe("a write that the server has received", () => {
  const stream = (response) => response.writeHead(200, { "content-type": "text/event-stream" });
  test.each([
    ["drops the socket", (response) => response.destroy()],
    ["answers 500", (response) => json(response, 500, {})],
    ["answers 502", (response) => json(response, 502, {})],
    ["answers 504", (response) => json(response, 504, {})],
    ["answers with a web page", (response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>")],
    [
      "answers with broken JSON",
      (response) => response.writeHead(200, { "content-type": "application/json" }).end("{"),
    ],
    ["ends its stream without an answer", (response) => stream(response).end(": bye\n\n")],
    ["breaks its stream", (response) => stream(response).write(": wait\n\n", () => response.destroy())],
    ["redirects to a result page", (response) => response.writeHead(303, { location: "/mcp" }).end()],
  ])("may have run and is not sent again when it %s", async (_, misbehave) => {
    const server = await hostedServer({ onCall: (_params, response) => void misbehave(response) });
    const failure = await failureOf(gatewayTo({ s: { url: server.url } }).callTool("s", "post", {}, WRITE));
    expect(failure.mayHaveRun).toBe(true);
    expect(failure.kind).not.toBe("timeout");
    expect(server.calls).toHaveLength(1);
  });
});

test.each([401, 403, 413, 429])("a write that is turned away with %i has not run", async (status) => {
  const server = await hostedServer({
    before: ({ rpc }, response) => rpc.method === "tools/call" && json(response, status, {}),
  });
  const failure = await failureOf(gatewayTo({ s: { url: server.url } }).callTool("s", "post", {}, WRITE));
  expect(failure.mayHaveRun).toBe(false);
  expect(server.requests.filter(({ rpc }) => rpc.method === "tools/call")).toHaveLength(1);
});

test("an SSE session that the server has forgotten is opened again, and the write arrives once", async () => {
  const streams = [];
  const calls = [];
  const { origin } = await listen(({ method, url, body }, response) => {
    if (method === "GET") {
      response.writeHead(200, { "content-type": "text/event-stream" });
      return response.write(`event: endpoint\ndata: /${streams.push(response) - 1}\n\n`);
    }
    const { id, method: asked } = JSON.parse(body);
    if (asked === "tools/call" && url === "/0") return json(response, 404, {});
    if (asked === "tools/call") calls.push(url);
    const result = {
      protocolVersion: "2024-11-05",
      capabilities: {},
      serverInfo: { name: "old", version: "1" },
      content: [],
    };
    if (id !== undefined) streams[url.slice(1)].write(`data: ${JSON.stringify({ jsonrpc: "2.0", id, result })}\n\n`);
    return response.writeHead(202).end();
  });
  await gatewayTo({ s: { type: "sse", url: origin } }).callTool("s", "post", {}, WRITE);
  expect(calls).toEqual(["/1"]);
});

test("a socket that closes under the handshake does not cost the write", async () => {
  const server = await hostedServer({
    before: (_request, response) => server.requests.length === 1 && response.writeHead(200).destroy(),
  });
  expect(textOf(await gatewayTo({ s: { url: server.url } }).callTool("s", "post", {}, WRITE))).toBe("posted");
  expect(server.calls).toHaveLength(1);
});

test("a read is tried again after a 503", async () => {
  const answers = [(response) => void json(response, 503, {}), () => ({ content: [{ type: "text", text: "found" }] })];
  const server = await hostedServer({ onCall: (_params, response) => answers.shift()(response) });
  expect(textOf(await gatewayTo({ s: { url: server.url } }).callTool("s", "post", {}, READ))).toBe("found");
});

test.each(["http", "sse"])(
  "an %s server that is down is named without the secret in its URL, and nothing ran",
  async (type) => {
    const url = `http://127.0.0.1:${await freePort()}/mcp?key=hunter2`;
    const failure = await failureOf(gatewayTo({ s: { type, url } }).callTool("s", "post", {}, WRITE));
    expect(failure).toMatchObject({
      kind: "connect",
      mayHaveRun: false,
      message: expect.stringContaining("ECONNREFUSED"),
    });
    expect(failure.message).not.toContain("hunter2");
  },
);

test.each(["http", "sse"])("an %s server that never answers is given up on", async (type) => {
  const { origin } = await listen(() => {});
  const failure = await failureOf(
    gatewayTo({ s: { type, url: origin, startupTimeout: 100 } }).callTool("s", "post", {}, WRITE),
  );
  expect(failure).toMatchObject({ kind: "timeout", mayHaveRun: false });
});

test("an answer without end is refused before it fills our memory", async () => {
  const onCall = (_params, response) => {
    response.writeHead(200, { "content-type": "application/json" });
    const more = () => void response.write(" ".repeat(2 ** 20));
    response.on("drain", more);
    more();
  };
  const server = await hostedServer({ onCall });
  const failure = await failureOf(gatewayTo({ s: { url: server.url } }).callTool("s", "post", {}, WRITE));
  expect(failure).toMatchObject({ mayHaveRun: true, message: expect.stringContaining("over 64 MB") });
});

describe("headers", () => {
  test("are sent, and a refusal points at them rather than at signing in", async () => {
    const server = await hostedServer({
      before: ({ headers }, response) => headers.authorization !== "Bearer good" && json(response, 401, {}),
    });
    const entry = (token) => ({ url: server.url, headers: { Authorization: `Bearer ${token}` } });
    const gateway = gatewayTo({ good: entry("good"), bad: entry("bad") }, { scope: "user" });
    expect(await gateway.listTools("good")).toHaveLength(1);
    expect((await failureOf(gateway.listTools("bad"))).message).toMatch(
      /refused the credentials.*headers in servers\.json/,
    );
  });

  test("do not follow a redirect to another origin", async () => {
    const other = await hostedServer();
    const { origin } = await listen((_request, response) => response.writeHead(307, { location: other.url }).end());
    await failureOf(gatewayTo({ s: { url: origin, headers: { "X-Key": "secret" } } }).listTools("s"));
    expect(other.requests).toEqual([]);
  });

  test("come from a headersHelper, which is run again when they go stale", async () => {
    let valid = "1";
    const server = await hostedServer({
      before: ({ headers }, response) => headers.authorization !== valid && json(response, 401, {}),
    });
    const runs = `${freshFolder()}/runs`;
    const headersHelper = `printf 1 >> ${runs}; printf '{"Authorization":"%s"}' "$(cat ${runs})"`;
    const gateway = gatewayTo({
      s: { url: server.url, headersHelper },
      broken: { url: server.url, headersHelper: "echo hunter2" },
    });
    await gateway.listTools("s");
    await until(() => server.requests.some(({ method }) => method === "GET"));
    valid = "11";
    expect(textOf(await gateway.callTool("s", "post", {}, WRITE))).toBe("posted");
    const { message } = await failureOf(gateway.listTools("broken"));
    expect(message).toContain("must print a JSON object");
    expect(message).not.toContain("hunter2");
  });
});
