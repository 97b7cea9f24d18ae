import { join } from "node:path";
import { Validator } from "@cfworker/json-schema";
import { afterEach, expect } from "vitest";
import { createDestinations } from "../../src/destinations/destinations.ts";
import { GatewayError } from "../../src/gateway/types.ts";
import { freshFolder } from "../support/machine.ts";
import { profileOf } from "./rig.ts";

/** `tool("id* limit:number type=a|b", answer)`: `*` is required, and no type means a string. */
export function tool(spec, answer = {}) {
  const parts = spec
    .split(/\s+/)
    .filter(Boolean)
    .map((part) => /^(\w+)(\*)?(?::(\w+))?(?:=(.+))?$/.exec(part));
  const properties = parts.map(([, name, , type = "string", values]) => [
    name,
    { type, ...(values && { enum: values.split("|") }) },
  ]);
  const required = parts.filter(([, , star]) => star).map(([, name]) => name);
  return { schema: { type: "object", properties: Object.fromEntries(properties), required }, answer };
}

export const isError = (text) => ({ content: [{ type: "text", text }], isError: true });

let invalid = [];
afterEach(() => {
  const found = invalid;
  invalid = [];
  expect(found, "calls that break their tool's schema").toEqual([]);
});

/**
 * Destinations over in-memory servers, for those that only a vendor can run. A server is `{name: tool(…)}`,
 * or a function that gives one. Every call is checked against its tool's schema.
 */
export function standIn(servers, context = "", { clock, connectors } = {}) {
  const calls = [];
  const started = new Set();
  const toolsOf = async (server) => {
    started.add(server);
    return typeof servers[server] === "function" ? servers[server]() : servers[server];
  };
  const gateway = {
    servers: () => Object.keys(servers).filter((name) => !name.startsWith("claude_ai_")),
    listTools: async (server) =>
      Object.entries(await toolsOf(server)).map(([name, { schema }]) => ({ name, inputSchema: schema })),
    async callTool(server, name, args, { effect }) {
      const { schema, answer } = (await toolsOf(server))[name];
      calls.push({ server, name, args, effect });
      const { errors } = new Validator({ ...structuredClone(schema), additionalProperties: false }).validate(args);
      if (errors.length > 0) invalid.push({ name, args, errors });
      const value = typeof answer === "function" ? await answer(args) : answer;
      if (Array.isArray(value.content)) return value;
      return { content: [{ type: "text", text: typeof value === "string" ? value : JSON.stringify(value) }] };
    },
    close: async () => {},
    connectors,
  };
  let profile = profileOf(context);
  const localOutboxFile = join(freshFolder(), "outbox.jsonl");
  return {
    ...createDestinations({ gateway, profile: () => profile, localOutboxFile, clock }),
    calls,
    started,
    localOutboxFile,
    writes: () => calls.filter(({ effect }) => effect === "write"),
    rewriteContext(text) {
      profile = profileOf(text);
    },
  };
}

export function down() {
  throw new GatewayError("connect", "It did not start. Check its command.", { mayHaveRun: false });
}
