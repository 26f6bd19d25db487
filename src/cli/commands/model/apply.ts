import type { Command } from 'commander';
import { DataError, TrimaranError } from '../../../base/errors.js';
import { readTextFile } from '../../../host/files.js';
import { showDiagnostic } from '../../../model/model-error.js';
import { addExamples } from '../../options/common.js';
import { addTargetOptions } from '../../options/target.js';
import { withBuildProgress } from '../../output/build-progress.js';
import { describePlan } from '../../output/describe-plan.js';
import { reportWarnings, timeSince } from '../../output/report.js';
import { type TargetFlags, withTarget } from '../../target/with-target.js';

type ModelApplyFlags = TargetFlags & { readonly dryRun?: boolean };

export function defineApply(command: Command): void {
  addTargetOptions(command)
    .description('put a model in force, building only the indexes that differ')
    .argument('<file>', 'the model, in Turtle')
    .option('--dry-run', 'only say which indexes would be kept, built and dropped')
    .action(applyModel);
  addExamples(
    command,
    'model apply new.ttl --location data --dry-run',
    'model apply new.ttl --endpoint http://127.0.0.1:1234/sparql',
  );
}

async function applyModel(file: string, flags: ModelApplyFlags): Promise<void> {
  const start = performance.now();
  const text = await readTextFile(file);
  if (text.trim() === '') throw new DataError('the file is empty', { place: { file } });

  await withTarget(flags, { mustExist: true, keepModel: true, readOnly: flags.dryRun }, async (target) => {
    const plan = await target.planModel({ text });
    const diagnostics = plan.diagnostics.map((diagnostic) => showDiagnostic({ ...diagnostic, file }));
    if (!plan.valid) throw new TrimaranError(diagnostics.join('\n'));
    reportWarnings(diagnostics);
    if (flags.dryRun) return console.log(describePlan(`nothing was changed; under ${file} the indexes would be`, plan));

    const change = await withBuildProgress((...control) => target.setModel({ text }, ...control));
    reportWarnings(change.warnings);
    console.log(describePlan(`put ${file} in force in ${timeSince(start)}`, change));
  });
}
