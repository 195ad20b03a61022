import {messageOf} from './describe.ts';

/**
 * Code that not every page needs. ESLint allows `import()` nowhere but as this class's argument, so
 * that each failed load names what was wanted, and is tried again by the next to want it.
 */
export class Lazy<Module> {
  readonly #purpose: string;
  readonly #import: () => Promise<Module>;
  #promise: Promise<Module> | undefined;

  /** `purpose` ends the words "the code to …", such as `'read KML'`. */
  constructor(purpose: string, load: () => Promise<Module>) {
    this.#purpose = purpose;
    this.#import = load;
  }

  /** An error's message follows the name of a file or a service. */
  load(): Promise<Module> {
    return (this.#promise ??= this.#import().catch((cause: unknown) => {
      this.#promise = undefined;
      const problem = `needs the code to ${this.#purpose}, which failed to load`;
      throw new Error(`${problem}: ${messageOf(cause)}`, {cause});
    }));
  }
}
