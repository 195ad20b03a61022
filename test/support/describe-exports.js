// What the entry points hold at run time, as plain data that can be kept in a file.
const ENTRIES = {
  core: () => import('three-strata'),
  layers: () => import('three-strata/layers'),
  sources: () => import('three-strata/sources'),
  widgets: () => import('three-strata/widgets'),
  react: () => import('three-strata/react'),
  fiber: () => import('three-strata/fiber'),
  testing: () => import('three-strata/testing')
};

/** A row whose every field is its own name, and so shows which field a default accessor reads. */
const NAMED_FIELDS = new Proxy({}, {get: (_, field) => `row.${String(field)}`});

function plain(name, value) {
  if (typeof value === 'function') {
    return name.startsWith('get')
      ? `row => ${JSON.stringify(value(NAMED_FIELDS, {index: 0}))}`
      : 'a function';
  }
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  // As text, so that the comparison is exact even where it lets objects gain members.
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : value;
}

/** For each export, its kind; for a layer or a widget, the props of one that was given none. */
export async function describeExports() {
  const {Layer, CompositeLayer, BaseWidget} = await ENTRIES.core();
  const describe = value => {
    if (![Layer, CompositeLayer, BaseWidget].some(Base => value?.prototype instanceof Base)) {
      return typeof value;
    }
    const props = Object.entries(new value().props).filter(([, prop]) => prop !== undefined);
    return Object.fromEntries(props.map(([name, prop]) => [name, plain(name, prop)]));
  };
  const described = {};
  for (const [entry, load] of Object.entries(ENTRIES)) {
    const exports = Object.entries(await load());
    described[entry] = Object.fromEntries(exports.map(([name, value]) => [name, describe(value)]));
  }
  return described;
}
