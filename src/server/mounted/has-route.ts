import type { Router } from 'express';

/** What express keeps for each handler of a router, and its types leave out. */
interface Layer {
  /** Where `match` gives only `true`, the part that it has just matched. */
  readonly path: string;
  readonly route?: object;
  readonly handle: { readonly stack?: readonly Layer[] };
  match(path: string): boolean | { readonly path: string };
}

/** By any method. It asks the router itself, so that no list of paths has to be kept up. */
export function hasRoute(router: Router, path: string): boolean {
  try {
    return isIn(router.stack as unknown as Layer[], path);
  } catch (error) {
    // A route's parameter cannot be decoded, which is for that route to report.
    if (error instanceof URIError) return true;
    throw error;
  }
}

function isIn(layers: readonly Layer[], path: string): boolean {
  return layers.some((layer) => {
    const match = layer.match(path);
    if (!match) return false;
    if (layer.route) return true;
    const matched = match === true ? layer.path : match.path;
    return isIn(layer.handle.stack ?? [], path.slice(matched.length) || '/');
  });
}
