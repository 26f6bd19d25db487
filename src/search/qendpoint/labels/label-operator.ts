import { type Literal, literal, namedNode, type Term } from '../../../rdf/terms.js';
import { compareCodePoints } from '../../../rdf/xsd/compare-code-points.js';
import { variablesAmong } from '../../../sparql/algebra/variables.js';
import { type Batch, columnOf, withColumn } from '../../../sparql/batch.js';
import type { CustomOperator, OperatorContext } from '../../../sparql/extension.js';
import { GRAPH, OBJECT } from '../../../store/quads/quad-orders.js';
import { showTerm } from '../../arguments/pattern-terms.js';
import type { LabelRequest } from './label-request.js';

/** Gives each subject one value, or none, so that it never changes the number of rows. */
export class LabelOperator implements CustomOperator {
  readonly label: string;
  readonly needs: readonly string[];
  readonly variables: readonly string[];
  readonly alwaysBound = [];
  readonly readsActiveGraph = true;
  readonly treatsRowsApart = true;

  constructor(private readonly request: LabelRequest) {
    const { subject, kind, target, languages } = request;
    this.label = `wikibase:label, ${kind.suffix} of ${showTerm(subject)} in ${languages.join(', ')}`;
    this.needs = variablesAmong([subject]);
    this.variables = [...this.needs, target];
  }

  estimateRows(): number {
    return 1;
  }

  async *run(context: OperatorContext, given: Batch): AsyncGenerator<Batch> {
    const { subject, kind, target } = this.request;
    const { terms, deadline } = context;
    const ids = subject.termType === 'Variable' ? columnOf(given, subject.value) : await terms.idsOf([subject]);
    const predicates = await terms.idsOf(kind.predicates.map((iri) => namedNode(iri)));
    const labels: (Term | undefined)[] = [];
    for (const [row, term] of (await terms.termsOf(ids)).entries()) {
      labels.push(term && this.#choose(term, await literalsOf(ids[row], predicates, context)));
      await deadline.pause();
    }
    yield withColumn(given, target, await terms.idsOf(labels));
  }

  #choose(subject: Term, candidates: readonly Literal[]): Term | undefined {
    const { kind, languages } = this.request;
    const language = languages.find((tag) => candidates.some((candidate) => candidate.language === tag));
    if (language === undefined) return kind.suffix === 'Label' ? standIn(subject) : undefined;
    const texts = candidates.filter((candidate) => candidate.language === language).map(({ value }) => value);
    const sorted = [...new Set(texts)].sort(compareCodePoints);
    return literal(kind.suffix === 'AltLabel' ? sorted.join(', ') : sorted[0], language);
  }
}

async function literalsOf(subject: number, predicates: Uint32Array, context: OperatorContext): Promise<Literal[]> {
  const { snapshot, terms, activeGraphs } = context;
  const literals: Literal[] = [];
  for (const predicate of predicates) {
    for await (const { columns } of snapshot.quads.match({ subject, predicate })) {
      const isActive = (_: number, row: number) =>
        activeGraphs.kind === 'all' || activeGraphs.graphs.includes(columns[GRAPH][row]);
      for (const object of await terms.termsOf(columns[OBJECT].filter(isActive))) {
        if (object?.termType === 'Literal') literals.push(object);
      }
    }
  }
  return literals;
}

/** An entity without a label shows its id, such as `Q42`, and any other term its text. */
function standIn({ termType, value }: Term): Literal {
  const entityId = termType === 'NamedNode' ? /\/entity\/([^/]+)$/.exec(value)?.[1] : undefined;
  return literal(entityId ?? value);
}
