/** Only a page with special headers may share memory, so an abort travels as a message. Long work pauses to take it. */

export interface SentSignal {
  readonly id: number;
  readonly isAborted: boolean;
}

export class SignalSender {
  readonly #ids = new WeakMap<AbortSignal, number>();
  #lastId = 0;

  constructor(private readonly sendAbort: (id: number) => void) {}

  send(signal: AbortSignal): SentSignal {
    return { id: this.#ids.get(signal) ?? this.#follow(signal), isAborted: signal.aborted };
  }

  #follow(signal: AbortSignal): number {
    const id = ++this.#lastId;
    this.#ids.set(signal, id);
    signal.addEventListener('abort', () => this.sendAbort(id), { once: true });
    return id;
  }
}

/** Keeps each signal for as long as some work holds it. */
export class SignalReceiver {
  readonly #byId = new Map<number, WeakRef<AbortController>>();
  readonly #keptBySignal = new WeakMap<AbortSignal, AbortController>();
  readonly #unused = new FinalizationRegistry<number>((id) => {
    if (!this.#byId.get(id)?.deref()) this.#byId.delete(id);
  });

  receive({ id, isAborted }: SentSignal): AbortSignal {
    if (isAborted) return AbortSignal.abort();
    return (this.#byId.get(id)?.deref() ?? this.#create(id)).signal;
  }

  abort(id: number): void {
    this.#byId.get(id)?.deref()?.abort();
  }

  #create(id: number): AbortController {
    const controller = new AbortController();
    this.#byId.set(id, new WeakRef(controller));
    this.#keptBySignal.set(controller.signal, controller);
    this.#unused.register(controller, id);
    return controller;
  }
}
