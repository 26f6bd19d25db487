import type { RdfSyntax } from '../../formats/rdf-syntaxes.js';
import { rootOf } from '../../server/http/public-address.js';
import { deliverAnswer } from '../output/print-answer.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type VoidFlags = TargetFlags & { readonly output?: string; readonly publicUrl?: URL };

export function writeVoid(syntax: RdfSyntax, flags: VoidFlags): Promise<void> {
  const { publicUrl, output = '-' } = flags;
  const service = publicUrl && { root: rootOf(publicUrl) };
  return withTarget(flags, { readOnly: true }, async (target) => {
    const response = await target.voidDescription({ accept: syntax.mediaTypes[0], service, timeoutMs: 0 });
    await deliverAnswer(response, output);
  });
}
