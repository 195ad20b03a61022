import {messageOf} from '../describe.ts';

/** Fetches and parses a JSON document. Every failure names the address. */
export async function fetchJson(url: string | URL, signal: AbortSignal): Promise<unknown> {
  const fail = (problem: string, cause?: unknown): Error =>
    new Error(`${String(url)} ${problem}`, {cause});
  const response = await fetch(url, {signal}).catch((cause: unknown) => {
    throw fail(`could not be fetched: ${messageOf(cause)}`, cause);
  });
  if (!response.ok) throw fail(`answered HTTP ${response.status} ${response.statusText}`.trim());
  return response.json().catch((cause: unknown) => {
    throw fail(`is not JSON: ${messageOf(cause)}`, cause);
  });
}
