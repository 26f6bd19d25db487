import type { IndexKeeper, KeeperContext } from '../../../../model/index-keeper.js';
import { Deliverer } from './deliverer.js';
import { admitClusters, deliverAside, refusalOf } from './links.js';
import { deliveryStatus, remoteFaults } from './reports.js';

/** Looks after a repository's indexes in OpenSearch. */
export function openSearchKeeper(context: KeeperContext): IndexKeeper {
  const deliverer = new Deliverer(context);
  return {
    start: () => deliverer.checkUse(),
    refusalOf: (index) => refusalOf(index, context.remote),
    async beforeBuild(indexes) {
      await admitClusters(indexes, context);
      await deliverer.checkUse();
    },
    afterBuild: deliverAside,
    afterJob: () => deliverer.start(),
    afterCommit: () => deliverer.wake(),
    statusOf: (index, snapshot) => deliveryStatus(index, snapshot, deliverer.problem),
    faultsOf: remoteFaults,
    stop: (isLastUse) => deliverer.stop(isLastUse),
  };
}
