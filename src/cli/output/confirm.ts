import { createInterface } from 'node:readline';

export function isYes(answer = ''): boolean {
  return /^y(es)?$/i.test(answer.trim());
}

/** Only `y` or `yes` agrees. The end of the input and Ctrl-C decline. */
export function confirm(
  question: string,
  input: NodeJS.ReadableStream = process.stdin,
  output: NodeJS.WritableStream = process.stderr,
): Promise<boolean> {
  const lines = createInterface({ input, output });
  return new Promise((resolve) => {
    lines.once('close', () => resolve(false));
    lines.question(`${question} [y/N] `, (answer) => {
      resolve(isYes(answer));
      lines.close();
    });
  });
}
