import { freshFolder, writeFiles } from "../machine.ts";
import { redirected, startMock } from "./mock.ts";

/** The real Teams server, on a mock of Microsoft Graph. Both of its teams have a channel named Deploys. */
export async function startTeams() {
  const channel = (id, displayName, membershipType = "standard") => ({
    id: `19:${id}@thread.tacv2`,
    displayName,
    membershipType,
  });
  const posts = [];
  const mock = await startMock(({ method, path, body }) => {
    if (method === "POST") {
      posts.push({ path, id: String(1700 + posts.length), ...body });
      return posts.at(-1);
    }
    if (path.endsWith("/messages")) return { value: posts.filter((post) => post.path === path) };
    const value = {
      "/v1.0/me/joinedTeams": [
        { id: "t1", displayName: "Backend" },
        { id: "t2", displayName: "Web" },
      ],
      "/v1.0/teams/t1/channels": [channel("a", "eng-api"), channel("b", "Deploys"), channel("c", "Globex", "shared")],
      "/v1.0/teams/t2/channels": [channel("d", "Deploys")],
      "/v1.0/users": [{ id: "u1", displayName: "Sam O'Neil" }],
    }[path];
    return value && { value };
  });
  const HOME = writeFiles(freshFolder(), { ".msgraph-mcp-auth.json": { authenticated: true, token: "test" } });
  const server = redirected("@floriscornel/teams-mcp/dist/index.js", "graph.microsoft.com", mock, { HOME });
  return { server, mock, posts, close: mock.close };
}
