import type { Category } from "../types.ts";
import { customer } from "./customer.ts";
import { explicit } from "./explicit.ts";
import { financial } from "./financial.ts";
import { legal } from "./legal.ts";
import { person } from "./person.ts";
import { personal } from "./personal.ts";
import { personnel } from "./personnel.ts";
import { strategic } from "./strategic.ts";
import type { Topic } from "./topic.ts";

export const TOPICS: readonly Topic[] = [explicit, personnel, personal, customer, financial, legal, strategic, person];

/** A neutral phrase for what was heard. */
export function describeCategory(category: Category): string {
  return TOPICS.find((topic) => topic.category === category)?.description ?? "one of your private phrases";
}
