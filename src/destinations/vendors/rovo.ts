import { LiaisonError } from "../../base/errors.ts";
import { VendorError } from "../answer.ts";
import { causeOf } from "../failures.ts";
import { field, rows } from "../rows.ts";
import { reads } from "../shapes.ts";
import type { Place, Reader } from "../types.ts";

const SITES = reads("getAccessibleAtlassianResources");

interface Site {
  cloudId: string;
  url: string | undefined;
}

/** Asks each Atlassian site that the sign-in covers. A site that lacks the thing adds nothing. */
export async function onEachSite(reader: Reader, look: (site: Site) => Promise<Place[]>): Promise<Place[]> {
  const results = await Promise.allSettled(
    (await sites(reader)).map(async (site) => (await look(site)).map((place) => ({ ...place, parent: site.cloudId }))),
  );
  const hasAnswer = results.some(({ status }) => status === "fulfilled");
  return results.flatMap((result) => {
    if (result.status === "fulfilled") return result.value;
    const cause = result.reason instanceof VendorError ? causeOf(result.reason.message) : undefined;
    // A site may have Jira without Confluence, or the reverse.
    if (cause === "missing" || (cause === "permission" && hasAnswer)) return [];
    throw result.reason;
  });
}

async function sites(reader: Reader): Promise<Site[]> {
  const listed = reader.find(SITES) ? rows((await reader.cached(SITES, {})).data, "resources") : [];
  // A site is listed once for Jira and once for Confluence.
  const byId = new Map(listed.map((row) => [field(row, "cloudId", "id"), field(row, "url")]));
  const known = [...byId].flatMap(([cloudId, url]) => (cloudId ? [{ cloudId, url }] : []));
  if (known.length > 0) return known;
  // A site's address also serves as its id.
  const named = new Set(reader.profile.context?.match(/(?<![\w-])[a-z\d-]{1,63}\.atlassian\.net\b/g));
  if (named.size === 0)
    throw new LiaisonError(
      "no-site",
      "Atlassian lists no site. Write yours, such as acme.atlassian.net, in context.md.",
    );
  return [...named].map((host) => ({ cloudId: `https://${host}`, url: `https://${host}` }));
}
