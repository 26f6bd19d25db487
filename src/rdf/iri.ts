/** Resolving relative IRIs (RFC 3986 §5). Unlike `URL`, this never changes case, ports or percent escapes. */

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
const COMPONENTS = /^([A-Za-z][A-Za-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

/** Whether the IRI starts with a scheme. It may have a fragment. */
export function isAbsoluteIri(iri: string): boolean {
  return SCHEME.test(iri);
}

/** An absolute IRI stays as written, and so does a relative one when there is no base. */
export function resolveIri(reference: string, base: string | undefined): string {
  if (!base || isAbsoluteIri(reference)) return reference;
  const { authority, path, query, fragment } = splitIri(reference);
  const parent = splitIri(base);

  if (authority) return parent.scheme + authority + removeDotSegments(path) + query + fragment;
  const root = parent.scheme + parent.authority;
  if (!path) return root + parent.path + (query || parent.query) + fragment;
  if (path.startsWith('/')) return root + removeDotSegments(path) + query + fragment;

  const folder = parent.authority && !parent.path ? '/' : parent.path.slice(0, parent.path.lastIndexOf('/') + 1);
  return root + removeDotSegments(folder + path) + query + fragment;
}

/** Each component keeps its delimiter, so an absent one differs from an empty one. */
function splitIri(iri: string): Record<'scheme' | 'authority' | 'path' | 'query' | 'fragment', string> {
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] = COMPONENTS.exec(iri) ?? [];
  return { scheme, authority, path, query, fragment };
}

function removeDotSegments(path: string): string {
  if (!path.startsWith('.') && !path.includes('/.')) return path;
  const root = path.startsWith('/') ? '/' : '';
  const segments = path.slice(root.length).split('/');
  const kept: string[] = [];
  for (const [position, segment] of segments.entries()) {
    if (segment === '..') kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (position === segments.length - 1) kept.push(''); // a last dot segment names a folder
  }
  return root + kept.join('/');
}
