import { setFlagsFromString } from "node:v8";

/**
 * One burst of reading makes V8 grow its nursery to over 30 MB, and it does not give that back to a quiet process.
 * Set here and not on Node's command line, so that it holds however the command was started.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--optimize-for-size");
}
