import type { Node } from 'jsonc-parser';

/** A document can fail in a way that needs all of its parts, so the search must be bounded. */
const MAX_TRIALS = 400;

/**
 * Finds the place of a fault for a processor that reports none: parts of the document are left out for as long as
 * it still fails in the same way. Leaving out halves keeps the work to a few runs over the whole.
 */
export async function findCulprit(root: Node, stillFails: (document: unknown) => Promise<boolean>): Promise<Node> {
  const leftOut = new Set<Node>();
  let trials = 0;

  const keptIn = (node: Node): Node[] => node.children?.filter((child) => !leftOut.has(child)) ?? [];

  function valueOf(node: Node): unknown {
    if (node.type === 'object') return Object.fromEntries(keptIn(node).map(valueOf) as [string, unknown][]);
    return node.children ? keptIn(node).map(valueOf) : node.value; // a property's children are its key and its value
  }

  async function tryLeavingOut(parts: readonly Node[]): Promise<boolean> {
    trials++;
    for (const part of parts) leftOut.add(part);
    if (await stillFails(valueOf(root))) return true;
    for (const part of parts) leftOut.delete(part);
    return false;
  }

  /** For parts that cannot all be left out. */
  async function reduce(parts: readonly Node[]): Promise<void> {
    if (trials >= MAX_TRIALS) return;
    if (parts.length === 1) return reduceInside(parts[0]);
    const middle = parts.length >> 1;
    const [larger, smaller] = [parts.slice(0, middle), parts.slice(middle)].sort(
      (left, right) => lengthOf(right) - lengthOf(left),
    );
    if (await tryLeavingOut(larger)) return reduce(smaller);
    const isSmallerNeeded = !(await tryLeavingOut(smaller));
    await reduce(larger);
    if (isSmallerNeeded) await reduce(smaller);
  }

  async function reduceInside(node: Node): Promise<void> {
    const parts = keptIn(contentOf(node));
    if (parts.length > 0 && !(await tryLeavingOut(parts))) await reduce(parts);
  }

  await reduceInside(root);

  // What remains is the fault and the context that gives it meaning. The context is at fault only if it stands alone.
  for (let node = root; ;) {
    const kept = keptIn(contentOf(node));
    const next = kept.findLast((part) => part.children?.[0]?.value !== '@context') ?? kept.at(0);
    if (!next) return node;
    node = next;
  }
}

function contentOf(node: Node): Node {
  return (node.type === 'property' && node.children?.[1]) || node;
}

function lengthOf(parts: readonly Node[]): number {
  return parts.reduce((length, part) => length + part.length, 0);
}
