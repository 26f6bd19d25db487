/** Reads HDT in one pass, so from a pipe or a compressed file too. All but the last part is held, as it is coded. */
import { DEFAULT_GRAPH, type NamedNode, Quad, type Resource } from '../../rdf/terms.js';
import { excerpt } from '../problems.js';
import type { QuadSink } from '../readers/quad-reader.js';
import { HdtInput } from './hdt-input.js';
import {
  DICTIONARY_BLOCK,
  FILE_BLOCK,
  HDT_NAMESPACE,
  HEADER_BLOCK,
  type Sections,
  SPO_ORDER,
  TRIPLES_BLOCK,
} from './layout.js';
import { unpack } from './packed-numbers.js';
import { readControlBlock, readPages, unsupported } from './read-parts.js';
import { FileTerms, type HdtSettings, SectionTerms } from './section-terms.js';
import { readStringSection } from './string-section.js';
import { startWalk, type TripleWalk } from './triple-walk.js';

const ORDER_NAMES = ['unknown', 'SPO', 'SOP', 'PSO', 'POS', 'OSP', 'OPS'];
const MOST_BYTES_PER_BATCH = 2 ** 20;

/** With a sink, the triples go there and the batches are empty. */
export async function* readHdt(
  bytes: AsyncIterable<Uint8Array>,
  settings: HdtSettings,
  batchSize: number,
): AsyncGenerator<Quad[]> {
  const input = new HdtInput(bytes[Symbol.asyncIterator](), settings.file, settings.limits);
  await skipHeader(input);
  const file = new FileTerms(input, settings);
  const sections = await readDictionary(file);
  const walk = await startTriples(input, sections);
  const batch: Quad[] = [];
  const add = settings.sink ? addingNumbers(settings.sink, sections, settings) : addingQuads(batch, sections, settings);

  const { objects } = walk.lists;
  for await (const page of readPages(input, objects)) {
    const ids = unpack(page.bytes, objects.width, page.count);
    for (let index = 0; index < ids.length;) {
      const end = Math.min(ids.length, index + batchSize);
      for (file.spelledBytes = 0; index < end && file.spelledBytes < MOST_BYTES_PER_BATCH; index++) {
        walk.step(ids[index]);
        add(walk.subject, walk.predicate, ids[index]);
      }
      yield batch.splice(0);
    }
  }
  walk.finish();
  await input.end();
}

/** The header describes the graph, and is no part of it. */
async function skipHeader(input: HdtInput): Promise<void> {
  await readControlBlock(input, 'file marker', FILE_BLOCK, `<${HDT_NAMESPACE}HDTv2>`);
  const { offset } = input;
  const length = (await readControlBlock(input, 'header', HEADER_BLOCK)).get('length') ?? '';
  if (!/^\d{1,15}$/.test(length)) throw input.fault('its length is not given', { part: input.part, offset });
  await input.skip(Number(length));
}

async function readDictionary(file: FileTerms): Promise<Sections<SectionTerms>> {
  const { input, settings } = file;
  const check = () => settings.checkDeadline?.();
  await readControlBlock(input, 'dictionary', DICTIONARY_BLOCK);
  return {
    shared: new SectionTerms(await readStringSection(input, 'shared terms', check), 'subject', file),
    subjects: new SectionTerms(await readStringSection(input, 'subjects', check), 'subject', file),
    predicates: new SectionTerms(await readStringSection(input, 'predicates', check), 'predicate', file),
    objects: new SectionTerms(await readStringSection(input, 'objects', check), 'object', file),
  };
}

async function startTriples(input: HdtInput, sections: Sections<SectionTerms>): Promise<TripleWalk> {
  const { offset } = input;
  const order = (await readControlBlock(input, 'triples', TRIPLES_BLOCK)).get('order') ?? '0';
  if (order !== SPO_ORDER) {
    const name = ORDER_NAMES[Number(order)] ?? excerpt(order);
    throw input.fault(unsupported(`the order ${name}`), { part: input.part, offset });
  }
  const { shared, subjects, predicates, objects } = sections;
  const counts = {
    subjects: shared.size + subjects.size,
    predicates: predicates.size,
    objects: shared.size + objects.size,
  };
  return startWalk(input, counts);
}

type AddTriple = (subject: number, predicate: number, object: number) => void;

function addingQuads(batch: Quad[], sections: Sections<SectionTerms>, { graph }: HdtSettings): AddTriple {
  const { shared, subjects, predicates, objects } = sections;
  const term = (id: number, own: SectionTerms) =>
    id <= shared.size ? shared.term(id - 1) : own.term(id - shared.size - 1);
  return (subject, predicate, object) => {
    const property = predicates.term(predicate - 1) as NamedNode;
    batch.push(new Quad(term(subject, subjects) as Resource, property, term(object, objects), graph ?? DEFAULT_GRAPH));
  };
}

function addingNumbers(sink: QuadSink, sections: Sections<SectionTerms>, { graph }: HdtSettings): AddTriple {
  const { shared, subjects, predicates, objects } = sections;
  const number = (id: number, own: SectionTerms) =>
    id <= shared.size ? shared.number(id - 1, sink.terms) : own.number(id - shared.size - 1, sink.terms);
  let table: QuadSink['terms'] | undefined;
  let graphNumber = 0;
  return (subject, predicate, object) => {
    if (graph && table !== sink.terms) [table, graphNumber] = [sink.terms, sink.terms.numberOf(graph)];
    const subjectNumber = number(subject, subjects);
    sink.addNumbered(subjectNumber, predicates.number(predicate - 1, sink.terms), number(object, objects), graphNumber);
  };
}
