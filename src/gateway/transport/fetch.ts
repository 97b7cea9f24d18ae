import type { FetchLike } from "@modelcontextprotocol/client";
import { codeOf } from "../../base/errors.ts";
import type { Env, HostedServer } from "../types.ts";
import { causesOf, HttpFault, NotDelivered, SessionExpired } from "./faults.ts";
import { helperHeaders } from "./headers-helper.ts";
import { LONGEST_LINE, NEWLINE } from "./lines.ts";

/** Our own sign-in to a server. It never opens a browser. */
export interface Credentials {
  token(): Promise<string | undefined>;
  /** A token to use in place of the one that was refused, if one can be had. */
  renew(refused: string | undefined, challenge: string | undefined): Promise<string | undefined>;
  /** Notes the wider scope that the server asks for. */
  lacksScope?(challenge: string | undefined): Promise<void>;
}

// Each of these arises before a byte of the request is sent.
const NEVER_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$|CERT|^UNABLE_TO_VERIFY/;

/** The `fetch` for one server: it adds headers and tokens, and throws what a failure means. */
export async function serverFetch(server: HostedServer, env: Env, credentials: Credentials): Promise<FetchLike> {
  const configured = async (): Promise<Headers> => {
    const headers = new Headers(server.headers);
    for (const [name, value] of Object.entries(await helperHeaders(server, env))) headers.set(name, value);
    return headers;
  };
  let own = await configured();

  return async (url, init) => {
    const headers = new Headers(init?.headers);
    const attempt = (token: string | undefined): Promise<Response> => {
      const all = new Headers(own);
      for (const [name, value] of headers) all.set(name, value);
      if (token) all.set("authorization", `Bearer ${token}`);
      return reach(url, { ...init, headers: all });
    };
    const usesOAuth = !own.has("authorization");
    const token = usesOAuth ? await credentials.token() : undefined;
    let response = await attempt(token);

    // A 401 is given before the request is looked at, so even a write may go again, once, with better credentials.
    if (response.status === 401) {
      const renewed = usesOAuth ? await credentials.renew(token, challengeOf(response)) : undefined;
      if (server.headersHelper) own = await configured();
      if (renewed || server.headersHelper) {
        await response.body?.cancel();
        response = await attempt(renewed);
      }
    }
    if (response.status === 403 && usesOAuth) await credentials.lacksScope?.(challengeOf(response));
    return response.status < 400 ? response : refuse(response, init?.method ?? "GET", headers);
  };
}

async function reach(url: string | URL, init: RequestInit): Promise<Response> {
  try {
    return bounded(await fetch(url, init));
  } catch (error) {
    const cause = causesOf(error).find(
      (link) =>
        NEVER_CONNECTED.test(codeOf(link) ?? "") ||
        link.message === "bad port" ||
        ("syscall" in link && link.syscall === "connect"),
    );
    if (!cause) throw error;
    throw new NotDelivered(`could not be reached at ${new URL(url).origin} (${codeOf(cause) ?? cause.message})`);
  }
}

/** A stream of events may last for ever, so there the limit is on one line. */
function bounded(response: Response): Response {
  if (!response.body || response.status > 599) return response;
  const isEvents = response.headers.get("content-type")?.includes("text/event-stream");
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size = isEvents && chunk.includes(NEWLINE) ? 0 : size + chunk.length;
      if (size > LONGEST_LINE) throw new Error(`it is over ${LONGEST_LINE / 2 ** 20} MB`);
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter), response);
}

async function refuse(response: Response, method: string, sent: Headers): Promise<Response> {
  const { status } = response;
  const inSession = sent.has("mcp-session-id");
  // Neither the optional GET nor the closing DELETE says anything about the session, whatever its status.
  if (method !== "POST" && (inSession || status === 405)) return response;
  // The stateless revision puts its JSON-RPC errors in a 400, which the SDK reads.
  if (status === 400 && sent.has("mcp-method")) return response;

  const body = await response.text().catch(() => "");
  // The old SSE transport names its session in the URL, and is alone in posting with no `Accept`.
  const hasSession = inSession || !sent.has("accept");
  // The specification says 404, but servers copied from the SDK's example say 400.
  if (hasSession && (status === 404 || (status === 400 && /session/i.test(body)))) {
    throw new SessionExpired("no longer knows our session");
  }
  throw new HttpFault(status, body.trim(), challengeOf(response));
}

function challengeOf(response: Response): string | undefined {
  return response.headers.get("www-authenticate") ?? undefined;
}
