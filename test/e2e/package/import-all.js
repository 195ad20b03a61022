// Imports the modules that the arguments name. Prints what each exports, and what that changed.

const isObject = value => Object(value) === value;

/** Every own property, three levels down, by its path. No getter is called. */
function survey(roots) {
  const found = new Map();
  const visit = (object, path, depth) => {
    for (const key of Reflect.ownKeys(object)) {
      const {value, get} = Object.getOwnPropertyDescriptor(object, key);
      const name = `${path}.${String(key)}`;
      found.set(name, get ?? value);
      if (depth > 1 && isObject(value) && value !== globalThis) visit(value, name, depth - 1);
    }
  };
  for (const [name, root] of Object.entries(roots)) visit(root, name, 3);
  return found;
}

const entries = process.argv.slice(2);
const roots = {globalThis, three: await import('three')};
// What React and fiber do when they load is not ours.
if (entries.includes('three-strata/fiber')) await import('@react-three/fiber');

const before = survey(roots);
const exported = {};
for (const entry of entries) exported[entry] = Object.keys(await import(entry));
const after = survey(roots);

const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
  path => !Object.is(before.get(path), after.get(path))
);
console.log(JSON.stringify({exported, changed, surveyed: before.size}));
