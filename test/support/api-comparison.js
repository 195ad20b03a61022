// Finds what a program that was written against one API report would miss in another.
//
// TypeScript can't be asked this in one go: it takes a class with protected members to be unlike any
// other, lets a method's parameter narrow, and allows an optional prop to go. So this walks the two
// sets of types side by side, by structure and not by name, and asks it about the leaves.
import {resolve} from 'node:path';
import ts from 'typescript';

const {ModifierFlags, ObjectFlags, SignatureKind, SymbolFlags, TypeFlags} = ts;

/** Who makes a value. What the user makes may widen; what the library makes may gain members. */
const [USER, LIBRARY] = ['user', 'library'];
const other = maker => (maker === USER ? LIBRARY : USER);

/** Types that wait for a type argument. They are compared where a class gives them one. */
const GENERIC = TypeFlags.Instantiable & ~TypeFlags.StringLike;
const NULLISH = TypeFlags.Null | TypeFlags.Undefined;

/** What users hand back to the library, or on to `super`, but never write themselves. */
// prettier-ignore
const RESULTS = [
  'Hit', 'PointHit', 'PointerInfo', 'Capabilities', 'RowChoice', 'Detail', 'WidgetContext', 'WidgetMount',
  'WidgetRedraw'
];

/** Lists of choices that users write, whose names get lost in the unions of the props that take them. */
const INPUTS = ['LayerData', 'ProjectionOption'];

/** Stands for the path in what is remembered of a pair of types, which many paths lead to. */
const HERE = '<here>';
const CHANGED = 'has a narrower or another type';

const FOLDER = resolve('test/release/report');
const isOurs = symbol =>
  symbol?.declarations?.some(node => node.getSourceFile().fileName.startsWith(FOLDER));
const isOptional = symbol => Boolean(symbol.flags & SymbolFlags.Optional);
const isClass = type => Boolean(type.symbol?.flags & SymbolFlags.Class) && isOurs(type.symbol);
const isInstance = type => isClass(type) && type.target?.isClass();
const has = (node, flag) => Boolean(node && ts.getCombinedModifierFlags(node) & flag);
const isGeneric = type =>
  type.isIntersection() ? type.types.some(isGeneric) : type.flags & GENERIC;

/** Whether it is an object type of the reports' own, or one that is made from such. */
function isStructure(type) {
  if (type.isIntersection()) return type.types.every(part => part.flags & TypeFlags.Object);
  return isOurs(type.symbol) || type.objectFlags & (ObjectFlags.Mapped | ObjectFlags.Anonymous);
}

/** That of a class or an interface. API Extractor numbers namesakes, in an order that can change. */
const nameOf = ({symbol}) =>
  symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface)
    ? symbol.name.replace(/_\d+$/, '')
    : undefined;

/** For each of `reports`, a line for each thing of `released` that is gone or narrower in it. */
export function findBreaks(released, reports) {
  const texts = [released, ...reports].map(report => /^```ts\n(.*)^```/ms.exec(report)[1]);
  const paths = texts.map((_, at) => `${FOLDER}/${at}.d.ts`);
  const options = {strict: true, target: 'es2023', module: 'preserve', types: []};
  const compilerOptions = ts.convertCompilerOptionsFromJson(options, '.').options;
  const host = ts.createCompilerHost(compilerOptions);
  host.readFile = path => texts[paths.indexOf(path)] ?? ts.sys.readFile(path);
  const program = ts.createProgram(paths, compilerOptions, host);
  const checker = program.getTypeChecker();
  const [was, ...others] = paths.map(path =>
    checker.getSymbolAtLocation(program.getSourceFile(path))
  );

  // Props are made by the user even where the library hands them back. A first walk finds all such.
  const userMade = new Set();
  new Comparison(checker, userMade).reports(was, was);
  return others.map(now => new Comparison(checker, userMade).reports(was, now));
}

