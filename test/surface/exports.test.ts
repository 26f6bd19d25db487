/** The library's public names. A change to a list here is a change to the API, and belongs in the manual too. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as browser from '../../src/browser/index.js';
import * as express from '../../src/express.js';
import * as trimaran from '../../src/index.js';
import * as plugin from '../../src/plugin.js';
import { openRepository } from '../support/repository.js';

const COMMON_VALUES = `
  BlankNode blankNode CancelledError DataError DEFAULT_LIMITS DefaultGraph defaultGraph DiskFullError drawModel
  explanationText Literal literal MemoryError ModelError NamedNode namedNode Quad quad QueryError StorageError
  TimeoutError TransactionError TrimaranError UnavailableError UsageError Variable variable`;

const COMMON_TYPES = `
  AddOptions AnswerEvent Backup BackupOptions ChangePrefixesOptions ChangeResult ClearOptions ClearResult Content
  CorpusCounts CorpusFile CorpusFiles CorpusRemoval DataCounts DatasetClause DeadlineOptions DeliveryStatus
  Diagnostic Drawing Dump DumpOptions EventOptions EventPattern ExplainOptions Explanation FileInfo FileName
  FileSource GetFileOptions GraphName IndexNode IndexProgress IndexStatus JobOptions Limits ListFilesOptions
  LoadedFiles LoadOptions LoadProgress LoadResult Measurement Model ModelChoice ModelNode ModelOutline ModelPlan
  ModelSettings ModelSource ModelTools ModelTrace NodeEvent NodeOptions ObserveQueryOptions OutlinedIndex
  OutlineNode ParameterValue ParameterValues Place PlanBranch PlanModelOptions PlanNode Plugin PrefixChanges
  Prefixes PrefixesResult PrefixMode PutFileResult QuadDataset QuadEvent Quads QuadStore QuadStream QueryAnswer
  QueryOptions QueryResult RdfSource RdfSources RdfSyntaxName ReindexOptions ReindexResult RemoteAccess
  RepositoryStatus RepositoryTransaction RequestOptions Resource Row Service StoredFile Subscription Term
  TermPattern TextSyntaxName TracedNode TraceRequest TransactionOptions TransactionWork UpdateResult VerifyOptions
  VerifyProblem VerifyReport VoidOptions WriteEvents`;

const ENTRY_POINTS = [
  {
    name: 'trimaran',
    file: 'index.ts',
    exported: trimaran,
    values: `${COMMON_VALUES} compact Repository restore`,
    types: `${COMMON_TYPES} BackupSource CompactOptions CompactResult RepositoryOptions RestoreOptions RestoreResult`,
  },
  {
    name: 'trimaran/browser',
    file: 'browser/index.ts',
    exported: browser,
    values: `${COMMON_VALUES} deleteRepository openInWorker Repository serveRepository`,
    types: `${COMMON_TYPES}
      ClaimOptions ModelSummary RepositoryOptions WorkerRepository WorkerRepositoryOptions WorkerTransaction`,
  },
  {
    name: 'trimaran/plugin',
    file: 'plugin.ts',
    exported: plugin,
    values: `
      batchOfColumn blankNode BOOLEAN booleanLiteral DataError doubleLiteral integer integerLiteral IRI literal many
      namedNode nodeSchema numberOf one optional quad QueryError rewritePattern RowsBuilder sortUnique STRING`,
    types: `
      Batch Batches CustomOperator Deadline DefinitionContext Extension IndexChange IndexChoice IndexDefinition
      IndexNode Layout ModelQuery NodeKind NodeProperties NodeSchema OperatorContext Pattern Plugin PluginAggregate
      PluginFunction PropertySchema QueryContext QueryFeatures RdfParser Rows Section Snapshot SolutionChange
      Surroundings Term Tree ValueSchema`,
  },
  {
    name: 'trimaran/express',
    file: 'express.ts',
    exported: express,
    values: 'trimaranRouter',
    types: 'Authenticate Credential ExampleQuery Log LogEntry Role RouterOptions TrimaranRouter',
  },
];

const OF_QUAD_STORE = `
  query update load dump clear add delete deleteMatches has match countQuads size node
  import remove removeMatches deleteGraph`;

const CLASSES = [
  {
    name: 'Repository',
    make: (repository) => repository,
    members: `${OF_QUAD_STORE}
      transaction explain format subscribe observeNode observeQuery prefixes changePrefixes
      model setModel planModel modelTools reindex loadCorpus removeCorpus putFile getFile deleteFile listFiles
      status counts voidDescription backup verify close`,
  },
  {
    name: 'RepositoryTransaction',
    make: (repository) => repository.transaction((transaction) => transaction),
    members: `${OF_QUAD_STORE} rollback`,
  },
  { name: 'ModelTools', make: (repository) => repository.modelTools, members: 'graph suggest trace' },
  {
    name: 'QueryResult',
    make: (repository) => repository.query('ASK {}'),
    members: 'answer close explanation form prefixes quads toArray value variables warnings',
  },
  {
    name: 'Row',
    make: async (repository) => (await (await repository.query('SELECT * {}')).toArray())[0],
    members: 'equals forEach get has keys size toJSON toObject type values',
  },
  { name: 'QuadDataset', make: (repository) => repository.node('urn:a'), members: 'add delete has match size' },
];

const INTERFACES = [
  { name: 'Dump', file: 'repository/reads/dump.ts', members: 'close hasNamedGraphs isEmpty quads write' },
  { name: 'Subscription', file: 'repository/events/subscription.ts', members: 'close version' },
  { name: 'StoredFile', file: 'repository/files/files.ts', members: 'close content' },
];

/** At run time these look like any other. */
const NOT_PUBLIC = ['constructor', 'reading', 'writing'];

