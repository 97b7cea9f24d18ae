import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221) });

// The product reads HOME, so not even a careless test may see the real one.
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "lt-")));
process.env.HOME = scratch;
process.env.TEST_SCRATCH = scratch;
delete process.env.CLAUDE_CONFIG_DIR;

afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
