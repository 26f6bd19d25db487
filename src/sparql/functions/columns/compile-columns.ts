/** Evaluates arithmetic, comparisons, logic, tests on texts and the parts of dates a column at a time, without making a term. */
import type { Deadline } from '../../../base/deadline.js';
import type { Term } from '../../../rdf/terms.js';
import { BOOLEAN, OTHER, ValueColumn } from '../../../rdf/xsd/value-column.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
import type { Expression } from '../../algebra/algebra.js';
import { type Batch, columnOf } from '../../batch.js';
import type { QueryTerms } from '../../query-terms.js';
import type { RegexScope } from '../regex-functions.js';
import { calculateColumn, mapSigns } from './column-arithmetic.js';
import { takeDateField } from './column-dates.js';
import { compareColumns, COMPARISON_OUTCOMES, connectColumns, toBooleans } from './column-logic.js';
import { compileKeyTest } from './column-texts.js';
import { keyTestOf } from './key-tests.js';

/** The caller may overwrite the column. Its `OTHER` rows must be evaluated on terms. */
export type ColumnEvaluator = (batch: Batch) => Promise<ValueColumn>;

const FEWEST_ROWS_TO_CHECK = 256;

interface ColumnScope {
  readonly terms: QueryTerms;
  readonly deadline: Deadline;
  readonly expressions: RegexScope;
}

type Application = Extract<Expression, { kind: 'builtin' }>;

/** Undefined if the expression uses anything else. Its arities must have been checked. */
export function compileColumns(expression: Expression, scope: ColumnScope): ColumnEvaluator | undefined {
  const { terms, deadline } = scope;
  if (expression.kind === 'variable') return (batch) => terms.valuesOf(columnOf(batch, expression.name));
  if (expression.kind === 'constant') return compileConstant(expression.term, terms, true);
  if (expression.kind !== 'builtin') return undefined;
  const { name, args } = expression;
  if (name === 'bound' && args[0].kind === 'variable') return compileBound(args[0].name);
  const keyTest = keyTestOf(expression, scope.expressions);
  if (keyTest) return compileKeyTest(keyTest, terms, scope.deadline);

  const step = stepOf(expression);
  if (!step) return undefined;
  const operands = args.map((argument, index) =>
    argument.kind === 'constant' ? compileConstant(argument.term, terms, index === 0) : compileColumns(argument, scope),
  );
  if (!operands.every((operand) => operand !== undefined)) return undefined;
  const [first, ...others] = operands;
  return async (batch) => {
    const result = await first(batch);
    step.begin?.(result);
    for (const other of others) {
      step.combine?.(result, await other(batch));
      if (batch.size >= FEWEST_ROWS_TO_CHECK) deadline.check();
    }
    return result;
  };
}

/** What an operator does to the column of its first operand: alone, and then with each further operand. */
interface Step {
  readonly begin?: (result: ValueColumn) => void;
  readonly combine?: (result: ValueColumn, operand: ValueColumn) => void;
}

function stepOf({ name }: Application): Step | undefined {
  switch (name) {
    case '+':
    case '-':
    case '*':
    case '/':
      return { combine: (result, operand) => calculateColumn(name, result, operand) };
    case 'uminus':
    case 'abs':
      return { begin: (result) => mapSigns(name, result) };
    case 'year':
    case 'month':
    case 'day':
      return { begin: (result) => takeDateField(name, result) };
    case '!':
      return { begin: (result) => toBooleans(result, true) };
    case '&&':
    case '||':
      return {
        begin: toBooleans,
        combine(result, operand) {
          toBooleans(operand);
          connectColumns(name === '||' ? 1 : 0, result, operand);
        },
      };
    default: {
      const outcomes = COMPARISON_OUTCOMES.get(name);
      return outcomes ? { combine: (result, operand) => compareColumns(outcomes, result, operand) } : undefined;
    }
  }
}

/** Unless it is going to be overwritten, the column is made once, and may be longer than a batch. */
function compileConstant(term: Term, terms: QueryTerms, isOverwritten: boolean): ColumnEvaluator {
  let value: ValueColumn | undefined;
  return async ({ size }) => {
    value ??= await valueOfConstant(term, terms);
    if (!isOverwritten && value.size >= size) return value;
    const column = new ValueColumn(size);
    column.kinds.fill(value.kinds[0]);
    column.numbers.fill(value.numbers[0]);
    if (!isOverwritten) value = column;
    return column;
  };
}

async function valueOfConstant(term: Term, terms: QueryTerms): Promise<ValueColumn> {
  const value = new ValueColumn(1);
  value.setTerm(0, term);
  return value.kinds[0] === OTHER ? terms.valuesOf(Uint32Array.of(await terms.idOf(term))) : value;
}

function compileBound(variable: string): ColumnEvaluator {
  return (batch) => {
    const ids = columnOf(batch, variable);
    const column = new ValueColumn(batch.size);
    for (let row = 0; row < batch.size; row++) column.set(row, BOOLEAN, ids[row] === NO_TERM ? 0 : 1);
    return Promise.resolve(column);
  };
}
