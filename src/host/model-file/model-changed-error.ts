import { TrimaranError } from '../../base/errors.js';

/** The model in force is not the one that the sender meant to replace. */
export class ModelChangedError extends TrimaranError {
  override readonly name = 'ModelChangedError';

  constructor() {
    super('the model has changed since it was read, so it was not replaced');
  }
}
