import { expect, test } from 'vitest';
import { DataError } from '../../src/base/errors.js';
import { readRdfInto } from '../../src/formats/read-rdf.js';
import { QuadBuffer } from '../../src/store/write/quad-buffer.js';
import { HANDMADE, handmadeHdt, hdtOf } from '../formats/hdt/hdt-samples.js';
import { inChunks, readLines, readQuads } from '../formats/helpers.js';
import { numberedTriples } from '../support/product.js';
import { fuzz, FUZZ_OPTIONS, mutateBytes } from './fuzz.js';

const namesByte = (error) => error instanceof DataError && /^f: byte \d+, in HDT's \w/.test(error.message);
const source = (content) => ({ content, name: 'f', syntax: 'hdt' });

test('damaged HDT gives the same triples or is refused at a byte', FUZZ_OPTIONS, async () => {
  const sample = await hdtOf(numberedTriples(100));
  const expected = await readLines(source(sample));
  await fuzz({
    inputs: 60,
    mutate: (random) => mutateBytes(sample, random),
    async run(bytes, random) {
      expect(await readLines(source(inChunks(bytes, 1 + random.below(300))), { strict: true })).toEqual(expected);
    },
    isClean: namesByte,
  });
});

/** A checksum stops nearly all damage, so these files have right ones. */
function mutateParts(random) {
  const name = random.pick(Object.keys(HANDMADE).filter((key) => Array.isArray(HANDMADE[key])));
  const entries = [...HANDMADE[name]];
  const pieces = ['"', '"', '@', 'en', '^^', '<', '>', '_:', 'x:', 'a', ' ', '\0', '\xC3', '\xA9', '\x80', '\n'];
  const string = () => [
    random.pick([0, 0, 1, 3, 200]),
    random.list(random.below(6), () => random.pick(pieces)).join(''),
  ];
  const entry = () => (/^(bits|array|spare)/.test(name) ? random.below(name.startsWith('bits') ? 2 : 6) : string());
  entries.splice(
    random.below(entries.length + 1),
    random.pick([0, 1, 1, 1]),
    ...random.list(random.pick([0, 1, 1, 1]), entry),
  );
  return handmadeHdt({ [name]: entries, width: random.pick([0, 2, 7, 13, 13, 13, 33, 64, 65]) });
}

test('HDT with odd parts gives a load the terms that it gives a reader, or is refused at a byte', FUZZ_OPTIONS, () =>
  fuzz({
    inputs: 120,
    mutate: mutateParts,
    async run(bytes) {
      const buffer = new QuadBuffer();
      const fill = async () => {
        let read = 0;
        for await (const count of readRdfInto(buffer, source(bytes))) read += count;
        return read;
      };
      const [parsed, numbered] = await Promise.allSettled([readQuads(source(bytes)), fill()]);
      expect(numbered.reason?.message).toBe(parsed.reason?.message);
      if (parsed.reason) throw parsed.reason;
      const expected = new QuadBuffer();
      for (const quad of parsed.value) expected.add(quad);
      const keysOf = ({ terms }) => terms.keys().map((key) => key.replace(/^_b\w{14}/, '_'));
      expect([numbered.value, keysOf(buffer)]).toEqual([expected.size, keysOf(expected)]);
    },
    isClean: namesByte,
  }),
);
