/** One end of a line between threads, as Node has it. */
export interface Port {
  postMessage(messages: unknown, buffers: ArrayBuffer[]): void;
  on(event: 'message', receive: (messages: unknown) => void): unknown;
}

type Schedule = (work: () => void) => unknown;

/** A browser has neither of Node's queues. */
const afterTurn: Schedule = (work) => (typeof setImmediate === 'function' ? setImmediate(work) : queueMicrotask(work));
const afterTask: Schedule = (work) =>
  typeof globalThis.process?.nextTick === 'function' ? globalThis.process.nextTick(work) : queueMicrotask(work);

interface Letter<Message> {
  readonly message: Message;
  /** To be moved with it. */
  readonly buffers: readonly ArrayBuffer[];
}

/** Sends messages as lists, in order. Waking another thread costs more than a small query, so those at hand share it. */
export class Outbox<Message> {
  #letters: Letter<Message>[] = [];
  #isDueAfterTurn = false;
  #isDueAfterTask = false;

  /** @param onFailure Told of a message that cannot be cloned. */
  constructor(
    private readonly port: Port,
    private readonly onFailure: (message: Message, error: unknown) => void,
  ) {}

  /** Waits for the other input of this turn of the event loop. */
  sendAfterTurn(message: Message, buffers: readonly ArrayBuffer[]): void {
    this.#letters.push({ message, buffers });
    if (this.#isDueAfterTurn) return;
    this.#isDueAfterTurn = true;
    afterTurn(() => {
      this.#isDueAfterTurn = false;
      this.#flush();
    });
  }

  /** Waits only for the promises that have settled, since the next task may keep the thread for long. */
  sendAfterTask(message: Message, buffers: readonly ArrayBuffer[] = []): void {
    this.#letters.push({ message, buffers });
    if (this.#isDueAfterTask) return;
    this.#isDueAfterTask = true;
    afterTask(() => {
      this.#isDueAfterTask = false;
      this.#flush();
    });
  }

  sendNow(message: Message): void {
    this.#letters.push({ message, buffers: [] });
    this.#flush();
  }

  #flush(): void {
    if (this.#letters.length > 0) this.#post(this.#letters.splice(0));
  }

  #post(letters: readonly Letter<Message>[]): void {
    try {
      const messages = letters.map(({ message }) => message);
      this.port.postMessage(messages, [...new Set(letters.flatMap(({ buffers }) => buffers))]);
    } catch (error) {
      if (letters.length === 1) this.onFailure(letters[0].message, error);
      else for (const letter of letters) this.#post([letter]);
    }
  }
}