/** Each method takes what was released and what there is now, and gives a list of breaks. */
class Comparison {
  #checker;
  #userMade;
  #known = new Map();
  /** Kept apart, so that a break in a class is not also one in all that mention it. */
  #ofClasses = [];

  constructor(checker, userMade) {
    this.#checker = checker;
    this.#userMade = userMade;
  }

  reports(was, now) {
    return [...new Set([...this.#exports(was, now), ...this.#ofClasses])];
  }

  #exports(was, now, prefix = '') {
    const checker = this.#checker;
    const target = symbol =>
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    // A declaration file exports all that it declares, the helper types too.
    const listed = checker.getExportsOfModule(was).filter(({flags}) => flags & SymbolFlags.Alias);
    return listed.flatMap(exported => {
      const path = prefix + exported.name;
      const found = checker.tryGetMemberInModuleExports(exported.name, now);
      if (!found) return [`${path} is gone`];
      const pair = [exported, found].map(target);
      if (pair[0].flags & SymbolFlags.Module) return this.#exports(...pair, `${path}.`);
      return [
        ...(pair[0].flags & SymbolFlags.Type ? this.#declarations(...pair, path) : []),
        ...(pair[0].flags & SymbolFlags.Value
          ? this.#types(...this.#typesOf(pair), LIBRARY, path)
          : [])
      ];
    });
  }

  #typesOf(symbols) {
    return symbols.map(symbol => this.#checker.getTypeOfSymbol(symbol));
  }

  #declarations(was, now, path) {
    const nodes = [was, now].map(symbol => symbol.declarations[0]);
    const types = [was, now].map(symbol => this.#checker.getDeclaredTypeOfSymbol(symbol));
    return [
      ...this.#modifiers(...nodes, path),
      ...this.#typeParameters(...nodes, path),
      ...this.#types(...types, LIBRARY, path)
    ];
  }

  #modifiers(was, now, path) {
    return ['Abstract', 'Protected', 'Readonly']
      .filter(name => has(now, ModifierFlags[name]) && !has(was, ModifierFlags[name]))
      .map(name => `${path} has become ${name.toLowerCase()}`);
  }

  #typeParameters(was, now, path) {
    const [before, after] = [was, now].map(node => node?.typeParameters ?? []);
    if (after.length < before.length) return [`${path} has fewer type parameters`];
    const boundOf = ({constraint}) =>
      constraint ? this.#checker.getTypeFromTypeNode(constraint) : this.#checker.getUnknownType();
    return after.flatMap((parameter, at) => {
      const where = `${path}<${parameter.name.text}>`;
      if (!parameter.default && (before[at]?.default || !before[at]))
        return [`${where} is required`];
      return before[at] ? this.#types(boundOf(before[at]), boundOf(parameter), USER, where) : [];
    });
  }

  /** Notes that the user makes values of a type or a member, and tells whether any walk has found so. */
  #makerOf(symbol, maker) {
    if (!isOurs(symbol) || symbol.flags & SymbolFlags.Class) return maker;
    if (INPUTS.includes(symbol.name)) return USER;
    return RESULTS.includes(symbol.name) ? LIBRARY : this.#note(symbol.declarations[0], maker);
  }

