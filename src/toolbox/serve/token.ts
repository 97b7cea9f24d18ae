import { randomBytes } from "node:crypto";
import { linkSync, readFileSync, rmSync } from "node:fs";
import { codeOf, LiaisonError } from "../../base/errors.ts";
import { writePrivateFile } from "../../base/files.ts";

/** The token in this file, which is made on first use so that clients can keep it in their settings. */
export function storedToken(file: string): string {
  const candidate = `${file}.${process.pid}`;
  writePrivateFile(candidate, `${randomBytes(32).toString("base64url")}\n`);
  try {
    // A link never replaces a file, so servers that start together agree.
    linkSync(candidate, file);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  } finally {
    rmSync(candidate);
  }
  const token = readFileSync(file, "utf8").trim();
  if (token === "") throw new LiaisonError("token", `${file} is empty. Delete it, and a new token is made.`);
  return token;
}
