const EMAIL = /(?<![\w.+-])([\w.+-]{1,64})@(?:[a-z\d-]{1,63}\.){1,5}(?!png|jpe?g|svg|webp)[a-z]{2,24}\b/gi;
/** Addresses of a team or a machine, which are nobody's own. */
const SHARED_MAILBOX =
  /^(?:git|no-?reply|do-?not-?reply|support|help|info|admin|root|security|alerts?|on-?call|ops|eng|team|billing|sales|hello|postmaster|notifications?|test|user|ci|bot|deploy|ubuntu|ec2-user|status|api)$/i;

const DETAILS: readonly (readonly [what: string, shape: RegExp])[] = [
  ["an email address", /\w ?[[(]at[\])] ?[\w-]{1,40} ?(?:[[(]dot[\])]|\.| dot ) ?[a-z]{2}/i],
  ["an email address", /\w at [\w-]{1,40} dot (?:com|net|org|io|co|me)\b/i],
  ["an email address", /\w (?:at|@) (?:gmail|yahoo|hotmail|outlook|icloud|protonmail)\.com/i],
  ["a phone number", /(?<![\w.+])\+[1-9](?:[ .()-]{0,2}\d){8,14}(?!\d)/],
  ["a phone number", /(?<![\w./-])(?:1[ .-])?(?:\(\d{3}\) ?\d{3}[ .-]|[2-9]\d\d([ .-])\d{3}\1)\d{4}(?![\w-]|\.\d)/],
  ["a phone number", /(?<![\w.,:/-])0[1-9]\d{1,3} \d{3,4} ?\d{3,4}(?!\w)/],
  [
    "a phone number",
    /\b(?:phone|cell|mobile number|whatsapp|tel|(?:call|text|reach|ring) \w{2,12} (?:at|on)|(?:my|his|her|'s) (?:number|mobile))\b[a-z :]{0,14}\(?\d(?:[ .()-]{0,2}\d){6}/i,
  ],
  [
    "a street address",
    /\b\d{1,5}[A-Za-z]? (?:(?:[A-Z][a-z]{0,20}\.?|\d{1,3}(?:st|nd|rd|th)) ){1,3}(?:Street|St|Avenue|Ave|Road|Rd|Boulevard|Blvd|Lane|Ln|(?<!Google )Drive|Court|Terrace|Place|Crescent|Parkway|Way)\b/,
  ],
  ["a street address", /\b(?:home address(?: is|:)|lives at) \d{1,5}[a-z]? [a-z]{3}/i],
  ["an identity number", /(?<![\w-])\d{3}-\d\d-\d{4}(?![\w-])/],
  ["an identity number", /\b(?:ssn|social security|passport)[a-z :#]{0,14}\d(?:[ -]?\d){6}/i],
  ["a bank account number", /\b[A-Z]{2}\d\d ?[A-Z\d]{4}(?: ?\d{4}){3}/],
  [
    "a date of birth",
    /\b(?:date of birth|dob|born on)(?: is|:)? (?:\d{1,4}[/.-]\d|[a-z]{3,9} \d{1,2},? \d{4}|\d{1,2} [a-z]{3,9} \d{4})/i,
  ],
];

const CARD = /(?<![\w./-])[3-6]\d{3}(?:[ -]?\d){11,12}(?![\w-])/g;
/** The numbers that payment providers publish for tests. */
const TEST_CARD = /^(?:(?:42){8}|40{5}\d+)$/;

/** What kind of personal detail the text holds, if any. */
export function contactDetailIn(text: string): string | undefined {
  for (const [, mailbox = ""] of text.matchAll(EMAIL)) if (!SHARED_MAILBOX.test(mailbox)) return "an email address";
  for (const [number] of text.matchAll(CARD)) if (isCard(number.replace(/\D/g, ""))) return "a card number";
  return DETAILS.find(([, shape]) => shape.test(text))?.[0];
}

function isCard(digits: string): boolean {
  const luhn = [...digits].reverse().reduce((sum, digit, index) => {
    const value = Number(digit) * (index % 2 === 1 ? 2 : 1);
    return sum + (value > 9 ? value - 9 : value);
  }, 0);
  return luhn % 10 === 0 && !TEST_CARD.test(digits);
}
