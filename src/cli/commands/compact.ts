import type { Command } from 'commander';
import { locationAt } from '../../host/locations/location-at.js';
import { compact } from '../../host/maintenance/compact.js';
import { addExamples } from '../options/common.js';
import { addRepositoryOption, locationOption, requireLocation } from '../options/target.js';
import { untilInterrupted } from '../output/interrupt.js';
import { count, timeSince } from '../output/report.js';

export function define(command: Command): void {
  command.addOption(locationOption()).hook('preAction', requireLocation);
  addRepositoryOption(command).action(compactLocation);
  addExamples(command, 'compact --location data');
}

async function compactLocation({ location }: { readonly location: string }): Promise<void> {
  const start = performance.now();
  const { bytesBefore, bytesAfter, termsDropped } = await untilInterrupted(
    'cancelled; the data is as it was',
    (signal) => compact({ location, signal }),
  );
  const sizes = `from ${megabytes(bytesBefore)} to ${megabytes(bytesAfter)}`;
  const dropped = `dropped ${count(termsDropped, 'unused term')} in ${timeSince(start)}`;
  const hasFile = locationAt(location).folder !== undefined;
  console.log(
    hasFile ? `compacted ${sizes} and ${dropped}` : `${dropped}; nothing was copied, since MongoDB reuses freed space`,
  );
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toLocaleString('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 })} MB`;
}
