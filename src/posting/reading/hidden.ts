import { wordSet } from "../../transcript/talk/phrases.ts";

/** Tags and vendors' mentions, links that do not lead to the web, and characters that are not shown. */
const MARKUP = /<(?!https?:\/\/)[a-z/@#!][^<>]{0,500}>|\]\((?!https?:\/\/)|\p{Cf}/iu;
const EMOJI = /(?<!\w):[a-z_+][\w+-]{0,40}:|\p{Extended_Pictographic}/gu;
/** These decorate news and add nothing to it. */
const HARMLESS = wordSet(`✅ ✔ 🎉 🚀 ⚠ 👍 📣 📢 🔧 🛠 🐛 📌 📝 ℹ 🚧 👀 🙏 🙂 ➡ ↔ ™ ® ©
  :white_check_mark: :heavy_check_mark: :tada: :rocket: :warning: :+1: :thumbsup: :mega: :loudspeaker: :wrench: :bug:
  :pushpin: :memo: :information_source: :construction: :eyes: :pray: :slightly_smiling_face:`);

/** Whether a body says something in a form that is left out when it is compared with speech. */
export function hidesSomething(body: string): boolean {
  return MARKUP.test(body) || (body.match(EMOJI) ?? []).some((emoji) => !HARMLESS.has(emoji));
}
