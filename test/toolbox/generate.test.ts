import { cpSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeDeclarations } from "../../scripts/declarations.ts";
import { typedClient } from "../../src/toolbox/generate/types.ts";
import { cleanEnv, dropIn, freshFolder, root, writeFiles } from "../support/machine.ts";
import { everything, memory, mirror, user } from "./support.ts";

const run = (file, args, cwd, env = cleanEnv()) => execa(file, args, { cwd, env, extendEnv: false, reject: false });

async function compile(project) {
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", lib: ["es2022", "dom"], types: [] };
  writeFiles(project, { "package.json": { type: "module" }, "tsconfig.json": { compilerOptions, include: ["*.ts"] } });
  expect(await run(join(root, "node_modules/.bin/tsc"), ["-p", "."], project)).toMatchObject({
    stdout: "",
    exitCode: 0,
  });
}

/** Unpacks the tarball that `npm pack` makes, with none of its dependencies. */
async function installPackage(project) {
  // From a copy without scripts, so that npm does not rebuild what other tests are running.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const copy = writeFiles(freshFolder(), { "package.json": manifest });
  cpSync(dropIn, join(copy, "dist/claude-call-liaison"), { recursive: true });
  writeDeclarations(join(copy, "dist/types"));
  const { stdout: tarball } = await run("npm", ["pack", "--silent", "--offline", "--no-update-notifier"], copy);
  const target = join(project, "node_modules/claude-call-liaison");
  mkdirSync(target, { recursive: true });
  await execa("tar", ["xzf", join(copy, tarball), "--strip-components=1"], { cwd: target });
}

test("typed clients of the real servers compile and run against the packed library", async () => {
  const { mcp, home, env } = user({ everything, memory: memory(), chat: mirror().entry });
  const project = join(home, "project");
  await installPackage(project);
  for (const server of ["everything", "memory", "chat"])
    await mcp("generate", "types", server, "-o", `project/${server}.ts`);
  const main = `import { createRuntime, createSandbox } from "claude-call-liaison";
    import { createEverythingClient } from "./everything.js";
    import { createMemoryClient } from "./memory.js";
    const runtime = createRuntime();
    const [everything, memory] = [createEverythingClient(runtime), createMemoryClient(runtime)];
    const { text } = await everything.getSum({ a: 1, b: 2 });
    await memory.createEntities({ entities: [{ name: text, entityType: "sum", observations: [] }] });
    const names: string[] = (await memory.readGraph()).json.entities.map((entity) => entity.name);
    // @ts-expect-error: a number is wanted
    () => everything.getSum({ a: "1", b: 2 });
    const script = await createSandbox({ runtime, beforeCall() {} }).run("return mcp.chat.count()");
    console.log(names[0], script.ok && script.value);
    await runtime.close();`;
  await compile(writeFiles(project, { "main.ts": main }));
  expect((await run(process.execPath, ["main.js"], project, env)).stdout).toBe("The sum of 1 and 2 is 3. 1");
});

test("a client compiles whatever the names and schemas are", async () => {
  const text = fc.oneof(
    fc.string({ unit: "binary", maxLength: 8 }),
    fc.constantFrom("*/", "a", "A", "__proto__", "new", "1", "\u2028"),
  );
  const { schema } = fc.letrec((tie) => ({
    schema: fc.record(
      {
        type: fc.constantFrom("string", "integer", "array", "object", ["object", "null"], "odd"),
        description: text,
        enum: fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 2 }),
        $ref: fc.constantFrom("#", "#/properties/a", "/etc/hosts"),
        properties: fc.dictionary(text, tie("inner"), { maxKeys: 3 }),
        required: fc.array(text, { maxLength: 2 }),
        items: tie("inner"),
        additionalProperties: tie("inner"),
        anyOf: fc.array(tie("inner"), { maxLength: 2 }),
        allOf: fc.array(tie("inner"), { maxLength: 2 }),
      },
      { requiredKeys: [] },
    ),
    inner: fc.oneof({ maxDepth: 2 }, fc.boolean(), tie("schema")),
  }));
  const tool = fc.record({ name: text, description: text, inputSchema: schema, outputSchema: schema });
  const clients = fc.sample(fc.tuple(text, fc.array(tool, { maxLength: 6 })), 40);
  await compile(
    writeFiles(freshFolder(), Object.fromEntries(clients.map((args, n) => [`c${n}.ts`, typedClient(...args)]))),
  );
});

test("a generated command runs anywhere with only Node, has help, and holds no secret", async () => {
  const { mcp, home } = user({ chat: { ...mirror().entry, env: { API_TOKEN: "hunter2" } } });
  const { stderr } = await mcp(
    "generate",
    "cli",
    "chat",
    "--tools",
    "postMessage,env",
    "--tools",
    "fail",
    "-o",
    "chat",
  );
  expect(stderr).toContain("set: API_TOKEN");
  expect(readFileSync(join(home, "chat"), "utf8")).not.toContain("hunter2");
  expect(statSync(join(home, "chat")).mode & 0o777).toBe(0o700);

  const elsewhere = writeFiles(freshFolder(), { "package.json": { type: "module" } });
  cpSync(join(home, "chat"), join(elsewhere, "chat"));
  const chat = (...args) =>
    run(join(elsewhere, "chat"), args, elsewhere, cleanEnv(freshFolder(), { API_TOKEN: "given" }));
  expect((await chat("--help")).stdout.match(/^ {2}[a-z-]{3,}/gm).join("")).toBe("  post-message  env  fail  help");
  expect((await chat("post-message", "--help")).stdout).toMatch(/--text <value> +text \(string, required\)/);
  const posted = await chat(
    "post_message",
    "hi",
    "--thread-ts",
    "1.10",
    "--odd-key",
    "3",
    "--json-2",
    "j",
    "--no-cache",
  );
  expect(JSON.parse(posted.stdout)).toEqual({ text: "hi", thread_ts: "1.10", "odd key": 3, json: "j", noCache: true });
  expect((await chat("env", "--name", "API_TOKEN")).stdout).toBe("given");
  expect([(await chat("post-message")).exitCode, (await chat("fail")).exitCode]).toEqual([2, 1]);
});

test("a command for all of the real server's tools runs, and a file that was not generated is left alone", async () => {
  const { mcp, home } = user({ everything });
  await mcp("generate", "cli", "everything", "-o", "ev");
  expect((await run(join(home, "ev"), ["get-sum", "--a", "1", "--b", "-3"], home)).stdout).toBe(
    "The sum of 1 and -3 is -2.",
  );
  writeFiles(home, { "mine.ts": "mine" });
  expect((await mcp("generate", "types", "everything", "-o", "mine.ts")).exitCode).toBe(1);
  expect(readFileSync(join(home, "mine.ts"), "utf8")).toBe("mine");
});
