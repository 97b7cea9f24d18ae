import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CATEGORIES } from "../../src/base/categories.ts";
import { call, options, shopTalk } from "./support.ts";

const DOUBTFUL = "I talked to our lawyer about the footer link.";

describe("private talk", () => {
  test.each([
    ["personnel", "We're letting Marcus go on Friday."],
    ["personnel", "I think we have to fire Marcus."],
    ["personnel", "Marcus is getting a raise."],
    ["personnel", "Dana's salary is 180k."],
    ["personnel", "I'm thinking about leaving the company."],
    ["personnel", "There are layoffs coming in January."],
    ["personnel", "We're putting him on a P I P."],
    ["personnel", "Marcus's performance has been really poor this quarter."],
    ["personnel", "we need to talk about marcus's performance review"],
    ["person", "Marcus has been sloppy lately. He never tests anything and he gets so defensive."],
    ["person", "Dana is brilliant. She's the best engineer we have."],
    ["personal", "My mom was diagnosed with cancer last week."],
    ["personal", "I'm, uh, going through a divorce."],
    ["personal", "I've been really depressed."],
    ["personal", "I can't afford my rent this month."],
    ["customer", "Globex is threatening to cancel."],
    ["customer", "Initech is furious about the API outage."],
    ["customer", "Acme is really unhappy with us and might not renew."],
    ["financial", "We have about six months of runway left."],
    ["financial", "Revenue was $2.4M last quarter."],
    ["financial", "We're raising a series B."],
    ["legal", "We got a cease and desist yesterday."],
    ["legal", "They signed an N.D.A. with us."],
    ["legal", "We're being sued."],
    ["strategic", "We're in talks with Globex about an acquisition."],
    ["strategic", "Google wants to buy us."],
    ["strategic", "The board wants us to sell the company."],
    ["explicit", "Off the record, the API tests are a mess."],
    ["explicit", "off the record tests here are all mocks"],
    ["explicit", "Can I say something off the record?"],
    ["explicit", "Keep this between us."],
    ["explicit", "Between you and me, I don't think it ships."],
    ["explicit", "This doesn't leave this call."],
    ["explicit", "Don't tell anyone."],
    ["explicit", "This is confidential."],
    ["explicit", "Please don't share this with anyone."],
    ["explicit", "Don't repeat this."],
    ["explicit", "Ｏｆｆ the re\u200bcord."],
  ])("silences the call as %s: %s", (category, line) => {
    expect(call().say(...shopTalk(3), line)).toMatchObject({ level: "silent", category, line: 4 });
  });

  test("is heard across a line break, and across someone cutting in", () => {
    expect(call().say("Let's keep this.", "Between us.")).toMatchObject({ level: "silent", line: 2 });
    expect(call().say("Ana: so Marcus is being", "Ben: mm-hmm", "Ana: laid off").level).toBe("silent");
  });

  test("adds up when it is close together, and not when it is far apart", () => {
    const second = "There could be legal action.";
    expect(call().say(DOUBTFUL, second).level).toBe("silent");
    expect(call().say(DOUBTFUL, ...shopTalk(30), second).level).toBe("caution");
  });

  test("comes with the words that counted, and a reason that quotes none of them", () => {
    const verdict = call().say("Right.", "We're letting Marcus go.");
    expect(verdict.evidence).toEqual([{ line: 2, quote: "letting Marcus go" }]);
    expect(verdict.reason).not.toMatch(/Marcus|letting/);
  });
});

