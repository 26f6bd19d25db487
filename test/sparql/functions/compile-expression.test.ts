import { describe, expect, test } from 'vitest';
import { QueryError } from '../../../src/base/errors.js';
import { literal } from '../../../src/rdf/terms.js';
import { compileExpression, isDeterministic } from '../../../src/sparql/functions/compile-expression.js';
import { evaluate, expression, scopeWith, show } from './evaluate.js';

const behaviours = {
  'integers stay exact past 2^53': [
    ['9007199254740991 + 2', '9007199254740993 integer'],
    ['9007199254740993 > 9007199254740992', 'true'],
    ['99999999999 * 99999999999', '9999999999800000000001 integer'],
    ['0 * -5', '0 integer'],
  ],
  'decimals are exact': [
    ['0.1 + 0.2', '0.3 decimal'],
    ['1.0 + 2', '3.0 decimal'],
    ['7 / 2', '3.5 decimal'],
    ['-2 / 3', '-0.666666666666666666666667 decimal'],
    ['1 / 1000000000000000000000000000000', '0.000000000000000000000000000001 decimal'],
    ['1 / 0', 'error'],
  ],
  'numbers are promoted': [
    ['"1"^^xsd:byte + "2"^^xsd:short', '3 integer'],
    ['"0.1"^^xsd:float + 0.2', '0.3 float'],
    ['"0.1"^^xsd:float = 0.1', 'true'],
    ['"0.1"^^xsd:float = 0.1e0', 'false'],
    ['1e0 / 0', 'INF double'],
    ['1e10 * 2', '2.0E10 double'],
    ['-(0e0)', '-0 double'],
  ],
  'a number outside its type is no number': [
    ['isNumeric("128"^^xsd:byte)', 'false'],
    ['isNumeric("18446744073709551615"^^xsd:unsignedLong)', 'true'],
    ['isNumeric("1e3"^^xsd:decimal)', 'false'],
    ['"Infinity"^^xsd:double + 1', 'error'],
  ],
  'NaN is unordered, and no error': [
    ['0e0 / 0 = 0e0 / 0', 'false'],
    ['0e0 / 0 != 1', 'true'],
    ['0e0 / 0 <= 1', 'false'],
  ],
  'rounding keeps the type': [
    ['ROUND(-2.5)', '-2 decimal'],
    ['ROUND(2.5e0)', '3 double'],
    ['CEIL(-1.6)', '-1 decimal'],
    ['FLOOR(-12345678901234567890.1)', '-12345678901234567891 decimal'],
    ['ABS(-1.50)', '1.5 decimal'],
  ],
  'equality assumes an open world': [
    ['"a"^^<x:t> = "a"^^<x:t>', 'true'],
    ['"a"^^<x:t> != "b"^^<x:t>', 'error'],
    ['"a"^^xsd:integer = "a"', 'error'],
    ['"a"@en != "a"^^<x:t>', 'true'],
    ['<x:a> = "x:a"', 'false'],
    ['1 = "1"', 'false'],
    ['"1"^^xsd:boolean = true', 'true'],
    ['sameTerm(1, 01)', 'false'],
    ['1 < "2"', 'error'],
    ['"a"@en < "b"@fr', 'error'],
  ],
  'logic passes over errors where it can': [
    ['?z || true', 'true'],
    ['?z && false', 'false'],
    ['?z || false', 'error'],
    ['!"x"^^xsd:integer', 'true'],
    ['!"x"^^<x:t>', 'error'],
    ['!""@en', 'true'],
    ['IF(1, "a", 1 / 0)', '"a"'],
    ['IF(?z, 1, 2)', 'error'],
    ['COALESCE(?z, 1 / 0, 3)', '3 integer'],
    ['BOUND(?z)', 'false'],
    ['2 IN (1 / 0, 2.0)', 'true'],
    ['2 NOT IN (1 / 0, 3)', 'error'],
    ['?z NOT IN ()', 'true'],
    ['<x:b> IN (<x:a>, <x:b>)', 'true'],
    ['"x:b" NOT IN (<x:a>, <x:b>)', 'true'],
    ['?z IN (<x:a>)', 'error'],
  ],
  'strings count code points': [
    ['STRLEN("𠮷野🍜屋")', '4 integer'],
    ['SUBSTR("𠮷野🍜屋"@ja, 2, 2)', '"野🍜"@ja'],
    ['SUBSTR("12345", 0, 3)', '"12"'],
    ['SUBSTR("12345", 1.5, 2.6)', '"234"'],
    ['SUBSTR("12345", 3, -1)', '""'],
    ['"～" < "🍜"', 'true'],
  ],
  'string functions mind the language': [
    ['STRBEFORE("abc"@en, "")', '""@en'],
    ['STRAFTER("abc"@en, "z")', '""'],
    ['CONTAINS("abc", "b"@en)', 'error'],
    ['STRSTARTS("abc"@en, "a") && STRENDS("abc"@en, "c"@en)', 'true'],
    ['CONCAT("a"@en, "b"@en)', '"ab"@en'],
    ['CONCAT("a"@en, "b", "c"@en)', '"abc"'],
    ['CONCAT("a", 1)', 'error'],
    ['UCASE("straße"@de)', '"STRASSE"@de'],
    ['langMatches("de-CH", "DE") && !langMatches("del", "de") && !langMatches("", "*")', 'true'],
    ['ENCODE_FOR_URI("a (é)~")', '"a%20%28%C3%A9%29~"'],
    ['MD5("abc")', '"900150983cd24fb0d6963f7d28e17f72"'],
    ['SHA1("abc")', '"a9993e364706816aba3e25717850c26c9cd0d89d"'],
    ['STRLEN(CONCAT(SHA256(""), SHA384(""), SHA512("")))', '288 integer'],
    ['MD5("abc"@en)', 'error'],
  ],
  'only terms that can be written are built': [
    ['IRI("a")', '<a>'],
    ['IRI("x:a> <x:b")', 'error'],
    ['STRLANG("a", "en-GB")', '"a"@en-gb'],
    ['STRLANG("a", "")', 'error'],
    ['STRDT("007", xsd:integer)', '007 integer'],
    ['STRDT("a", DATATYPE("a"@en))', 'error'],
    ['STR(BNODE())', 'error'],
    ['REGEX(STR(UUID()), "^urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$")', 'true'],
  ],
  'dates compare as instants': [
    ['"2031-03-01T01:30:00+09:00"^^xsd:dateTime = "2031-02-28T16:30:00Z"^^xsd:dateTime', 'true'],
    ['"2020-01-01T00:00:00"^^xsd:dateTime < "2020-01-01T01:00:00Z"^^xsd:dateTime', 'true'],
    ['"2020-01-01T00:00:00"^^xsd:dateTime = "2020-01-01T01:00:00+01:00"^^xsd:dateTime', 'true'],
    ['"1999-12-31T24:00:00"^^xsd:dateTime = "2000-01-01T00:00:00"^^xsd:dateTime', 'true'],
    ['"2000-01-01T00:00:00.00000000000000000001Z"^^xsd:dateTime > "2000-01-01T00:00:00Z"^^xsd:dateTime', 'true'],
    ['"2006-08-23Z"^^xsd:date = "2006-08-23"^^xsd:date', 'error'],
    ['"2006-08-23Z"^^xsd:date > "2006-08-22"^^xsd:date', 'true'],
    ['"2006-08-23T00:00:00"^^xsd:dateTime != "2006-08-23"^^xsd:date', 'true'],
    ['"P1Y"^^xsd:duration = "P12M"^^xsd:yearMonthDuration', 'true'],
    ['"P1M"^^xsd:duration < "P30D"^^xsd:duration', 'error'],
    ['"P1M"^^xsd:duration < "P32D"^^xsd:duration', 'true'],
  ],
  'dates have parts': [
    ['YEAR("-13798000000-01-01T00:00:00Z"^^xsd:dateTime)', '-13798000000 integer'],
    ['YEAR("0044"^^xsd:gYear)', '44 integer'],
    ['MONTH("2031-03-01T01:30:00+09:00"^^xsd:dateTime)', '3 integer'],
    ['DAY("2000-02-29"^^xsd:date)', '29 integer'],
    ['DAY("1900-02-29"^^xsd:date)', 'error'],
    ['HOURS("24:00:00"^^xsd:time)', '0 integer'],
    ['MINUTES(NOW())', '8 integer'],
    ['SECONDS(NOW())', '9.01 decimal'],
    ['TIMEZONE("2000-01-01-05:30"^^xsd:date)', '-PT5H30M dayTimeDuration'],
    ['TIMEZONE("2000-01-01"^^xsd:date)', 'error'],
    ['TZ(NOW())', '"Z"'],
  ],
  'dates and durations have arithmetic': [
    ['"2024-01-31"^^xsd:date + "P1M"^^xsd:duration', '2024-02-29 date'],
    ['"0000-01-01T00:00:00Z"^^xsd:dateTime - "PT0.5S"^^xsd:duration', '-0001-12-31T23:59:59.5Z dateTime'],
    ['"2024-03-01"^^xsd:date - "2024-02-01"^^xsd:date', 'P29D dayTimeDuration'],
    ['"23:30:00"^^xsd:time + "PT1H"^^xsd:dayTimeDuration', '00:30:00 time'],
    ['"PT1H"^^xsd:dayTimeDuration * 1.5', 'PT1H30M dayTimeDuration'],
    ['"P1D"^^xsd:duration / "PT1H"^^xsd:duration', '24.0 decimal'],
    ['"P1M"^^xsd:duration - "P1D"^^xsd:duration', 'error'],
  ],
  'casts follow XPath': [
    ['xsd:integer(" +13 ")', '13 integer'],
    ['xsd:integer("1.5")', 'error'],
    ['xsd:integer(-7.875e0)', '-7 integer'],
    ['xsd:integer(1e0 / 0)', 'error'],
    ['xsd:byte(200)', 'error'],
    ['xsd:decimal("+33.3300")', '33.33 decimal'],
    ['xsd:decimal("-.5")', '-0.5 decimal'],
    ['xsd:decimal("0.1"^^xsd:float)', '0.1 decimal'],
    ['xsd:decimal(1e21)', '1000000000000000000000.0 decimal'],
    ['xsd:double(true)', '1 double'],
    ['xsd:boolean("yes")', 'error'],
    ['xsd:boolean(0.0)', 'false'],
    ['xsd:string(1.0)', '"1"'],
    ['xsd:string("0"^^xsd:boolean)', '"false"'],
    ['xsd:string(<x:a>)', '"x:a"'],
    ['xsd:date(NOW())', '2031-05-06Z date'],
    ['xsd:dateTime("2031-05-06"^^xsd:date)', '2031-05-06T00:00:00 dateTime'],
    ['xsd:dateTime("2031-05-06")', 'error'],
    ['xsd:dayTimeDuration("P1YT36H"^^xsd:duration)', 'P1DT12H dayTimeDuration'],
  ],
};

