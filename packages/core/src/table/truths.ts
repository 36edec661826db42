/** The usual words for false and true. A family is a pair of words and any abbreviations of them. */
const FAMILIES = [
  [
    ["false", "true"],
    ["f", "t"],
  ],
  [
    ["no", "yes"],
    ["n", "y"],
  ],
  [["falsch", "wahr"]],
  [["faux", "vrai"]],
  [["nein", "ja"]],
  [["non", "oui"]],
  [["否", "是"]],
];

/** A boolean column's word for false and its word for true. */
export type TruthWords = readonly [no: string, yes: string];

/** All words for false and for true, in lower case. 0 and 1 count only where a boolean is expected. */
export const TRUTH_WORDS: readonly [no: string[], yes: string[]] = [
  ["0", ...FAMILIES.flat().map(([no]) => no)],
  ["1", ...FAMILIES.flat().map(([, yes]) => yes)],
];

/**
 * The only words that are read as numbers in a numeric column. Others, like N, may be stray text among
 * numbers.
 */
export const BOOLEAN_NUMBERS: ReadonlyMap<string, number> = new Map([
  ["false", 0],
  ["true", 1],
]);

export function truthOf(text: string): 0 | 1 | undefined {
  const word = text.toLowerCase();
  return TRUTH_WORDS[0].includes(word) ? 0 : TRUTH_WORDS[1].includes(word) ? 1 : undefined;
}

const isIn = (words: string[], text: string): boolean => words.includes(text.toLowerCase());
const familyOf = (texts: readonly string[]): string[][] | undefined =>
  FAMILIES.find((pairs) => texts.every((text) => isIn(pairs.flat(), text)));

export const inOneFamily = (texts: readonly string[]): boolean => familyOf(texts) !== undefined;

function inCaseOf(example: string, word: string): string {
  if (example === example.toLowerCase()) return word;
  return example === example.toUpperCase() ? word.toUpperCase() : word[0].toUpperCase() + word.slice(1);
}

/**
 * Returns the words for false and true if these categories are a boolean's, in the categories' own spelling.
 * F alone is not a boolean, nor are F and N together, since such letters are often codes.
 */
export function truthWords(categories: readonly string[]): TruthWords | undefined {
  const family = familyOf(categories);
  const [first] = categories;
  if (family === undefined || first === undefined) return undefined;
  const [no, yes] = [0, 1].map((truth) => categories.find((text) => truthOf(text) === truth));
  if (no !== undefined && yes !== undefined) return [no, yes];
  if (categories.every((text) => /^[a-z]$/i.test(text))) return undefined;
  const pair = family.find((each) => isIn(each, first))!;
  return [no ?? inCaseOf(first, pair[0]), yes ?? inCaseOf(first, pair[1])];
}

/**
 * Returns a function that respells any word for false or true as `known` does, if `known` is a boolean's
 * categories. Other text is unchanged.
 */
export function truthSpeller(known: readonly string[]): (text: string) => string {
  const words = truthWords(known);
  return (text) => {
    const truth = words && !known.includes(text) ? truthOf(text) : undefined;
    return truth === undefined ? text : words![truth];
  };
}
