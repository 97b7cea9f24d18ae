import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { serverModules } from "../machine.ts";

/**
 * A vendor's web API on loopback. `handle({method, path, query, headers, body})` gives JSON or a `Response`;
 * nothing means 404. `intercept` puts a handler in front, which gets the request and the usual handler.
 */
export async function startMock(handle) {
  const requests = [];
  let front;
  const http = createServer(async (incoming, outgoing) => {
    const url = new URL(incoming.url, "http://mock");
    const raw = Buffer.concat(await incoming.toArray()).toString();
    const isJson = /^\s*[[{]/.test(raw);
    const request = {
      method: incoming.method,
      path: decodeURIComponent(url.pathname),
      query: Object.fromEntries(url.searchParams),
      headers: incoming.headers,
      body: isJson ? JSON.parse(raw) : Object.fromEntries(new URLSearchParams(raw)),
    };
    requests.push(request);
    const answer = (await front?.(request, handle)) ?? (await handle(request)) ?? reply(404, { message: "Not Found" });
    if (answer === HANG_UP) return incoming.socket.destroy();
    const response = answer instanceof Response ? answer : Response.json(answer);
    outgoing.writeHead(response.status, { "content-type": "application/json" }).end(await response.text());
  });
  await once(http.listen(0, "127.0.0.1"), "listening");
  return {
    http,
    url: `http://127.0.0.1:${http.address().port}`,
    requests,
    intercept(handler) {
      front = handler;
    },
    async close() {
      http.closeAllConnections();
      http.close();
    },
  };
}

/** As an answer, drops the connection. */
export const HANG_UP = Symbol("hang up");

export function reply(status, json) {
  return Response.json(json, { status });
}

/** An `mcpServers` entry for a real server from npm, which can reach the mock and nothing else. */
export function redirected(script, host, mock, env, preloads = []) {
  const imports = ["redirect.mjs", ...preloads].flatMap((file) => ["--import", new URL(file, import.meta.url).href]);
  return {
    command: process.execPath,
    args: [...imports, join(serverModules, script)],
    env: { MOCK_URL: mock.url, MOCK_FOR: host, SERVER_MODULES: serverModules, ...env },
  };
}

/** One of the `emulate` package's vendor emulators. */
export async function startEmulator(service, seed) {
  const { createEmulator } = await import(pathToFileURL(join(serverModules, "emulate/dist/api.js")).href);
  const emulator = await createEmulator({ service, port: 0, hostname: "127.0.0.1", seed });
  return { url: `http://127.0.0.1:${new URL(emulator.url).port}`, close: () => emulator.close() };
}
