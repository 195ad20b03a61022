import {Address, encode, type Parameters} from '../address.ts';

const FIELD = /\{([\w-]+)\}/g;

/** The names of a template's fields, in lower case. */
export function fieldsOf(template: string): string[] {
  return [...template.matchAll(FIELD)].map(([, name]) => name.toLowerCase());
}

/**
 * Fills a template's fields, whatever their letter case, and throws for one that has no value. What
 * the user has `given` outranks the other `fields`, and goes into the query where it has no field.
 */
export function fillTemplate(template: string, fields: Parameters, given: Parameters): string {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const values = new Map(
    [...Object.entries(fields), ...set].map(([name, value]) => [name.toLowerCase(), value])
  );
  const url = template.replace(FIELD, (field, name: string) => {
    const value = values.get(name.toLowerCase());
    // Not every server takes %402x for @2x.
    if (value !== undefined) return encode(value).replace(/^%40(?=\dx$)/, '@');
    throw new Error(`the address has ${field}, which has no value: give it in vendorParameters`);
  });
  const names = fieldsOf(template);
  const rest = set.filter(([name]) => !names.includes(name.toLowerCase()));
  return rest.length > 0 ? new Address(url).request(Object.fromEntries(rest), /^$/) : url;
}
