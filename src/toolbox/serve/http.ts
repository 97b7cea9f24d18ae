import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { localhostHostValidation, localhostOriginValidation, toNodeHandler } from "@modelcontextprotocol/node";
import { type CallToolResult, createMcpHandler, ProtocolError, Server, type Tool } from "@modelcontextprotocol/server";
import { LiaisonError, messageOf } from "../../base/errors.ts";
import type { Service } from "./service.ts";

/** Serves on loopback, to callers that have the token and are not another site's page. Port 0 takes any free one. */
export async function serveHttp(
  service: Service,
  port: number,
  token: string,
): Promise<{ url: string; close(): void }> {
  const handle = toNodeHandler(createMcpHandler(() => sdkServer(service)));
  const guards = [localhostHostValidation(), localhostOriginValidation()];
  const server = createServer((request, response) => {
    if (!guards.every((passes) => passes(request, response))) return;
    if (request.url?.split("?")[0] !== "/mcp") response.writeHead(404).end("The server is at /mcp.\n");
    else if (hasToken(request, token)) void handle(request, response);
    else response.writeHead(401, { "www-authenticate": "Bearer" }).end("Send Authorization: Bearer TOKEN.\n");
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    throw new LiaisonError(
      "listen",
      `Cannot listen on port ${port}: ${messageOf(error)}. Choose another with --http PORT.`,
    );
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/mcp`,
    close: () => server.close().closeAllConnections(),
  };
}

function sdkServer(service: Service): Server {
  const server = new Server(service.info, { capabilities: { tools: {} }, instructions: service.instructions });
  server.setRequestHandler("tools/list", () => ({ tools: service.tools as Tool[] }));
  server.setRequestHandler("tools/call", async ({ params }, context) => {
    const result = await service.call(params.name, params.arguments ?? {}, context.mcpReq.signal);
    if (!result) throw new ProtocolError(-32602, `Unknown tool: ${params.name}`);
    return result as CallToolResult;
  });
  return server;
}

function hasToken(request: IncomingMessage, token: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(
    digest(request.headers.authorization?.replace(/^bearer /i, "Bearer ") ?? ""),
    digest(`Bearer ${token}`),
  );
}