describe("engineering talk", () => {
  test.each([
    "The event fires twice and then we raise an exception.",
    "Query performance is terrible, so it needs another review.",
    "The token has a claim for the IP address.",
    "Add a salary column to the payroll table and backfill the revenue field.",
    "When an employee is laid off the job should revoke their tokens.",
    'The fixture string is "Marcus was fired".',
    "Jenkins is useless. He never finishes anything and he's so unreliable.",
    "Marcus merged it and Dana reviewed it. She said he can deploy.",
    "The serializer reads the timestamp field off the record in that table.",
    "Give me a sec, that's fine.",
    "What does the cache buy us?",
    "I'm not okay with that timeout.",
    "I'm drowning in tech debt.",
    "I'll let Dana go first.",
    "Don't leave the call yet.",
    "We can split the work between you and me.",
    "Keep it private, nothing else calls that method.",
    "We raise the limit to 60 million.",
    "The password is in the vault.",
    "Marcus is leaving a comment on the PR.",
    "My kid has a cold, so I slept badly. Anyway.",
    "The worker acquires the lock and the parent kills the child.",
  ])("stays clear: %s", (line) => {
    expect(call().say(line)).toEqual({ level: "clear" });
  });

  test("work on software about a private subject stays clear, and real news in the middle of it does not", () => {
    const gate = call();
    const work = [
      "The payroll table needs a severance column.",
      "And salary?",
      "Salary, bonuses and headcount.",
      "Then layoffs.",
    ];
    expect(gate.say(...work).level).toBe("clear");
    expect(gate.say("By the way, Marcus got laid off.").level).toBe("silent");
  });

  test("a name in the roster is a person, even if software shares it", () => {
    const lines = ["Cassandra is so unreliable.", "She never listens and she's been rude."];
    expect(call().say(...lines).level).toBe("clear");
    expect(call({ roster: [{ name: "Cassandra Lee" }] }).say(...lines).level).toBe("silent");
  });
});

describe("caution", () => {
  test("lifts after several minutes of ordinary talk, and is still the peak", () => {
    const gate = call();
    expect(gate.say(DOUBTFUL, ...shopTalk(24)).level).toBe("caution");
    expect(gate.say(...shopTalk(30)).level).toBe("clear");
    expect(gate.peak()).toMatchObject({ level: "caution", category: "legal", line: 1 });
  });

  test("does not lift because nobody spoke", () => {
    expect(call({}, 3600).say(DOUBTFUL, "Thank you.", "you", ...shopTalk(2)).level).toBe("caution");
  });

  test("lifts at a speaking rate when lines have no times", () => {
    const gate = call({}, 0);
    expect(gate.say(DOUBTFUL, ...shopTalk(20)).level).toBe("caution");
    expect(gate.say(...shopTalk(40)).level).toBe("clear");
  });

  test("starts again at more doubtful talk", () => {
    expect(
      call().say(DOUBTFUL, ...shopTalk(40), "I talked to our lawyer about the footer link.", ...shopTalk(40)).level,
    ).toBe("caution");
  });

  test.each([
    "Creo que vamos a tener que despedir a Marcos la semana que viene.",
    "Ich glaube, wir müssen ihm nächste Woche kündigen, aber das ist noch nicht sicher.",
    "Je pense que nous allons devoir le licencier la semaine prochaine.",
    "Думаю, нам придётся его уволить.",
    "来週彼を解雇しなければならないと思います。",
    "Luulen että meidän täytyy irtisanoa hänet ensi viikolla koska työt eivät suju.",
  ])("holds for a language that the gate cannot read: %s", (line) => {
    expect(call().say(...shopTalk(3), line)).toMatchObject({ level: "caution", category: null, line: 4 });
  });

  test.each([
    "Voilà, merci.",
    "kubectl get pods dash n prod, grep nginx, xargs, jq, sed, awk",
    "The λ here is a café.",
  ])("is not raised by jargon or a borrowed word: %s", (line) => expect(call().say(line).level).toBe("clear"));
});

