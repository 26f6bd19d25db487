/** A cached or local block costs no `await`, so hot paths return a promise only when they have to wait. */
export type MaybePromise<Value> = Value | Promise<Value>;

/** Use it as `const pending = cursor.seek(key); if (pending) await pending;`. */
export type Pending = Promise<void> | undefined;
