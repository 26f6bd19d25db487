import { buffer } from 'node:stream/consumers';
import { CRC8, CRC16, CRC32C, checksumBytes } from '../../../src/formats/hdt/checksums.js';
import { Repository } from '../../../src/repository/repository.js';

/** What we export for a Turtle text. */
export async function hdtOf(content) {
  const repository = await Repository.open();
  try {
    await repository.load({ content });
    return await buffer((await repository.dump()).write('hdt'));
  } finally {
    await repository.close();
  }
}

const checked = (checksum, bytes) => {
  const covered = Buffer.from(bytes, 'latin1');
  return Buffer.concat([covered, checksumBytes(checksum, checksum.of(covered))]);
};
const control = (type, format, properties = '') =>
  checked(CRC16, `$HDT${String.fromCharCode(type)}${format}\0${properties}\0`);
const format = (name) => `<http://purl.org/HDT/hdt#${name}>`;
const vbyte = (value) => (value < 128 ? [value + 128] : [value % 128, ...vbyte(Math.floor(value / 128))]);

function packed(values, width) {
  const all = values.reduce((bits, value, index) => bits | (BigInt(value) << BigInt(index * width)), 0n);
  const length = Math.ceil((values.length * width) / 8);
  return Array.from({ length }, (_, index) => Number((all >> BigInt(8 * index)) & 255n));
}

const array = (values, width) => [
  checked(CRC8, [1, width, ...vbyte(values.length)]),
  checked(CRC32C, packed(values, width)),
];
const bitmap = (bits, spare) => [
  checked(CRC8, [1, ...vbyte(bits.length)]),
  checked(CRC32C, [...packed(bits, 1), ...(bits.length === 0 ? spare : [])]),
];

/** One block. A string is in Latin-1, a character for each byte, and may be `[bytes kept, the rest]`. */
function section(strings, { sectionType, width }) {
  const entries = strings.map((entry) => (Array.isArray(entry) ? entry : [0, entry]));
  const text = entries
    .map(([kept, rest], index) => `${index ? String.fromCharCode(...vbyte(kept)) : ''}${rest}\0`)
    .join('');
  return [
    checked(CRC8, [sectionType, ...[strings.length, text.length, 100].flatMap(vbyte)]),
    ...array(text ? [0, text.length] : [], text ? width : 0),
    checked(CRC32C, text),
  ];
}

export const HANDMADE = {
  version: 'HDTv1',
  dictionary: 'dictionaryFour',
  triples: 'triplesBitmap',
  order: 1,
  sectionType: 2,
  width: 13,
  spare: [],
  shared: ['x:both'],
  subjects: ['_:b'],
  predicates: ['x:p', [2, 'q']],
  objects: ['"a"@EN', [3, '^^<x:t>'], 'x:o'],
  bitsY: [0, 1, 1],
  bitsZ: [0, 1, 1, 1],
  arrayY: [1, 2, 1],
  arrayZ: [2, 3, 4, 1],
};

/** A file that is put together apart from our writer, with right checksums whatever its parts say. */
export function handmadeHdt(changes = {}) {
  const parts = { ...HANDMADE, ...changes };
  return Buffer.concat([
    control(1, format(parts.version)),
    control(2, 'ntriples', 'other=1;length=9;'),
    Buffer.from('not "RDF"'),
    control(3, format(parts.dictionary)),
    ...[parts.shared, parts.subjects, parts.predicates, parts.objects].flatMap((strings) => section(strings, parts)),
    control(4, format(parts.triples), `order=${parts.order};`),
    ...[parts.bitsY, parts.bitsZ].flatMap((bits) => bitmap(bits, parts.spare)),
    ...[parts.arrayY, parts.arrayZ].flatMap((ids) => array(ids, parts.width)),
  ]);
}