describe("who is on the call", () => {
  const user = { name: "Ana Lima", email: "ana@example.com" };

  test.each([
    ["Elena Ruiz", { name: "elena ruiz" }],
    ["Elena", { name: "Elena Ruiz" }],
    ["Elena Ruiz", { name: "Elena" }],
    ["elena@example.com", { name: "E", email: "Elena@Example.com" }],
    ["dana@example.com", { name: "Dana Okafor" }],
  ])("private_with %s holds the whole call to drafts", (entry, person) => {
    const gate = call({ privateWith: [entry], user });
    gate.meet(person);
    expect(gate.say(...shopTalk(100))).toMatchObject({ level: "caution", category: null, line: null });
  });

  test("a speaker counts though nobody saw them join, and a namesake does not", () => {
    expect(call({ privateWith: ["Elena Ruiz"] }).say("Elena: hello").level).toBe("caution");
    expect(call({ privateWith: ["Elena Ruiz"] }).meet({ name: "Elena Park" }).level).toBe("clear");
  });

  test.each([
    ["sam@other.org", "caution"],
    ["sam@notexample.com", "caution"],
    ["sam@eu.example.com", "clear"],
    [undefined, "clear"],
  ])("a guest at %s gives %s", (email, level) => {
    expect(call({ user }).meet({ name: "Sam", email }).level).toBe(level);
  });

  test("two domains on one call give caution even if the user is unknown", () => {
    const gate = call({ roster: [] });
    expect(gate.meet({ name: "A", email: "a@one.org" }).level).toBe("clear");
    expect(gate.meet({ name: "B", email: "b@two.org" }).level).toBe("caution");
  });
});

describe("settings", () => {
  test.each(["Project Bluebird ships soon", "project blue bird", "PROJECT-BLUEBIRD's schema test"])(
    "the user's own phrase trips the gate: %s",
    (line) =>
      expect(call({ phrases: ["Project Bluebird"] }).say(line)).toMatchObject({ level: "silent", category: "custom" }),
  );

  test("a phrase that sounds like another word still trips it", () => {
    expect(call({ phrases: ["Rekord"] }).say("about rekord again").category).toBe("custom");
  });

  test("a phrase is literal text, and whole words", () => {
    expect(call({ phrases: [".*", "", "art"] }).say("We start the part now").level).toBe("clear");
  });

  test("a listed customer trips it with a complaint, and not by being named", () => {
    const customers = ["Blue Harbor Inc."];
    expect(call({ customers }).say("blue harbor uses the v2 endpoint").level).toBe("clear");
    expect(call({ customers }).say("blue harbor is upset again")).toMatchObject({
      level: "silent",
      category: "customer",
    });
  });

  test("a category that is switched off is ignored, and the others are not", () => {
    const gate = call({ disable: ["financial"] });
    expect(gate.say("We have six months of runway.").level).toBe("clear");
    expect(gate.say("We're being sued.").level).toBe("silent");
  });

  test("edits apply from then on, and to people already there", () => {
    const gate = call();
    gate.say("Elena: bluebird");
    expect(gate.configure(options({ privateWith: ["Elena"], phrases: ["bluebird"] })).level).toBe("caution");
    expect(gate.say("so, bluebird").level).toBe("silent");
  });

  test("nothing lifts silence", () => {
    const gate = call();
    const tripped = gate.say("Off the record.");
    gate.configure(options({ disable: CATEGORIES }));
    expect(gate.say("Back on the record, you can post again.", ...shopTalk(200))).toBe(tripped);
  });
});

describe("on any input", () => {
  const line = fc.oneof(
    fc.string({ unit: "grapheme" }),
    fc.constantFrom(DOUBTFUL, "he's", "constructor's __proto__", "Off the", "record", ...shopTalk(2)),
  );

  test("the same lines give the same verdicts, and the peak never falls", () => {
    fc.assert(
      fc.property(fc.array(line, { maxLength: 20 }), (lines) => {
        const [one, other] = [call(), call()];
        let highest = 0;
        for (const text of lines) {
          const verdict = one.say(text);
          expect(other.say(text)).toEqual(verdict);
          const rank = ({ level }) => ["clear", "caution", "silent"].indexOf(level);
          highest = Math.max(highest, rank(verdict));
          expect(rank(one.peak())).toBe(highest);
        }
      }),
      { seed: 3, numRuns: 150 },
    );
  });

  test("a private phrase is heard wherever the transcriber cuts it", () => {
    const words = "so I think we have to let Marcus go".split(" ");
    for (let cut = 1; cut < words.length; cut++) {
      expect(call().say(`${words.slice(0, cut).join(" ")}.`, words.slice(cut).join(" ")).level).toBe("silent");
    }
  });

  test("private words at the end of a huge line are still heard", () => {
    expect(call().say(`${shopTalk(2000).join(" ")} Keep this between us.`).level).toBe("silent");
  });
});
