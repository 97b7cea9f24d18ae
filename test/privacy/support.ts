import { createGate } from "../../src/privacy/gate.ts";
import { DEFAULT_PRIVACY } from "../../src/privacy/types.ts";

export const options = (changes = {}) => ({
  ...DEFAULT_PRIVACY,
  roster: [
    { name: "Dana Okafor", email: "dana@example.com" },
    { name: "Marcus Webb", email: "marcus@example.com" },
  ],
  ...changes,
});

/** A gate with a `say` that numbers and times lines. A line is `text` or `Speaker: text`. */
export function call(changes = {}, secondsPerLine = 5) {
  const gate = createGate(options(changes));
  let n = 0;
  const say = (...lines) => {
    for (const line of lines) {
      const [, speaker = "Ana", text] = /^(?:(\w+): )?(.*)$/s.exec(line);
      n++;
      gate.hear({ n, at: n * secondsPerLine * 1000, speaker, text });
    }
    return gate.verdict();
  };
  return { ...gate, say };
}

export const shopTalk = (count) =>
  Array.from(
    { length: count },
    (_, index) => `Okay so step ${index} reads the config and then we run the parser again.`,
  );
