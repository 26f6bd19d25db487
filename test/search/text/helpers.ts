import { rowsOf } from '../../support/repository.js';

/** A model of one text node, with these properties and these `mdlc:luceneParam` entries. */
export function textModel(properties = '', parameters = {}) {
  const entries = Object.entries(parameters).map(
    ([key, value]) => `mdlc:luceneParam [ mdlc:paramKey "${key}" ; mdlc:paramValue ${JSON.stringify(value)} ]`,
  );
  return `mdlc:main mdlc:node [ ${['mdlc:type mdlc:luceneNode', ...entries, properties].join(' ; ')} ] .`;
}

/** Each row as its terms with spaces between, sorted. */
export async function linesOf(repository, text) {
  return (await rowsOf(repository, text)).map((row) => Object.values(row).join(' ')).sort();
}
