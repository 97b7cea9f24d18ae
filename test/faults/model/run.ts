import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const posting = fileURLToPath(new URL("../../../src/posting/", import.meta.url));

const ENTRY = `
import { parentPort, workerData } from "node:worker_threads";
import { campaign } from "./campaign.ts";
campaign(workerData).then((result) => parentPort.postMessage(result));`;

/** Runs a campaign in its own thread, on a bundle of the real source with these edits: `[file, text, newText]`. */
export async function runCampaign(options, edits = []) {
  const sources = new Map();
  for (const [file, text, newText] of edits) {
    const source = sources.get(posting + file) ?? readFileSync(posting + file, "utf8");
    if (!source.includes(text)) throw new Error(`${file} no longer holds \`${text}\`. Update guards.ts.`);
    sources.set(posting + file, source.replaceAll(text, newText));
  }
  const edit = ({ path }) => (sources.has(path) ? { contents: sources.get(path), loader: "ts" } : undefined);
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: here },
    bundle: true,
    write: false,
    platform: "node",
    logLevel: "silent",
    plugins: [{ name: "edit", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, edit) }],
  });
  const worker = new Worker(outputFiles[0].text, { eval: true, workerData: options, execArgv: [] });
  const [result] = await once(worker, "message").finally(() => worker.terminate());
  return result;
}
