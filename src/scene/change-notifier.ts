/** Sends a map's `change`, so that a listener may render at once: never in the middle of an update. */
export class ChangeNotifier {
  readonly #dispatch: () => void;
  #isSending = false;
  #isUpdating = false;
  #isHeld = false;
  #request: number | null = null;

  constructor(dispatch: () => void) {
    this.#dispatch = dispatch;
  }

  send(): void {
    if (this.#isUpdating) {
      this.#isHeld = true;
    } else if (this.#isSending) {
      // A listener is rendering, and would do so again without end during a fade.
      this.#request ??= requestAnimationFrame(() => {
        this.#request = null;
        this.send();
      });
    } else {
      this.#isSending = true;
      try {
        this.#dispatch();
      } finally {
        this.#isSending = false;
      }
    }
  }

  /** Runs an update, or a change of props. The changes that it makes are sent as one, after it. */
  during(update: () => void): void {
    const wasUpdating = this.#isUpdating;
    this.#isUpdating = true;
    try {
      update();
    } finally {
      this.#isUpdating = wasUpdating;
    }
    const isHeld = this.#isHeld;
    this.#isHeld = false;
    if (isHeld) this.send();
  }

  dispose(): void {
    if (this.#request !== null) cancelAnimationFrame(this.#request);
    this.#request = null;
  }
}
