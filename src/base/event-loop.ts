/** Lets timers and I/O run. Awaiting a settled promise does not. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resume) => {
    if (typeof setImmediate === 'function') setImmediate(resume);
    else afterMessage(resume);
  });
}

/** A browser delays a timer by 4 ms, and by a second or more in a hidden tab. It does not delay a message. */
function afterMessage(resume: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    resume();
  });
  port1.start();
  port2.postMessage(undefined);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}
