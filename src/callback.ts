/**
 * A function type whose parameters TypeScript compares as it does a method's. That lets a layer of
 * cities stand where a layer of unknown rows is expected.
 */
export type Callback<Parameters extends unknown[], Result = void> = {
  method(...parameters: Parameters): Result;
}['method'];
