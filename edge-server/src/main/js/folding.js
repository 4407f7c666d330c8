// Folds text into its key as the server does. A test compares the two, character by character.

/** Each character before the last of a group becomes that last one. */
const SAME = "‘’‚‛ʼʻ′`׳' “”„‟«»״\" ‐‒–—―−- ⁄/ øo đðd ħh ıi łl ŧt ςσ ٱا ىیي ةه کك ヽゝ";
/** @type {Record<string, string>} */
const REPLACED = { ß: "ss", œ: "oe", æ: "ae", þ: "th", ـ: "", "\u111a": "ㄹㅎ", "\u1121": "ㅂㅅ" };
for (const group of SAME.split(" ")) for (const each of group) REPLACED[each] = group.slice(-1);

// Hangul is spelled as the keys that are pressed, so a syllable being typed starts the whole one.
for (const [first, keys] of /** @type {const} */ ([
  [0x1100, "ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ"],
  [0x1161, "ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ"],
  [
    0x11a8,
    "ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ",
  ],
])) {
  keys.split(" ").forEach((key, i) => (REPLACED[String.fromCharCode(first + i)] = key));
}

/** The marks that people leave out. In kana, Thai and Indic scripts a mark makes another letter. */
const OPTIONAL_MARKS =
  /^[\u3099\u309a]|(?<=[\0-\x7fـ\p{sc=Latn}\p{sc=Grek}\p{sc=Arab}\p{sc=Hebr}\p{sc=Syrc}])\p{M}+|(?<=\p{sc=Cyrl})(?<![гк])[\u0300\u0301]|(?<=е)\u0308/gu;

/** @param {string} character */
function plain(character) {
  const code = character.charCodeAt(0);
  if (code >= 0x30a1 && code <= 0x30f6) return String.fromCharCode(code - 0x60);
  if (!/\p{Nd}/u.test(character)) return REPLACED[character] ?? character;
  // Unicode lays the digits of each script out in a row, from 0.
  let digit = 0;
  const point = /** @type {number} */ (character.codePointAt(0));
  while (/\p{Nd}/u.test(String.fromCodePoint(point - digit - 1))) digit++;
  return `${digit % 10}`;
}

/**
 * One trailing space is kept, because it shows that the last word is finished.
 * @param {string} text
 */
export const fold = (text) =>
  text
    .replace(/[\s\x85]/g, (space) => (space === "\ufeff" ? "" : " "))
    .replace(/[™®℠\p{Cc}\p{DI}]/gu, "")
    .replaceAll("´", "'")
    .replaceAll("゛", "\u3099")
    .replaceAll("゜", "\u309a")
    .normalize("NFKD")
    .toUpperCase() // Some letters have several small forms.
    .toLowerCase()
    .replace(OPTIONAL_MARKS, "")
    .replace(/[^ -_a-z]/gu, plain)
    .normalize()
    .replace(/ +/g, " ")
    .trimStart();

/**
 * Where the part of a text ends that starts at an offset and folds to a key, or to more.
 * @param {string} text
 * @param {number} start
 * @param {string} key
 */
export function endOfKey(text, start, key) {
  let end = start;
  for (const character of text.slice(start)) {
    if (fold(text.slice(start, end)).length >= key.length && !/\p{M}/u.test(character)) break;
    end += character.length;
  }
  return end;
}
