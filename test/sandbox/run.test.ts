import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runScript } from "../../src/sandbox/run.ts";

const run = (code, options = {}) => runScript({ code, functions: {}, ...options });

test("runs TypeScript with top-level await and return, and keeps its logs", async () => {
  const code = `interface Sum { n: number }
    const sums: Sum[] = await Promise.all([add(1, 2), add(3, 4)]);
    await sleep(1);
    console.log("got", sums[0], 5n);
    return (await add(sums[0].n, sums[1].n) as Sum).n;`;
  const result = await run(code, { functions: { add: async (a, b) => ({ n: a + b }) } });
  expect(result).toEqual({ ok: true, value: 10, logs: ['got {"n":3} 5'] });
});

test("any JSON crosses in both directions unchanged", async () => {
  const values = fc.sample(fc.jsonValue({ stringUnit: "binary" }), 150).concat(["a\0b", "\ud800"]);
  const functions = { get: () => values, echo: (value) => value };
  const result = await run("const all = []; for (const v of await get()) all.push(await echo(v)); return all", {
    functions,
  });
  expect(result.value).toEqual(JSON.parse(JSON.stringify(values)));
});

test("a host function's failure can be caught, and otherwise names the line", async () => {
  const functions = { broken: () => Promise.reject(new Error("no such ticket")) };
  expect((await run("try { await broken() } catch (e) { return e.message }", { functions })).value).toBe(
    "no such ticket",
  );
  expect((await run("\n\nawait broken()", { functions })).error.message).toBe("Error: no such ticket (line 3)");
});

test("has no files, network or process", async () => {
  const code = `const outer = log.constructor("return this")();
    const found = ["process", "require", "fetch", "std", "os", "WebAssembly", "bridge"].filter((name) => name in outer);
    return [found, await import("node:fs").then(() => "loaded", () => "refused")]`;
  expect((await run(code, { functions: { log() {} } })).value).toEqual([[], "refused"]);
});

describe("ends in a clear error", () => {
  test.each([
    ["an endless loop", "console.log('before'); for (;;) try { for (;;); } catch {}", "time", { time: 1000 }],
    ["a runaway pattern", "/(a+)+$/.test('a'.repeat(60) + '!')", "time", { time: 300 }],
    ["a long sleep", "await sleep(1e12)", "time", { time: 300 }],
    [
      "a bomb of objects",
      "const a = []; for (;;) try { a.push({ a: [1, 2, 3] }) } catch {}",
      "memory",
      { memory: 1e7 },
    ],
    ["a bomb of typed arrays", "const a = []; for (;;) a.push(new Uint8Array(1e7))", "memory"],
    ["a doubling string", "let s = 'x'; for (;;) s += s", "memory"],
    ["a flood of large arguments", "const s = 'x'.repeat(4e6); for (;;) f(s)", "memory"],
    ["deep recursion", "const f = () => f() + 1; f()", "stack"],
    ["deeply nested source", `return ${"[".repeat(50_000)}${"]".repeat(50_000)}`, "stack"],
    ["a deeply nested result", "let a = []; for (let i = 0; i < 1e5; i++) a = [a]; return a", "stack"],
    ["endless logging", "for (;;) try { console.log('') } catch {}", "output", { output: 1000 }],
    ["a huge result", "return 'x'.repeat(2e6)", "output"],
    ["too many calls", "for (;;) await f().catch(() => {})", "calls", { calls: 5 }],
    ["too much code", "1;".repeat(100), "code", { code: 100 }],
    ["bad syntax", "let = = 1", "syntax"],
    ["an import", 'import fs from "node:fs"', "syntax"],
    ["a promise that never settles", "await new Promise(() => {})", "thrown"],
    ["a circular result", "const a = {}; a.a = a; return a", "thrown"],
  ])("%s", async (_, code, kind, limits = {}) => {
    const result = await run(code, { limits, functions: { f() {} } });
    expect(result.error).toEqual({ kind, message: expect.stringMatching(/^.{10,200}$/) });
  });
});

test("the host keeps running beside an endless loop, and can call it off", async () => {
  const stop = new AbortController();
  const functions = { started: () => void setTimeout(() => stop.abort(), 50) };
  const result = await run("console.log('so far'); started(); for (;;);", { functions, signal: stop.signal });
  expect(result).toMatchObject({ ok: false, error: { kind: "aborted" }, logs: ["so far"] });
});

test("the store keeps what successful scripts wrote, even side by side", async () => {
  const store = new Map([["old", 1]]);
  await Promise.all(
    ["store.a = [1]; delete store.old", "store.b = 2", "store.c = 3; throw 1"].map((code) => run(code, { store })),
  );
  expect(Object.fromEntries(store)).toEqual({ a: [1], b: 2 });
});

test("says so when a script does not wait for its calls", async () => {
  expect((await run("f()", { functions: { f() {} } })).logs[0]).toMatch(/Await each call/);
});
