import type { ModelSettings } from '../../model/model.js';
import { MDLC_NAMESPACE } from '../../model/vocabulary.js';

const HDT_WITH_DELTA = `${MDLC_NAMESPACE}endpointStoreStorage`;

export function isDefaultStorage({ storageMode = HDT_WITH_DELTA }: ModelSettings): boolean {
  return storageMode === HDT_WITH_DELTA;
}
