/** The parts that we use of libraries that publish no types for them. */

declare module 'jsonld' {
  interface ExpandOptions {
    base: string | null;
    /** Our own, which the library hands on to each step. */
    beforeSlice?: () => void;
    documentLoader(url: string): Promise<{ documentUrl: string; document: unknown }>;
    eventHandler(notice: { event: { code: string; details: Record<string, unknown> } }): void;
  }
  const jsonld: { expand(document: object, options: ExpandOptions): Promise<Record<string, unknown>[]> };
  export default jsonld;
}

declare module 'jsonld/lib/expand.js' {
  /** The library calls this for each value within the document. */
  const expansion: { expand: (step: { element: unknown; options: { beforeSlice?: () => void } }) => Promise<unknown> };
  export default expansion;
}

declare module 'n3/lib/N3Parser.js' {
  import type { Parser } from 'n3';
  const parserModule: typeof Parser | { default: typeof Parser };
  export default parserModule;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Gives the next bits. `null` asks to move on to the next whole byte. */
  type ReadBits = (count: number | null) => number;
  const bzip2: {
    /** Gives the block size, in units of 100,000 bytes. */
    header(readBits: ReadBits): number;
    /** Decodes one block. Gives the checksum so far, or `null` at the end of a stream. */
    decompress(
      readBits: ReadBits,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