describe.each(Object.entries(behaviours))('%s', (_, rows) => {
  test.each(rows)('%s gives %s', (text, expected) => expect(show(evaluate(text))).toBe(expected));
});

test('repeated squaring overflows, and does not hang', () => {
  let term = evaluate('0.1');
  for (let round = 0; round < 40; round++) term = evaluate('?a * ?a', {}, [term]);
  expect(term).toBeUndefined();
});

test('IRI resolves against the base', () => {
  expect(show(evaluate('IRI("../c")', { baseIri: 'http://example.org/a/b/' }))).toBe('<http://example.org/a/c>');
});

test('BNODE gives one node for one name in one solution', () => {
  const scope = scopeWith();
  const node = (text, serial) => compileExpression(expression(text), scope)({ terms: [], serial }).value;
  expect(node('BNODE("x")', 1)).toBe(node('BNODE("x")', 1));
  const others = [
    node('BNODE("x")', 1),
    node('BNODE("x")', 2),
    node('BNODE("y")', 1),
    node('BNODE()', 1),
    node('BNODE()', 1),
  ];
  expect(new Set(others).size).toBe(others.length);
});

test('a custom function is called only when its arguments have values', () => {
  const functions = new Map([['x:count', (args) => literal(String(args.length))]]);
  expect(show(evaluate('<x:count>(1, ?a)', { functions }, [literal('a')]))).toBe('"2"');
  expect(show(evaluate('<x:count>(1, ?a)', { functions }))).toBe('error');
});

test.each([
  ['true || <x:missing>(1)', 'unknown function <x:missing>'],
  ['xsd:integer(1, 2)', 'takes 1 argument, not 2'],
])('%s is refused', (text, message) => {
  expect(() => evaluate(text)).toThrow(QueryError);
  expect(() => evaluate(text)).toThrow(message);
});

test.each([
  ['xsd:integer(?a) + YEAR(NOW())', true],
  ['1 + FLOOR(RAND())', false],
  ['STRUUID()', false],
  ['STR(<x:custom>())', false],
])('isDeterministic of %s is %s', (text, expected) => expect(isDeterministic(expression(text))).toBe(expected));
