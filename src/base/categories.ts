/** What the gate can trip on, and so what the settings can switch off. */
export const CATEGORIES = [
  "personnel",
  "person",
  "personal",
  "customer",
  "financial",
  "legal",
  "strategic",
  "explicit",
  "screen",
  "custom",
] as const;

export type Category = (typeof CATEGORIES)[number];
