import type { RdfSyntax } from '../../formats/rdf-syntaxes.js';
import { publicPath } from '../../server/public-address.js';
import { writeOutputFile } from '../output-file.js';
import { bytesOf, printAnswer } from '../print-answer.js';
import { type TargetFlags, withTarget } from '../with-target.js';

export type VoidFlags = TargetFlags & { readonly output?: string; readonly publicUrl?: URL };

export function writeVoid(syntax: RdfSyntax, flags: VoidFlags): Promise<void> {
  const { publicUrl, output = '-' } = flags;
  const service = publicUrl && { root: publicUrl.origin + publicPath(publicUrl) };
  return withTarget(flags, { readOnly: true }, async (target) => {
    const response = await target.voidDescription({ accept: syntax.mediaTypes[0], service, timeoutMs: 0 });
    await (output === '-' ? printAnswer(response) : writeOutputFile(output, bytesOf(response)));
  });
}
