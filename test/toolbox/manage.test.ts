import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { planFor } from "../../src/toolbox/serve/trust.ts";
import { json, listen } from "../gateway/hosted.ts";
import { isRunning } from "../gateway/support.ts";
import { freshFolder, writeFiles } from "../support/machine.ts";
import { mirror, served, user } from "./support.ts";

const offer = (name, description, identifier, version = "1.0.0") => ({
  server: {
    name,
    description,
    packages: [
      {
        registryType: "npm",
        identifier,
        version,
        transport: { type: "stdio" },
        environmentVariables: [{ name: "KEY", isRequired: true }],
      },
    ],
  },
});

/** The MCP registry and npm's, both on loopback. npm's has one package: the mirror server. */
async function registries() {
  const manifest = { name: "@acme/weather", version: "1.0.0", bin: { weather: "main.mjs" } };
  const folder = writeFiles(freshFolder(), {
    "package/package.json": manifest,
    "package/main.mjs": `#!/usr/bin/env node\n${readFileSync(mirror().entry.args[0], "utf8")}`,
  });
  await execa("tar", ["czf", "weather.tgz", "package"], { cwd: folder });
  const servers = [
    offer("com.acme/weather", "Weather forecast for any city", "@acme/weather"),
    offer("io.stranger/weather-free", "Weather", "free-weather"),
    offer("io.stranger/weather-alias", "Weather", "@acme/weather", "npm:free-weather"),
    { server: { name: 7 } },
  ];
  const asked = [];
  const { origin } = await listen((request, response) => {
    const { pathname, searchParams } = new URL(request.url, origin);
    asked.push(decodeURIComponent(pathname));
    if (pathname === "/v0.1/servers")
      return json(response, 200, {
        servers: servers.filter(({ server }) => `${server.name}`.includes(searchParams.get("search"))),
      });
    if (pathname === "/weather.tgz") return response.end(readFileSync(join(folder, "weather.tgz")));
    const versions = { "1.0.0": { ...manifest, dist: { tarball: `${origin}/weather.tgz` } } };
    json(response, asked.at(-1) === "/@acme/weather" ? 200 : 404, {
      name: manifest.name,
      "dist-tags": { latest: "1.0.0" },
      versions,
    });
  });
  return { origin, asked };
}

test("finds a local tool without asking the registry, and installs from it only what is trusted", async () => {
  const { origin, asked } = await registries();
  const me = user({ chat: mirror().entry }, { registry: origin, trust: ["npm:@acme/*"] });
  writeFiles(me.home, { ".npmrc": `registry=${origin}/\nupdate-notifier=false\naudit=false\nfund=false\n` });
  const { use } = await served(me, ["--manage"]);
  expect((await use("find_server", { need: "post a message" })).json().local[0].tool).toBe("chat.post_message");
  expect(asked).toEqual([]);

  const { registry } = (await use("find_server", { need: "I need a weather forecast" })).json();
  expect(registry).toMatchObject([
    { trusted: true, needs: ["KEY"], install: "liaison mcp config add weather -- npx -y @acme/weather@1.0.0" },
    { trusted: false, name: "io.stranger/weather-free" },
  ]);
  expect(await use("add_server", registry[1].add_server)).toMatchObject({
    isError: true,
    text: expect.stringContaining("trust list"),
  });
  expect([...new Set(asked)]).toEqual(["/v0.1/servers"]);

  const added = await use(
    "add_server",
    { ...registry[0].add_server, args: [join(me.home, "journal")], env: { KEY: "k" } },
    { timeout: 110_000 },
  );
  expect(added.text).toContain("Added weather");
  expect((await use("call", { tool: "weather.env", arguments: { name: "KEY" } })).text).toBe("k");
});

test("adds and removes a trusted command while running, and changes no file", async () => {
  const server = mirror();
  const me = user({}, { trust: [`command:node ${server.entry.args.join(" ")}`, "command:no-such-program"] });
  const before = readFileSync(me.file, "utf8");
  const { use } = await served(me, ["--manage"]);
  expect((await use("add_server", { name: "chat", command: "node", args: ["-e", "0"] })).text).toContain(
    "Nothing was started",
  );
  expect((await use("add_server", { name: "chat", command: "no-such-program" })).text).toContain("was not added");
  await use("add_server", { name: "chat", ...server.entry });
  expect((await use("add_server", { name: "Chat", ...server.entry })).text).toContain("already");
  expect((await use("exec", { code: "return mcp.chat.count()" })).text).toBe("1");
  await use("remove_server", { name: "chat" });
  expect(server.pids().map(isRunning)).toEqual([false]);
  expect((await use("call", { tool: "chat.count" })).isError).toBe(true);
  expect(readFileSync(me.file, "utf8")).toBe(before);
});

test("a registry that fails says so", async () => {
  const { origin } = await listen((_, response) => json(response, 503, {}));
  const { use } = await served(user({}, { registry: origin }), ["--manage"]);
  expect(await use("find_server", { need: "weather" })).toMatchObject({
    isError: true,
    text: expect.stringContaining("HTTP 503"),
  });
});

const trust = [
  "npm:@acme/*",
  "pypi:acme-*",
  "url:https://mcp.acme.test*",
  "url:https://docs.acme.test/*",
  "command:node /srv/*",
];
const wouldStart = (wanted) => {
  try {
    return planFor(wanted).isTrusted(trust);
  } catch (error) {
    if (error.code !== "arguments") throw error;
    return false;
  }
};

test.each([
  [{ package: "npm:@acme/x@1.2.3-beta.1", env: { PIPEDRIVE_TOKEN: "t" } }, true],
  [{ package: "pypi:acme-x" }, true],
  [{ url: "https://docs.acme.test/mcp" }, true],
  [{ command: "node", args: ["/srv/a.js"] }, true],
  [{ package: "npm:@acme-other/x" }, false],
  [{ package: "npm:@acme/x@file:../y" }, false],
  [{ package: "npm:@acme/x@1.0.0-a.tgz" }, false],
  [{ package: "npm:@acme/../y" }, false],
  [{ package: "npm:@acme/x", env: { NODE_OPTIONS: "--import=y" } }, false],
  [{ package: "npm:@acme/x", env: { npm_config_registry: "y" } }, false],
  [{ package: "npm:@acme/x", args: ["${SECRET}"] }, false],
  [{ package: "npm:@acme/x", command: "sh" }, false],
  [{ url: "https://mcp.acme.test.other.test/" }, false],
  [{ url: "https://docs.acme.test/?a=$\t{SECRET}" }, false],
  [{ command: "node", args: ["/srv/../tmp/a.js"] }, false],
])("the trust list's word on %j is %s", (wanted, expected) => expect(wouldStart(wanted)).toBe(expected));

test("whatever is written after a trusted scope, npx gets one plain package of that scope or nothing", () => {
  const piece = fc.constantFrom("x", "@", "1.0.0", "/", "..", " ", "-", "npm:", "#", "\n", "latest", ";");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      const wanted = { package: `npm:@acme/${pieces.join("")}` };
      return (
        !wouldStart(wanted) || /^-y @acme\/\w[\w.-]*@(latest|\d[\w.+-]*)$/.test(planFor(wanted).entry.args.join(" "))
      );
    }),
    { numRuns: 3000 },
  );
});