const SOURCE = new URL('../../src/', import.meta.url);
const listed = (text) => text.trim().split(/\s+/).sort();

/** Types leave no trace at run time. An entry point only hands names on, so its text tells them. */
function typesExportedBy(url) {
  const text = readFileSync(url, 'utf8');
  expect(text).not.toMatch(/^export (?!(type )?\{|\* from)/m);
  const own = [...text.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, areAllTypes, names]) =>
    Array.from(names.matchAll(areAllTypes ? /(\w+)/g : /type (\w+)/g), ([, name]) => name),
  );
  const handedOn = Array.from(text.matchAll(/^export \* from '(.*)\.js'/gm), ([, path]) => new URL(`${path}.ts`, url));
  return [...own, ...handedOn.flatMap(typesExportedBy)];
}

function membersOf(object) {
  if (object === Object.prototype) return [];
  const own = Object.getOwnPropertyNames(object).filter((name) => !NOT_PUBLIC.includes(name));
  return [...new Set([...own, ...membersOf(Object.getPrototypeOf(object))])];
}

describe.for(ENTRY_POINTS)('$name', ({ file, exported, values, types }) => {
  test('exports just these values', () => {
    expect(Object.keys(exported).sort()).toEqual(listed(values));
  });

  test('exports just these types', () => {
    expect(typesExportedBy(new URL(file, SOURCE)).sort()).toEqual(listed(types));
  });
});

test.for(CLASSES)('the class $name has just these members', async ({ make, members }) => {
  expect(membersOf(await make(await openRepository())).sort()).toEqual(listed(members));
});

test.for(INTERFACES)('the interface $name declares just these members', ({ name, file, members }) => {
  const text = readFileSync(new URL(file, SOURCE), 'utf8');
  const [body] = text.match(new RegExp(`^export interface ${name}\\b.*?^}`, 'ms'));
  const declared = new Set(Array.from(body.matchAll(/^ {2}(?:readonly )?(\w+)/gm), ([, member]) => member));
  expect([...declared].sort()).toEqual(listed(members));
});
