import { basename } from "node:path";
import type { Paths } from "../../base/paths.ts";
import { PROBLEM_CONSEQUENCE } from "../../profile/load.ts";
import type { Profile } from "../../profile/types.ts";
import { isPresent } from "../install.ts";
import { type Finding, failure, ok, warning } from "./finding.ts";

const LINES_SHOWN = 8;

export function checkProfile(paths: Paths, profile: Profile): Finding[] {
  const missing = [paths.identity, paths.context].filter((file) => !isPresent(file));
  return [
    ...missing.map((file) => warning(basename(file), `${file} does not exist.`, "Run `liaison setup` to create it.")),
    ...checkSettings(profile),
    ...checkPlaceholders(profile),
  ];
}

function checkSettings({ problems, settings }: Profile): Finding[] {
  const check = "Settings";
  if (problems.length > 0)
    return problems.map((problem) =>
      failure(check, problem.replace(PROBLEM_CONSEQUENCE, "").trim(), `Correct the file. ${PROBLEM_CONSEQUENCE}`),
    );
  switch (settings.mode) {
    case "off":
      return [
        warning(check, "mode: off, so the liaison joins no call.", "Set `mode: draft` or `mode: auto` in context.md."),
      ];
    case "draft":
      return [ok(check, "mode: draft, so nothing goes out until you send it")];
    case "auto":
      return [ok(check, `mode: auto, up to ${settings.cap} automatic ${settings.cap === 1 ? "post" : "posts"} a call`)];
  }
}

function checkPlaceholders({ placeholders }: Profile): Finding[] {
  const check = "Placeholders";
  if (placeholders.length === 0) return [ok(check, "none left")];
  return [...new Set(placeholders.map(({ file }) => file))].map((file) => {
    const own = placeholders.filter((placeholder) => placeholder.file === file);
    const lines = [...new Set(own.map(({ line }) => line))];
    const listed = `${lines.slice(0, LINES_SHOWN).join(", ")}${lines.length > LINES_SHOWN ? " and more" : ""}`;
    const detail = `${file} ${lines.length === 1 ? "line" : "lines"} ${listed}, such as ${own[0]?.text}`;
    return warning(check, detail, "Fill them in or delete them.");
  });
}
