/** Makes whatever a plug-in throws into an error that names the plug-in. */
import { messageOf, QueryError, TrimaranError } from '../../base/errors.js';
import { adoptTerm } from '../../rdf/foreign-terms.js';
import type { Pattern } from '../../sparql/algebra/algebra.js';
import { rewritePattern, subpatterns } from '../../sparql/algebra/traverse.js';
import type { CustomOperator, Extension } from '../../sparql/extension.js';
import type { Plugin, PluginAggregate, PluginFunction } from './plugin.js';

type Blame = (cause: unknown) => never;

/** The same plug-in. The terms that its functions and aggregates give are checked, and are the store's own classes. */
export function guardPlugin(plugin: Plugin): Plugin {
  const blame =
    (part: string, Failure = QueryError as typeof TrimaranError): Blame =>
    (cause) => {
      // A timeout, a full disk, or a fault that the plug-in reports on purpose.
      if (cause instanceof TrimaranError) throw cause;
      throw new Failure(`the plug-in "${plugin.name}" failed in ${part}: ${messageOf(cause)}`, { cause });
    };

  return {
    name: plugin.name,
    kinds: plugin.kinds?.map((kind) => {
      const part = `the node kind <${kind.type}>`;
      const extension: typeof kind.extension = (indexes) => {
        const own = kind.extension(indexes);
        return { ...own, rewrite: guardRewrite(own, blame(part)) };
      };
      return guardMethods(kind, blame(part, TrimaranError), { extension });
    }),
    functions: mapValues(plugin.functions, (call, iri) => guardFunction(call, blame(`the function <${iri}>`))),
    aggregates: mapValues(plugin.aggregates, (start, iri) => guardAggregate(start, blame(`the aggregate <${iri}>`))),
    parsers: plugin.parsers,
    rewrite: guardRewrite(plugin, blame('its rewrite')),
  };
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>> = {},
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value, key)]));
}

function guardFunction(call: PluginFunction, blame: Blame): PluginFunction {
  return (...args) => attempt(() => checkedResult(call(...args)), blame);
}

function guardAggregate(start: PluginAggregate, blame: Blame): PluginAggregate {
  return () => {
    const group = attempt(start, blame);
    return {
      add: (term) => attempt(() => refusePromise(group.add(term)), blame),
      result: () => attempt(() => checkedResult(group.result()), blame),
    };
  };
}

function checkedResult(result: unknown): ReturnType<PluginFunction> {
  refusePromise(result);
  return result === undefined || result === null ? undefined : adoptTerm(result);
}

function refusePromise(result: unknown): void {
  if (!(result instanceof Promise)) return;
  result.catch(() => undefined); // left unhandled, it would end the thread
  throw new TypeError('it must not be async');
}

/** The operators that the rewrite adds are guarded too. */
function guardRewrite(owner: Pick<Extension, 'rewrite'>, blame: Blame): Extension['rewrite'] {
  if (!owner.rewrite) return undefined;
  return async (pattern, ...rest) => {
    try {
      const others = new Set(operatorsIn(pattern));
      return rewritePattern((await owner.rewrite?.(pattern, ...rest)) ?? pattern, (part) =>
        part.kind === 'custom' && !others.has(part.operator)
          ? { ...part, operator: guardMethods(part.operator, blame) }
          : part,
      );
    } catch (cause) {
      return blame(cause);
    }
  };
}

function operatorsIn(pattern: Pattern): CustomOperator[] {
  return subpatterns(pattern).flatMap((part) => (part.kind === 'custom' ? [part.operator] : []));
}

/** A view of the object, which may be frozen or of a class with private fields. */
function guardMethods<Target extends object>(target: Target, blame: Blame, replaced: Partial<Target> = {}): Target {
  return new Proxy(
    { ...target },
    {
      get(_copy, key) {
        const member: unknown = Reflect.get(Object.hasOwn(replaced, key) ? replaced : target, key);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]) => attempt(() => guardLater(member.apply(target, args), blame), blame);
      },
    },
  );
}

/** A promise or a generator fails after the call that made it has returned. */
function guardLater(result: unknown, blame: Blame): unknown {
  if (result instanceof Promise) return result.catch(blame);
  const isLazy = typeof result === 'object' && result !== null && (Symbol.asyncIterator in result || 'next' in result);
  return isLazy ? guardItems(result as AsyncIterable<unknown>, blame) : result;
}

async function* guardItems(items: AsyncIterable<unknown>, blame: Blame): AsyncGenerator<unknown> {
  try {
    yield* items;
  } catch (cause) {
    blame(cause);
  }
}

function attempt<Result>(work: () => Result, blame: Blame): Result {
  try {
    return work();
  } catch (cause) {
    return blame(cause);
  }
}
