import {ServiceError} from './service-error.ts';

/** A caller's hold on a request. */
export interface Ticket {
  signal: AbortSignal;
  /** Of those that wait, the lowest goes next. */
  rank(): number;
  /** Called when its turn has come. */
  start(): void;
}

interface Waiter {
  ticket: Ticket;
  admit: () => void;
  refuse: (reason: Error) => void;
}

/** Lets a few of one service's requests run at a time. */
export class RequestQueue {
  readonly #waiting = new Set<Waiter>();
  #free: number;
  #answers = 0;

  constructor(limit = 4) {
    this.#free = limit;
  }

  async run<Result>(ticket: Ticket, task: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((admit, refuse) => {
      this.#waiting.add({ticket, admit, refuse});
      // Later, so that all of a view's requests are there to choose from.
      queueMicrotask(() => this.#advance());
    });
    const answers = this.#answers;
    try {
      ticket.signal.throwIfAborted();
      ticket.start();
      const result = await task();
      this.#answers++;
      return result;
    } catch (thrown) {
      // A service that has answered nothing in all this time would keep each of the rest as long.
      if (
        thrown instanceof ServiceError &&
        thrown.code === 'timeout' &&
        answers === this.#answers
      ) {
        for (const waiter of this.#waiting) waiter.refuse(thrown);
        this.#waiting.clear();
      }
      throw thrown;
    } finally {
      this.#free++;
      this.#advance();
    }
  }

  #advance(): void {
    for (const waiter of this.#waiting) {
      const {signal} = waiter.ticket;
      if (signal.aborted && this.#waiting.delete(waiter)) waiter.refuse(signal.reason as Error);
    }
    while (this.#free >= 1 && this.#waiting.size > 0) {
      const next = [...this.#waiting].reduce((a, b) => (b.ticket.rank() < a.ticket.rank() ? b : a));
      this.#waiting.delete(next);
      this.#free--;
      next.admit();
    }
  }
}

/** Settles as a promise does, or at once when a signal aborts: not all that is called heeds one. */
export function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
