/** See `imports` in package.json. */
declare module '#stream' {
  export { Readable } from 'node:stream';
}
