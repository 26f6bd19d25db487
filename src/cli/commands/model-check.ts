import { makeVisible } from '../../formats/characters.js';
import { readTextFile } from '../../host/files.js';
import { importPlugins } from '../../host/import-plugins.js';
import { compileModel } from '../../model/compile-model.js';
import { describeDiagnostic, ModelError } from '../../model/model-error.js';
import { TrimaranError } from '../../rdf/errors.js';
import { registerPlugins } from '../../repository/plugins/register-plugins.js';
import { count, reportWarnings } from '../report.js';

export async function checkModel(file: string, flags: { readonly plugin?: readonly string[] }): Promise<void> {
  const { kinds } = registerPlugins(await importPlugins(flags.plugin));
  const text = await readTextFile(file);
  try {
    const { indexes, warnings } = compileModel({ text, file }, { kinds });
    reportWarnings(warnings.map(describeDiagnostic));
    console.log(`${file} is a valid model with ${count(indexes.length, 'index', 'indexes')}`);
    for (const { name, kind } of indexes) console.log(`  ${makeVisible(name)} (${kind.type.replace(/^.*[/#]/, '')})`);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    // With the warnings, since a misspelt property often explains the error beside it.
    throw new TrimaranError(error.diagnostics.map(describeDiagnostic).join('\n'), { cause: error });
  }
}
