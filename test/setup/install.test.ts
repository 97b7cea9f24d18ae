import { cpSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { userInfo } from "node:os";
import { join, relative } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { pathsFor } from "../../src/base/paths.ts";
import { liveCall, onHearing, post } from "../support/live-call.ts";
import { cleanEnv, dropIn, freshFolder, root } from "../support/machine.ts";

const DECISION = "We're capping webhook retries at 8 attempts.";
const INSTALL_LIMIT = 600_000;

test("a folder copied by hand runs a call", async () => {
  const home = freshFolder();
  cpSync(dropIn, pathsFor("prod", home).trigger, { recursive: true });
  await runsACall(home);
});

test("a packed tarball installs and runs a call", { timeout: INSTALL_LIMIT }, async () => {
  const source = copyOfProject();
  symlinkSync(join(root, "node_modules"), join(source, "node_modules"));
  const { stdout } = await npm(source, "pack");
  await runsACall(await installAndSetUp(join(source, stdout.split("\n").at(-1))));
});

test("a git URL installs and runs a call", { timeout: INSTALL_LIMIT }, async () => {
  const source = copyOfProject();
  const git = execa({ cwd: source, env: cleanEnv(), extendEnv: false });
  await git`git init -q`;
  await git`git add -A`;
  await git`git -c user.name=Test -c user.email=test@example.com commit -qm Copy`;
  await runsACall(await installAndSetUp(`git+file://${source}`));
});

/** Packing builds, and must not replace the dist/ that other tests are using. */
function copyOfProject() {
  const copy = freshFolder();
  const leftOut = ["node_modules", "dist", ".git", "test"];
  cpSync(root, copy, { recursive: true, filter: (path) => !leftOut.includes(relative(root, path)) });
  return copy;
}

async function installAndSetUp(spec) {
  const [home, prefix] = [freshFolder(), freshFolder()];
  await npm(prefix, "install", "--prefix", prefix, spec);
  const bin = join(prefix, "node_modules", ".bin", "liaison");
  await execa(bin, ["setup", "--yes"], { env: cleanEnv(home), extendEnv: false, cwd: home });
  // The installed trigger has to stand alone.
  rmSync(prefix, { recursive: true });
  return home;
}

/** npm in a fresh HOME, with the registry, certificates and cache that it has outside the tests. */
function npm(cwd, ...args) {
  const needed =
    /^(npm_config_(registry|userconfig|cache|cafile)|(https?|no)_proxy|node_extra_ca_certs|ssl_cert_\w+)$/i;
  const [userconfig, cache] = [".npmrc", ".npm"].map((name) => join(userInfo().homedir, name));
  const env = cleanEnv(freshFolder(), {
    npm_config_userconfig: userconfig,
    ...(existsSync(cache) && { npm_config_cache: cache }),
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => needed.test(name))),
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
  });
  return execa("npm", args, { cwd, env, extendEnv: false });
}

async function runsACall(home) {
  const script = onHearing(["Agreed.", post(DECISION, [1, 2])]);
  const call = await liveCall({ home, dropIn: pathsFor("prod", home).trigger, script });
  const terminal = await call.fire();
  await terminal.sees("listening");
  call.tuple.say("Dana Okafor", "Let's cap webhook retries at eight attempts.");
  call.tuple.say("Priya Nair", "Agreed.");
  await call.reaches("sent");
  expect(call.delivered()).toEqual([DECISION]);
}
