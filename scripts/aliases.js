import {fileURLToPath} from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Lets tests, examples and the benchmark import the source by the names that users import. */
export const aliases = [
  {find: /^three-strata$/, replacement: `${root}src/index.ts`},
  {find: /^three-strata\/fiber$/, replacement: `${root}react/fiber.ts`},
  {find: /^three-strata\/(\w+)$/, replacement: `${root}$1/index.ts`}
];
