const words = (text: string) => text.trim().split(/\s+/);

export const KEYWORDS = [
  ...words(`
    ADD ALL AS ASC ASK BASE BIND CLEAR CONSTRUCT COPY CREATE DATA DEFAULT DELETE DESC DESCRIBE DISTINCT DROP EXISTS
    FILTER FROM GRAPH HAVING IN INSERT INTO LIMIT LOAD MINUS MOVE NAMED NOT OFFSET OPTIONAL PREFIX REDUCED SELECT
    SEPARATOR SERVICE SILENT TO UNDEF UNION USING VALUES WHERE WITH`),
  'GROUP BY',
  'ORDER BY',
];

export const FUNCTIONS = words(`
  ABS AVG BNODE BOUND CEIL COALESCE CONCAT CONTAINS COUNT DATATYPE DAY ENCODE_FOR_URI FLOOR GROUP_CONCAT HOURS IF IRI
  isBlank isIRI isLiteral isNumeric LANG LANGMATCHES LCASE MAX MD5 MIN MINUTES MONTH NOW RAND REGEX REPLACE ROUND
  sameTerm SAMPLE SECONDS SHA1 SHA256 SHA384 SHA512 STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLEN STRSTARTS
  STRUUID SUBSTR SUM TIMEZONE TZ UCASE UUID YEAR`);

/** The predicates of the search forms, which no data holds, by their built-in prefix. */
export const SEARCH_PREDICATES = {
  search: words('matches query property score snippet snippetFormat indexid numDocs boost syntax'),
  textSearch: words('contains word entity score'),
  pathSearch: words(`
    source target start end pathColumn edgeColumn edgeProperty algorithm maxDepth weight cost indexid`),
};
