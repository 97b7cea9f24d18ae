import variant from "@jitl/quickjs-wasmfile-release-sync";
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSContext } from "quickjs-emscripten-core";

// Node has it, but TypeScript declares it only for browsers.
declare const WebAssembly: { Memory: new (pages: { initial: number; maximum: number }) => { grow(): number } };

const PAGE = 2 ** 16;
/** The engine's own stack and tables, and the least memory that it starts in. */
const OVERHEAD = 6 * 2 ** 20;
const SMALLEST = 16 * 2 ** 20;

/** A fresh QuickJS. Nothing in it is ever disposed: it goes with its thread. */
export async function newEngine(memory: number, onFull: () => never): Promise<QuickJSContext> {
  // QuickJS's own limit misses typed arrays, and a script could catch its error. So the engine gets all of its
  // memory at once (untouched pages cost nothing), and asking for more ends the run.
  const pages = Math.ceil(Math.max(SMALLEST, memory + OVERHEAD) / PAGE);
  const wasmMemory = Object.assign(new WebAssembly.Memory({ initial: pages, maximum: pages }), { grow: onFull });
  const base = "default" in variant ? variant.default : variant;
  const runtime = (await newQuickJSWASMModuleFromVariant(newVariant(base, { wasmMemory }))).newRuntime();
  runtime.setMaxStackSize(256 * 2 ** 10);
  return runtime.newContext();
}
