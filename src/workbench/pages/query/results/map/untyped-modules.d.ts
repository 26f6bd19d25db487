declare module 'world-atlas/land-50m.json' {
  const topology: { readonly objects: { readonly land: object } };
  export default topology;
}

declare module 'topojson-client' {
  export function feature(topology: object, object: object): import('d3-geo').GeoPermissibleObjects;
}
