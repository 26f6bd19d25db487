import type { Router } from 'express';

/** What express keeps for each handler of a router, and its types leave out. */
interface Layer {
  /** The part that `match` has just matched. */
  readonly path: string;
  readonly route?: object;
  readonly handle: { readonly stack?: readonly Layer[] };
  match(path: string): boolean;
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
    if (!layer.match(path)) return false;
    const { stack } = layer.handle;
    return layer.route !== undefined || (stack !== undefined && isIn(stack, path.slice(layer.path.length) || '/'));
  });
}
