import { UB } from '../data/lubm.js';
import { defineQueries } from './query.js';

const PREFIXES = { ub: UB, d0: 'http://www.Department0.University0.edu/', xsd: 'http://www.w3.org/2001/XMLSchema#' };
const DEPARTMENT = '<http://www.Department0.University0.edu>';
const UNIVERSITY = '<http://www.University0.edu>';

// Every LIMIT follows a total order, so that all engines must give the same rows.
export const LUBM_QUERIES = defineQueries('lubm', PREFIXES, [
  { name: 'point-subject', selective: true, text: 'SELECT ?p ?o { d0:FullProfessor0 ?p ?o }' },
  { name: 'point-object', selective: true, text: 'SELECT ?s ?p { ?s ?p d0:AssociateProfessor1 }' },
  {
    name: 'point-literal',
    selective: true,
    text: `SELECT ?x ?name { ?x ub:emailAddress "GraduateStudent7@Department3.University0.edu" ; ub:name ?name }`,
  },
  { name: 'ask', selective: true, text: 'ASK { d0:GraduateStudent1 ub:advisor ?p . ?p ub:teacherOf ?c }' },
  { name: 'scan-type', text: 'SELECT ?x { ?x a ub:GraduateStudent }' },
  { name: 'scan-count', text: 'SELECT (COUNT(*) AS ?n) { ?x ub:takesCourse ?c }' },
  {
    name: 'star-course',
    selective: true,
    text: 'SELECT ?x { ?x a ub:GraduateStudent ; ub:takesCourse d0:GraduateCourse0 }',
  },
  {
    name: 'star-department',
    selective: true,
    text: `SELECT ?x ?name ?email ?phone {
      ?x a ub:AssociateProfessor ; ub:worksFor ${DEPARTMENT} ; ub:name ?name ; ub:emailAddress ?email ; ub:telephone ?phone }`,
  },
  {
    name: 'star-wide',
    text: `SELECT ?x ?name ?email ?age ?advisor {
      ?x a ub:TeachingAssistant ; ub:name ?name ; ub:emailAddress ?email ; ub:age ?age ; ub:advisor ?advisor }`,
  },
  {
    name: 'chain-teacher',
    selective: true,
    text: `SELECT ?student ?name ?course {
      d0:AssociateProfessor0 ub:teacherOf ?course . ?student ub:takesCourse ?course ; ub:name ?name }`,
  },
  {
    name: 'chain-university',
    selective: true,
    text: `SELECT ?x ?department ?email {
      ?x a ub:GraduateStudent ; ub:memberOf ?department ; ub:emailAddress ?email .
      ?department ub:subOrganizationOf ?college . ?college ub:subOrganizationOf ${UNIVERSITY} }`,
  },
  {
    name: 'chain-count',
    text: `SELECT (COUNT(*) AS ?n) {
      ?student ub:takesCourse ?course . ?teacher ub:teacherOf ?course ; ub:worksFor ?department .
      ?department ub:subOrganizationOf ?college }`,
  },
  {
    name: 'cycle-advisor',
    text: 'SELECT ?student ?teacher ?course { ?student ub:advisor ?teacher ; ub:takesCourse ?course . ?teacher ub:teacherOf ?course }',
  },
  {
    name: 'cycle-alumni',
    text: `SELECT ?x ?university {
      ?x a ub:GraduateStudent ; ub:memberOf ?department ; ub:undergraduateDegreeFrom ?university .
      ?department ub:subOrganizationOf ?college . ?college ub:subOrganizationOf ?university }`,
  },
  {
    name: 'cycle-coauthors',
    text: `SELECT ?paper ?student { ?paper ub:publicationAuthor ?student , ?teacher . ?student ub:advisor ?teacher }`,
  },
  {
    name: 'optional-department',
    selective: true,
    text: `SELECT ?x ?phone ?advisor {
      ?x ub:memberOf ${DEPARTMENT} OPTIONAL { ?x ub:telephone ?phone } OPTIONAL { ?x ub:advisor ?advisor } }`,
  },
  {
    name: 'optional-unbound',
    text: `SELECT (COUNT(*) AS ?n) { ?x a ub:UndergraduateStudent OPTIONAL { ?x ub:advisor ?advisor } FILTER(!BOUND(?advisor)) }`,
  },
  {
    name: 'optional-language',
    text: `SELECT ?course ?title { ?course a ub:GraduateCourse OPTIONAL { ?course ub:title ?title FILTER(LANG(?title) = "de") } }`,
  },
  { name: 'minus', text: 'SELECT ?x { ?x a ub:ResearchAssistant MINUS { ?x ub:telephone ?phone } }' },
  {
    name: 'exists',
    text: `SELECT ?teacher { ?teacher a ub:FullProfessor FILTER EXISTS { ?student ub:advisor ?teacher ; a ub:TeachingAssistant } }`,
  },
  {
    name: 'not-exists',
    text: `SELECT (COUNT(*) AS ?n) { ?paper a ub:Publication FILTER NOT EXISTS { ?other ub:cites ?paper } }`,
  },
  {
    name: 'union-ranks',
    text: `SELECT ?x ?name { { ?x a ub:FullProfessor } UNION { ?x a ub:AssociateProfessor } UNION { ?x a ub:Lecturer } ?x ub:name ?name }`,
  },
  {
    name: 'values',
    selective: true,
    text: `SELECT ?author ?paper ?title {
      VALUES ?author { d0:FullProfessor1 d0:AssistantProfessor2 d0:GraduateStudent3 }
      ?paper ub:publicationAuthor ?author ; ub:title ?title }`,
  },
  { name: 'group-types', text: 'SELECT ?type (COUNT(*) AS ?n) { ?x a ?type } GROUP BY ?type' },
  { name: 'group-predicates', text: 'SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p' },
  {
    name: 'group-having',
    text: 'SELECT ?course (COUNT(?x) AS ?n) { ?x ub:takesCourse ?course } GROUP BY ?course HAVING(COUNT(?x) > 35)',
  },
  {
    name: 'group-average',
    text: `SELECT ?department (AVG(?grade) AS ?mean) (MAX(?age) AS ?oldest) {
      ?x ub:memberOf ?department ; ub:gradeAverage ?grade ; ub:age ?age } GROUP BY ?department`,
  },
  {
    name: 'group-year',
    text: 'SELECT ?year (COUNT(*) AS ?n) { ?paper ub:publicationDate ?date BIND(YEAR(?date) AS ?year) } GROUP BY ?year',
  },
  {
    name: 'subquery',
    text: `SELECT ?x ?salary {
      { SELECT ?department (MAX(?pay) AS ?most) { ?y ub:worksFor ?department ; ub:salary ?pay } GROUP BY ?department }
      ?x ub:worksFor ?department ; ub:salary ?salary FILTER(?salary = ?most) }`,
  },
  {
    name: 'distinct-join',
    text: 'SELECT DISTINCT ?university { ?x ub:advisor ?y . ?y ub:doctoralDegreeFrom ?university }',
  },
  { name: 'distinct-count', text: 'SELECT (COUNT(DISTINCT ?name) AS ?n) { ?x ub:name ?name }' },
  { name: 'top-number', text: 'SELECT ?x ?salary { ?x ub:salary ?salary } ORDER BY DESC(?salary) ?x LIMIT 10' },
  {
    name: 'top-date',
    text: 'SELECT ?paper ?title ?date { ?paper ub:publicationDate ?date ; ub:title ?title } ORDER BY DESC(?date) ?paper LIMIT 10',
  },
  {
    name: 'top-cited',
    text: 'SELECT ?paper (COUNT(*) AS ?n) { ?other ub:cites ?paper } GROUP BY ?paper ORDER BY DESC(?n) ?paper LIMIT 20',
  },
  {
    name: 'order-page',
    text: 'SELECT ?email { ?x a ub:GraduateStudent ; ub:emailAddress ?email } ORDER BY ?email OFFSET 1000 LIMIT 50',
  },
  {
    name: 'filter-number',
    text: 'SELECT ?x ?grade { ?x ub:gradeAverage ?grade ; ub:age ?age FILTER(?grade >= 3.9 && ?age < 20) }',
  },
  {
    name: 'filter-date',
    text: `SELECT ?x { ?x ub:enrolled ?date
      FILTER(?date >= "2021-03-01T00:00:00Z"^^xsd:dateTime && ?date < "2021-04-01T00:00:00Z"^^xsd:dateTime) }`,
  },
  {
    name: 'filter-arithmetic',
    text: `SELECT (COUNT(*) AS ?n) { ?x ub:advisor ?y ; ub:age ?young . ?y ub:age ?old FILTER(?old - ?young < 5) }`,
  },
  {
    name: 'filter-contains',
    text: 'SELECT ?x ?title { ?x ub:title ?title FILTER(CONTAINS(LCASE(?title), "volcanic")) }',
  },
  { name: 'filter-prefix', text: 'SELECT ?x ?name { ?x ub:name ?name FILTER(STRSTARTS(?name, "Ingrid ")) }' },
  {
    name: 'regex',
    text: 'SELECT ?x { ?x ub:emailAddress ?email FILTER(REGEX(?email, "^graduate[a-z]+1[0-9]@department[2-4][.]", "i")) }',
  },
  {
    name: 'bind-strings',
    text: `SELECT ?label { ?x a ub:Lecturer ; ub:name ?name ; ub:emailAddress ?email
      BIND(CONCAT(?name, " at ", STRAFTER(?email, "@")) AS ?label) }`,
  },
  { name: 'path-descendants', selective: true, text: `SELECT ?x { ?x ub:subOrganizationOf+ ${UNIVERSITY} }` },
  {
    name: 'path-citations',
    selective: true,
    text: `SELECT DISTINCT ?cited { ?paper ub:publicationAuthor d0:AssistantProfessor3 . ?paper ub:cites+ ?cited }`,
  },
  {
    name: 'path-members',
    text: `SELECT ?university (COUNT(*) AS ?n) {
      ?university a ub:University . ?x (ub:memberOf|ub:worksFor)/ub:subOrganizationOf* ?university } GROUP BY ?university`,
  },
  {
    name: 'construct',
    selective: true,
    text: `CONSTRUCT { ?teacher ub:advises ?x . ?x ub:name ?name } { ?x ub:memberOf ${DEPARTMENT} ; ub:advisor ?teacher ; ub:name ?name }`,
  },
  { name: 'large-answer', text: 'SELECT ?x ?name ?email { ?x ub:name ?name ; ub:emailAddress ?email }' },
  {
    name: 'search-authors',
    text: `SELECT ?paper ?name {
      ?paper search:matches [ search:query "+glaciers +compression" ; search:property ub:title ] .
      ?paper ub:publicationAuthor ?author . ?author ub:name ?name }`,
    standard: `SELECT ?paper ?name {
      ?paper ub:title ?title FILTER(CONTAINS(?title, "glaciers") && CONTAINS(?title, "Compression"))
      ?paper ub:publicationAuthor ?author . ?author ub:name ?name }`,
  },
  {
    name: 'search-group',
    text: `SELECT ?department (COUNT(*) AS ?n) {
      ?paper search:matches [ search:query "quantum" ; search:property ub:title ] .
      ?paper ub:publicationAuthor ?author . ?author ub:worksFor ?department } GROUP BY ?department`,
    standard: `SELECT ?department (COUNT(*) AS ?n) {
      ?paper ub:title ?title FILTER(CONTAINS(?title, "quantum"))
      ?paper ub:publicationAuthor ?author . ?author ub:worksFor ?department } GROUP BY ?department`,
  },
]);

export const EXPORT_ROWS = 250_000;

/** Any rows will do, so only their number is compared. */
export const [EXPORT_QUERY] = defineQueries('lubm', PREFIXES, [
  { name: 'export', text: `SELECT ?s ?p ?o { ?s ?p ?o } LIMIT ${EXPORT_ROWS}` },
]);
