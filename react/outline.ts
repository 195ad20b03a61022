/** The tag of a marker. It shows nothing, takes no part in layout and is valid HTML anywhere. */
export const MARKER = 'template';

/**
 * Knows the JSX order of components that draw no DOM. React tells a component nothing of its place,
 * and does not even render one that a key has moved; but it does keep their markers in order.
 */
export class Outline<Item> {
  readonly #items = new Map<object, Item>();
  readonly #onChange: (items: Item[]) => void;
  #watch: {root: Element; observer: MutationObserver} | null = null;
  #isStale = false;

  /** `onChange` gets all items in order. Those with no marker in the root come last, oldest first. */
  constructor(onChange: (items: Item[]) => void) {
    this.#onChange = onChange;
  }

  /** Follows the markers inside `root`. Returns the way to stop. */
  watch(root: Element): () => void {
    const observer = new MutationObserver(records => this.#note(records));
    observer.observe(root, {childList: true, subtree: true});
    this.#watch = {root, observer};
    return () => {
      observer.disconnect();
      this.#watch = null;
    };
  }

  /** Returns the way to take the item out again. */
  add(marker: object, item: Item): () => void {
    this.#items.set(marker, item);
    this.#invalidate();
    return () => {
      this.#items.delete(marker);
      this.#invalidate();
    };
  }

  /** Reports a change now, ahead of the microtask that otherwise would. */
  flush(): void {
    this.#note(this.#watch?.observer.takeRecords() ?? []);
    if (!this.#isStale) return;
    this.#isStale = false;
    const placed = this.#watch?.root.querySelectorAll(MARKER) ?? [];
    const markers = new Set([...placed, ...this.#items.keys()]);
    this.#onChange([...markers].flatMap(marker => this.#items.get(marker) ?? []));
  }

  #note(records: MutationRecord[]): void {
    if (records.some(record => [...record.addedNodes].some(holdsMarker))) this.#invalidate();
  }

  #invalidate(): void {
    if (!this.#isStale) queueMicrotask(() => this.flush());
    this.#isStale = true;
  }
}

function holdsMarker(node: Node): boolean {
  if (node.nodeType !== Node.ELEMENT_NODE) return false;
  return (node as Element).matches(MARKER) || (node as Element).querySelector(MARKER) !== null;
}
