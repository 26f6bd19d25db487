import { Repository } from '../../dist/index.js';

/** A repository in memory, with this Turtle text in one text index. */
export async function openSearchable(turtle, analyzer) {
  const text = `@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .
    mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; mdlc:analyzer "${analyzer}" ] .`;
  const repository = await Repository.open({ model: { text } });
  await repository.load({ content: turtle, syntax: 'turtle' });
  return repository;
}

/** The IRIs of the subjects that the text finds, best first. With a subject, only that one is looked for. */
export async function search(repository, text, { syntax, limit = -1, subject }) {
  const result = await repository.query(`SELECT ?s {
    ${subject ? `VALUES ?s { <${subject}> }` : ''}
    ?s search:matches [
      search:query ${JSON.stringify(text)} ; search:syntax "${syntax}" ; search:numDocs ${limit} ; search:score ?score
    ]
  } ORDER BY DESC(?score)`);
  return (await result.toArray()).map((row) => row.get('s').value);
}
