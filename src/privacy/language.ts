import { isEverydayWord } from "./words/english.ts";
import { wordSet } from "./words/inflect.ts";
import { CODE, SOFTWARE } from "./words/technical.ts";
import { isAscii, type Token } from "./words/tokens.ts";

/** Little words of other languages in Latin script, without accents, that English does not share. */
const FOREIGN = wordSet(`
  el la los las que y en una un es por con para pero como muy esta este eso lo se su del al nos vamos porque tiene de
  le les des et est une je tu il elle nous vous ils pas qui dans avec sur mais ce cette ca du au sont va ne
  der das und ist nicht ich wir sie ein eine mit auf fur zu dem den auch aber wird haben sich dass noch wenn uns
  nao uma os da em ele ela voce isso mas muito foi che di gli sono non anche della questo ma
  het een niet ik wij zijn dat voor maar ook hij och att det jag inte som ikke jeg og har
  nie sie jest na ze jak ale czy bir ve bu icin ama yang dan ini itu tidak hai nahi hain ko ka ki ke mein`);

const REMEMBERED = 20;

/** Gives a function that is fed each line, and says whether the talk has left English. */
export function createLanguageWatch(): (tokens: readonly Token[]) => boolean {
  let recent: Kind[] = [];
  return (tokens) => {
    const kinds = tokens.map(kindOf).filter((kind) => kind !== undefined);
    const earlier = recent;
    recent = [...earlier, ...kinds].slice(-REMEMBERED);
    if (kinds.every((kind) => kind === "english")) return false;
    // Scripts without spaces make few words, so they are counted in letters.
    const letters = tokens.reduce((sum, { word }) => sum + foreignLetters(word), 0);
    if (letters >= 8 || isForeign(kinds) || isForeign(recent)) return true;
    for (let from = 0; from + REMEMBERED <= kinds.length; from += REMEMBERED / 2) {
      if (isForeign(kinds.slice(from, from + REMEMBERED))) return true;
    }
    return false;
  };
}

function foreignLetters(word: string): number {
  return isAscii(word) ? 0 : (word.match(/[^\P{L}\p{Script=Latin}]/gu)?.length ?? 0);
}

type Kind = "english" | "foreign" | "unknown";

function kindOf({ word, keys, capital, opening }: Token): Kind | undefined {
  if (FOREIGN.has(word) && !(capital && !opening)) return "foreign";
  if (word.length === 1 || keys.includes("$name") || /[\d_]/.test(word)) return undefined;
  if (CODE.has(word) || SOFTWARE.has(word)) return undefined;
  if (isEverydayWord(word)) return "english";
  return capital && !opening ? undefined : "unknown";
}

function isForeign(kinds: readonly Kind[]): boolean {
  const count = (wanted: Kind): number => kinds.filter((kind) => kind === wanted).length;
  const english = count("english") / kinds.length;
  if (count("foreign") >= 3 && kinds.length >= 6) return english < 0.4;
  return kinds.length >= 10 && english <= 0.15;
}
