import {createContext, createElement, useContext, type ReactNode} from 'react';
import type {LayerProps} from '../src/index.ts';
import {inherit, withoutUndefined, type PropRecord} from '../src/props/default-props.ts';
import type {Inheritance} from '../src/layer/layer-state.ts';

/** Any props of any layer. A layer ignores those that it does not know. */
export interface LayerDefaultsProps extends Omit<LayerProps, 'id'> {
  [prop: string]: unknown;
  children?: ReactNode;
}

const DefaultsContext = /* @__PURE__ */ createContext<PropRecord>({});
const NOTHING: ReadonlySet<unknown> = /* @__PURE__ */ new Set();

/** Gives default props to all layers below it. A layer's own win, and so do nearer defaults. */
export function LayerDefaults({children, ...props}: LayerDefaultsProps): ReactNode {
  const value = inherit(useContext(DefaultsContext), withoutUndefined(props));
  return createElement(DefaultsContext.Provider, {value}, children);
}

/** What the layers at this place in the JSX inherit. */
export function useInheritance(): Inheritance {
  return {props: useContext(DefaultsContext), rerun: NOTHING};
}
