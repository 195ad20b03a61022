import {ServiceError} from '../service-error.ts';
import {all, pageText, parseXml, rootName, textsAt} from './xml.ts';

/** What a service said in place of an answer. */
export interface Fault {
  message: string;
  code?: string;
}

const MAX_LENGTH = 1000;
/** A message is at the start of a reply, however long that is. */
const MAX_READ = 200_000;

/** The gist of any reply that is no answer. */
export function faultIn(text: string): Fault {
  const head = text.slice(0, MAX_READ);
  if (head.includes('\0')) return {message: ''};
  return reportIn(head) ?? {message: tidy(rootName(head) ? pageText(head) : head)};
}

/** Throws if a text is an OGC exception report or an ArcGIS error. */
export function refuseReport(text: string): void {
  const report = text.length < MAX_READ && reportIn(text);
  if (report) throw new ServiceError(`is an exception: ${report.message}`, {code: report.code});
}

function reportIn(text: string): Fault | null {
  try {
    return rootName(text).endsWith('ExceptionReport') ? ogcReport(text) : jsonReport(text);
  } catch {
    // What can't be read as a report is still text.
    return null;
  }
}

function ogcReport(text: string): Fault {
  const root = parseXml(text);
  const exceptions = [...all(root, 'ServiceException'), ...all(root, 'Exception')];
  const codes = exceptions.map(({attributes}) => attributes.code ?? attributes.exceptionCode);
  const messages = exceptions.map(
    (exception, at) =>
      [exception.text, ...textsAt(exception, 'ExceptionText')].join(' ').trim() || codes[at]
  );
  return {message: tidy(messages.join(' | ')), code: codes.find(Boolean)};
}

function jsonReport(text: string): Fault | null {
  const {error} = JSON.parse(text) as {
    error?: {code?: number; message?: string; details?: string[]};
  };
  if (!error?.message) return null;
  return {
    message: tidy([error.message, error.details].flat().join(' ')),
    code: error.code?.toString()
  };
}

function tidy(text: string): string {
  const words = text.replace(/\s+/g, ' ').trim();
  return words.length > MAX_LENGTH ? `${words.slice(0, MAX_LENGTH)}…` : words;
}
