import { defineQueries } from './query.js';

const PREFIXES = {
  fl: 'http://example.org/flights/',
  airport: 'http://example.org/flights/airport/',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
};

export const FLIGHTS_QUERIES = defineQueries('flights', PREFIXES, [
  {
    name: 'flights-departures',
    selective: true,
    text: `SELECT ?city ?airline ?km {
      ?from fl:iata "OSL" . ?route fl:from ?from ; fl:to ?to ; fl:km ?km ; fl:airline ?carrier .
      ?to fl:city ?city . ?carrier rdfs:label ?airline }`,
  },
  {
    name: 'flights-one-stop',
    selective: true,
    text: `SELECT ?via (MIN(?out + ?on) AS ?km) {
      ?from fl:iata "OSL" . ?to fl:iata "SIN" .
      ?first fl:from ?from ; fl:to ?via ; fl:km ?out . ?second fl:from ?via ; fl:to ?to ; fl:km ?on } GROUP BY ?via`,
  },
  {
    name: 'flights-triangles',
    text: 'SELECT (COUNT(*) AS ?n) { ?a fl:flightTo ?b . ?b fl:flightTo ?c . ?c fl:flightTo ?a }',
  },
  {
    name: 'flights-two-hops',
    text: 'SELECT (COUNT(DISTINCT ?c) AS ?n) { ?a fl:country "Germany" ; fl:flightTo ?b . ?b fl:flightTo ?c }',
  },
  { name: 'flights-one-way', text: 'SELECT ?a ?b { ?a fl:flightTo ?b FILTER NOT EXISTS { ?b fl:flightTo ?a } }' },
  {
    name: 'flights-countries',
    text: `SELECT ?origin ?destination (COUNT(*) AS ?n) {
      ?route fl:from ?a ; fl:to ?b . ?a fl:country ?origin . ?b fl:country ?destination FILTER(?origin != ?destination)
    } GROUP BY ?origin ?destination ORDER BY DESC(?n) ?origin ?destination LIMIT 20`,
  },
  {
    name: 'flights-airlines',
    text: `SELECT ?airline (SUM(?km) AS ?total) (COUNT(DISTINCT ?to) AS ?airports) {
      ?route fl:airline ?airline ; fl:km ?km ; fl:to ?to } GROUP BY ?airline`,
  },
  { name: 'flights-longest', text: 'SELECT ?route ?km { ?route fl:km ?km } ORDER BY DESC(?km) ?route LIMIT 10' },
  {
    name: 'flights-regex',
    text: `SELECT ?a ?label ?iata { ?a a fl:Airport ; rdfs:label ?label OPTIONAL { ?a fl:iata ?iata }
      FILTER(REGEX(?label, "^(San|Santa|Saint) .*International")) }`,
  },
  { name: 'flights-reachable', text: 'SELECT (COUNT(DISTINCT ?to) AS ?n) { airport:1 fl:flightTo+ ?to }' },
  {
    name: 'search-paths',
    selective: true,
    text: `SELECT ?via ?city {
      SERVICE pathSearch: {
        [] pathSearch:algorithm pathSearch:allShortestPaths ; pathSearch:source airport:644 ; pathSearch:target airport:3316 ;
           pathSearch:start ?start ; pathSearch:end ?via ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge .
        { ?start fl:flightTo ?via }
      }
      FILTER(?edge = 0) ?via fl:city ?city }`,
    standard: 'SELECT ?via ?city { airport:644 fl:flightTo ?via . ?via fl:flightTo airport:3316 ; fl:city ?city }',
  },
]);
