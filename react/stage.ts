import {createContext, useContext, type ComponentType, type ReactNode} from 'react';
import type {Object3D} from 'three';
import type {ProjectionOption, Widget} from '../src/index.ts';

export interface SlotProps {
  node: Object3D;
  children?: ReactNode;
}

/** What the components need of the map above them, which react-dom and fiber each give their way. */
export interface Stage {
  /** Keeps `node` in the scene graph where the slot is in the JSX, with `children` inside it. */
  Slot: ComponentType<SlotProps>;
  /** Keeps `widget` on the map while the slot is mounted. */
  WidgetSlot: ComponentType<{widget: Widget}>;
}

export const StageContext = /* @__PURE__ */ createContext<Stage | null>(null);

/** `user` names the component or hook in the error. */
export function useStage(user: string): Stage {
  const stage = useContext(StageContext);
  if (!stage) throw new Error(`${user} must be inside a <MapCanvas> or, in fiber, a <MapRoot>`);
  return stage;
}

/** Part of the key of a map. A projection of one's own may be written inline, so all count as one. */
export function projectionKey(projection: ProjectionOption = 'mercator'): string {
  return typeof projection === 'string' ? projection : 'custom';
}