  #note(key, maker) {
    if (maker === USER) this.#userMade.add(key);
    return this.#userMade.has(key) ? USER : LIBRARY;
  }

  #types(was, now, maker, path) {
    // `NoInfer<T>` is `T`.
    [was, now] = [was, now].map(type =>
      type.flags & TypeFlags.Substitution ? type.baseType : type
    );
    // Props with their defaults filled in come from the library, and are only handed on to `super`.
    if (was.aliasSymbol?.name === 'Required') maker = LIBRARY;
    else if (was.objectFlags & ObjectFlags.Mapped) maker = this.#note(was, maker);
    // A result that becomes `Pixel | null` has changed, though users make pixels too.
    if (was.isUnion() || !now.isUnion())
      maker = this.#makerOf(was.aliasSymbol ?? was.symbol, maker);
    const key = `${was.id} ${now.id} ${maker}`;
    if (!this.#known.has(key)) {
      // A type that contains itself is sound if all the rest of it is.
      this.#known.set(key, []);
      this.#known.set(key, [...new Set(this.#compare(was, now, maker, HERE))]);
    }
    return this.#known.get(key).map(line => line.replace(HERE, path));
  }

  #compare(was, now, maker, path) {
    const checker = this.#checker;
    const both = test => test(was) && test(now);
    if (both(isGeneric)) return [];
    if (was.isUnion() || now.isUnion()) return this.#unions(was, now, maker, path);

    // Only the library makes its classes, so one of them may gain members wherever it stands.
    if (both(isInstance) && nameOf(was) === nameOf(now)) {
      if (was === was.target) {
        this.#ofClasses.push(...this.#members(was, now, LIBRARY, nameOf(was)));
        return [];
      }
      return [
        ...this.#typeArguments(was, now, maker, path),
        ...this.#types(was.target, now.target, LIBRARY, path)
      ];
    }
    const shapeOf = ({target}) => `${target.readonly} ${target.elementFlags}`;
    const isSameContainer = both(checker.isTupleType)
      ? shapeOf(was) === shapeOf(now)
      : was.objectFlags & ObjectFlags.Reference && was.target === now.target && !isOurs(was.symbol);
    if (isSameContainer) return this.#typeArguments(was, now, maker, path);
    if (both(isStructure)) return this.#members(was, now, maker, nameOf(was) ?? path);
    const [from, to] = maker === USER ? [was, now] : [now, was];
    return checker.isTypeAssignableTo(from, to) ? [] : [`${path} ${CHANGED}`];
  }

  #typeArguments(was, now, maker, path) {
    const [before, after] = [was, now].map(type =>
      this.#checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
    );
    return before.flatMap((type, at) =>
      after[at] ? this.#types(type, after[at], maker, path) : []
    );
  }

  #unions(was, now, maker, path) {
    const [before, after] = [was, now].map(type => (type.isUnion() ? type.types : [type]));
    const changed = [`${path} ${CHANGED}`];
    const unmatched = new Set(after);
    const breaks = before.flatMap(old => {
      if (unmatched.delete(old)) return this.#types(old, old, maker, path);
      if (maker === LIBRARY && old.flags & NULLISH) return [];
      const namesakes = after.filter(next => nameOf(old) && nameOf(next) === nameOf(old));
      const candidates =
        namesakes.length > 0 ? namesakes : after.filter(next => !before.includes(next));
      const match = (namesakes.length > 0 ? namesakes : after).find(
        next => this.#types(old, next, maker, path).length === 0
      );
      unmatched.delete(match ?? namesakes[0]);
      if (match) return [];
      return candidates.length === 1 ? this.#types(old, candidates[0], maker, path) : changed;
    });
    // A result may not be of a new type. But a list of kinds, such as 'WMS' | 'WMTS', may grow.
    const isExpected = next =>
      before.some(
        old =>
          (old.isStringLiteral() && next.isStringLiteral()) ||
          this.#types(old, next, maker, path).length === 0
      );
    return breaks.length > 0 || maker === USER || [...unmatched].every(isExpected)
      ? breaks
      : changed;
  }

  #members(was, now, maker, path) {
    const checker = this.#checker;
    const [before, after] = [was, now].map(
      type => new Map(checker.getPropertiesOfType(type).map(member => [member.escapedName, member]))
    );
    const isDemanded = member =>
      !before.has(member.escapedName) &&
      (has(member.valueDeclaration, ModifierFlags.Abstract) ||
        (maker === USER && !isOptional(member)));
    return [
      ...[...before.values()].flatMap(member => {
        const found = after.get(member.escapedName);
        const where = `${member.declarations?.[0].parent.name?.text ?? path}.${member.name}`;
        return found ? this.#member(member, found, maker, where) : [`${where} is gone`];
      }),
      ...[...after.values()]
        .filter(isDemanded)
        .map(({name}) => `${path}.${name} is new and required`),
      ...checker.getIndexInfosOfType(was).flatMap(({keyType, type}) => {
        const found = checker.getIndexInfosOfType(now).find(info => info.keyType === keyType);
        return found ? this.#types(type, found.type, maker, `${path}[]`) : [`${path}[] is gone`];
      }),
      ...[SignatureKind.Call, SignatureKind.Construct].flatMap(kind =>
        checker.getSignaturesOfType(was, kind).flatMap(signature => {
          const overloads = checker
            .getSignaturesOfType(now, kind)
            .map(found => this.#signature(signature, found, maker, path));
          return (
            overloads.find(breaks => breaks.length === 0) ?? overloads[0] ?? [`${path}() is gone`]
          );
        })
      )
    ];
  }

  #member(was, now, maker, path) {
    const [before, after] = [was, now].map(symbol => symbol.declarations?.[0]);
    // What is inherited from three is three's affair.
    if (before && before === after && !isOurs(was)) return [];
    if (isOptional(was) !== isOptional(now) && isOptional(now) === (maker === LIBRARY)) {
      return [`${path} has become ${isOptional(now) ? 'optional' : 'required'}`];
    }
    const isWritable = ({flags}) =>
      !(flags & SymbolFlags.GetAccessor) || flags & SymbolFlags.SetAccessor;
    const isHook =
      has(before, ModifierFlags.Abstract) ||
      (isOptional(was) && before && ts.isClassElement(before));
    const types = this.#typesOf([was, now]);
    // A class may come to have a hook of its own.
    if (isHook && !isOptional(now)) types[0] = this.#checker.getNonNullableType(types[0]);
    return [
      ...(maker === LIBRARY ? this.#modifiers(before, after, path) : []),
      ...(isWritable(was) && !has(before, ModifierFlags.Readonly) && !isWritable(now)
        ? [`${path} has become readonly`]
        : []),
      ...this.#types(...types, this.#makerOf(was, isHook ? USER : maker), path)
    ];
  }

  #parameters(signature) {
    const checker = this.#checker;
    return signature.parameters.flatMap(symbol => {
      const type = checker.getTypeOfSymbol(symbol);
      const isSpread = symbol.valueDeclaration?.dotDotDotToken && checker.isTupleType(type);
      return (isSpread ? checker.getTypeArguments(type) : [type]).map(type => ({
        name: symbol.name,
        type
      }));
    });
  }

  /** `maker` has made the function, and so makes its result. The other side makes its arguments. */
  #signature(was, now, maker, path) {
    const checker = this.#checker;
    const needs = ({parameters}) =>
      parameters.filter(({valueDeclaration: node}) => !node?.questionToken && !node?.dotDotDotToken)
        .length;
    const [before, after] = [was, now].map(signature => this.#parameters(signature));
    if (after.length < before.length) return [`${path}() has fewer parameters`];
    if (maker === LIBRARY && needs(now) > needs(was)) return [`${path}() needs more arguments`];
    // A subclass overrides the protected methods of a base class, and so makes their results.
    const {declaration} = was;
    const isOverridden =
      has(declaration, ModifierFlags.Protected) && has(declaration.parent, ModifierFlags.Abstract);
    const results = [was, now].map(signature => checker.getReturnTypeOfSignature(signature));
    return [
      ...this.#modifiers(declaration, now.declaration, `${path}()`),
      ...before.flatMap(({name, type}, at) =>
        this.#types(type, after[at].type, other(maker), `${path}(${name})`)
      ),
      ...(results[0].flags & TypeFlags.Void && maker === LIBRARY
        ? []
        : this.#types(...results, isOverridden ? USER : maker, `${path}()`))
    ];
  }
}
