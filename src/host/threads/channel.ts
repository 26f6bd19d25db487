import { Channel as PlainChannel } from '../../channel/channel.js';
import { FormatError } from '../choose-format.js';
import { ModelChangedError } from '../model-changed-error.js';

/** A channel that also knows the errors of an `Endpoint`. */
export class Channel extends PlainChannel {
  protected override readonly errorClasses = { FormatError, ModelChangedError };
}
