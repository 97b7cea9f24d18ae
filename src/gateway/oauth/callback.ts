import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf } from "../../base/errors.ts";

/** Where the browser comes back to, on loopback. */
export interface Callback {
  url: string;
  /** The query of the first visit that carries our `state`. Any other is turned away. */
  answer: Promise<URLSearchParams>;
  close(): void;
}

export async function openCallback(state: string, port = 0): Promise<Callback> {
  let deliver: (query: URLSearchParams) => void;
  const answer = new Promise<URLSearchParams>((resolve) => {
    deliver = resolve;
  });
  const visit: RequestListener = (request, response): void => {
    const [path, ...rest] = (request.url ?? "").split("?");
    const query = new URLSearchParams(rest.join("?"));
    const isOurs = path === "/callback" && query.get("state") === state;
    response.writeHead(isOurs ? 200 : 400, { "content-type": "text/plain; charset=utf-8", connection: "close" });
    if (isOurs) response.on("close", () => deliver(query));
    response.end(
      isOurs
        ? "You can close this tab. The result is in your terminal.\n"
        : "This is not the sign-in that is under way.\n",
    );
  };

  const first = await listen(visit, port, "127.0.0.1").catch((error) => {
    if (codeOf(error) !== "EADDRINUSE") throw error;
    throw new Error(`port ${port} is in use. Stop what holds it, or change oauth.callbackPort`);
  });
  const bound = (first.address() as AddressInfo).port;
  // Registered apps name `localhost`, which a browser may take to mean IPv6.
  const second = await listen(visit, bound, "::1").catch(() => undefined);
  return {
    url: `http://localhost:${bound}/callback`,
    answer,
    close(): void {
      for (const server of [first, second]) server?.close().closeAllConnections();
    },
  };
}

async function listen(visit: RequestListener, port: number, host: string): Promise<Server> {
  const server = createServer(visit);
  await once(server.listen(port, host), "listening");
  return server;
}
