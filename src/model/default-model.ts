/** The model of a new store. `models/repo_model.ttl` is the same text. */
export const DEFAULT_MODEL = `# This file says which triples go to which index. It is yours to edit.
# Check it with: trimaran model check repo_model.ttl

@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .
@prefix search: <http://www.openrdf.org/contrib/lucenesail#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix my: <http://example.org/model/> .

# A model is a tree of nodes under mdlc:main. This one has two indexes, side by side.
mdlc:main mdlc:node my:indexes .

my:indexes mdlc:type mdlc:linkedSailNode ;
    mdlc:node my:text , my:paths .

# Full-text search over the literals:
#   SELECT * { ?subject search:matches [ search:query "some words" ; search:score ?score ] }
my:text mdlc:type mdlc:luceneNode .

# Path search, with SERVICE pathSearch:, over the links between resources.
my:paths mdlc:type mdlc:pathSearchNode .

# Some things to try. Take the "#" off the Turtle below.

# Index English and French text only:
# my:text mdlc:luceneLang "en" , "fr" .

# Add an index of labels, which a search chooses with search:indexid <http://example.org/model/labels>:
# my:indexes mdlc:node [
#     mdlc:type mdlc:filterNode ;
#     mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate rdfs:label ] ;
#     mdlc:paramLink [ mdlc:type mdlc:luceneNode ; search:indexid my:labels ]
# ] .

# Let a query without GRAPH see the named graphs too:
# mdlc:main mdlc:unionDefaultGraph true .

# Set the port, and the seconds that a query or an update may take (0 is no limit):
# mdlc:main mdlc:serverPort 1234 ; mdlc:timeoutQuery 300 ; mdlc:timeoutUpdate 300 .
`;
