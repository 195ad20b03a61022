import type {Object3D} from 'three';
import {CompositeLayer} from '../../src/index.ts';
import {childrenOf, type MapNode} from '../map/nodes.ts';

export interface TreeRow {
  node: MapNode;
  parent: TreeRow | null;
  /** From 1, as ARIA counts. */
  level: number;
  position: number;
  siblings: {count: number};
  /** Null for a row that holds no others. */
  isExpanded: boolean | null;
}

export interface TreeOptions {
  reverse: boolean;
  expandDepth: number;
  filter: ((node: MapNode) => boolean) | null;
}

/** Which nodes have a row, and in what order. Without a search it enters no closed folder. */
export class TreeModel {
  readonly #expanded = new WeakMap<MapNode, boolean>();
  /** A search opens folders by itself, and leaves the user's own choices for afterwards. */
  #expandedInSearch = new WeakMap<MapNode, boolean>();
  #words: string[] = [];

  get isSearching(): boolean {
    return this.#words.length > 0;
  }

  search(query: string): void {
    this.#words = plain(query).match(/\S+/g) ?? [];
    this.#expandedInSearch = new WeakMap();
  }

  expand(node: MapNode, isExpanded: boolean): void {
    this.#choices.set(node, isExpanded);
  }

  rows(root: Object3D, {reverse, expandDepth, filter}: TreeOptions): TreeRow[] {
    const rows: TreeRow[] = [];
    const listed = (node: Object3D, isInComposite: boolean): MapNode[] => {
      const children = childrenOf(node, isInComposite).filter(child => filter?.(child) ?? true);
      // A file's folders read best as the file has them.
      return reverse && !isInComposite ? children.reverse() : children;
    };

    /** Adds the rows of some siblings. Returns whether there is a match among or below them. */
    const add = (
      nodes: MapNode[],
      parent: TreeRow | null,
      isInComposite: boolean,
      isWanted: boolean
    ): boolean => {
      const siblings = {count: 0};
      const level = (parent?.level ?? 0) + 1;
      let hasMatch = false;
      for (const node of nodes) {
        const isComposite = isInComposite || node instanceof CompositeLayer;
        const children = listed(node, isComposite);
        const row: TreeRow = {node, parent, level, position: 0, siblings, isExpanded: null};
        const end = rows.push(row);
        const isMatch = this.#matches(node);
        const holdsMatch = this.isSearching && add(children, row, isComposite, isWanted || isMatch);
        hasMatch ||= isMatch || holdsMatch;
        if (!isWanted && !isMatch && !holdsMatch) {
          rows.length = end - 1;
          continue;
        }
        row.position = ++siblings.count;
        if (children.length === 0) continue;
        row.isExpanded =
          this.#choices.get(node) ?? (this.isSearching ? holdsMatch : level <= expandDepth);
        if (!row.isExpanded) rows.length = end;
        else if (!this.isSearching) add(children, row, isComposite, true);
      }
      return hasMatch;
    };

    const isComposite = root instanceof CompositeLayer;
    add(listed(root, isComposite), null, isComposite, !this.isSearching);
    return rows;
  }

  get #choices(): WeakMap<MapNode, boolean> {
    return this.isSearching ? this.#expandedInSearch : this.#expanded;
  }

  #matches({name}: MapNode): boolean {
    if (!this.isSearching) return false;
    const text = plain(name);
    return this.#words.every(word => text.includes(word));
  }
}

/** Without case and accents, so that "zurich" finds "Zürich". */
function plain(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}
