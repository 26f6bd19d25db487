import { expect, test } from 'vitest';
import { decodeBlock, encodeBlock } from '../../../src/storage/blocks/block-codec.js';
import { bindToAddress } from '../../../src/storage/blocks/checksum.js';
import { leafOf } from '../../../src/storage/blocks/node.js';
import { allPositions, rowsOf } from '../../../src/storage/rows/rows.js';
import { seededRandom } from '../../support/random.js';

test.each([
  { name: 'ASCII', pieces: ['a', 'b', '\0', 'shared'] },
  { name: 'characters of every width', pieces: ['a', 'shared', 'é', '\ufeff', '語', '𠮷', '𠮸'] },
  { name: 'long pieces', pieces: ['a', 'é'.repeat(20_000)] },
])('texts of $name that start alike come out of a block as they went in', ({ pieces }) => {
  const random = seededRandom(pieces.length);
  for (let round = 0; round < 200 / pieces[1].length; round++) {
    const texts = random.list(1 + random.below(40), () =>
      random.list(random.below(6), () => random.pick(pieces)).join(''),
    );
    const block = encodeBlock(leafOf(rowsOf([allPositions(texts.length)], texts)));
    expect(decodeBlock(1, bindToAddress(block, 1)).rows.texts).toEqual(texts);
  }
});
