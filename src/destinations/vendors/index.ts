import type { Adapter } from "../types.ts";
import { asanaHosted } from "./asana-hosted.ts";
import { asanaRoychri } from "./asana-roychri.ts";
import { confluenceSooperset, jiraSooperset } from "./atlassian-sooperset.ts";
import { coda } from "./coda.ts";
import { confluenceRovo } from "./confluence-rovo.ts";
import { discord } from "./discord.ts";
import { github } from "./github.ts";
import { jiraAashari } from "./jira-aashari.ts";
import { jiraRovo } from "./jira-rovo.ts";
import { linearHosted } from "./linear-hosted.ts";
import { linearTacticlaunch } from "./linear-tacticlaunch.ts";
import { notionHosted } from "./notion-hosted.ts";
import { notionLocal } from "./notion-local.ts";
import { slackHosted } from "./slack-hosted.ts";
import { slackKorotovsky } from "./slack-korotovsky.ts";
import { slackReference } from "./slack-reference.ts";
import { teams } from "./teams.ts";

export const ADAPTERS: Adapter[] = [
  slackHosted,
  slackKorotovsky,
  slackReference,
  discord,
  teams,
  linearHosted,
  linearTacticlaunch,
  jiraRovo,
  jiraSooperset,
  jiraAashari,
  github,
  asanaHosted,
  asanaRoychri,
  notionHosted,
  notionLocal,
  confluenceRovo,
  confluenceSooperset,
  coda,
];
