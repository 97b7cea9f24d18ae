import { createRequire } from "node:module";
import { serverModules } from "../machine.ts";
import { redirected, startMock } from "./mock.ts";

export const GUILD = "100000000000000001";

/** The real mcp-discord server, on a mock of the REST API and the gateway socket. */
export async function startDiscord() {
  const bot = { id: "100000000000000009", username: "bot", discriminator: "0", bot: true };
  const channels = [
    { id: "100000000000000002", name: "eng-api", type: 0, guild_id: GUILD },
    { id: "100000000000000003", name: "releases", type: 5, guild_id: GUILD },
  ];
  const guild = { id: GUILD, name: "Acme", features: [], roles: [], emojis: [], members: [], channels };
  const posts = [];
  const mock = await startMock(({ method, path, body }) => {
    const route = path.replace("/api/v10", "");
    const [, channel] = /^\/channels\/(\d+)\/messages$/.exec(route) ?? [];
    if (channel && method === "POST") {
      posts.push({
        id: `13000000000000000${10 + posts.length}`,
        channel_id: channel,
        author: bot,
        content: body.content,
      });
      return posts.at(-1);
    }
    if (channel) return posts.filter((post) => post.channel_id === channel);
    const limit = { total: 9, remaining: 9, reset_after: 1, max_concurrency: 1 };
    return {
      "/gateway/bot": { url: mock.url.replace("http", "ws"), shards: 1, session_start_limit: limit },
      [`/guilds/${GUILD}`]: guild,
      [`/guilds/${GUILD}/channels`]: channels,
    }[route];
  });

  const { WebSocketServer } = createRequire(`${serverModules}/`)("ws");
  const sockets = new WebSocketServer({ server: mock.http }).on("connection", (socket) => {
    const send = (packet) => socket.send(JSON.stringify(packet));
    send({ op: 10, d: { heartbeat_interval: 600_000 } });
    socket.on("message", (packet) => {
      if (JSON.parse(packet).op !== 2) return;
      const guilds = [{ id: GUILD, unavailable: true }];
      send({ op: 0, s: 1, t: "READY", d: { user: bot, guilds, session_id: "s", application: { id: bot.id } } });
      send({ op: 0, s: 2, t: "GUILD_CREATE", d: guild });
    });
  });

  const env = { DISCORD_TOKEN: "test" };
  return {
    server: redirected("mcp-discord/build/index.js", "discord.com", mock, env, ["discord-preload.mjs"]),
    mock,
    posts,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      await mock.close();
    },
  };
}
