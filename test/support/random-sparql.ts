/** Small random datasets and queries over few terms, so that patterns often match and variables often meet. */
import { namedNode, quad } from '../../src/rdf/terms.js';
import { integerLiteral } from '../../src/rdf/xsd/literals.js';

const NODES = ['a', 'b', 'c', 'g'];
const PREDICATES = ['p', 'q'];
const GRAPHS = ['g', 'h'];
const VARIABLES = ['?w', '?x', '?y', '?z'];

export function randomQuads(random) {
  const node = () => namedNode(random.pick(NODES));
  return random.list(random.pick([0, 8, 20, 20, 35]), () => {
    const object = random.chance(0.25) ? integerLiteral(random.below(3)) : node();
    const graph = random.chance(0.5) ? namedNode(random.pick(GRAPHS)) : undefined;
    return quad(node(), namedNode(random.pick(PREDICATES)), object, graph);
  });
}

/** Makers of random SPARQL text. */
export function randomSparql(random) {
  const oneOf = (...makers) => random.pick(makers)();
  const variable = () => random.pick(VARIABLES);
  const constant = () => (random.chance(0.25) ? String(random.below(3)) : `<${random.pick([...NODES, 'absent'])}>`);
  const term = () => (random.chance(0.8) ? variable() : constant());
  const link = () => `<${random.pick(PREDICATES)}>`;
  const graphName = () => `<${random.pick([...GRAPHS, 'absent'])}>`;

  const path = (depth) =>
    depth === 0
      ? oneOf(
          link,
          link,
          () => `!${link()}`,
          () => `!(^${link()})`,
          () => `!(${link()}|^${link()})`,
        )
      : oneOf(
          () => `(${path(depth - 1)})${random.pick(['*', '+', '?'])}`,
          () => `(${path(depth - 1)}|${path(depth - 1)})`,
          () => `(${path(random.below(depth))}/${path(depth - 1)})`,
          () => `^(${path(depth - 1)})`,
        );
  const verb = () => {
    if (random.chance(0.15)) return path(1 + random.below(3));
    return random.chance(0.15) ? variable() : link();
  };
  const triple = () => `${term()} ${verb()} ${term()} .`;

  const expression = (depth) =>
    oneOf(
      () => `${variable()} ${random.pick(['=', '!=', '<'])} ${term()}`,
      () => `${random.pick(['', '!'])}${random.pick(['BOUND', 'BOUND', 'isIRI'])}(${variable()})`,
      () => `${random.pick(['', '!'])}sameTerm(${variable()}, ${term()})`,
      () => `${variable()} ${random.pick(['', 'NOT'])} IN (${constant()}, ${term()})`,
      () => `COALESCE(${variable()}, ${term()}) = IF(BOUND(${variable()}), ${term()}, ${term()})`,
      () => (depth > 0 ? `(${expression(depth - 1)}) ${random.pick(['&&', '||'])} (${expression(depth - 1)})` : 'true'),
      () => (depth > 0 ? `${random.pick(['', 'NOT '])}EXISTS ${group(depth - 1, true)}` : `${variable()} + 1 > 1`),
    );

  const values = () => {
    const names = [...new Set([variable(), variable()])];
    const row = () => `(${names.map(() => (random.chance(0.25) ? 'UNDEF' : constant())).join(' ')})`;
    return `VALUES (${names.join(' ')}) { ${random.list(random.below(4), row).join(' ')} }`;
  };

  const select = (depth, isInExists, dataset = '') => {
    const body = `${dataset} ${group(depth, isInExists)}`;
    const [first, second] = [variable(), variable()];
    const other = VARIABLES.find((name) => name !== first);
    const aggregate = oneOf(
      () => `COUNT(${random.pick(['', 'DISTINCT '])}${random.pick(['*', second])})`,
      () => `${random.pick(['SUM', 'AVG', 'MIN', 'MAX'])}(${random.pick(['', 'DISTINCT '])}${second})`,
    );
    return oneOf(
      () => `SELECT * ${body}`,
      () => `SELECT * ${body}`,
      () => `SELECT ${random.pick(['', 'DISTINCT'])} ${first} ${other} ${body}`,
      () =>
        `SELECT ${first} ${other} ${body} ORDER BY DESC(${first}) ${other} LIMIT ${random.below(4)} OFFSET ${random.below(2)}`,
      () => `SELECT ${first} (${aggregate} AS ?n) ${body} GROUP BY ${first}`,
      () => `SELECT (${aggregate} AS ?n) ${body}`,
      () => `SELECT ${first} ${other} ${body} GROUP BY ${first} ${other} HAVING(${aggregate} > ${random.below(2)})`,
      () => `SELECT ${other} (${aggregate} AS ${first}) ${body} GROUP BY (${expression(depth)} AS ${other})`,
      () => `SELECT ${other} (${expression(depth)} AS ${first}) ${body}`,
      () => `SELECT * ${body} ${values()}`,
    );
  };

  /** The standard leaves open what MINUS means once EXISTS has substituted its variables, so that is not drawn. */
  function group(depth, isInExists) {
    const nested = () => group(depth - 1, isInExists);
    const flat = [triple, triple, triple, triple, values, () => `FILTER(${expression(depth)})`];
    const bind = () =>
      `BIND(${oneOf(
        term,
        () => `${variable()} + 1`,
        () => expression(depth),
      )} AS ${variable()})`;
    const deep = [
      nested,
      () => `OPTIONAL ${nested()}`,
      () => `OPTIONAL ${nested()}`,
      () => `${nested()} UNION ${nested()}`,
      () => (isInExists ? nested() : `MINUS ${nested()}`),
      () => `GRAPH ${random.chance(0.7) ? variable() : graphName()} ${nested()}`,
      () => `{ ${select(depth - 1, isInExists)} }`,
    ];
    const element = () => oneOf(...flat, bind, ...(depth > 0 ? deep : []));
    return `{ ${random.list(random.pick([0, 1, 1, 1, 2, 2, 2, 2, 3, 3]), element).join(' ')} }`;
  }

  const anyDepth = () => 1 + random.below(3);
  const dataset = (keyword) => {
    const clause = () => `${keyword} ${random.pick(['', 'NAMED'])} ${graphName()}`;
    return random.chance(0.15) ? random.list(1 + random.below(4), clause).join(' ') : '';
  };

  const templateTriple = () => `${term()} ${random.chance(0.15) ? variable() : link()} ${term()} .`;
  const dataTriple = () => `<${random.pick(NODES)}> ${link()} ${constant()} .`;
  const triples = (make) => random.list(1 + random.below(2), make).join(' ');
  const quads = (make, name) => {
    const block = () => (random.chance(0.4) ? `GRAPH ${name()} { ${triples(make)} }` : triples(make));
    return `{ ${random.list(1 + random.below(2), block).join(' ')} }`;
  };
  const template = () => quads(templateTriple, () => oneOf(variable, graphName));
  const graphOrDefault = () => (random.chance(0.3) ? 'DEFAULT' : `GRAPH ${graphName()}`);

  const modify = () => {
    const within = random.chance(0.3) ? `WITH ${graphName()}` : '';
    const [remove, insert] = [`DELETE ${template()}`, `INSERT ${template()}`];
    const changes = random.pick([remove, insert, `${remove} ${insert}`]);
    return `${within} ${changes} ${dataset('USING')} WHERE ${group(random.below(3), false)}`;
  };
  const operation = () =>
    oneOf(
      modify,
      modify,
      modify,
      () => `DELETE WHERE ${template()}`,
      () => `${random.pick(['INSERT', 'INSERT', 'DELETE'])} DATA ${quads(dataTriple, graphName)}`,
      () => `${random.pick(['ADD', 'COPY', 'MOVE'])} SILENT ${graphOrDefault()} TO ${graphOrDefault()}`,
      () =>
        `${random.pick(['CLEAR', 'DROP'])} ${random.chance(0.2) ? random.pick(['NAMED', 'ALL']) : graphOrDefault()}`,
    );

  return {
    select: () => select(anyDepth(), false, dataset('FROM')),
    construct: () => `CONSTRUCT { ${triples(templateTriple)} } ${dataset('FROM')} ${group(anyDepth(), false)}`,
    update: () => random.list(1 + random.below(3), operation).join(' ; '),
  };
}
