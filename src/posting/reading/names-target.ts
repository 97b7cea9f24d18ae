import { writtenForm } from "../../base/spoken-forms.ts";
import type { Line } from "../../transcript/events.ts";
import { mentionsOf, namesChannel } from "../../transcript/talk/naming.ts";

const TICKET = /^([a-z][a-z0-9]{1,9})-(\d+)$/i;
const ISSUE = /^(?:([\w.-]+)\/)?([\w.-]*)#(\d+)$/;
const ISSUE_LINK = /^https?:\/\/github\.com\/([\w.-]+)\/([\w.-]+)\/(?:issues|pull)\/(\d+)\/?$/;
const MAX_TARGET_LENGTH = 2000;

/** Whether someone on the call named this channel, ticket, issue, project, page or link. */
export function namesTarget(target: string, lines: readonly Line[]): boolean {
  const name = target.trim();
  if (name === "" || name.length > MAX_TARGET_LENGTH) return false;
  const turns = turnsOf(lines);
  const ticket = TICKET.exec(name);
  if (ticket) return turns.some((text) => namesTicket(ticket[1] ?? "", ticket[2] ?? "", text));
  const issue = ISSUE.exec(name) ?? ISSUE_LINK.exec(name);
  if (issue) return namesIssue(issue[1] ?? "", issue[2] ?? "", issue[3] ?? "", turns);
  if (name.startsWith("#")) return turns.some((text) => namesChannel(name, text));
  if (/^https?:\/\//i.test(name)) return turns.some((text) => namesLink(name, text));
  return turns.some((text) => namesTitle(name, text));
}

/** A name can be cut across two lines of one speaker. */
function turnsOf(lines: readonly Line[]): string[] {
  const turns: string[][] = [];
  for (const [i, { speaker, text }] of lines.entries()) {
    if (lines[i - 1]?.speaker === speaker && !/[.?!]$/.test(lines[i - 1]?.text ?? "")) turns.at(-1)?.push(text);
    else turns.push([text]);
  }
  return turns.map((turn) => turn.join(" "));
}

function namesTicket(prefix: string, number: string, text: string): boolean {
  return new RegExp(`(?<![a-z0-9])${prefix}-${number}(?!\\d)`, "i").test(
    writtenForm(text.replace(/(?<=[a-z]), /gi, " "), [prefix]),
  );
}

/** The number has to be called an issue or a pull request, and the repository has to come up too. */
function namesIssue(owner: string, repository: string, number: string, turns: readonly string[]): boolean {
  const numbered = turns.some((text) =>
    mentionsOf(number, text).some(({ before }) =>
      /(?:#|\b(?:issues?|pr|pull|pull request|ticket|number|bug))$/.test(before),
    ),
  );
  if (!numbered || repository === "") return numbered;
  return turns.some((text) => {
    const owners = [...text.toLowerCase().matchAll(/(?<![\w.-])([\w.-]{1,40})\/([\w.-]{1,100})#/g)];
    if (
      owner !== "" &&
      owners.some(([, other, name]) => name === repository.toLowerCase() && other !== owner.toLowerCase())
    )
      return false;
    return mentionsOf(repository, text).length > 0;
  });
}

function namesLink(link: string, text: string): boolean {
  const address = link.replace(/^https?:\/\/(?:www\.)?/i, "");
  if (mentionsOf(address, text).length > 0) return true;
  // Nobody reads a link aloud, but one that ends in a ticket id or a page's title is named by that.
  const ticket = /\/(?:issue|browse)\/([A-Z][A-Z0-9]{1,9})-(\d+)(?:\/|$)/.exec(address);
  if (ticket) return namesTicket(ticket[1] ?? "", ticket[2] ?? "", text);
  const title = (address.split(/[?#]/)[0]?.split("/").slice(1).at(-1) ?? "").replace(/-?[0-9a-f]{32}$/, "");
  return /[a-z][-+][a-z]/i.test(title) && mentionsOf(title, text).length > 0;
}

function namesTitle(title: string, text: string): boolean {
  const name = title.replace(/^the /i, "");
  const mentions = mentionsOf(name, text);
  if (/\S[\s-]+\S/.test(name)) return mentions.length > 0;
  // A title of one everyday word has to be called a project or a page, or be written as a name.
  const kinds = /(?:^| )(?:proj|page|doc|document|runbook|epic|initiative|milestone|wiki|channel)(?: called| named)?$/;
  const capitalised =
    /^[A-Z]/.test(name) && mentions.length > 0 && text.split(/[.?!] /).some((each) => each.includes(` ${name}`));
  return (
    capitalised || mentions.some(({ before, after }) => kinds.test(before) || kinds.test(after.split(" ")[0] ?? ""))
  );
}
