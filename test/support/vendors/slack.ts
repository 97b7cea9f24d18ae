import { redirected, startEmulator, startMock } from "./mock.ts";

const TOKEN = "xoxb-test";

/** The real reference Slack server, on the Slack emulator. */
export async function startSlack() {
  const emulator = await startEmulator("slack", {
    tokens: { [TOKEN]: { login: "U000000001" } },
    slack: {
      team: { name: "Acme", domain: "acme" },
      users: [{ name: "dana", real_name: "Dana Okafor", email: "dana@example.com" }],
      channels: ["eng-api", "eng-infra", "checkout", "general"].map((name) => ({ name })),
    },
  });

  /** Calls Slack's web API directly, as someone else would. */
  async function api(method, fields = {}) {
    const response = await fetch(`${emulator.url}/api/${method}`, {
      method: "POST",
      headers: { authorization: `Bearer ${TOKEN}` },
      body: new URLSearchParams(fields),
    });
    return response.json();
  }

  // The emulator takes only POST, and lacks a private method that one server calls as it starts.
  const mock = await startMock(({ path, query, body }) =>
    path.endsWith("client.userBoot") ? { ok: true, ims: [] } : api(path.split("/").at(-1), { ...query, ...body }),
  );

  async function channelId(name) {
    const { channels } = await api("conversations.list");
    return channels.find((channel) => channel.name === name.replace(/^#/, "")).id;
  }

  return {
    server: redirected("@modelcontextprotocol/server-slack/dist/index.js", "slack.com", mock, {
      SLACK_BOT_TOKEN: TOKEN,
      SLACK_TEAM_ID: "T000000001",
    }),
    /** The text of each message in the channel, oldest first. */
    async messages(name) {
      const { messages } = await api("conversations.history", { channel: await channelId(name) });
      return messages.map(({ text }) => text).reverse();
    },
    /** Posts as a colleague would. */
    say: async (name, text) => api("chat.postMessage", { channel: await channelId(name), text }),
    api,
    mock,
    async close() {
      await mock.close();
      await emulator.close();
    },
  };
}
