import {Lazy} from '../../src/lazy.ts';

/** The readers of capabilities, feature info and faults. */
export const documentReaders = /* @__PURE__ */ new Lazy(
  'read documents',
  () => import('./documents/index.ts')
);
