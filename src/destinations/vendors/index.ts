import type { Adapter } from "../types.ts";
import { github } from "./github.ts";
import { linearHosted } from "./linear-hosted.ts";
import { linearTacticlaunch } from "./linear-tacticlaunch.ts";
import { slackHosted } from "./slack-hosted.ts";
import { slackKorotovsky } from "./slack-korotovsky.ts";
import { slackReference } from "./slack-reference.ts";

export const ADAPTERS: Adapter[] = [
  slackHosted,
  slackKorotovsky,
  slackReference,
  linearHosted,
  linearTacticlaunch,
  github,
];
