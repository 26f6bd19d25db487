/** DESCRIBE: the triples that leave each resource in the default graph, followed on through blank nodes. */
import { type Quad, variable } from '../../rdf/terms.js';
import { gather, positionsWhere } from '../../storage/rows/rows.js';
import type { Pattern, Query } from '../algebra/algebra.js';
import { isHiddenVariable, variablesAmong } from '../algebra/variables.js';
import { batchOfColumn, columnOf } from '../batch.js';
import type { Evaluation } from '../evaluation.js';
import { KeyTable } from '../operators/tables/key-table.js';
import { Template } from './template.js';

const OUTGOING = { subject: variable('s'), predicate: variable('p'), object: variable('o') };
const OUTGOING_PATTERN: Pattern = { kind: 'bgp', triples: [OUTGOING] };

export async function* describe(
  { pattern, resources }: Query & { form: 'describe' },
  evaluation: Evaluation,
): AsyncGenerator<Quad[]> {
  const { terms, memory, deadline } = evaluation;
  const prepared = await evaluation.prepare(pattern);
  const variables =
    resources === '*' ? prepared.variables.filter((name) => !isHiddenVariable(name)) : variablesAmong(resources);
  const template = new Template([OUTGOING]);
  const described = new KeyTable(1, { held: memory.hold('the resources that DESCRIBE has covered'), deadline });
  const keepNew = (ids: Uint32Array) => gather(ids, described.addNew([ids], ids.length));
  // An unbound subject would match every triple.
  keepNew(new Uint32Array(1));

  async function* describeAll(ids: Uint32Array): AsyncGenerator<Quad[]> {
    const waiting = [keepNew(ids)];
    for (let subjects = waiting.pop(); subjects; subjects = waiting.pop()) {
      if (subjects.length === 0) continue;
      for await (const batch of await evaluation.solutions(OUTGOING_PATTERN, batchOfColumn('s', subjects))) {
        const quads = await template.fill(batch, terms);
        const toBlankNodes = positionsWhere(batch.size, (row) => quads[row].object.termType === 'BlankNode');
        waiting.push(keepNew(gather(columnOf(batch, 'o'), toBlankNodes)));
        yield quads;
      }
    }
  }

  if (resources !== '*')
    yield* describeAll(await terms.idsOf(resources.filter((term) => term.termType === 'NamedNode')));
  if (variables.length === 0) return;
  for await (const batch of prepared.run()) {
    for (const name of variables) yield* describeAll(columnOf(batch, name));
  }
}
