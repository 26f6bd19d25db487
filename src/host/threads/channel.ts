import { Channel as PlainChannel } from '../../channel/channel.js';
import { LongTimeoutError } from '../allowed-timeout.js';
import { FormatError } from '../answers/choose-format.js';
import { ModelChangedError } from '../model-file/model-changed-error.js';

/** A channel that also knows the errors of an `Endpoint`. */
export class Channel extends PlainChannel {
  protected override readonly errorClasses = { FormatError, LongTimeoutError, ModelChangedError };
}
