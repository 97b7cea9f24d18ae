import { createHash, randomUUID } from "node:crypto";
import { hostedServer, json } from "./hosted.ts";

/** A hosted server with its own OAuth: PKCE, and refresh tokens that work once. Change `auth` to make it misbehave. */
export async function protectedServer(settings = {}) {
  const auth = {
    access: new Set(),
    refresh: new Set(),
    refreshes: 0,
    revoked: [],
    asked: [],
    lifetime: 3600,
    ...settings,
  };
  const challenges = new Map();
  const issue = (response) => {
    const [access_token, refresh_token] = [`access-${randomUUID()}`, `refresh-${randomUUID()}`];
    auth.access.add(access_token);
    auth.refresh.add(refresh_token);
    json(response, 200, { access_token, refresh_token, token_type: "Bearer", expires_in: auth.lifetime });
  };

  const routes = {
    "/.well-known/oauth-protected-resource/mcp": (_form, response) =>
      json(response, 200, { resource: server.url, authorization_servers: [server.origin] }),
    "/.well-known/oauth-authorization-server": (_form, response) =>
      json(response, 200, {
        issuer: server.origin,
        authorization_endpoint: `${server.origin}/authorize`,
        token_endpoint: `${server.origin}/token`,
        registration_endpoint: `${server.origin}/register`,
        revocation_endpoint: `${server.origin}/revoke`,
        response_types_supported: ["code"],
        code_challenge_methods_supported: ["S256"],
        ...auth.metadata,
      }),
    "/register": (_form, response, request) =>
      json(response, 201, { ...JSON.parse(request.body), client_id: "registered" }),
    "/authorize"(form, response) {
      auth.asked.push(Object.fromEntries(form));
      const code = randomUUID();
      challenges.set(code, form.get("code_challenge"));
      const query = new URLSearchParams({
        state: form.get("state"),
        ...(auth.deny ? { error: "access_denied" } : { code }),
      });
      response.writeHead(302, { location: `${form.get("redirect_uri")}?${query}` }).end();
    },
    async "/token"(form, response) {
      if (form.get("grant_type") === "refresh_token") {
        auth.refreshes++;
        await auth.beforeRefresh?.();
        if (auth.down) return json(response, 503, {});
        if (auth.refresh.delete(form.get("refresh_token"))) return issue(response);
      }
      const proof = createHash("sha256")
        .update(form.get("code_verifier") ?? "")
        .digest("base64url");
      return challenges.get(form.get("code")) === proof
        ? issue(response)
        : json(response, 400, { error: "invalid_grant" });
    },
    "/revoke": (form, response) => json(response, 200, auth.revoked.push(form.get("token"))),
    "/mcp"(_form, response, { headers }) {
      if (!auth.access.has(headers.authorization?.slice("Bearer ".length)))
        json(response, 401, {}, { "www-authenticate": "Bearer" });
    },
  };
  const server = await hostedServer({
    before(request, response) {
      const url = new URL(request.url, server.origin);
      return routes[url.pathname]?.(new URLSearchParams(request.body || url.search), response, request);
    },
  });
  return Object.assign(server, { auth });
}
