export type PropRecord = Readonly<Record<string, unknown>>;

const merged = new WeakMap<object, PropRecord>();

/** The `defaultProps` of a class, over those of the classes that it extends. */
export function defaultPropsOf(Class: object | null): PropRecord {
  if (!Class || !('defaultProps' in Class)) return {};
  let defaults = merged.get(Class);
  if (!defaults) {
    const inherited = defaultPropsOf(Object.getPrototypeOf(Class) as object | null);
    defaults = {...inherited, ...withoutUndefined(Class.defaultProps as PropRecord)};
    merged.set(Class, defaults);
  }
  return defaults;
}

/** Lays `own` props over inherited ones. An inherited accessor keeps its trigger. */
export function inherit(inherited: PropRecord, own: PropRecord): PropRecord {
  const props = {...inherited, ...own};
  if (inherited.updateTriggers && own.updateTriggers) {
    props.updateTriggers = {...inherited.updateTriggers, ...own.updateTriggers};
  }
  return props;
}

export function withoutUndefined(props: PropRecord): PropRecord {
  const defined: Record<string, unknown> = {};
  for (const name of Object.keys(props)) {
    if (props[name] !== undefined) defined[name] = props[name];
  }
  return defined;
}
