export interface SqlColumn {
  name: string;
  /** In capitals. */
  type: string;
  /** Whether it stands for the row's id, and so has no value of its own in the row. */
  isRowId: boolean;
  /** For rows that were written before the column was added. */
  defaultValue: string | number | null;
}

const TOKEN =
  /--.*|\/\*[^]*?\*\/|(?:"[^"]*")+|(?:'[^']*')+|(?:`[^`]*`)+|\[[^\]]*\]|[(),]|[^\s(),"'`[]+/g;
const CONSTRAINT = /^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/i;

/** The stored columns of a CREATE TABLE statement, which is all that SQLite keeps of them. */
export function parseColumns(sql: string): SqlColumn[] {
  const clauses = clausesOf(sql);
  const key = clauses.find(
    ([first, ...rest]) => CONSTRAINT.test(first) && has([first, ...rest], 'PRIMARY')
  );
  const keyNames = key?.slice(key.indexOf('(') + 1, key.indexOf(')')).map(unquote) ?? [];
  return clauses
    .filter(([first, ...rest]) => first && !CONSTRAINT.test(first) && !isComputed(rest))
    .map(([first, ...rest]) => {
      const name = unquote(first);
      const type = rest[0]?.toUpperCase() ?? '';
      const isKey = has(rest, 'PRIMARY') || (keyNames[0] === name && !keyNames.includes(','));
      return {name, type, isRowId: isKey && type === 'INTEGER', defaultValue: defaultOf(rest)};
    });
}

/** The tokens between the commas within the outermost brackets. */
function clausesOf(sql: string): string[][] {
  const clauses: string[][] = [];
  let depth = 0;
  for (const token of sql.match(TOKEN) ?? []) {
    if (token === ')') depth--;
    if ((token === '(' && depth === 0) || (token === ',' && depth === 1)) clauses.push([]);
    else if (depth > 0 && !/^(--|\/\*)/.test(token)) clauses.at(-1)?.push(token);
    if (token === '(') depth++;
  }
  return clauses;
}

function has(tokens: string[], keyword: string): boolean {
  return tokens.some(token => token.toUpperCase() === keyword);
}

function isComputed(tokens: string[]): boolean {
  return (
    /\bAS \(/i.test(tokens.filter(token => !/^['"]/.test(token)).join(' ')) &&
    !has(tokens, 'STORED')
  );
}

function defaultOf(tokens: string[]): string | number | null {
  const token = tokens.find((_, at) => tokens[at - 1]?.toUpperCase() === 'DEFAULT') ?? 'NULL';
  if (token.startsWith("'")) return unquote(token);
  return Number.isNaN(Number(token)) ? null : Number(token);
}

function unquote(token: string): string {
  const [quote] = token;
  return /["'`[]/.test(quote) ? token.slice(1, -1).replaceAll(quote + quote, quote) : token;
}
