import type { Deadline } from '../../../../base/deadline.js';
import type { Step } from '../algorithm.js';
import type { ListsByNode } from './lists-by-node.js';

interface Visit {
  readonly node: number;
  /** Its place on the stack of nodes that have no component yet. */
  readonly place: number;
  /** The lowest place that it is known to reach. */
  lowest: number;
  tried: number;
}

const IN_A_COMPONENT = Infinity;

/** The sets of nodes that all reach each other, by Tarjan's algorithm. No edge leads from a set to an earlier one. */
export async function strongComponents(
  source: number,
  outgoing: ListsByNode<Step>,
  deadline: Deadline,
): Promise<Set<number>[]> {
  const components: Set<number>[] = [];
  const open = [source];
  const places = new Map([[source, 0]]);
  const visits: Visit[] = [{ node: source, place: 0, lowest: 0, tried: 0 }];
  for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
    const pending = deadline.pause();
    if (pending) await pending;
    const node = outgoing.get(visit.node)?.at(visit.tried++)?.end;
    if (node === undefined) {
      visits.pop();
      if (visit.lowest === visit.place) {
        const component = new Set(open.splice(visit.place));
        for (const member of component) places.set(member, IN_A_COMPONENT);
        components.push(component);
      } else {
        const caller = visits[visits.length - 1];
        caller.lowest = Math.min(caller.lowest, visit.lowest);
      }
    } else if (places.has(node)) {
      visit.lowest = Math.min(visit.lowest, places.get(node) as number);
    } else {
      const place = open.push(node) - 1;
      places.set(node, place);
      visits.push({ node, place, lowest: place, tried: 0 });
    }
  }
  return components.reverse();
}
