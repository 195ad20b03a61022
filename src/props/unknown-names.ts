// Names that a user has given and we don't know: deck.gl's, near misses of ours, or the user's own.

/** What to do in place of some of deck.gl's names. A key is a list of them, with spaces between. */
export type Alternatives = Readonly<Record<string, string>>;

/** Shorter names, such as `date` and `data`, are a letter apart by chance. */
const MIN_LENGTH = 5;

/** What to tell a user of a name that is not among the `known`. Null if it seems to be their own. */
export function adviceOn(name: string, known: string[], ...tables: Alternatives[]): string | null {
  for (const [names, alternative] of tables.flatMap(table => Object.entries(table))) {
    if (names.split(' ').includes(name)) return `deck.gl's ${name} is ignored: ${alternative}.`;
  }
  const meant = name.length >= MIN_LENGTH && known.find(other => isNearMiss(name, other));
  return meant ? `${name} is ignored. Did you mean ${meant}?` : null;
}

/** Whether two names differ by case, and by one letter that is added, dropped, changed or moved. */
function isNearMiss(first: string, second: string): boolean {
  let [a, b] = [first.toLowerCase(), second.toLowerCase()];
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  while (a && a.at(-1) === b.at(-1)) [a, b] = [a.slice(0, -1), b.slice(0, -1)];
  // `getColor2` and `_data` are meant.
  return /^[a-z]?,[a-z]?$|^(.)(.),\2\1$/.test(`${a},${b}`);
}
