import fc from "fast-check";
import { expect, test } from "vitest";
import { staggerFor } from "../../src/call/rules.ts";

test("no two liaisons on a call of up to four release at the same moment, and one does not wait at all", () => {
  const names = fc.uniqueArray(fc.stringMatching(/^[a-z]{1,8}$/), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(names, fc.boolean(), (all, emails) => {
      const people = all.map((name) => ({ name, email: emails ? `${name}@example.com` : undefined }));
      const delays = people.map((user) =>
        staggerFor(
          user,
          people.filter((other) => other !== user),
        ),
      );
      expect(new Set(delays).size).toBe(people.length);
      expect(delays).toContain(0);
    }),
  );
});
