// The built product is measured, since the loader of TypeScript sources adds work to every closure.
import { createReadStream } from 'node:fs';
import { type QueryResult, Repository } from '../../dist/index.js';

export const NO_INDEXES = {
  text: `@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .
    mdlc:main mdlc:node [ mdlc:type mdlc:pathSearchNode ] .`,
};

/** Loads a file into a new store, and closes it. Without a model, the store gets the default one. */
export async function loadStore(location: string, file: string, model?: { text: string }): Promise<void> {
  const repository = await Repository.open({ location, model });
  try {
    await repository.load({ content: createReadStream(file, { highWaterMark: 1 << 20 }), name: file });
  } finally {
    await repository.close();
  }
}

/** Reads the value of every term of the answer, as a user would, and counts the rows. */
export async function readAnswer(result: QueryResult): Promise<number> {
  if (result.form === 'ask') return Number(result.value);
  let [rows, characters] = [0, 0];
  if (result.form === 'select') {
    for await (const row of result) {
      rows++;
      for (const variable of result.variables) characters += row.get(variable)?.value.length ?? 0;
    }
  } else {
    for await (const { subject, predicate, object } of result.quads()) {
      rows++;
      characters += subject.value.length + predicate.value.length + object.value.length;
    }
  }
  if (rows > 0 && characters === 0) throw new Error('the answer has rows, but no values');
  return rows;
}
